"""Steady, level flight of an aircraft: its trim, its glide and its stall speed.

The tail takes whatever lift balances the moment about the quarter chord, so the held wing's
equilibrium alone decides the angle, which Newton's method finds with the wing's own slopes.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._aerodynamics.thin_aerofoil import Output
from .._errors import AccuracyError, AircraftError, ShapeError, StallError
from .._solvers.selection import linear_model
from .._system.aircraft import Aircraft
from .._system.assembly import discretised, structure_of
from .._system.free_flight import airframe
from .._system.tail import tail_air
from .._system.wing import AnyWing, Wing, as_wing
from ..limits import DEFAULT_TERMS, MAX_TAIL_LIFT, MAX_TRIM_ANGLE, STEADY_TOLERANCE
from .static import operating_point
from .truncation import steady_truncation

_ROUGH, _PRECISE = 1e-3, 1e-5
"""Of the weight, at the size that closes in and at the last."""
_SHORTEST_STRIDE, _STRIDE = 0.008, 0.04
"""In radians. The lift may fall for as little as a degree, before it rises again in deep stall."""
_ATTACHED = 0.1
"""An angle at which the air is still linear."""
_CLOSE = 2e-3
"""In radians, of the stall's angle. The lift's error there is of the second order."""
_JUMP = 1e-6
"""A lift that passes the weight within this angle jumps, as a part of the skin snaps through.
A jump within the accuracy of the steady loads is no reason to refuse the trim."""
_SHORT_OF_THE_SNAP = 0.95, 0.9, 0.75
_MOST_STEPS, _MOST_SPEEDS = 60, 12


@dataclass(frozen=True)
class Trim:
    wing: Wing
    """At the trim's angle, and with its aircraft. Every analysis takes it."""
    glide_ratio: float | None
    """Lift over drag. `None` where there is no drag, as on a section without friction."""
    tail_incidence: float | None = None
    """Against the wing's root chord, nose up. With a tail, like the next."""
    static_margin: float | None = None
    """How far the neutral point lies behind the centre of gravity, in mean aerodynamic chords."""

    @property
    def angle_of_attack(self) -> float:
        return self.wing.angle_of_attack


class _Lift(NamedTuple):
    """That of the wing and of the tail that balances it, over the weight."""

    angle: float
    value: float
    slope: float


def trim(wing: AnyWing, aircraft: Aircraft, *, terms: int | None = None) -> Trim:
    """The least angle at which the lift carries the weight. The wing's own angle is not used."""
    flown = _carrying(as_wing(wing), aircraft)
    _require_to_outweigh_its_wing(flown, _search_terms(flown, terms))
    rough = _level(flown, _search_terms(flown, terms), _ROUGH, None)
    terms = terms or steady_truncation(rough).terms
    flown = _level(flown, terms, _PRECISE, rough.angle_of_attack)
    point = operating_point(flown, terms=terms)
    drag, fields = point.drag + aircraft.drag_coefficient, {}
    if (tail := aircraft.tail) and flown.planform:
        air = tail_air(tail, flown.planform)
        lift, downwash = aircraft.weight_coefficient - point.lift, air.downwash * point.lift
        _require_tail_to_lift(lift / tail.area_ratio)
        # By Munk's theorems, two surfaces in one plane interfere as the wider one's span decides.
        own = tail.aspect_ratio * tail.area_ratio
        wider = max(own, flown.planform.aspect_ratio)
        drag += lift * (lift / own + 2 * point.lift / wider) / math.pi
        fields = {
            "tail_incidence": lift / air.lift_slope + downwash - flown.angle_of_attack,
            "static_margin": static_margin(flown, terms),
        }
    return Trim(flown, aircraft.weight_coefficient / drag if drag > 0 else None, **fields)


def static_margin(wing: Wing, terms: int) -> float:
    """Of an aircraft with a tail, at the wing's own angle."""
    assert wing.aircraft
    assert wing.aircraft.tail
    assert wing.planform
    air, chord = tail_air(wing.aircraft.tail, wing.planform), wing.reference_chord
    slope, moment = linear_model(wing, terms).steady[[Output.LIFT, Output.MOMENT]]
    of_tail = air.lift_slope * (1 - air.downwash * slope)
    neutral = (wing.aircraft.tail.reduced_arm * of_tail - moment) / (slope + of_tail)
    return float(neutral - wing.aircraft.behind_quarter_chord(chord)) / chord


