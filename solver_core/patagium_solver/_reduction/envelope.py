"""The whole wing in steady flight across an envelope, which a reduced-order model must match."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from .._errors import SolverError
from .._numerics.arrays import FloatArray
from .._solvers.equilibrium import EquilibriumBranch, Known
from .._solvers.linear_model import LinearModel
from .._solvers.selection import linear_model
from .._system.layout import steady_flight
from .._system.system import System

LEAST_MEASURED = 0.1
"""Where an envelope reaches below this share of its greatest airspeed, the checks stop there."""
_AIRSPEEDS, _ANGLES = 5, 4
_STALLING = np.array([0.2, 0.35])
"""Angles that a wide envelope's grid would step over."""
_CLEAR = 0.75
"""Of the way to a fold. No steady flight is any nearer."""
_SMALL_MOMENT = 0.02
_SMALL_LOAD = 0.1
_OUTPUTS = (
    *("lift", "moment", "root_bending_moment", "rolling_moment", "drag", "attached_fraction"),
    *("mid_deflection", "tension_coefficient", "spanwise_tension_coefficient"),
)


@dataclass(frozen=True)
class Condition:
    """Steady flight at this airspeed over U₀ and this angle, bulging up (`side` 1) or down (−1)."""

    airspeed: float
    angle: float
    side: float

    @property
    def inputs(self) -> FloatArray:
        return steady_flight(self.airspeed, self.angle)


SteadyOutputs = Mapping[Condition, FloatArray]


def outputs_of(system: System) -> list[str]:
    """Those that a simulator gets."""
    return [name for name in system.outputs if name in _OUTPUTS]


def named(system: System, outputs: FloatArray, names: Sequence[str]) -> FloatArray:
    """These of the system's outputs, which lie along the first axis."""
    return outputs[[system.outputs.index(name) for name in names]]


def relative_errors(misfit: FloatArray, peaks: FloatArray, names: Sequence[str] = ()) -> FloatArray:
    """For each of the system's outputs, of which the lift and the moment come first.

    A rigid plate has no moment to speak of, so that and the drag are measured against a share of
    the lift too. The tension along the span is measured against that along the chord.
    """
    scales = np.maximum(peaks, 1e-9 * peaks[0] + 1e-300)
    scales[1] = max(scales[1], _SMALL_MOMENT * peaks[0])
    for name, least in ("drag", _SMALL_MOMENT * peaks[0]), ("attached_fraction", 1):
        if name in names:
            scales[names.index(name)] = max(scales[names.index(name)], least)
    tensions = [index for index, name in enumerate(names) if name.endswith("tension_coefficient")]
    scales[tensions] = np.maximum(scales[tensions], scales[tensions[:1]])
    errors: FloatArray = misfit / scales
    return errors


def steady_errors(
    names: Sequence[str],
    found: SteadyOutputs,
    exact: SteadyOutputs,
    share: float = _SMALL_LOAD,
) -> dict[Condition, FloatArray]:
    """Over each output's own value or, if more, this share of its greatest at that airspeed."""
    errors = {}
    for at, values in exact.items():
        alike = np.abs([each for other, each in exact.items() if other.airspeed == at.airspeed])
        sizes = np.maximum(np.abs(values), share * alike.max(axis=0))
        if sizes[0]:
            errors[at] = relative_errors(np.abs(found[at] - values), sizes, names)
    return errors


def without_lags(system: System) -> System:
    """It has the same equilibria, at a fraction of the cost. Its one lag does nothing."""
    air, none = system.air, np.zeros(1)
    from_normalwash, from_gust = (each.real for each in air.transfer(0))
    steady = replace(
        air,
        poles=none - 1,
        normalwash_to_lags=0 * from_normalwash[:1],
        gust_to_lags=none,
        from_lags=0 * from_gust[:, None],
        from_normalwash=from_normalwash,
        from_gust=from_gust,
    )
    return replace(system, air=steady)


