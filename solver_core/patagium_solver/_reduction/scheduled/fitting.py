"""The scheduled wing's constants, by least squares on flights of the system.

These are not the trials, which are kept to measure the fit. The wing flies them by its own steps,
with every nudge of its constants in one batch. For each guess at those, the gains of the loads are
linear, and are solved for (variable projection).
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
import scipy

from ..._errors import SolverError
from ..._numerics.arrays import FloatArray
from ..._solvers.equilibrium import taut_shape
from ..._system.layout import steady_flight
from ..._system.system import System
from ..candidates import Candidate
from ..envelope import Envelope
from ..manoeuvres import Manoeuvre, manoeuvres, planned, pulse, ramp
from .frames import Calculator, Frames, Record
from .wing import TERMS, ScheduledWing, Value

_POSITIVE = (
    *("ringing_per_tension", "ringing_damping_ratio", "mass", "damping", "camber_angle"),
    *("stalled_slope", "wake_rates", "wake_gains", "gust_rates", "drive"),
)
"""They must be, for the wing to be stable, so their logarithms vary."""
_SIGNED = "ringing_per_pressure", "gust_gains", "separation_gains"
_BOUNDS = {"wake_rates": (0.03, np.inf), "gust_rates": (0.03, np.inf), "wake_gains": (0, 0.5)}
"""In a take-off, a slower lag would linger, and a stronger wake would turn the bulge over."""
_WEIGHTS = {"lift": 1, "moment": 0.03, "root_bending_moment": 0.1, "rolling_moment": 0.1}
_DEFLECTION_WEIGHT, _JOLT_WEIGHT, _SWELL_WEIGHT, _MIDDLE_WEIGHT = 0.05, 0.25, 2, 3
_PRIOR, _RIDGES = 5e-4, np.repeat([2e-4, 8e-4], TERMS)
_PACES, _MOST_FRAMES, _TOLERANCE, _NUDGE = (0.8, 1.25), 128, 3e-3, 1e-3
_SMALL_SHARES = 1, 0.3
"""Of the weights of the jolts and the swells, in each fit."""
_CLOSE_ENOUGH = 0.009
"""A root mean square, after which no better second mode is looked for."""
_RINGINGS = np.column_stack([np.linspace(-2, 1.5, 24), np.full(24, -1.2)])
"""Changes to the first two constants, from which to look for the second mode."""


def fitted(
    wing: ScheduledWing, candidate: Candidate, pitch_axis: float, step: float
) -> Iterator[ScheduledWing]:
    """For steps of this length. The second fit cares more for the large motions."""
    records = list(_records(candidate, pitch_axis))
    least = np.array([each.end for each in records]) / _MOST_FRAMES
    first = replace(wing, **_first_mode(candidate.model))
    for share in _SMALL_SHARES:
        weighted = [r._replace(weight=1 if r.weight == 1 else share * r.weight) for r in records]
        fit = _Fit(
            first, Frames(weighted, step, wing.reference_chord * (1 - 2 * pitch_axis), least)
        )
        x = fit.improved(np.zeros(len(fit.first)), 4)
        errors, gains = fit.misfits(x[None])
        if np.linalg.norm(errors) > _CLOSE_ENOUGH:
            starts = np.vstack([x, [[*each, *x[2:]] for each in _RINGINGS]])
            x = fit.improved(starts[np.linalg.norm(fit.misfits(starts)[0], axis=1).argmin()], 8)
            _, gains = fit.misfits(x[None])
        wing = fit.wing(x, {name: each[0] for name, each in gains.items()})
        yield replace(wing, roll_gains=np.clip(wing.roll_gains, [-np.inf, 0], [1, np.inf]))


def _manoeuvres(envelope: Envelope, pitch_axis: float) -> Iterator[tuple[Manoeuvre, float]]:
    """With their weights: the trials at other paces, and quicker and slower motions than theirs."""
    for pace in _PACES:
        for each in manoeuvres(envelope, pitch_axis, pace):
            yield replace(each, times=each.times[each.times <= (each.fold_time or np.inf)]), 1
    cruise = envelope.speeds[len(envelope.speeds) * 3 // 5]
    middle = envelope.with_lift(cruise, (envelope.flattest + envelope.steepest) / 2)
    for index, at in enumerate([middle, middle, *envelope.corners]):
        u, angle, weight = at.airspeed, 0.02 * at.side, _MIDDLE_WEIGHT if at is middle else 1
        jolt = {"pitch": pulse(angle, 6 / u), "roll": ramp(0.005, 12 / u)}
        jolt["gust"] = pulse(2 * angle * u, 2 / u)
        swell = {"gust": pulse(2 * angle * u, 24 / u)}
        if index in (1, 3, 4):
            jolt, swell = ({"heave": pulse(angle * u, length / u)} for length in (4, 16))
        yield planned(envelope, pitch_axis, "pull_up", at, 0, **jolt), weight * _JOLT_WEIGHT
        yield planned(envelope, pitch_axis, "gust", at, 18, **swell), weight * _SWELL_WEIGHT


def _records(candidate: Candidate, pitch_axis: float) -> Iterator[Record]:
    model = candidate.model
    for each, weight in _manoeuvres(candidate.projection.envelope, pitch_axis):
        at = each.start
        sizes = np.where(np.equal(model.outputs, "lift"), 0.3 * at.airspeed**2, 1e30)
        with suppress(SolverError):
            flown = each.flown(model, candidate.state(at), _TOLERANCE, lambda _: None, sizes=sizes)
            outputs = dict(zip(model.outputs, flown.values, strict=True))
            if "rolling_moment" in outputs:  # Its share of the bending is the simulator's to add.
                outputs["root_bending_moment"] += 2 * outputs["rolling_moment"]
            yield Record(each.times, each.inputs, outputs, at.side, each.times[-1], weight)


def _first_mode(system: System) -> dict[str, Value]:
    """First guesses from Rayleigh's quotient."""
    at, structure, law = system.layout, system.structure, system.structure.tensions
    if not at.modes:
        return {}
    state = np.zeros(at.size)
    state[at.velocities] = shape = taut_shape(system)
    work, momentum = shape @ structure.virtual_work, system.momentum(state, steady_flight(0, 0))
    squared = work @ system.reference_stiffness @ shape / (work @ momentum[at.velocities])
    return {
        "mass": 1 / abs(squared * (structure.mid_deflection @ shape)),
        "ringing_per_tension": 3 * squared / (law.readouts["tension_coefficient"] @ law.reference),
    }


