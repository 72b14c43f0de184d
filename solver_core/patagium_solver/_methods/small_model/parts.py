"""A wing as the stepper takes it, and the same wing with fewer coordinates or fewer lags."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import linalg

from ..._model.airloads import Airloads
from ..._model.steady import Steady
from ..._model.structure import Structure, Tangent, TensionLaw, tangent
from ..._numerics.arrays import ComplexArray, FloatArray
from ..._numerics.frequency_grids import frequencies_around
from ..._numerics.reduction import Balanced, Modes
from ..equilibrium import Bulges
from ..held_equilibrium import HeldBulges
from ..stepping.air_balance import air_balance
from ..stepping.dynamics import Dynamics

CHORD_WASH = np.diag([1.0, -1.0])
"""`Airloads.chord_wash`'s two washes, from the normal velocity at mid-chord and the pitch rate."""
_NO_GROWTH = 1e-6
"""A rate that rounding may give to the highest modes, which the air hardly damps."""


@dataclass(frozen=True)
class Condition:
    """Steady flight at this airspeed over U₀ and this angle, bulging up (`side` 1) or down (−1)."""

    airspeed: float
    angle: float
    side: float


@dataclass(frozen=True, eq=False)
class Parts:
    """`tangent` gives the mass and the damping."""

    air: Airloads
    structure: Structure
    law: TensionLaw
    tangent: Tangent

    @property
    def modes(self) -> int:
        return len(self.structure.inertia)

    @property
    def stretches(self) -> bool:
        return bool(self.law.stiffness.any())

    @cached_property
    def dynamics(self) -> Dynamics:
        air = air_balance(self.air)
        return Dynamics(air, self.structure, self.law, self.tangent, chord_inertia=True)

    @cached_property
    def steady(self) -> Steady:
        air, n = self.air, self.modes
        loads = air.transfer(0)[0].real
        shaped, flat = loads @ air.shape_wash, loads @ air.chord_wash[:, 0]
        return Steady(self.structure, shaped[:n], flat[:n], shaped[n:], flat[n:])

    def bulges(self, airspeed: float) -> Bulges:
        """The steady shapes at this airspeed, of a membrane that stretches."""
        law = TensionLaw(self.law.pretension / airspeed**2, self.law.stiffness / airspeed**2)
        return (Bulges if len(law.pretension) == 1 else HeldBulges)(self.steady, law)

    def shape(self, at: Condition) -> FloatArray:
        if self.stretches:
            return self.bulges(at.airspeed).shape(at.angle, at.side)
        taut = self.structure.stiffness(self.law.pretension / at.airspeed**2)
        taut -= self.steady.air_stiffness
        return np.linalg.solve(taut, at.angle * self.steady.air_force).astype(np.float64)

    def steady_outputs(self, at: Condition, shape: FloatArray) -> FloatArray:
        """As the stepper reports them."""
        loads = at.airspeed**2 * self.steady.outputs(shape, at.angle)
        return self.dynamics.reported_outputs(shape, loads, self.dynamics.tensions(shape))

    def growing(self, at: Condition, shape: FloatArray) -> FloatArray:
        """The reduced frequencies, at this airspeed, of the small motions that grow."""
        roots = self.dynamics.roots(shape, at.airspeed) / at.airspeed
        frequencies: FloatArray = np.abs(roots.imag[roots.real > _NO_GROWTH])
        return frequencies

    def stiffness(self, shape: FloatArray) -> FloatArray:
        """The structure's, in small motions about this shape."""
        return tangent(self.structure, self.law, None, shape).stiffness

    def on(self, basis: FloatArray) -> Self:
        """As `Structure.on`, and with a wash of (u q, q', w, r) itself."""
        air, size, work = self.air, basis.shape[1], self.structure.work(basis)
        structure = self.structure.on(basis, work)
        wash = np.hstack(
            [air.shape_wash @ basis, air.velocity_wash @ basis, air.chord_wash @ CHORD_WASH]
        )
        loads = linalg.block_diag(work, np.eye(len(air.outputs)))
        shape_wash, velocity_wash, chord = np.hsplit(np.eye(2 * size + 2), [size, 2 * size])
        return replace(
            self,
            air=replace(
                air,
                shape_wash=shape_wash,
                velocity_wash=velocity_wash,
                chord_wash=chord @ CHORD_WASH,
                wash_to_lags=air.wash_to_lags @ wash,
                from_lags=loads @ air.from_lags,
                from_wash=loads @ air.from_wash @ wash,
                from_gust=loads @ air.from_gust,
                apparent_mass=loads @ air.apparent_mass @ wash,
            ),
            structure=structure,
            tangent=replace(
                self.tangent,
                stiffness=work @ self.tangent.stiffness @ basis,
                damping=self.tangent.viscosity * structure.stiffness(self.tangent.tensions),
                mass=work @ self.tangent.mass @ basis,
            ),
        )


class FewerLags:
    """The air of a wing that `Parts.on` gave, balanced so that it can be cut to any number of lags.

    Steady loads stay exact. The weights say how much each load and each wash, and last the gust,
    matters.
    """

    def __init__(self, parts: Parts, by_load: FloatArray, by_input: FloatArray) -> None:
        air = parts.air
        self._parts, self._by_load, self._by_input = parts, by_load[:, None], by_input
        poles: ComplexArray = air.poles + 0j
        left = air.from_lags / poles * self._by_load
        right = np.column_stack([air.wash_to_lags, air.gust_to_lags]) * by_input
        self._steady = np.column_stack([each.real for each in air.transfer(0)])
        # Each lag is scaled to be as easy to drive as to see, which the Gramians' rounding needs.
        share = np.sqrt(
            (np.linalg.norm(left, axis=0) + 1e-300) / (np.linalg.norm(right, axis=1) + 1e-300)
        )
        modes = Modes(poles, left / share, right * share[:, None])
        speeds = np.abs(poles)
        k = frequencies_around(poles, speeds.min() / 100, speeds.max() * 100)
        self._balanced = Balanced(modes, k, np.ones(len(k)))
        self.most = self._balanced.highest_order

    def cut(self, lags: int) -> Parts:
        modes = self._balanced.cut(lags)
        left, right = modes.left / self._by_load, modes.right / self._by_input
        direct = self._steady + (left @ right).real
        into = -modes.poles[:, None] * right
        air = replace(
            self._parts.air,
            poles=modes.poles,
            wash_to_lags=into[:, :-1],
            gust_to_lags=into[:, -1],
            from_lags=-left,
            from_wash=direct[:, :-1],
            from_gust=direct[:, -1],
        )
        return replace(self._parts, air=air)
