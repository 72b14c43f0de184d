"""The membrane's shape and load along the chord."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .._aerodynamics.thin_aerofoil import SEPARATED, Output
from .._geometry.chord_series import shape_series
from .._numerics.arrays import FloatArray, NumberArray, blocks, checked_grid

_Table = Callable[[int, ArrayLike], FloatArray]
_MOST_PLACES_KEPT = 256
_NEWTON_STEPS = 3


@dataclass(frozen=True)
class Chordwise:
    """Fourier coefficients along the last axis; any axis before it is frequency, time or mode.

    Places are fractions of the chord from the leading edge, (1 − cos θ) / 2.
    """

    slope_coefficients: NumberArray
    """F₀…F_N in y_x = F₀/2 + Σ Fₙ cos nθ."""
    load_coefficients: NumberArray
    """a₀…a_{N+2} in ΔCp = 4 [a₀ cot(θ/2) + Σ aₙ sin nθ]."""
    separated_coefficients: NumberArray = field(default_factory=lambda: np.zeros(2))
    """p₀ and p₁ in the p₀ + p₁ cos θ that separated flow adds to that."""

    @classmethod
    def _from_outputs(cls, outputs: NumberArray, terms: int) -> Self:
        """From the solver's outputs along the last axis. A rigid plate's are padded with zeros."""
        solved = (outputs.shape[-1] - len(Output) - 4) // 2
        series = outputs[..., len(Output) :]
        slope, load = series[..., : solved + 1], series[..., solved + 1 :]
        if solved == terms:
            return cls(slope, load, outputs[..., SEPARATED])
        padding = [(0, 0)] * (outputs.ndim - 1) + [(0, terms - solved)]
        return cls(np.pad(slope, padding), np.pad(load, padding), outputs[..., SEPARATED])

    def shape(self, chord_fraction: ArrayLike) -> NumberArray:
        """The deflection from the chord line, in semichords and positive up."""
        series = shape_series(self.slope_coefficients)
        shape: NumberArray = series @ _table(_cosines, series.shape[-1], chord_fraction)
        return shape

    def pressure(self, chord_fraction: ArrayLike) -> NumberArray:
        """ΔCp, lower side minus upper. It is infinite at the leading edge, which is refused."""
        load = self.load_coefficients
        pressure: NumberArray = load @ _table(_load_basis, load.shape[-1], chord_fraction)
        if (separated := self.separated_coefficients).any():
            fraction = checked_grid("chord_fraction", chord_fraction, 0, 1)
            pressure += separated @ [np.ones(len(fraction)), 1 - 2 * fraction]
        return pressure

    def greatest_deflection(self) -> tuple[FloatArray, FloatArray]:
        """The greatest |y| in semichords, and its chord fraction (one half for a flat chord)."""
        series = shape_series(self.slope_coefficients)
        rows = series.reshape(-1, series.shape[-1])
        found = np.empty((2, len(rows)))
        for block in blocks(len(rows), 1024):
            found[:, block] = _greatest(rows[block])
        return found[0].reshape(series.shape[:-1]), found[1].reshape(series.shape[:-1])


def _table(build: _Table, size: int, chord_fraction: ArrayLike) -> FloatArray:
    """One wing after another is read at the same places, and the table costs more than its use."""
    fraction = np.asarray(chord_fraction)
    if fraction.dtype == float and fraction.ndim == 1 and 1 < len(fraction) <= _MOST_PLACES_KEPT:
        return _kept_table(build, size, fraction.tobytes())
    return build(size, fraction)


@lru_cache(maxsize=8)
def _kept_table(build: _Table, size: int, fraction: bytes) -> FloatArray:
    return build(size, np.frombuffer(fraction))


def _cosines(size: int, chord_fraction: ArrayLike) -> FloatArray:
    fraction = checked_grid("chord_fraction", chord_fraction, 0, 1)
    cosines: FloatArray = np.cos(np.outer(np.arange(size), _angle(fraction)))
    cosines[:, (fraction == 0) | (fraction == 1)] = 0
    return cosines


def _load_basis(size: int, chord_fraction: ArrayLike) -> FloatArray:
    fraction = checked_grid("chord_fraction", chord_fraction, 1e-300, 1)
    basis: FloatArray = np.sin(np.outer(np.arange(size), _angle(fraction)))
    basis[0] = np.sqrt((1 - fraction) / fraction)
    basis[:, fraction == 1] = 0
    return 4 * basis


def _angle(fraction: FloatArray) -> FloatArray:
    return 2 * np.arcsin(np.sqrt(fraction))


@lru_cache(maxsize=2)
def _search_grid(size: int) -> tuple[FloatArray, FloatArray]:
    """Angles, and cos nθ at each."""
    grid = np.linspace(0, np.pi, 16 * size + 1)
    return grid, np.cos(np.outer(np.arange(size), grid))


def _greatest(series: NumberArray) -> tuple[FloatArray, FloatArray]:
    """Search a fine grid in θ, then refine by Newton's method on d|y|²/dθ = 0."""
    n = np.arange(float(series.shape[1]))
    grid, cosines = _search_grid(len(n))
    angle, step = grid[np.abs(series @ cosines).argmax(axis=1)], grid[1]
    size = np.abs(series).max(axis=1)
    unit = series / np.where(size > 1e-300, size, 1)[:, None]
    for _ in range(_NEWTON_STEPS):
        phase = angle[:, None] * n
        terms = unit * np.cos(phase)
        y, slope, curvature = terms.sum(axis=1), (unit * np.sin(phase)) @ -n, terms @ -(n * n)
        first = (y.conj() * slope).real
        second = (y.conj() * curvature + slope.conj() * slope).real
        change = first / np.where(second < 0, second, -np.inf)
        angle -= np.minimum(np.maximum(change, -step), step)
    greatest = np.abs((series * np.cos(angle[:, None] * n)).sum(axis=1))
    return greatest, np.where(greatest > 0, np.sin(angle / 2) ** 2, 0.5)
