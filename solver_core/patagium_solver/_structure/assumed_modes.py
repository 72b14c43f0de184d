"""A membrane on assumed modes: 4μ y_tt = 2 C_T y_xx + 2 C_S y_ηη + ΔCp, by Galerkin's method.

The tensions are uniform, and the mean strains are ⟨y_x²⟩/2 along the chord and ⟨y_η²⟩/2 along the
span. A section's equation is multiplied by sin θ and projected on sin mθ, as in Tiomkin & Jaworski
(2022).
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .._geometry.chord_series import cosine_products, mid_chord, slope_and_shape, times_sine
from .._numerics.arrays import FloatArray
from .membrane import Membrane
from .structure import Structure
from .tensions import Tensions

_TENSIONS = "tension_coefficient", "spanwise_tension_coefficient"


@dataclass(frozen=True, kw_only=True, eq=False)
class AssumedModes:
    """The parts of a `Structure` that depend on the coordinates alone. Masses are per unit of μ."""

    inertia: FloatArray
    chord_inertia: FloatArray
    geometric_stiffness: FloatArray
    strain_forms: FloatArray
    first_mode: FloatArray
    mid_deflection: FloatArray
    virtual_work: FloatArray

    def structure(self, membrane: Membrane | None, *, stretches: bool = True) -> Structure:
        """This membrane's, without damping. Unless it `stretches`, it keeps its pretension."""
        count, mass_ratio = len(self.first_mode), membrane.mass_ratio if membrane else 0
        pretension = np.array(membrane.pretensions[:count] if membrane else [], float)
        stiffness = membrane.stiffness_coefficient if membrane and stretches else 0
        each = np.eye(count)
        none = np.zeros(self.inertia.shape)
        return Structure(
            mass=mass_ratio * self.inertia,
            damping=none,
            stiffness=none,
            tensions=Tensions(
                readouts=dict(zip(_TENSIONS, each, strict=False)),
                geometric_stiffness=self.geometric_stiffness,
                strain_forms=self.strain_forms,
                first_mode=self.first_mode,
                pretension=pretension,
                axial_stiffness=stiffness * each,
                viscosity=np.zeros(count),
                reference=np.ones(count),
            ),
            chord_inertia=mass_ratio * self.chord_inertia,
            readouts={"mid_deflection": self.mid_deflection},
            strain_form=self.strain_forms[:1].sum(axis=0),
            virtual_work=self.virtual_work,
        )


def damped(structure: Structure, membrane: Membrane, tensions: FloatArray) -> Structure:
    """With Rayleigh damping in proportion to these tensions, of the ratio ζ in the first mode."""
    period = math.sqrt(membrane.mass_ratio / (structure.tensions.first_mode @ tensions))
    viscosity = 2 * (membrane.damping_ratio or 0) * period * tensions
    return replace(structure, tensions=replace(structure.tensions, viscosity=viscosity))


@lru_cache(maxsize=16)
def string_modes(terms: int) -> AssumedModes:
    """A section's, whose coordinates are F₁…F_N. A rigid plate has no terms and no tension."""
    slope, shape = slope_and_shape(terms)
    tensions, stiffnesses = slice(min(terms, 1)), 2 * np.arange(1.0, terms + 1)
    strain = slope.T @ cosine_products(terms + 2) @ slope / 4
    return AssumedModes(
        inertia=4 * times_sine(terms) @ shape,
        chord_inertia=4 * times_sine(terms)[:, :2],
        geometric_stiffness=np.diag(stiffnesses)[None][tensions],
        strain_forms=strain[None][tensions],
        first_mode=np.array([np.pi**2 / 8])[tensions],
        mid_deflection=mid_chord(terms),
        virtual_work=strain / stiffnesses,
    )
