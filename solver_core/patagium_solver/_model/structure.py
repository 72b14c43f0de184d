"""The membrane as a structure, in any coordinates q, with one or more uniform tensions Cⱼ:

    μ inertia q̈ + damping q̇ + Σ Cⱼ tensionsⱼ q = the air's forces
    C = max(0, pretension + stiffness ε)          εⱼ = qᵀ strainsⱼ q

A rigid wing has no coordinates and no tensions.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .._numerics.arrays import FloatArray
from .membrane import Membrane


@dataclass(frozen=True, eq=False)
class Structure:
    """The parts that depend on the coordinates alone."""

    inertia: FloatArray
    """The force that resists q̈, per unit mass ratio."""
    tensions: FloatArray
    """The force that resists q, per unit of each tension coefficient (first axis)."""
    strains: FloatArray
    """The symmetric form of the mean strain along each tension (first axis)."""
    first_mode: FloatArray
    """μ k₁² of the flat membrane in a vacuum, per unit of each tension coefficient."""
    chord_inertia: FloatArray
    """The force of a chord's acceleration like w₀ and like w₁ (last axis), per unit mass ratio."""
    mid_deflection: FloatArray
    """The row that gives the deflection at mid-chord."""

    def strain(self, shape: FloatArray) -> FloatArray:
        """ε, for each tension."""
        return self.strains @ shape @ shape

    def stiffness(self, tensions: FloatArray) -> FloatArray:
        """Σ Cⱼ tensionsⱼ."""
        count, n, _ = self.tensions.shape
        matrix: FloatArray = tensions.dot(self.tensions.reshape(count, n * n)).reshape(n, n)
        return matrix

    def work(self, basis: FloatArray) -> FloatArray:
        """From the forces to their virtual work in each of these shapes (last axis)."""
        return basis.T @ self._to_work

    def on(self, basis: FloatArray, work: FloatArray) -> "Structure":
        """With q = basis × the new coordinates, whose forces are their `work`.

        That keeps the structure conservative: the matrix of each tension is that of its strain.
        """
        strains = basis.T @ self.strains @ basis
        return Structure(
            inertia=work.dot(self.inertia).dot(basis),
            tensions=strains,
            strains=strains,
            first_mode=self.first_mode,
            chord_inertia=work.dot(self.chord_inertia),
            mid_deflection=self.mid_deflection.dot(basis),
        )

    @cached_property
    def _to_work(self) -> FloatArray:
        if not len(self.tensions):
            return np.empty((0, 0))
        return np.linalg.solve(self.tensions[0].T, self.strains[0]).T.astype(np.float64)


@dataclass(frozen=True, eq=False)
class TensionLaw:
    """C = max(0, pretension + stiffness ε)."""

    pretension: FloatArray
    stiffness: FloatArray

    @classmethod
    def along_the_chord(cls, membrane: Membrane | None) -> Self:
        """For a membrane whose only tension is along the chord."""
        if membrane is None:
            return cls(np.empty(0), np.empty((0, 0)))
        return cls(
            np.array([membrane.tension_coefficient], float),
            np.array([[membrane.stiffness_coefficient]], float),
        )

    @classmethod
    def both_ways(cls, membrane: Membrane) -> Self:
        """Along the chord and along the span: Hooke's law for plane stress."""
        chordwise, spanwise = membrane.tension_coefficient, membrane.spanwise_tension_coefficient
        nu = membrane.poisson_ratio or 0.0
        return cls(
            np.array([chordwise, chordwise if spanwise is None else spanwise], float),
            membrane.stiffness_coefficient / (1 - nu**2) * np.array([[1, nu], [nu, 1]]),
        )


@dataclass(frozen=True, eq=False)
class Tangent:
    """The structure's forces in small motions about a steady shape, with no air."""

    tensions: FloatArray
    """The tension coefficients in that shape."""
    stiffness: FloatArray
    """taut + pullᵀ stretch."""
    taut: FloatArray
    """The tensions' own stiffness."""
    pull: FloatArray
    """The force of a unit more of each tension (first axis). A flat membrane has no rows here."""
    stretch: FloatArray
    """The rise in each tension, per unit of q."""
    damping: FloatArray
    mass: FloatArray
    mass_ratio: float
    viscosity: float
    """The damping over the tensions' own stiffness: 2ζ / k₁."""


def tangent(
    structure: Structure, law: TensionLaw, membrane: Membrane | None, shape: FloatArray | None
) -> Tangent:
    """About `shape`. A membrane that does not stretch needs none.

    Stretching adds Σ (tensionsᵢ q) stiffnessᵢⱼ (2 strainsⱼ q)ᵀ, of rank one for each taut tension.
    Damping is in proportion to the tensions' stiffness, with the ratio ζ in the first mode.
    """
    mass_ratio, damping_ratio = (
        (membrane.mass_ratio, membrane.damping_ratio) if membrane else (0, 0)
    )
    tensions = np.maximum(law.pretension, 0)
    pull = stretch = np.empty((0, len(structure.inertia)))
    if shape is not None and shape.any():
        slopes = structure.strains @ shape
        tensions = np.maximum(law.pretension + law.stiffness @ (slopes @ shape), 0)
        pull = structure.tensions @ shape
        stretch = (2 * (tensions > 0))[:, None] * law.stiffness @ slopes
    taut = structure.stiffness(tensions)
    viscosity = 0.0
    if damping_ratio:
        viscosity = 2 * damping_ratio * math.sqrt(mass_ratio / (structure.first_mode @ tensions))
    return Tangent(
        tensions=tensions,
        stiffness=taut + pull.T @ stretch if len(pull) else taut,
        taut=taut,
        pull=pull,
        stretch=stretch,
        damping=viscosity * taut,
        mass=mass_ratio * structure.inertia,
        mass_ratio=mass_ratio,
        viscosity=viscosity,
    )
