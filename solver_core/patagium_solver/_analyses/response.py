"""Loads and deflection over time, for any mix of gust, heave, pitch and roll."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from operator import or_
from typing import Any, ClassVar, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._numerics.arrays import FloatArray, NumberArray, checked_grid, require_choice, require_within
from .._numerics.traces import PROBES, Trace, probe_times
from .._solvers.integrator.integration import Progress
from .._solvers.selection import flying_model
from .._system.channels import Channel
from .._system.forcing import Forcing
from .._system.motions import heave, pitch, roll
from .._system.signals import Pieces, Signal, Waves
from .._system.wing import AnyWing, Wing, as_wing
from ..limits import (
    CHOSEN_TERMS,
    DEFAULT_STEP_TOLERANCE,
    DEFAULT_TERMS,
    LIFT_TOLERANCE,
    LINEAR_ANGLE,
    MAX_REDUCED_TIME,
    MAX_STEP_TOLERANCE,
    MIN_STEP_TOLERANCE,
    QUARTER_CHORD,
)
from .band_error import band_error
from .exact_drag import exact_drag
from .exact_response import Excitation, exact_response, input_traces
from .large_motion import Stepping, as_met, forcing_of, large_motion
from .loads import OptionalLoads
from .truncation import Truncated, Truncation, with_enough_terms

Initial = Literal["rest", "steady", "auto"]
_FEW_STEPS = 500


@dataclass(frozen=True)
class TimeResponse(OptionalLoads[FloatArray], Truncated):
    """Plain coefficients, and the deflection at mid-chord in semichords."""

    reduced_time: FloatArray
    lift: FloatArray
    moment: FloatArray
    mid_deflection: FloatArray
    drag: FloatArray = field(kw_only=True)
    """Along the relative wind: that of steady flight in each instant's angle, shape and stall."""
    attached_fraction: FloatArray = field(kw_only=True)
    tension_coefficient: FloatArray | None = field(default=None, kw_only=True)
    """Only for a membrane that stretches."""
    spanwise_tension_coefficient: FloatArray | None = field(default=None, kw_only=True)
    """Only for one that also has fixed tips."""
    airspeed_ratio: FloatArray | None = field(default=None, kw_only=True)
    """Only with `airspeed_change`: the airspeed over the one that scales the coefficients."""
    path_angle_of_attack: FloatArray | None = field(default=None, kw_only=True)
    """Only in free flight: of the chord to the path of the centre of gravity, without the gust."""
    reduced_pitch_rate: FloatArray | None = field(default=None, kw_only=True)
    """Only with a tail: nose up, in radians a semichord."""
    stepping: Stepping | None = field(default=None, kw_only=True)
    """Only where the tension or the airspeed changes, or the flight stalls. Any other is exact."""
    band_error: float | None = field(default=None, kw_only=True)
    """Of a skin that stretches: the error in steady lift or shape at the flight's extremes."""
    angles: Mapping[str, FloatArray] = field(default_factory=dict, kw_only=True)
    """Each input as it was understood, by the name of its argument."""
    continuous: Mapping[str, Trace] = field(default_factory=dict, kw_only=True)
    """If asked for: each load, tension and input by name, and the angles' sum as `total_angle`.

    They run from the first time or the first input's start, whichever is earlier, to the last time.
    """
    jump_times: FloatArray = field(default_factory=lambda: np.empty(0), kw_only=True)
    """When a motion jumps. At that very instant a membrane's loads have no converged value."""
    _between: Mapping[str, FloatArray] = field(default_factory=dict, kw_only=True, repr=False)
    """The loads at further times, where those that were asked for are too few to check a curve."""
    _tolerance: ClassVar[float] = LIFT_TOLERANCE

    def _compared(self) -> Mapping[str, NumberArray]:
        """Each load at the times and, where they are known, its curve, extremes and RMS."""
        loads = {"lift": self.lift, "moment": self.moment, "mid_deflection": self.mid_deflection}
        judged = ~np.isin(self.reduced_time, self.jump_times)
        loads = {name: values[judged] for name, values in (loads | self._optional()).items()}
        for name in loads.keys() & self.continuous.keys():
            trace = self.continuous[name]
            figures = trace.values.min(), trace.values.max(), trace.rms
            loads[name] = np.concatenate([loads[name], self._between[name], figures])
        return loads

    def _is_repeatable(self) -> bool:
        return (
            self.stepping is None
            or self.stepping.holds_until is None
            or self.stepping.error < LIFT_TOLERANCE
        )

    def _is_brief(self) -> bool:
        return self.stepping is None or self.stepping.steps <= _FEW_STEPS


