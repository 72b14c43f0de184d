"""Physical facts that an answer must hold to. Each takes an `Answer`, and asserts."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.testing import assert_allclose

from patagium_jobs.models.parsing import parse
from patagium_jobs.models.static import StaticRequest
from patagium_jobs.models.wing import MAX_TERMS
from tests.fleet import refusals
from tests.fleet.wings import Draw
from tests.support.tunnel import Tunnel

_NEAR_THE_STALL = 0.95
"""With less of the flow attached, more angle may give less lift."""
_SLIGHT_SLOPE = 1.0
"""The lift slope passes through zero at the stall, where errors are measured against this."""
_LIGHT_LIFT = 0.1
"""A twisted wing may lift next to nothing, and its errors are then measured against this."""


@dataclass(frozen=True)
class Answer:
    analysis: str
    body: dict
    result: dict
    wing: dict
    send: Callable

    def ask(self, analysis, **fields):
        """Another result for the same wing."""
        return self.send(analysis, self.wing | fields)

    def ask_alike(self, analysis, **fields):
        """At this result's own size for a finite wing, whose slope is refined to 1% only."""
        terms = self.result["parameters"]["terms"] if "planform" in self.wing else None
        return self.ask(analysis, terms=terms, **fields)

    def static_slope(self):
        return self.ask_alike("static")["lift_slope"]

    def settles(self):
        """A wing that says it does not must truly flutter."""
        if any(warning["code"] == "unstable" for warning in self.result["warnings"]):
            in_pitch = "aircraft" in self.wing and refusals.diverges(self.wing)
            assert in_pitch or refusals.flutters(self.wing), (
                "It warns of flutter that more terms remove."
            )
            return False
        return True


def assert_slope(found, expected, tolerance):
    assert_allclose(found, expected, rtol=0, atol=tolerance * max(abs(expected), _SLIGHT_SLOPE))


def is_finite(value, path="result"):
    """Of any part of a result."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            is_finite(each, f"{path}.{key}")
    elif isinstance(value, float | complex | np.ndarray):
        assert np.isfinite(value).all(), f"{path} is not finite."


ACCURACY_WARNINGS = {"unresolved", "unconverged", "tolerance_missed", "slack_pockets"}


def holds_when_refined(answer):
    """The lift is within 1% of its peak at twice the terms, unless the result says otherwise.

    A finite wing is refined by half, which is cheaper. In steady flight it must hold to 0.3%, or
    with a frame to 1%.
    """
    result, terms = answer.result, answer.result["parameters"]["terms"]
    warned = ACCURACY_WARNINGS & {warning["code"] for warning in result["warnings"]}
    if warned or terms == MAX_TERMS or not answer.settles():
        return
    is_finite_wing = "planform" in answer.wing
    if is_finite_wing and answer.analysis != "static" and not _is_spot_checked(answer):
        return
    more = min(3 * terms // 2 if is_finite_wing else 2 * terms, MAX_TERMS)
    same_grid = (
        {"reduced_frequency": result["reduced_frequency"].tolist()}
        if "reduced_frequency" in result
        else {}
    )
    finer = answer.send(answer.analysis, answer.body | same_grid | {"terms": more})
    if is_finite_wing:
        steady = (each["operating_point"]["lift"] for each in (result, finer))
        allowed = 0.01 if "frame" in answer.wing else 0.003
        assert_allclose(*steady, rtol=allowed, atol=allowed * _LIGHT_LIFT)
    found, expected = map(_lifts, (result, finer))
    if answer.analysis in ("wagner", "response"):  # The instant of a jump has no converged value.
        found, expected = found[1:], expected[1:]
    error = np.abs(found - expected).max() / np.abs(expected).max()
    assert error <= 0.01, f"With more than {terms} terms the lift moves by {error:.2%}."


def _is_spot_checked(answer):
    """A finite wing's finer solution is costly: one in four is found, and none of the largest."""
    drawn = Draw(f"{answer.wing} {answer.analysis}", "refined").random()
    return drawn < 0.25 and answer.result["parameters"]["terms"] <= 48


def _lifts(result):
    """Or, in flapping, the thrust."""
    figures = [result[name]["lift"] for name in ("minima", "maxima", "rms") if name in result]
    return np.append(
        result.get("lift", result.get("thrust", result.get("lift_slope", []))), figures
    )