def stall_airspeed_ratio(
    wing: AnyWing, aircraft: Aircraft, *, terms: int | None = None
) -> float | None:
    """The least airspeed at which the lift's first maximum carries the weight, over the wing's own.

    The shape follows the speed. `None` if the lift has no maximum below 45°.
    """
    flown = _carrying(as_wing(wing), aircraft)
    coarse, angle = _search_terms(flown, terms), flown.neutral_angle + _ATTACHED
    # In logarithms, the greatest lift over the weight rises with about twice the speed.
    speed, last, gain = 0.0, None, 2.0
    for _ in range(_MOST_SPEEDS):
        start = angle - _SHORTEST_STRIDE * bool(last)
        top = _first_maximum(flown.at_airspeed_ratio(math.exp(speed)), coarse, start)
        if top is None:
            return None
        angle, excess = top.angle, math.log(top.value)
        if abs(excess) < _ROUGH:
            there = flown.at_airspeed_ratio(math.exp(speed))
            size = terms or steady_truncation(wing).terms
            return math.exp(speed - math.log(_lift(there, size, angle).value) / gain)
        if last:
            gain = float(np.clip((excess - last[1]) / (speed - last[0]), 1, 4))
        last, speed = (speed, excess), speed - excess / gain
    raise AccuracyError("The stall speed of this aircraft was not found. Change its mass slightly.")


def retrimmed(wing: Wing, airspeed_ratio: float, terms: int) -> Wing:
    """The same wing flown this many times as fast, and with an aircraft, in level flight again.

    A slower one keeps its angle, as it does in the run to take off.
    """
    faster = wing.at_airspeed_ratio(airspeed_ratio)
    if not (wing.aircraft and wing.stretches and airspeed_ratio > 1):
        return faster
    guess = wing.neutral_angle + (wing.angle_of_attack - wing.neutral_angle) / airspeed_ratio**2
    return _level(_at(faster, guess), _search_terms(wing, terms), _ROUGH, guess)


def _carrying(wing: Wing, aircraft: Aircraft) -> Wing:
    if wing.camber_side == "down":
        raise ValueError("A wing that carries an aircraft bulges up. Leave camber_side out.")
    if tail := aircraft.tail:
        if not wing.planform:
            raise ValueError("A tail needs a wing with a planform.")
        if tail.reduced_arm < (least := tail.shortest_arm(wing.planform)):
            raise ValueError(f"The tail overlaps the wing. Give a reduced_arm over {least:.4g}.")
    return replace(wing, aircraft=aircraft, angle_of_attack=0, camber_side="with_lift")


def _search_terms(wing: Wing, terms: int | None) -> int:
    return discretised(wing, terms or DEFAULT_TERMS).search_terms


def _at(wing: Wing, angle: float) -> Wing:
    """Below the angle of no load, a membrane lifts only if it keeps its bulge."""
    against = wing.stretches and angle < wing.neutral_angle
    return replace(wing, angle_of_attack=angle, camber_side="up" if against else "with_lift")


def _lift(wing: Wing, terms: int, angle: float) -> _Lift:
    aircraft = wing.aircraft
    assert aircraft
    model, weight = linear_model(_at(wing, angle), terms), aircraft.weight_coefficient
    per_moment = 1 / aircraft.tail.reduced_arm if aircraft.tail else 0
    value, slope = (
        float(each[Output.LIFT] + per_moment * each[Output.MOMENT]) / weight
        for each in (model.operating, model.steady)
    )
    return _Lift(
        angle, value + per_moment * aircraft.behind_quarter_chord(wing.reference_chord), slope
    )


@lru_cache(maxsize=64)
def _level(wing: Wing, terms: int, tolerance: float, guess: float | None) -> Wing:
    """Newton's method, kept within what is known to lie below and above the root."""
    neutral, below, above = wing.neutral_angle, -MAX_TRIM_ANGLE, math.inf
    angle = neutral + _ATTACHED if guess is None else guess
    last: _Lift | None = None
    for _ in range(_MOST_STEPS):
        try:
            lift = _lift(wing, terms, angle)
        except ShapeError:
            if angle >= neutral or below > -MAX_TRIM_ANGLE:
                raise
            lift = _least_lift(wing, terms)
            angle = below = lift.angle
        if abs(lift.value - 1) < tolerance and lift.slope > 0:
            return _at(wing, angle)
        if lift.value < 1 and lift.slope <= 0 and angle > neutral:
            top = _first_maximum(wing, terms, angle)
            if top is None or top.value < 1:
                raise _too_heavy(wing, terms)
            lift = top
        if lift.value > 1 and angle <= below:
            raise _too_light(lift)
        if lift.value < 1 and angle >= MAX_TRIM_ANGLE:
            raise _too_heavy(wing, terms)
        below, above = (lift.angle, above) if lift.value < 1 else (below, lift.angle)
        if above - below < _JUMP:
            if (over := _lift(wing, terms, above)).value > 1 + STEADY_TOLERANCE:
                raise _too_light(over)
            return _at(wing, above)
        step = (1 - lift.value) / lift.slope if lift.slope > 0 else -_STRIDE
        furthest = max(lift.angle + _stride(last or lift, lift), neutral + _ATTACHED)
        last, angle = lift, min(lift.angle + step, furthest, MAX_TRIM_ANGLE)
        if not below < angle < above:
            angle = (below + above) / 2
    raise AccuracyError("The trim of this aircraft was not found. Change its airspeed slightly.")


