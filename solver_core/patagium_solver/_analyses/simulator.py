"""A reduced-order model that keeps the wing's own equations, and so holds across an envelope."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .._errors import AccuracyError, DivergenceError, SolverError
from .._numerics.arrays import FloatArray, require_within
from .._reduction.candidates import Candidate, candidates
from .._reduction.envelope import Envelope, named, outputs_of, relative_errors
from .._reduction.equations import SimulatorEquations, equations_of
from .._reduction.flutter import Flutter
from .._reduction.manoeuvres import Manoeuvre, ManoeuvreName, manoeuvres
from .._reduction.skin_error import SkinError, centred
from .._solvers.integrator.integration import Progress
from .._solvers.linear_model import LinearModel
from .._solvers.selection import linear_model
from .._system.wing import AnyWing, as_wing
from ..limits import (
    DEFAULT_MODEL_TOLERANCE,
    DEFAULT_TERMS,
    MAX_AIRSPEED_RATIO,
    MAX_ANGLE_OF_ATTACK,
    MAX_PITCH_AXIS,
    MAX_SIMULATOR_LAGS,
    MAX_SIMULATOR_MODES,
    MAX_SIMULATOR_TOLERANCE,
    MIN_PITCH_AXIS,
    MIN_SIMULATOR_TOLERANCE,
    QUARTER_CHORD,
    STEADY_SIMULATOR_TOLERANCE,
)
from .band_error import require_flat_shape
from .truncation import resolving_terms

_MODEL_SHARE = 0.75
"""Of the tolerance. The rest is left for a simulator's own steps."""
_STEP_SHARE = 0.1
_UNWATCHED = 1e30
"""The size of an output that no trial compares."""
_TRIES_AT_A_SNAP, _NEAR_MISS = 3, 4
"""A larger model is tried so often for a snap-through alone, if it misses by under this factor."""


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One flight of the model beside the whole wing, from steady flight, scaled with U₀."""

    manoeuvre: ManoeuvreName
    reduced_time: FloatArray
    inputs: Mapping[str, FloatArray]
    """`airspeed_ratio`, `angle_of_attack` at the pitch axis, `pitch_rate`, `roll_rate`, and
    `gust` over U₀ at the wing's foremost point."""
    camber_side: float
    """1 if it starts with its bulge up, and −1 if down."""
    reference: Mapping[str, FloatArray]
    """The whole wing's outputs by name, as `response` gives them."""
    model: Mapping[str, FloatArray]
    errors: Mapping[str, float]
    """The greatest difference in each output, over that output's peak."""
    cut_short: bool
    """Whether it ends early, where the whole wing's motion turns chaotic."""
    ends_at_fold: bool = False
    """Whether a snap-through ends short of the snap, since no model follows the catch."""

    @property
    def error(self) -> float:
        return max(self.errors.values())


@dataclass(frozen=True, kw_only=True)
class SimulatorModel:
    equations: SimulatorEquations
    trials: tuple[Trial, ...]
    steady_error: float
    """The greatest in any output on a grid over the envelope, over its value there."""
    skin_error: SkinError | None
    """For a finite wing that stretches: that of its bands of tension, which adds to it."""
    centre: tuple[float, float]
    """The airspeed ratio and the angle at which the model is exact."""
    flutters_at: tuple[float, float] | None
    """The airspeed ratio and the angle of the slowest point found to flutter."""
    greatest_strain: float
    """Of the shape along the chord, in any trial."""
    candidate: Candidate
    """The same equations as a system, for `scheduled_model` to sample."""
    pitch_axis: float

    @property
    def error(self) -> float:
        return max(trial.error for trial in self.trials)


