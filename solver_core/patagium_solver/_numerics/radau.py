"""Radau collocation of any order: an L-stable step whose result is a polynomial."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import roots_jacobi

from .arrays import ComplexArray, FloatArray, IntArray


@dataclass(frozen=True)
class Radau:
    """A step from 0 to 1. Values lie along the first axis: the start's, and then each stage's."""

    stages: int
    points: FloatArray
    derivative: FloatArray
    """From values at the points to slopes there."""
    to_series: FloatArray
    """From values at the points to the Chebyshev coefficients."""
    rates: ComplexArray
    """The eigenvalues of `derivative[1:, 1:]`, one of each conjugate pair."""
    to_modes: ComplexArray
    """From stages to the modes of `rates`, in each of which a derivative is a product."""
    from_modes: ComplexArray
    """Back again, as the real part."""
    to_parts: FloatArray
    """`to_modes` in real numbers: each mode's real part, and then its imaginary part."""
    from_parts: FloatArray


@cache
def radau(stages: int) -> Radau:
    """For an even number of stages. Past 16, rounding spoils the modes."""
    x = np.concatenate([[-1], roots_jacobi(stages - 1, 1, 0)[0], [1]])
    to_series = np.linalg.inv(chebyshev.chebvander(x, stages))
    derivative = np.asarray(
        chebyshev.chebvander(x, stages - 1) @ chebyshev.chebder(to_series, scl=2), float
    )
    rates, vectors = np.linalg.eig(derivative[1:, 1:])
    upper = rates.imag > 0
    modes = vectors[:, upper].astype(np.complex128)
    from_parts = np.stack([modes.real, -modes.imag], axis=2).reshape(stages, stages)
    to_parts = np.linalg.inv(from_parts).astype(np.float64)
    return Radau(
        stages=stages,
        points=(x + 1) / 2,
        derivative=derivative,
        to_series=to_series,
        rates=rates[upper] + 0j,
        to_modes=to_parts[::2] + 1j * to_parts[1::2],
        from_modes=modes,
        to_parts=to_parts,
        from_parts=from_parts,
    )


@dataclass(frozen=True)
class Polynomials:
    """Quantities over a row of steps."""

    starts: FloatArray
    stops: FloatArray
    series: FloatArray
    """Chebyshev coefficients, as (step, degree, quantity)."""

    def __call__(self, t: FloatArray) -> FloatArray:
        """At rising times, as (time, quantity). A time between two steps belongs to the later."""
        firsts = t.searchsorted(self.starts)
        firsts[0] = 0
        counts = np.concatenate([firsts[1:], [len(t)]]) - firsts
        step = np.arange(len(counts)).repeat(counts)
        fraction = (t - self.starts[step]) / (self.stops - self.starts)[step]
        if (most := int(counts.max())) * len(counts) > 2 * len(t):
            return self.within(step, fraction)
        # Where steps have about as many times each, each takes one product for all of its own.
        places = np.arange(len(t)) + step * most - firsts[step]
        padded = np.zeros(most * len(counts))
        padded[places] = fraction
        basis = chebyshev_basis(padded, self.series.shape[1] - 1).reshape(len(counts), most, -1)
        return (basis @ self.series).reshape(len(padded), -1).take(places, axis=0)

    def within(self, step: IntArray, fraction: FloatArray) -> FloatArray:
        basis = chebyshev_basis(fraction, self.series.shape[1] - 1).copy()
        return (basis[:, None] @ self.series.take(step, axis=0))[:, 0]


def chebyshev_basis(fraction: FloatArray, degree: int) -> FloatArray:
    """T₀…T_degree along the last axis, at fractions of a step."""
    basis = np.empty((degree + 1, len(fraction)))
    basis[0], basis[1] = 1, np.minimum(np.maximum(2 * fraction - 1, -1), 1)
    twice = 2 * basis[1]
    for before, last, following in zip(basis, basis[1:], basis[2:], strict=False):
        np.multiply(twice, last, out=following)
        following -= before
    return basis.T