def _rescaled(system: System, airspeed: float) -> System:
    """In the units of U₀, from those of this airspeed over it."""
    structure, law, pressure = system.structure, system.structure.tensions, airspeed**2
    law = replace(
        law,
        pretension=pressure * law.pretension,
        axial_stiffness=pressure * law.axial_stiffness,
        reference=pressure * law.reference,
        viscosity=airspeed * law.viscosity,
    )
    stiffness, damping = pressure * structure.stiffness, airspeed * structure.damping
    structure = replace(structure, stiffness=stiffness, damping=damping, tensions=law)
    stall = system.stall and replace(system.stall, friction=airspeed**0.5 * system.stall.friction)
    return replace(system, structure=structure, stall=stall)


def held(system: System, at: Condition, shape: FloatArray, tensions: FloatArray) -> FloatArray:
    """The steady state of this shape. Any further coordinates, those of roll, are zero."""
    state = system.steady_state(np.pad(shape, (0, system.layout.modes - len(shape))), at.inputs)
    state[system.layout.tensions] = system.structure.tensions.on_each_wing(tensions)
    return state


@dataclass(frozen=True, eq=False)
class Envelope:
    """The least and greatest airspeed over U₀, and angle, around the operating point of `whole`."""

    whole: LinearModel
    airspeeds: tuple[float, float]
    angles: tuple[float, float]
    centre: float = 1.0
    """The airspeed over U₀ to which `whole` is scaled."""

    @cached_property
    def wing(self) -> System:
        return _rescaled(self.whole.flown.named, self.centre)

    @cached_property
    def steady(self) -> System:
        return without_lags(self.wing)

    @cached_property
    def rolling(self) -> System:
        """The same with its antisymmetric motions after the others, if it has any."""
        if self.whole.wing.planform is None:
            return self.wing
        both = linear_model(self.whole.wing, self.whole.terms, rolls=True)
        return _rescaled(both.flown.named, self.centre)

    @property
    def side(self) -> float:
        """The bulge's at the operating point."""
        return self.whole.wing.side

    @property
    def neutral(self) -> float:
        """The angle at which the bulge that goes with the lift changes sides."""
        return self.whole.wing.neutral_angle

    @property
    def operating(self) -> Condition:
        return Condition(self.centre, self.whole.wing.angle_of_attack, self.side)

    @property
    def holds_operating_point(self) -> bool:
        at, (least, greatest) = self.operating, self.angles
        return self.speeds[0] <= at.airspeed <= self.speeds[-1] and least <= at.angle <= greatest

    @cached_property
    def speeds(self) -> list[float]:
        """Those that are checked, rising."""
        least, greatest = self.airspeeds
        least = max(least, LEAST_MEASURED * greatest)
        return sorted({least, *np.geomspace(least, greatest, _AIRSPEEDS).tolist()[1:-1], greatest})

    @property
    def steepest(self) -> float:
        return max(self.angles[::-1], key=self._incidence)

    @property
    def flattest(self) -> float:
        return float(np.clip(self.neutral, *self.angles))

    @property
    def lifting_side(self) -> float:
        """The bulge's at the steepest angle."""
        return float(np.sign(self.steepest - self.neutral or self.side))

    def with_lift(self, airspeed: float, angle: float) -> Condition:
        return Condition(airspeed, angle, float(np.sign(angle - self.neutral or self.lifting_side)))

    @cached_property
    def folds(self) -> dict[float, float]:
        """At every other airspeed with two shapes: how far past `neutral` the other snaps."""
        if not self.wing.stretches:
            return {}
        found: dict[float, float] = {}
        side = self.lifting_side
        for u in self.speeds[::-2]:
            if any(fold < self._incidence(self.flattest) for fold in found.values()):
                break  # The envelope has no such bulge, and in slower flight it snaps sooner.
            # It may be on the very verge of buckling, or have no bulge against the twist.
            with suppress(SolverError):
                fold = self._branch(u, -side).snap_through_angle()
                if fold is not None and side * (fold - self.neutral) > 0:
                    found[u] = self._incidence(fold)
        return dict(sorted(found.items()))

    @cached_property
    def snapping(self) -> list[float]:
        """The middle and the last of the airspeeds at which a bulge can be turned over."""
        within = self._incidence(self.flattest) / _CLEAR, self._incidence(self.steepest) / 1.1
        speeds = [u for u, fold in self.folds.items() if within[0] < fold < within[1]]
        return sorted({speeds[(len(speeds) - 1) // 2], speeds[-1]}) if speeds else []

    @cached_property
    def states(self) -> dict[Condition, FloatArray]:
        """On a grid, with any bulges that hold against the angle."""
        between = np.linspace(*self.angles, _ANGLES)[1:-1].round(12)
        stalling = np.clip(self.neutral + self.lifting_side * _STALLING, *self.angles)
        angles = {self.flattest, *self.angles, *between.tolist(), *stalling.tolist()}
        if self.wing.is_linear:  # Its shape is linear in the angle.
            angles = {self.flattest, self.steepest}
        falling = sorted(angles, key=self._incidence, reverse=True)  # Each starts the next.
        grid = [self.with_lift(u, angle) for u in self.speeds for angle in falling]
        states = {}
        for at in grid:
            with suppress(SolverError):  # On the very verge of buckling, or of a snap.
                states[at] = self.state(self.wing, at)
        for u, fold in self.folds.items():
            for side in (1.0, -1.0):
                at = Condition(
                    u, float(np.clip(self.neutral - side * fold / 2, *self.angles)), side
                )
                if 0 < side * (self.neutral - at.angle) < _CLEAR * fold:
                    with suppress(SolverError):  # Between fixed tips it may wrinkle first.
                        states[at] = self.state(self.wing, at)
        return states

    @cached_property
    def corners(self) -> list[Condition]:
        ends = {self.speeds[0], self.speeds[-1]}, {self.flattest, self.steepest}
        wanted = {self.with_lift(u, angle) for u in ends[0] for angle in ends[1]}
        return sorted(wanted & {*self.states}, key=lambda at: (at.airspeed, at.angle))

    @property
    def off_the_grid(self) -> list[Condition]:
        """Across its diagonal."""
        speeds = np.sqrt(np.multiply(self.speeds[1:], self.speeds[:-1]))
        angles = np.linspace(*self.angles, 2 * len(speeds) + 1)[1::2]
        return list(map(self.with_lift, speeds.tolist(), angles.tolist()))

    def state(self, model: System, at: Condition) -> FloatArray:
        """The equilibrium of `wing`, `steady` or `rolling`."""
        return held(model, at, *self.equilibrium(at))

    def outputs(self, at: Condition) -> FloatArray:
        """Those that a simulator gets there."""
        every = self.wing.steady_outputs(self.state(self.wing, at), at.inputs)
        return named(self.wing, every, outputs_of(self.wing))

    def equilibrium(self, at: Condition) -> tuple[FloatArray, FloatArray]:
        """The wing's shape and tensions."""
        if at == self.operating:
            return self.whole.shape, self.whole.tensions * self.centre**2
        if at not in self._equilibria:
            state, layout = self._solved(at), self.steady.layout
            self._equilibria[at] = state[layout.coordinates], state[layout.tensions]
        return self._equilibria[at]

    def _solved(self, at: Condition) -> FloatArray:
        branch = self._branch(at.airspeed, at.side)
        if at.side * (at.angle - self.neutral) < 0:
            # Short of the fold, Newton's method follows the bulge without tracing its branch.
            bulge, tensions = self.equilibrium(Condition(at.airspeed, self.neutral, at.side))
            state = branch.near(at.angle, bulge, tensions)
            if state is not None and state[self.steady.layout.coordinates] @ bulge > 0:
                return state
        return branch.state(at.angle)

    def _incidence(self, angle: float) -> float:
        return abs(angle - self.neutral)

    @cached_property
    def _equilibria(self) -> dict[Condition, tuple[FloatArray, FloatArray]]:
        return {}

    @cached_property
    def _branch(self) -> Callable[[float, float], EquilibriumBranch]:
        known = Known(self.operating.angle, self.side, *self.equilibrium(self.operating))
        return cache(partial(EquilibriumBranch, self.steady, known=known))