def simulator(
    membrane: AnyWing,
    *,
    airspeed_ratios: tuple[float, float],
    angles_of_attack: tuple[float, float],
    pitch_axis: float = QUARTER_CHORD,
    tolerance: float = DEFAULT_MODEL_TOLERANCE,
    terms: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> SimulatorModel:
    """The smallest model found within `tolerance` of `response` in every trial.

    The envelope is the least and the greatest airspeed over the wing's own, and angle in radians.
    `progress` is called with the fraction done. It may raise, to cancel.
    """
    _require_range("airspeed_ratios", airspeed_ratios, 0, MAX_AIRSPEED_RATIO)
    require_within("airspeed_ratios", airspeed_ratios[1], 1 / MAX_AIRSPEED_RATIO, math.inf)
    _require_range("angles_of_attack", angles_of_attack, -MAX_ANGLE_OF_ATTACK, MAX_ANGLE_OF_ATTACK)
    require_within("pitch_axis", pitch_axis, MIN_PITCH_AXIS, MAX_PITCH_AXIS)
    require_within("tolerance", tolerance, MIN_SIMULATOR_TOLERANCE, MAX_SIMULATOR_TOLERANCE)
    report = progress or (lambda _: None)
    whole = linear_model(as_wing(membrane).held(), terms or DEFAULT_TERMS)
    _require_no_divergence(whole, airspeed_ratios[1])
    own = Envelope(whole, airspeed_ratios, angles_of_attack)
    envelope, skin_error = centred(own, tolerance, terms or resolving_terms(whole.wing, 0))
    require_flat_shape(envelope.whole.wing, angles_of_attack)
    planned = list(manoeuvres(envelope, pitch_axis))
    references = [
        _Reference(envelope, each, tolerance, _part(report, index, len(planned)))
        for index, each in enumerate(planned)
    ]
    flutter, snapshots = Flutter(envelope), [part for each in references for part in each.snapshots]
    models = candidates(envelope, flutter, snapshots, tolerance)
    candidate, trials = _smallest(models, references, tolerance, report)
    slowest = flutter.slowest
    return SimulatorModel(
        equations=equations_of(candidate.model, whole.wing),
        trials=tuple(trials[each] for each in references),
        steady_error=candidate.projection.steady_error,
        skin_error=skin_error,
        centre=(envelope.centre, envelope.operating.angle),
        flutters_at=(slowest.airspeed, slowest.angle) if slowest else None,
        greatest_strain=max(each.greatest_strain for each in references),
        candidate=candidate,
        pitch_axis=pitch_axis,
    )


class _Reference:
    """The whole wing in one manoeuvre."""

    def __init__(
        self, envelope: Envelope, manoeuvre: Manoeuvre, tolerance: float, progress: Progress
    ) -> None:
        wing = envelope.rolling if manoeuvre.name == "roll" else envelope.wing
        self._manoeuvre, self._tolerance = manoeuvre, _STEP_SHARE * tolerance
        self._ends_at_fold, self._misses = False, 0
        self.allowed = _MODEL_SHARE * tolerance
        # Slack cloth catches with a spike. A skin's bands follow any snap only roughly themselves.
        if envelope.whole.wing.pretension[0] < 0 or envelope.whole.wing.planform:
            self._end_at_fold()
        state = envelope.state(wing, manoeuvre.start)
        visited = []

        def observer(length: float, states: FloatArray) -> None:
            visited.append(math.sqrt(length) * (states[1::2] - state))

        flown = self._manoeuvre.flown(wing, state, self._tolerance, progress, observer=observer)
        moved, layout = np.vstack(visited).T, wing.layout
        self.snapshots = moved[layout.coordinates], moved[layout.velocities]
        """How the membrane moved, as columns."""
        self._cut_short = flown.holds_until is not None and flown.error > 2 * self._tolerance
        if self._cut_short:
            self._end_at(flown.holds_until or 0)
        self._names = outputs_of(wing)
        self._values = named(wing, flown.values, self._names)
        self.greatest_strain = float(wing.structure.strain(flown.extremes[0]))

    def trial(self, candidate: Candidate, progress: Progress) -> Trial:
        trial = self._flown(candidate, progress)
        if trial.error > self.allowed and self._manoeuvre.fold_time and not self._ends_at_fold:
            self._misses += 1
            if self._misses > _TRIES_AT_A_SNAP or trial.error > _NEAR_MISS * self.allowed:
                self._end_at_fold()
                return self._flown(candidate, progress)
        return trial

    def _flown(self, candidate: Candidate, progress: Progress) -> Trial:
        manoeuvre, names, model = self._manoeuvre, self._names, candidate.model
        exact = self._values[:, : len(manoeuvre.times)]
        sizes = 1 / relative_errors(np.ones(len(names)), np.abs(exact).max(axis=1), names)
        by_name = dict(zip(names, sizes, strict=True))
        # The whole wing's flight checks this one's steps too, so one pass will do.
        flown = manoeuvre.flown(
            model,
            candidate.state(manoeuvre.start),
            self._tolerance / 2,
            progress,
            sizes=np.array([by_name.get(name, _UNWATCHED) for name in model.outputs]),
        )
        values = named(model, flown.values, names)
        errors = np.abs(values - exact).max(axis=1) / sizes
        return Trial(
            manoeuvre=manoeuvre.name,
            reduced_time=manoeuvre.times,
            inputs=manoeuvre.inputs,
            camber_side=manoeuvre.start.side,
            reference=dict(zip(names, exact, strict=True)),
            model=dict(zip(names, values, strict=True)),
            errors=dict(zip(names, errors.tolist(), strict=True)),
            cut_short=self._cut_short,
            ends_at_fold=self._ends_at_fold,
        )

    def _end_at_fold(self) -> None:
        if self._manoeuvre.fold_time:
            self._ends_at_fold = True
            self._end_at(self._manoeuvre.fold_time)

    def _end_at(self, time: float) -> None:
        times = self._manoeuvre.times
        self._manoeuvre = replace(self._manoeuvre, times=times[: max(2, times.searchsorted(time))])


def _smallest(
    models: Iterable[Candidate], references: list[_Reference], tolerance: float, report: Progress
) -> tuple[Candidate, dict[_Reference, Trial]]:
    """The first model to pass every trial. Each is flown first in the one that the last failed."""
    hardest_first, failures = list(references), []
    for tried, candidate in enumerate(models):
        progress, trials = _held(report, 1 - 0.4 * 0.7**tried), {}
        for reference in hardest_first:
            try:
                trial = reference.trial(candidate, progress)
            except SolverError:  # So small a model may lack a shape that the wing has.
                break
            if not trial.error <= reference.allowed:
                failures.append(trial)
                break
            trials[reference] = trial
        else:
            return candidate, trials
        hardest_first.sort(key=lambda each: each is not reference)
    raise _out_of_reach(tolerance, min(failures, key=lambda each: each.error, default=None))


def _part(report: Progress, index: int, count: int) -> Progress:
    """The whole wing's flights are the first three fifths of the work."""
    return lambda fraction: report(0.6 * (index + fraction) / count)


def _held(report: Progress, fraction: float) -> Progress:
    """How many models must be tried is not known, but a job may be cancelled within each."""
    return lambda _: report(fraction)


def _require_range(name: str, ends: tuple[float, float], least: float, greatest: float) -> None:
    if len(ends) != 2 or ends[0] > ends[1]:
        raise ValueError(f"{name} must be the least value and then the greatest, not {ends}.")
    for end in ends:
        require_within(name, end, least, greatest)


def _require_no_divergence(whole: LinearModel, fastest: float) -> None:
    membrane = whole.wing.membrane
    if membrane and whole.system.is_linear:
        diverging = math.sqrt(membrane.tension_coefficient / whole.divergence_limit)
        if fastest >= diverging:
            raise DivergenceError(
                f"The envelope reaches {fastest:.5g} times the wing's airspeed, and the membrane "
                f"diverges at {diverging:.5g} times. Lower the greatest airspeed or raise the "
                "tension. If the membrane stretches, giving its stiffness cures this."
            )


def _out_of_reach(tolerance: float, closest: Trial | None) -> SolverError:
    none = f"No model of up to {MAX_SIMULATOR_MODES} modes and {MAX_SIMULATOR_LAGS} lags"
    if closest is None:
        return AccuracyError(
            f"{none} is as stable as the wing and within {STEADY_SIMULATOR_TOLERANCE:.1%} in "
            "steady flight. Give the membrane more damping, or narrow the envelope."
        )
    return AccuracyError(
        f"{none} meets a tolerance of {tolerance:g}. The best would need "
        f"{closest.error / _MODEL_SHARE:.2g} or more, for a {closest.manoeuvre.replace('_', ' ')} "
        "that it follows least well. Raise tolerance, narrow the envelope, or give the membrane "
        "some damping."
    )