def exponentials_give_the_function(answer):
    fit, t = answer.result["exponentials"], answer.result["reduced_time"]
    summed = 1 + np.exp(np.outer(t, fit["poles"])) @ fit["amplitudes"]
    assert fit["poles"].real.max() < 0, "The sum is unstable."
    assert np.abs(summed - answer.result["function"]).max() <= 0.01


def camber_adds_lift(answer):
    point, rigid = answer.result["operating_point"], answer.ask("static", membrane=None, frame=None)
    flat = rigid["operating_point"]["lift"]
    if "span" in rigid and np.ptp(np.sign(rigid["operating_span"]["lift"][:-1])):
        return  # Twist loads part of this wing the other way.
    if "frame" in answer.wing:
        assert point["lift"] * flat > 0, "Its frame sheds more than all the load."
        return
    assert point["greatest_camber"] * flat > 0, "It bulges against its load."
    assert point["lift"] / flat > 1, "It lifts less than a flat wing."


def no_less_drag_than_elliptic(answer):
    """Munk's theorem, to the accuracy of a finite wing's loads."""
    if planform := answer.result["parameters"].get("planform"):
        point = answer.result["operating_point"]
        least = point["lift"] ** 2 / (math.pi * planform["aspect_ratio"])
        # Past 6° the side edges lift too, at a drag of their own.
        drag = point["induced_drag" if point["attached_fraction"] == 1 else "drag"]
        assert drag > 0.998 * least, f"{drag} is under {least}."


def polar_ends_square_to_the_flow(answer):
    """Measured plates have a drag of 1.05 to 2 there. Twist leaves them a little lift."""
    failed = [case["error"] for case in answer.result["cases"] if "error" in case]
    if failed:
        assert "youngs_modulus" not in answer.wing["membrane"], failed
        assert refusals.diverges(answer.wing), failed
        return
    results = [case["result"] for case in answer.result["cases"]]
    stalling, opposite, square = (each["operating_point"] for each in results)
    assert min(stalling["drag"], opposite["drag"]) > 0
    assert stalling["lift"] > 0 > opposite["lift"]
    assert stalling["greatest_camber"] > 0 > opposite["greatest_camber"]
    assert 1 < square["drag"] < 2
    assert abs(square["lift"]) < 0.1
    assert square["attached_fraction"] < 0.01
    assert all(each.get("roll_damping", -1) < 0 for each in results), "A steady roll drives itself."


def separates(answer):
    assert answer.result["minima"]["attached_fraction"] < 0.95
    assert answer.result["minima"]["drag"] >= 0
    assert "separated_flow" in [warning["code"] for warning in answer.result["warnings"]]


def air_damps_roll(answer):
    if "planform" in answer.wing:
        assert answer.result["roll_damping"] < 0, "A steady roll drives itself."


def skin_pulls_on_its_frame(answer):
    if "planform" in answer.wing:
        point = answer.result["operating_point"]
        assert point["greatest_tension"] > 0.999 * point["tension"], "The mean tension is greatest."
        # The force itself may point forward, where a skin pulls a swept edge towards a keel.
        assert point["edge_bending_moment"] > 0, "The skin pushes the leading edge."
        assert point["edge_force"] > 0 or answer.wing["planform"].get("root") == "fixed"
        assert 0 <= point["wrinkled_fraction"] <= 1


def air_resists_the_roll(answer):
    """The roll leaves energy in the wake, so over the whole pulse the air takes work from it."""
    if answer.settles():
        moment, angle = answer.result["rolling_moment"], answer.result["inputs"]["roll_angle"]
        assert np.trapezoid(moment, angle) < 0, "The air drives the roll."


def slope_is_the_derivative(answer):
    below, middle, above = (case["result"] for case in answer.result["cases"])
    least, _, greatest = answer.body["vary"]["angle_of_attack"]
    rise = above["operating_point"]["lift"] - below["operating_point"]["lift"]
    assert_slope(middle["lift_slope"], rise / (greatest - least), 1e-3)


def instability_survives_refinement(answer):
    checks = {"divergence": refusals.diverges, "flutter": refusals.flutters}
    for way in answer.result["instabilities"]:
        assert checks[way](answer.wing), f"More terms remove its {way}."


def zero_frequency_is_static(answer):
    assert_allclose(answer.result["function"][0], 1, rtol=1e-3)
    assert_slope(answer.result["lift"][0], answer.static_slope(), 1e-3)


def step_settles_to_static(answer):
    if answer.settles():
        late = answer.ask_alike(answer.analysis, reduced_time=[1e6])
        assert_slope(late["lift"][0], answer.static_slope(), 0.01)
        assert_allclose(late["function"][0], 1, rtol=0.01)


