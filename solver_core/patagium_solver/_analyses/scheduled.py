"""A model of tables and lags for simulators that cannot run code, and its measured error."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass

import numpy as np

from .._numerics.arrays import require_positive
from .._reduction.envelope import (
    Envelope,
    SteadyOutputs,
    outputs_of,
    relative_errors,
    steady_errors,
    without_lags,
)
from .._reduction.scheduled.fitting import fitted
from .._reduction.scheduled.frames import Calculator, Frames, Record
from .._reduction.scheduled.sampling import sampled
from .._reduction.scheduled.tables import sample_speeds, tabulated
from .._reduction.scheduled.wing import LOADS, REACH, SHAPE, Airflow, ScheduledWing
from .._reduction.skin_error import own_outputs
from ..limits import SCHEDULED_TOLERANCE, STEADY_SCHEDULED_TOLERANCE
from .simulator import SimulatorModel, Trial

_INTERPOLATION_ERRORS = 1.8e-3, 4e-4
_BEFORE_THE_FOLD = 0.85
_MEASURED = "lift", "moment", "rolling_moment", *SHAPE


@dataclass(frozen=True, kw_only=True)
class ScheduledModel:
    wing: ScheduledWing
    errors: tuple[Mapping[str, float], ...]
    """For each trial and output: the greatest difference from `response`, over its peak.

    A snap-through that starts next to its fold has none.
    """
    steady_error: float
    """The greatest in any load but the drag, against `static` on a grid, over its value there."""


def scheduled_model(model: SimulatorModel, *, reduced_frame: float) -> ScheduledModel:
    """Samples a `simulator`'s model, and flies the result through that model's own trials."""
    require_positive("reduced_frame", reduced_frame)
    wing, steady_error = _tabulated(model)
    found = {}
    for each in fitted(wing, model.candidate, model.pitch_axis, reduced_frame):
        errors = tuple(_errors(each, model, reduced_frame))
        worst = max(error.get("lift", 0) for error in errors)
        found[worst] = ScheduledModel(wing=each, errors=errors, steady_error=steady_error)
        if worst <= SCHEDULED_TOLERANCE or steady_error > STEADY_SCHEDULED_TOLERANCE:
            break
    return found[min(found)]


def _tabulated(model: SimulatorModel) -> tuple[ScheduledWing, float]:
    """With its steady error. If that is too great, it gets more knots, and then more samples."""
    projection, steady = model.candidate.projection, without_lags(model.candidate.model)
    envelope, skin = projection.envelope, model.skin_error
    points = [at for at in envelope.states if at.side * (envelope.neutral - at.angle) < REACH]
    exact = {at: envelope.outputs(at) for at in points}
    if skin:
        exact = own_outputs(envelope, points + envelope.off_the_grid, skin.terms)
    for fineness in 1, 2:
        speeds, starts = sample_speeds(steady, projection, fineness)
        samples = sampled(steady, speeds, starts, envelope.neutral, fineness)
        for allowed in _INTERPOLATION_ERRORS:
            wing = tabulated(samples, envelope, exact, allowed)
            if (error := _steady_error(wing, envelope, exact)) <= STEADY_SCHEDULED_TOLERANCE:
                return wing, error
    return wing, error


def _duration(trial: Trial, envelope: Envelope) -> float:
    """A snap-through is measured until near its fold. The moment of the snap hangs on any error."""
    if trial.manoeuvre == "snap_through":
        near = _BEFORE_THE_FOLD * envelope.folds[float(trial.inputs["airspeed_ratio"][0])]
        if (passed := np.abs(trial.inputs["angle_of_attack"] - envelope.neutral) > near).any():
            return float(trial.reduced_time[passed.argmax()])
    return float(trial.reduced_time[-1])


def _errors(wing: ScheduledWing, model: SimulatorModel, step: float) -> Iterator[dict[str, float]]:
    envelope = model.candidate.projection.envelope
    records = [
        Record(x.reduced_time, x.inputs, x.reference, x.camber_side, _duration(x, envelope))
        for x in model.trials
    ]
    frames = Frames(records, step, wing.reference_chord * (1 - 2 * model.pitch_axis))
    found = Calculator(wing).flown(frames.air, frames.sides)
    counted = frames.weights > 0
    for index, record in enumerate(records):
        names = [name for name in _MEASURED if name in record.outputs]
        misfits = np.abs([found[name] - frames.exact[name] for name in names]) * counted
        peaks = np.abs([record.outputs[name] for name in names]).max(axis=1)
        errors = relative_errors(misfits[..., index].max(axis=1), peaks, names)
        yield dict(zip(names, errors.tolist(), strict=True)) if record.end else {}


def _steady_error(wing: ScheduledWing, envelope: Envelope, exact: SteadyOutputs) -> float:
    every = outputs_of(envelope.wing)
    names = [name for name in every if name in LOADS]
    exact = {at: each[np.isin(every, names)] for at, each in exact.items()}
    u, angles, sides = np.transpose([astuple(at) for at in exact])
    outputs = Calculator(wing).flown([Airflow(u, angles)], sides)
    found = dict(zip(exact, np.vstack([outputs[name] for name in names]).T, strict=True))
    return float(np.max([*steady_errors(names, found, exact).values()], initial=0))
