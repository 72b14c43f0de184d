"""A finite wing's shape and load along the span."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import scipy
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from .._geometry.chord_series import cosine_products
from .._geometry.mesh import Mesh
from .._geometry.strips import Strips
from .._numerics.arrays import FloatArray, NumberArray, checked_grid
from .chordwise import Chordwise

_SEARCHED = np.sin(np.linspace(0, np.pi / 2, 161)) ** 2
"""A crest is within about 1e-4 of its height at the nearest of these. It is narrower by an edge."""


@dataclass(frozen=True, eq=False)
class Spanwise:
    """The right wing. Any axis before those of the places is frequency, time or mode.

    Places along the span are fractions of the semi-span: 0 at the root, and 1 at the tip.
    """

    _mesh: Mesh
    _strips: Strips
    _deflection: NumberArray
    """As (…, function of the span, function of the chord)."""
    _moments: NumberArray
    """∫ ΔCp cos nθ dx, as (…, strip, n)."""
    _separated: NumberArray
    """The coefficients of the separated flow's pressure, which is part of those moments."""
    _terms: int

    def lift(self, span_fraction: ArrayLike) -> NumberArray:
        """The lift per span over ½ρU² × the mean chord, whose mean is the wing's coefficient."""
        lift: NumberArray = self._moments[..., 0] @ self._between_strips(_checked(span_fraction)).T
        return lift / 2

    def shape(self, chord_fraction: ArrayLike, span_fraction: ArrayLike) -> NumberArray:
        """The deflection as (…, span, chord), in mean semichords and positive up."""
        along = self._mesh.chord.at(checked_grid("chord_fraction", chord_fraction, 0, 1))
        shape: NumberArray = self._across(_checked(span_fraction)) @ self._deflection @ along.T
        return shape

    def section(self, span_fraction: ArrayLike) -> Chordwise:
        """The shape from its own line, and the pressure, along one chord or one for each row."""
        place = _checked(span_fraction)
        chord = self._mesh.chord
        rows = (*np.shape(span_fraction), 1)
        cosines = chebyshev.chebpts1(chord.size)
        slopes = chebyshev.chebfit(cosines, chord.at((1 - cosines) / 2, 1) / 2, chord.size - 1)
        slopes[0] *= 2
        across = self._across(place).reshape(*rows, self._deflection.shape[-2])
        between = self._between_strips(place).reshape(*rows, self._moments.shape[-2])
        bubbles = (across @ self._deflection)[..., 0, 2:]
        separated = self._separated @ cosine_products(self._moments.shape[-1])[:2]
        attached = self._moments - separated[..., None, :] * self._strips.chords[:, None] / 2
        moments = (between @ attached)[..., 0, :]
        length = self._mesh.planform.outline(place).chord.reshape(rows).clip(1e-9)
        load = moments @ np.linalg.inv(moments_of_load(moments.shape[-1])).T * 2 / length
        return Chordwise(
            _of_length(bubbles @ slopes[:, 2:].T, self._terms + 1),
            _of_length(load, self._terms + 3),
            self._separated,
        )

    def cambers(self) -> Self:
        """With each chord's deflection taken from the line between its ends."""
        bubbles = np.arange(self._mesh.chord.size) >= 2
        return replace(self, _deflection=self._deflection * bubbles)

    def greatest_deflection(self) -> tuple[NumberArray, FloatArray]:
        """The deflection of greatest modulus anywhere, and the span fraction at which it lies."""
        shape = self.shape(_SEARCHED, _SEARCHED)
        shape = shape.reshape(*shape.shape[:-2], _SEARCHED.size**2)
        best = np.abs(shape).argmax(axis=-1)
        greatest = np.take_along_axis(shape, best[..., None], axis=-1)[..., 0]
        return greatest, _SEARCHED[best // _SEARCHED.size]

    def _across(self, fraction: FloatArray) -> FloatArray:
        return self._mesh.span.at(self._mesh.along_span(fraction))

    def _between_strips(self, fraction: FloatArray) -> FloatArray:
        """A spline in φ, in which the load falls straight to zero at the tip."""
        angles = self._strips.angles
        spline = scipy.interpolate.CubicSpline(
            np.append(angles, np.pi / 2), np.eye(len(angles) + 1, len(angles))
        )
        return np.asarray(spline(np.arcsin(fraction)), np.float64)


def moments_of_load(count: int) -> FloatArray:
    """Those of each term of ΔCp = 4 [a₀ cot(θ/2) + Σ aₙ sin nθ], on a chord of two."""
    moments = np.eye(count, k=1) - np.eye(count, k=-1)
    moments[:2, 0], moments[0, 1] = (4, 2), 2
    return np.pi * moments


def _checked(span_fraction: ArrayLike) -> FloatArray:
    return checked_grid("span_fraction", span_fraction, 0, 1)


def _of_length(series: NumberArray, length: int) -> NumberArray:
    padding = [(0, 0)] * (series.ndim - 1) + [(0, max(0, length - series.shape[-1]))]
    return np.pad(series[..., :length], padding)