def response(
    membrane: AnyWing,
    reduced_time: ArrayLike,
    *,
    gust_angle: Signal | None = None,
    heave_angle: Signal | None = None,
    pitch_angle: Signal | None = None,
    roll_angle: Signal | None = None,
    airspeed_change: Signal | None = None,
    pitch_axis: float = QUARTER_CHORD,
    initial: Initial = "auto",
    chord_inertia: bool = True,
    terms: int | None = None,
    continuous: bool = False,
    tolerance: float = DEFAULT_STEP_TOLERANCE,
    progress: Callable[[float], object] | None = None,
) -> TimeResponse:
    """The total loads in the signals, from the operating point. `None` is the rigid plate.

    `heave_angle` is the downward velocity over the airspeed: pass a displacement's `derivative()`.
    Pass a pitch rate's `integral()`. Before it starts, a signal is zero (`rest`) or has its first
    value (`steady`). With `auto`, sampled pitch and airspeed start steady, and all else from rest.

    The impulse of a jump moves the membrane, but has no value to report. After a jump in pitch
    angle the membrane's load grows with `terms`, without bound, so it keeps the usual number.

    `roll_angle` is about the flight path, right wing down, and starts as the pitch does. It needs a
    planform. The deflection, the root bending moment and the edge's loads are the right wing's.

    A wing from `trim` flies freely, and takes only a gust.

    `continuous` adds the peaks, RMS values and curves of the response between the times too.

    `airspeed_change` is (U − U₀) / U₀. Time, the coefficients, and the velocities of gust and
    heave stay scaled with U₀. A gust with a shape then stands in the air, so that its length is
    distance flown. Samples are what the leading edge meets at each time.

    At a fixed tension and airspeed, and in linear air, the response is exact. Otherwise it is
    stepped, to `tolerance` of each peak, and `progress` is called with the fraction done. It may
    raise, to cancel.
    """
    require_choice("initial", initial, get_args(Initial))
    t = checked_grid("reduced_time", reduced_time, 0, MAX_REDUCED_TIME)
    require_within("tolerance", tolerance, MIN_STEP_TOLERANCE, MAX_STEP_TOLERANCE)
    wing = as_wing(membrane)
    if roll_angle and not wing.planform:
        raise ValueError(
            "A section cannot roll. Give the wing a planform, or leave roll_angle out."
        )
    prescribed = heave_angle or pitch_angle or roll_angle or airspeed_change
    if wing.aircraft and (prescribed or not chord_inertia):
        raise ValueError(
            "An aircraft moves freely at one airspeed, with its membrane's inertia. Give it only a "
            "gust, or take wing.held()."
        )
    motions = {
        "gust_angle": None,
        "heave_angle": heave(chord_inertia=chord_inertia),
        "pitch_angle": pitch(pitch_axis, chord_inertia=chord_inertia, chord=wing.reference_chord),
        "roll_angle": roll(chord_inertia=chord_inertia),
    }
    given = dict(zip(motions, (gust_angle, heave_angle, pitch_angle, roll_angle), strict=True))
    inputs = {name: _held_and_change(name, each, initial) for name, each in given.items() if each}
    firsts = (each.knots[0] for each in (*given.values(), airspeed_change) if each)
    start = float(min([t.min(initial=MAX_REDUCED_TIME), *firsts]))
    continuous = continuous and len(t) > 0
    airspeed = Channel(1.0)
    if airspeed_change:
        first, change = _held_and_change("airspeed_change", airspeed_change, initial)
        airspeed = Channel(1 + first, change)
    met = as_met({name: Channel(*each) for name, each in inputs.items()}, airspeed)
    forcing = forcing_of(wing, met, airspeed, pitch_axis, chord_inertia=chord_inertia)
    start = float(min([start, *forcing.gust.knots()[:1]]))
    shares = _shares(progress or (lambda _: None), several=terms is None)
    of_inputs = _input_traces(met, airspeed, t, start) if continuous else {}
    times = np.append(t, probe_times(start, t.max())) if continuous and len(t) < PROBES else t
    stalls = _may_stall(wing, forcing, float(t.max(initial=start)))

    excitations = [Excitation.of(wing, motions[name], *each) for name, each in inputs.items()]
    of_bands = band_error(wing, forcing, float(t.max(initial=start)))

    def solve(terms: int) -> TimeResponse:
        model, stepping = flying_model(membrane, terms, rolls=bool(roll_angle)), None
        if airspeed_change is None and model.system.is_linear and not stalls:
            question = model, times, excitations, start if continuous else None
            loads, traces = map(or_, exact_response(*question), exact_drag(*question))
        else:
            loads, traces, stepping = large_motion(
                model, times, forcing, start, tolerance, next(shares), traced=continuous
            )
        asked: dict[str, Any] = {name: values[: len(t)] for name, values in loads.items()}
        return TimeResponse(
            t,
            **asked,
            airspeed_ratio=np.maximum(airspeed(t), 0) if airspeed_change else None,
            angles={name: channel(t) for name, channel in met.items()},
            continuous=traces | of_inputs,
            stepping=stepping,
            band_error=of_bands,
            jump_times=forcing.jump_times(),
            truncation=Truncation(terms),
            _between={name: values[len(t) :] for name, values in loads.items()},
        )

    def must_converge(result: TimeResponse) -> bool:
        """A jump and a snap each give a spike, which the theory does not bound."""
        snaps = result.stepping and result.mid_deflection.min() < 0 < result.mid_deflection.max()
        return not (snaps or result.jump_times.size)

    if terms is None and any(
        each and each.jumps().any() for each in (forcing.pitch.signal, forcing.roll.signal)
    ):
        terms = DEFAULT_TERMS  # No size would hold.
    # Each size costs steps several times as much where they follow a surface, or every mode that
    # a jump rings for ever.
    rings_on = forcing.jump_times().size and not wing.damping_ratio
    costly = (airspeed_change or wing.stretches or stalls) and (wing.planform or rings_on)
    # A section's sizes may both miss a resonance. A skin's are so crowded that its sizes differ.
    lasting = 0 if wing.planform else max(map(_lasting_frequency, given.values()))
    result = with_enough_terms(
        membrane,
        terms,
        solve,
        frequency=lasting,
        broadband=True,
        most=CHOSEN_TERMS[1 if costly else -1],
        must_converge=must_converge,
    )
    if progress:
        progress(1.0)
    return result


