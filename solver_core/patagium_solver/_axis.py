"""Partial fractions along the imaginary axis, in real arithmetic. This is the solver's hot loop."""

import numpy as np

from ._arrays import ComplexArray, FloatArray
from ._exponentials import one_sided
from ._frozen import Transfer

_CACHED_NUMBERS = 2**16


class AxisFractions:
    """Transfer functions with the same poles, at s = ik.

    The poles σ ± iω give s (α s + β) / (s² + p s + q), with p = −2σ and q = σ² + ω². Let
    c = ω² − σ², v = 1 / [(k² − c)² + p²ω²] and u = (k² − c) v. The real part is then
    k² [α u + p (β − αp/2) v], and the imaginary part is k [(αp − β) u + p (αc + βp/2) v].
    So one real matrix product sums every pole for every output.
    """

    def __init__(self, transfers: list[Transfer]) -> None:
        stacked = np.concatenate([each.amplitudes for each in transfers])
        poles, amplitudes = one_sided(transfers[0].poles, stacked)
        alpha, beta = amplitudes.real, -(amplitudes * poles.conj()).real
        p, c = -2 * poles.real, (poles.imag - poles.real) * (poles.imag + poles.real)
        self._centre, self._floor = c[:, None], ((p * poles.imag) ** 2)[:, None]
        polynomials = [(each.steady, -each.acceleration, each.rate) for each in transfers]
        self._steady, *growing = np.concatenate(polynomials, axis=1)[:, :, None]
        real = np.hstack([alpha, p * (beta - alpha * p / 2), growing[0]])
        imag = np.hstack([alpha * p - beta, p * (alpha * c + beta * p / 2), growing[1]])
        self._weights = np.concatenate([real, imag])
        self.block_size = max(256, _CACHED_NUMBERS // max(self._weights.shape))

    def at(self, k: FloatArray) -> ComplexArray:
        """The values as (output, frequency)."""
        squared, pairs, count = k * k, len(self._centre), len(self._steady)
        basis = np.empty((2 * pairs + 1, len(k)))
        u, v = basis[:pairs], basis[pairs:-1]
        basis[-1] = 1
        np.subtract(squared, self._centre, out=u)
        np.square(u, out=v)
        v += self._floor
        np.reciprocal(v, out=v)
        u *= v
        sums = self._weights @ basis
        values = np.empty((count, len(k)), np.complex128)
        sums[:count] *= squared
        np.add(sums[:count], self._steady, out=values.real)
        np.multiply(sums[count:], k, out=values.imag)
        return values
