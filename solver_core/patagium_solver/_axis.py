"""Partial fractions along the imaginary axis, in real arithmetic. This is the solver's hot loop."""

import numpy as np

from ._arrays import ComplexArray, FloatArray
from ._frozen import Transfer

_CACHED_NUMBERS = 2**17


class AxisFractions:
    """Transfer functions with the same poles, at s = ik.

    A conjugate pair gives k² Re[2A / (k² + p²)] − ik Re[2Ap / (k² + p²)]. With
    v = 1 / |k² + p²|² and u = (k² + Re p²) v, each Re[R / (k² + p²)] is u Re R + v Im R Im p².
    So one real matrix product sums every pole for every output.
    """

    def __init__(self, transfers: list[Transfer]) -> None:
        upper = transfers[0].poles.imag >= 0
        poles = transfers[0].poles[upper]
        amplitudes = np.concatenate([each.amplitudes for each in transfers])[:, upper]
        amplitudes *= 1 + (poles.imag > 0)
        count, pairs = amplitudes.shape
        squares = poles * poles
        self._centre, self._floor = -squares.real[:, None], squares.imag[:, None] ** 2
        self._steady = np.concatenate([each.steady for each in transfers])[:, None]
        weights = np.empty((2, count, 2 * pairs + 1))
        for part, residues in zip(weights, (amplitudes, -poles * amplitudes), strict=True):
            part[:, :pairs] = residues.real
            part[:, pairs:-1] = residues.imag * squares.imag
        weights[0, :, -1] = -np.concatenate([each.acceleration for each in transfers])
        weights[1, :, -1] = np.concatenate([each.rate for each in transfers])
        self._weights = weights.reshape(2 * count, -1)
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
