"""Aircraft for some of the fleet's wings, what must hold of them, and why one may not fly."""

import math
from dataclasses import replace

import numpy as np
from numpy.testing import assert_allclose

import patagium_solver as solver
from patagium_jobs.models.parsing import parse
from patagium_jobs.models.static import StaticRequest
from tests.fleet import frames

_GRAVITY = 9.80665
_SHARE_WITH_A_TAIL = 0.6
_TERMS = 16
"""Of the polars that judge a refusal, which are not those of the answer."""
_DOUBT = 0.02


def carried_by(wing, draw):
    """The `aircraft` field. It cruises at a usual lift coefficient, unless its wing is heavier."""
    flight, membrane, planform = wing["flight"], wing["membrane"], wing["planform"]
    chord, stations = flight["chord"], planform.get("stations")
    span = 2 * stations[-1]["distance"] if stations else planform["aspect_ratio"] * chord
    area = span * chord
    lifted = draw.between(0.25, 0.9) * 1.225 / 2 * flight["airspeed"] ** 2 * area / _GRAVITY
    skin = membrane["density"] * membrane["thickness"] * area
    mass = max(lifted, 4 * skin + 2 * frames.mass(wing.get("frame", {}), span, chord))
    aircraft = {"mass": mass, "drag_area": draw.between(0.005, 0.03) * area}
    if draw.random() > _SHARE_WITH_A_TAIL:
        return aircraft
    arm, volume = draw.between(2, 4) * chord, draw.between(0.4, 0.8)
    tail = {"area": volume * area * chord / arm, "aspect_ratio": draw.between(2, 5), "arm": arm}
    inertia = mass * (draw.between(0.2, 0.35) * arm + 0.1 * span) ** 2
    centre = draw.between(0.15, 0.4)
    return aircraft | {"pitch_inertia": inertia, "centre_of_gravity": centre, "tail": tail}


# Facts.


def lift_carries_the_weight(answer):
    """A tail carries the moment about the wing's quarter chord."""
    aircraft, point = answer.body["aircraft"], answer.result["operating_point"]
    weight, lift = aircraft["mass"] * _GRAVITY, point["lift_force"]
    if tail := aircraft.get("tail"):
        behind = (aircraft["centre_of_gravity"] - 0.25) * answer.result["mean_aerodynamic_chord"]
        lift += (point["pitching_moment"] + behind * weight) / tail["arm"]
    assert_allclose(lift, weight, rtol=0.005)


def glides_above_its_stall(answer):
    """It has more drag than an elliptic load on its span, with the rest of it, would have."""
    trim, given = answer.result["trim"], answer.result["parameters"]
    aircraft, flight = given["aircraft"], given["flight"]
    tail, weight = aircraft.get("tail", {}), aircraft["mass"] * _GRAVITY
    pressure = flight["air_density"] * flight["airspeed"] ** 2 / 2
    squared_span = max(
        (given["planform"]["aspect_ratio"] * flight["chord"]) ** 2,
        tail.get("area", 0) * tail.get("aspect_ratio", 0),
    )
    least = weight**2 / (math.pi * pressure * squared_span) + pressure * aircraft["drag_area"]
    codes = [each["code"] for each in answer.result["warnings"]]
    # That is Munk's bound for a flat wake, which the vortices of separated tips are not.
    best = math.inf if "separated_flow" in codes else weight / least
    assert 0 < trim["glide_ratio"] < best, "It glides better than any wing could."
    assert "no_stall_airspeed" not in codes
    assert trim.get("stall_airspeed", 0) < answer.body["flight"]["airspeed"], "It flies stalled."


def upward_gust_loads_it_from_one_g(answer):
    """Time starts as a gust meets the root, so an edge that runs forward has met it already."""
    if not parse(StaticRequest, answer.wing).wing().gust_lead():
        assert_allclose(answer.result["load_factor"][0], 1, atol=1e-3)
    assert answer.result["maxima"]["load_factor"] > 1.01, "The gust does not lift it."


def rides_the_long_waves(answer):
    """A held wing's lift in them is the static one. A mass alone follows them with one lag."""
    result, aircraft = answer.result, answer.body["aircraft"]
    gains = np.sqrt(result["spectra"]["lift"] / result["spectra"]["gust_angle"])
    if "tail" in aircraft:
        assert gains[0] < gains.max() / 2, "It feels the longest waves in full."
        return
    flight, slope = answer.body["flight"], answer.static_slope()
    frequency = 2 * math.pi * result["frequency"][0]
    # m ω U over the dynamic pressure and the area, which together give the weight.
    inertia = frequency * flight["airspeed"] / _GRAVITY * result["operating_point"]["lift"]
    assert_allclose(gains[0], abs(slope * inertia) / math.hypot(slope, inertia), rtol=0.03)


def climbs_with_a_steady_gust(answer):
    a, b, c, d = (answer.result[name] for name in "abcd")
    assert np.linalg.eigvals(a).real.max() < 0, "The model is unstable."
    names = [port["name"] for port in answer.result["outputs"]]
    gain = dict(zip(names, (d - c @ np.linalg.solve(a, b))[:, 0], strict=True))
    assert_allclose([gain["load_factor"], gain["path_angle_of_attack"]], [0, -1], atol=1e-6)


def stable_aircraft_damps_its_pitching(answer):
    mode = answer.result.get("short_period")
    assert bool(mode) == ("tail" in answer.body["aircraft"])
    assert not (mode and answer.result["stable"]) or mode["growth_rate"] < 0


# Refusals.


def cannot_fly(detail, body):
    """Whether the cause that a refusal names is true of the held wing's own polar."""
    request = parse(StaticRequest, body)
    wing = request.wing()
    aircraft, held = wing.aircraft, wing.held()
    weight, tail = aircraft.weight_coefficient, aircraft.tail

    def of_the_tail(point):
        behind = ((aircraft.centre_of_gravity or 0) - 0.25) * wing.reference_chord
        return (point.moment + behind * weight) / tail.reduced_arm if tail else 0

    def at(angle, **changes):
        return solver.operating_point(replace(held, angle_of_attack=angle, **changes), terms=_TERMS)

    if "too light" in detail:
        fold = solver.snap_through_angle(replace(held, angle_of_attack=0.1), terms=_TERMS)
        point = at(fold + 0.1 * (held.neutral_angle - fold), camber_side="up")
        return point.lift + of_the_tail(point) > (1 - _DOUBT) * weight
    lift = -math.inf
    for angle in held.neutral_angle + np.arange(0.01, math.pi / 4, 0.02):
        point, last = at(angle), lift
        if (lift := point.lift + of_the_tail(point)) < last:
            break
        if lift > (1 + _DOUBT) * weight:
            return "its tail" in detail and abs(of_the_tail(point)) > 0.7 * tail.area_ratio
    return "too heavy" in detail