class _Fit:
    """x is the change in the constants from the first wing's. Any axis ahead of it is a batch."""

    def __init__(self, first: ScheduledWing, frames: Frames) -> None:
        self._first, self._frames = first, frames
        self._starts = {name: getattr(first, name) for name in (*_POSITIVE, *_SIGNED)}
        self._ends = np.cumsum([np.size(each) for each in self._starts.values()])
        self.first = np.hstack([*self._starts.values()])
        peaks = {name: np.abs(each).max(axis=0) for name, each in frames.exact.items()}
        lift = np.maximum(peaks["lift"], 0.1 * frames.air[0].airspeed ** 2)
        self._scales = {
            name: frames.weights
            / np.maximum(peak, 1e-9 if name == "mid_deflection" else 0.1 * lift)
            for name, peak in (peaks | {"lift": lift}).items()
        }

    def wing(self, x: FloatArray, gains: Mapping[str, FloatArray]) -> ScheduledWing:
        is_positive = np.arange(len(self.first)) < self._ends[len(_POSITIVE) - 1]
        values = np.where(is_positive, self.first * np.exp(x.clip(-6, 6)), self.first + x)
        parts = np.split(values.T[..., None] if x.ndim > 1 else values, self._ends)
        constants: dict[str, Value] = {
            name: part if np.ndim(start) else part[0]
            for (name, start), part in zip(self._starts.items(), parts, strict=False)
        }
        constants |= {name: constants[name].clip(*ends) for name, ends in _BOUNDS.items()}
        found = {name: each[:TERMS] for name, each in gains.items()}
        if self._first.ringing_per_tension:
            found["ringing"] = gains["lift"][TERMS:]
        rolling = found.pop("rolling_moment", np.zeros(2))[:2]
        return replace(self._first, **constants, gains=found, roll_gains=rolling)

    def misfits(self, x: FloatArray) -> tuple[FloatArray, dict[str, FloatArray]]:
        """With the best gains. A further axis has the wing with none, and with a unit of each."""
        frames, units = self._frames, np.eye(2 * TERMS, 2 * TERMS + 1, 1)[..., None, None]
        gains = {name: units[:TERMS, : TERMS + 1] for name in _WEIGHTS if name in frames.exact}
        flown = Calculator(self.wing(x, gains | {"lift": units})).flown(frames.air, frames.sides)

        def misfit(name: str) -> FloatArray:
            errors = self._scales[name] * (flown[name] - frames.exact[name])
            return np.asarray(errors[..., frames.weights > 0])

        errors = [_PRIOR * x, _DEFLECTION_WEIGHT * misfit("mid_deflection")]
        for name in gains:
            bare, *others = misfit(name)
            basis, ridge = np.stack(others, axis=1) - bare[:, None], _RIDGES[: len(others)]
            normal = basis @ basis.mT + np.diag(ridge**2)
            gains[name] = best = -np.linalg.solve(normal, basis @ bare[..., None])[..., 0]
            errors.append(_WEIGHTS[name] * np.hstack([bare + np.vecmat(best, basis), ridge * best]))
        return np.hstack(errors), gains

    def improved(self, x: FloatArray, most: int) -> FloatArray:
        @lru_cache(maxsize=1)
        def linearised(*change: float) -> tuple[FloatArray, FloatArray]:
            here, *near = self.misfits(x + change + _NUDGE * np.eye(len(x) + 1, len(x), -1))[0]
            return here, (near - here).T / _NUDGE

        misfit, jacobian = (lambda change, i=i: linearised(*change)[i] for i in (0, 1))
        solution = scipy.optimize.least_squares(misfit, 0 * x, jacobian, ftol=0.01, max_nfev=most)
        return np.asarray(x + solution.x)