def _least_lift(wing: Wing, terms: int) -> _Lift:
    """That just short of the snap-through or, for a membrane with one shape, that of no load."""
    neutral, size = wing.neutral_angle, min(terms, DEFAULT_TERMS) if wing.has_skin else terms
    fold = linear_model(_at(wing, neutral + _ATTACHED), size).snap_through_angle()
    if fold is not None:
        for share in _SHORT_OF_THE_SNAP:
            with suppress(ShapeError):  # A skin's fold depends a little on the path to it.
                return _lift(wing, terms, neutral + share * (fold - neutral))
    return _lift(wing, terms, neutral)


def _first_maximum(wing: Wing, terms: int, start: float) -> _Lift | None:
    """Strides to where the slope changes sign, and closes in by false position."""
    last = here = _lift(wing, terms, start)
    while (last.slope > 0) == (here.slope > 0):
        angle = here.angle + (_stride(last, here) if here.slope > 0 else -_STRIDE)
        if not wing.neutral_angle < angle <= MAX_TRIM_ANGLE:
            return None
        last, here = here, _lift(wing, terms, angle)
    rising, falling = sorted([last, here])
    while True:
        width, share = falling.angle - rising.angle, rising.slope / (rising.slope - falling.slope)
        angle = rising.angle + share * width
        if abs(angle - here.angle) < _CLOSE:
            return max(rising, falling, key=lambda each: each.value)
        here = _lift(wing, terms, angle)
        rising, falling = (here, falling) if here.slope > 0 else (rising, here)


def _stride(last: _Lift, here: _Lift) -> float:
    """Up the polar, and no further than to where its slope looks like ending."""
    if here.angle <= last.angle:
        return _STRIDE / 2
    fall = (last.slope - here.slope) / (here.angle - last.angle)
    return float(np.clip(here.slope / fall, _SHORTEST_STRIDE, _STRIDE)) if fall > 0 else _STRIDE


def _too_heavy(wing: Wing, terms: int) -> AircraftError:
    assert wing.aircraft
    with suppress(ValueError):  # As where the membrane diverges before it is fast enough.
        if ratio := stall_airspeed_ratio(wing, wing.aircraft, terms=terms):
            return StallError(ratio)
    return AircraftError(
        "The aircraft is too heavy to fly at this airspeed: no angle of attack up to the stall, "
        "or to 45°, carries it. Raise the airspeed or the wing's area, or lower the mass."
    )


def _too_light(least: _Lift) -> AircraftError:
    return AircraftError(
        f"The aircraft is too light to fly level at this airspeed. Even at {least.angle:.3g} rad, "
        f"on the verge of snapping through, the membrane's bulge lifts {least.value:.3g} times the "
        "weight. Lower the airspeed, or raise the mass or the tension."
    )


def _require_tail_to_lift(coefficient: float) -> None:
    if abs(coefficient) > MAX_TAIL_LIFT:
        raise AircraftError(
            f"To trim the aircraft, its tail would need a lift coefficient of {coefficient:.3g}, "
            f"and it stalls at ±{MAX_TAIL_LIFT}. Move centre_of_gravity "
            f"{'forward' if coefficient > 0 else 'back'}, or enlarge the tail or its arm.",
            "centre_of_gravity",
        )


def _require_to_outweigh_its_wing(wing: Wing, terms: int) -> None:
    """Less than the wing's own mass or inertia would give the rest a negative one."""
    aircraft, structure = wing.aircraft, structure_of(wing, discretised(wing, terms))
    assert aircraft
    if not structure.mass.any():
        return
    carried, work = structure.chord_inertia[:, :2] @ airframe(wing).to_chord, structure.virtual_work
    own = carried.T @ work.T @ np.linalg.lstsq(structure.mass, carried)[0]
    if (rest := aircraft.mass_ratio - own[0, 0]) <= 0:
        raise AircraftError(
            f"The wing alone has {own[0, 0] / aircraft.mass_ratio:.3g} times this mass. Give the "
            "whole aircraft's."
        )
    least = (own[-1, -1] + own[0, -1] ** 2 / rest) / 4
    if aircraft.inertia_ratio and aircraft.inertia_ratio <= least:
        raise AircraftError(
            f"The wing and the mass that balances it have {least / aircraft.inertia_ratio:.3g} "
            "times this inertia in pitch. Give the whole aircraft's.",
            "pitch_inertia",
        )