def long_waves_are_static(answer):
    spectra = answer.result["spectra"]
    gain = math.sqrt(spectra["lift"][0] / spectra["gust_angle"][0])
    assert_slope(gain, abs(answer.static_slope()), 0.05)


def thrust_costs_power(answer):
    """The rest of the power goes to the wake and to the membrane's damping."""
    power, thrust = answer.result["power"], answer.result["thrust"]
    gain = np.max(thrust - power) / np.abs(power).max()
    assert gain < 1e-3, f"The thrust does more work than the driver, by {gain:.2g} of the peak."


def meets_tolerance(answer):
    error, tolerance = answer.result["error"], answer.result["parameters"]["tolerance"]
    assert error <= tolerance, f"The model's error is {error:.3g}."


def takes_off_in_jsbsim(answer):
    """From rest, at 120 Hz, it comes to the lift of `static`. A refused file has been far off."""
    result, flight = answer.result, answer.wing["flight"]
    if refused := [each for each in result["warnings"] if each["code"] == "jsbsim_refused"]:
        assert "fmu" in refused[0]["message"]
        return
    assert result["jsbsim"]["steady_error"] <= 0.005
    assert max(each["lift_error"] for each in result["jsbsim"]["trials"]) <= 0.15
    angle, frames = (
        result["parameters"]["angle_of_attack"],
        120 * flight["chord"] / flight["airspeed"],
    )
    tunnel = Tunnel(result)
    tunnel.settle(0, angle, side=np.sign(result["operating_point"]["greatest_camber"]))
    run_up = np.minimum(np.arange(max(200 * frames, 120)) / max(100 * frames, 60), 1)
    lift = tunnel.blow(flight["airspeed"] * run_up, angle)["lift_per_span"]
    exact = result["operating_point"]["lift_per_span"]
    size = max(abs(exact), _LIGHT_LIFT * 0.6 * flight["airspeed"] ** 2 * flight["chord"])
    assert np.abs(lift).max() < 1.2 * size
    assert abs(lift[-1] - exact) < 0.02 * size


def steady_gain_is_static(answer):
    """Of the lift, from the gust's angle."""
    a, b, c, d = (answer.result[name] for name in "abcd")
    assert np.linalg.eigvals(a).real.max() < 0, "The model is unstable."
    lift = [port["name"] for port in answer.result["outputs"]].index("lift")
    assert_slope((d - c @ np.linalg.solve(a, b))[lift, 0], answer.static_slope(), 1e-3)


def peaks_bound_the_flight(answer):
    """Peaks and RMS are promised to 0.5%."""
    for name in ("lift", "moment", "mid_deflection"):
        greatest = max(np.abs(answer.result[name]).max(), answer.result["rms"][name])
        peak = abs(answer.result["peaks"][name])
        assert peak > 0.995 * greatest, f"The {name} reaches {greatest}, past its peak of {peak}."


def membrane_never_pushes(answer):
    for name in ("tension", "spanwise_tension"):
        assert np.min(answer.result.get(name, 0)) >= 0, f"The {name} is negative."


OF_ANY_FLIGHT = (peaks_bound_the_flight, membrane_never_pushes, holds_when_refined)


def starts_steady(answer):
    """Time starts as a gust meets the root, so an edge that runs forward has met it already."""
    if "gust" in answer.body and parse(StaticRequest, answer.wing).wing().gust_lead():
        return
    assert_allclose(answer.result["lift"][0], answer.result["operating_point"]["lift"], rtol=0.01)


def mean_lift_rises(answer):
    mean, steady = answer.result["lift"].mean(), answer.result["operating_point"]["lift"]
    if answer.result["minima"]["attached_fraction"] < _NEAR_THE_STALL:
        return
    assert mean > steady or not answer.settles(), f"The mean lift falls from {steady} to {mean}."


def crest_is_static(answer):
    """At the crest of a long gust, the wing flies steadily at a greater angle."""
    if answer.settles():
        more = answer.body["gust"]["peak_velocity"] / answer.wing["flight"]["airspeed"]
        crest = answer.ask("static", angle_of_attack=answer.wing["angle_of_attack"] + more)
        steady = answer.result["operating_point"]["lift"]
        rise = crest["operating_point"]["lift"] - steady
        assert_allclose(answer.result["lift"][-1] - steady, rise, rtol=0.03)