def _may_stall(wing: Wing, forcing: Forcing, end: float) -> bool:
    if not wing.stall:
        return False
    if wing.aircraft:  # Once it moves with a gust, it meets the gust's reverse twice as hard.
        steady = abs(wing.angle_of_attack - wing.neutral_angle)
        return steady + 2 * forcing.gust.swing(end) > LINEAR_ANGLE
    return forcing.greatest_angle(wing.neutral_angle, end) > LINEAR_ANGLE


def _held_and_change(name: str, signal: Signal, initial: Initial) -> tuple[float, Signal]:
    """The value that the input of this name has long had, and its change from that."""
    sampled_state = name in ("pitch_angle", "roll_angle", "airspeed_change") and isinstance(
        signal, Pieces
    )
    if initial == "steady" or (initial == "auto" and sampled_state):
        return signal.without_first_value()
    return 0.0, signal


def _input_traces(
    angles: Mapping[str, Channel], airspeed: Channel, t: FloatArray, start: float
) -> dict[str, Trace]:
    traces, name = input_traces(angles, t, start), "airspeed_ratio"
    if airspeed.signal:
        traces[name] = input_traces({name: airspeed}, t, start)[name]
    return traces


def _lasting_frequency(signal: Signal | None) -> float:
    """The highest of any wave that never ends."""
    if not isinstance(signal, Waves):
        return 0.0
    sizes = np.abs(signal.pieces()[1])
    return float(signal.frequencies[sizes[-1] > 1e-9 * sizes.max(axis=0)].max(initial=0))


def _shares(progress: Progress, *, several: bool) -> Iterator[Progress]:
    """For one size after another. Each of `several` takes half of what is left."""
    done, share = 0.0, 0.5 if several else 1.0
    while True:
        yield partial(lambda done, share, part: progress(done + share * part), done, share)
        done, share = done + share, share / 2
