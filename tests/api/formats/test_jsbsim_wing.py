"""The `simulator` analysis's system, run in JSBSim: in a wind tunnel, and in the example drone."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline

import patagium_solver as solver
from examples.drone.aircraft import FOOT, flown, trimmed
from patagium_jobs.models.problems import ProblemError
from patagium_jobs.models.simulator import SimulatorRequest
from tests.support.downloads import download, finished
from tests.support.fmus import exported, solved
from tests.support.simulated_wings import REQUESTS, result_of, steady, unpacked, wing_of
from tests.support.slow import slow
from tests.support.tunnel import AREA, NEWTONS, Tunnel, started

WINGS = ["rigid", "taut", "latex", slow("sail"), slow("free tips")]
CHORD = 0.15
TAKE_OFF = {
    "membrane": {
        "youngs_modulus": 3.62e9,
        "thickness": 3.63e-5,
        "density": 1390,
        "prestrain": -0.005,
        "damping_ratio": 0.01,
    },
    "flight": {"chord": 0.112, "airspeed": 10.5},
    "angle_of_attack": 0.1776,
    "envelope": {"airspeed": [0, 13.7], "angle_of_attack": [0, 0.2276]},
}


@cache
def slightly_slack():
    """It snaps through at 0.05 rad."""
    membrane = TAKE_OFF["membrane"] | {"prestrain": -0.002}
    envelope = {"airspeed": [9, 11], "angle_of_attack": [0.1, 0.12]}
    return solved("simulator", TAKE_OFF | {"membrane": membrane, "envelope": envelope, "terms": 8})


def steady_at(name, airspeed, angle, **changes):
    flight = {"chord": CHORD, "airspeed": airspeed}
    return steady(name, flight=flight, angle_of_attack=angle, **changes)


def gust(time, airspeed, angle, peak=0.05, chords=2):
    """Airspeeds and angles, for a 1 − cos gust across the flight path."""
    turn = peak * np.sin(np.pi * np.minimum(time * airspeed / CHORD / chords, 1)) ** 2
    return airspeed * np.hypot(1, turn), angle + np.arctan(turn)


@pytest.mark.slow
@pytest.mark.parametrize("name", WINGS)
def test_steady_loads_are_those_of_static_at_the_start_and_long_after_a_gust(name):
    random, envelope = np.random.default_rng(0), REQUESTS[name]["envelope"]
    tunnel = Tunnel(result_of(name))
    for _ in range(5):
        airspeed, angle = random.uniform(*envelope["airspeed"]), random.uniform(0.02, 0.15)
        exact = steady_at(name, airspeed, angle)
        start = tunnel.settle(airspeed, angle)
        later = tunnel.blow(airspeed, np.append(np.full(3, angle + 0.01), np.full(600, angle)))
        floors = {"moment_per_span": 0.02 * CHORD * exact["lift_per_span"]}
        for load, value in start.items():
            share = 0.02 if load == "drag_per_span" else 0.005
            allowed = share * max(abs(exact[load]), floors.get(load, 0))
            assert_allclose(
                [value, later[load][-1]], exact[load], rtol=0, atol=allowed, err_msg=load
            )
        assert not tunnel.simulator["patagium/outside-envelope"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rigid", "latex", slow("free tips")])
def test_the_reported_errors_are_those_of_jsbsim(name):
    result = result_of(name)
    tunnel = Tunnel(result, rate=500)
    reported = result["jsbsim"]["trials"]
    gusts = [
        pair
        for pair in zip(result["trials"], reported, strict=False)
        if pair[0]["manoeuvre"] == "gust"
    ]
    assert gusts
    for trial, stated in gusts:
        time, at = (
            np.arange(0.002, trial["time"][-1], 0.002),
            (trial["airspeed"], trial["angle_of_attack"]),
        )
        tunnel.settle(*at, side=1)
        lift = tunnel.blow(*gust(time, *at))["lift_per_span"]
        exact = CubicSpline(trial["time"], trial["lift_per_span"])(time)
        # The wind's axes turn with the gust, and its speed rises a little. Neither is in a trial.
        error = np.abs(lift - exact).max() / np.abs(exact).max()
        assert stated["lift_error"] == pytest.approx(error, abs=0.006)


@pytest.mark.parametrize("name", ["latex", slow("rigid"), slow("sail"), slow("free tips")])
def test_it_agrees_with_the_fmu_from_still_air_through_the_stall_to_reversed_flow(name):
    time = np.arange(3000) / 125
    inputs = {
        "airspeed": 9 * np.sin(np.pi / 2 * np.minimum(time / 2, 1)) ** 2,
        "angle_of_attack": np.interp(time, [2, 10, 24], [0.05, 0.5, 3.0]),
    }
    tunnel = Tunnel(result_of(name), rate=125)
    tunnel.settle(0, 0.05)
    found = tunnel.blow(*inputs.values())
    with unpacked(name).started() as wing:
        expected = wing.fly(time, inputs, list(found))
    for load, values in expected.items():
        assert_allclose(found[load], values, atol=0.05 * np.abs(values).max(), err_msg=load)
    assert expected["lift_per_span"][-250] < 0 < expected["drag_per_span"][-250]


@pytest.mark.parametrize("rate", [slow(30), 120, slow(1000)])
def test_slack_film_takes_off_from_rest_with_no_more_lift_than_the_fmu_gives(rate):
    tunnel, time = Tunnel(take_off(), rate=rate), np.arange(4 * rate) / rate
    tunnel.settle(0, 0.1776)
    airspeeds = 10.5 * np.minimum(time / 3, 1)
    lift = tunnel.blow(airspeeds, 0.1776)["lift_per_span"]
    wing = {name: value for name, value in TAKE_OFF.items() if name != "envelope"}
    exact = solved("static", wing)["operating_point"]["lift_per_span"]
    assert lift.max() < 12
    assert_allclose(lift, exact * (airspeeds / 10.5) ** 2, atol=0.05 * exact)


@cache
def take_off():
    return solved("simulator", TAKE_OFF | {"terms": 12, "tolerance": 0.05})


@pytest.mark.parametrize("bank", [np.pi / 4, np.pi / 2])
def test_a_gust_normal_to_a_banked_wing_lifts_it_as_one_does_a_level_wing(bank):
    def lift(bank):
        tunnel = Tunnel(result_of("rigid"), bank=bank, rate=1000)
        tunnel.settle(8, 0)
        return tunnel.blow(*gust(np.arange(100) / 1000, 8, 0))["lift_per_span"]

    level = lift(0)
    assert level.max() < 0.7 * steady_at("rigid", 8, 0.05)["lift_per_span"]
    assert_allclose(lift(bank), level, atol=1e-4 * level.max())


def test_a_pause_leaves_the_wing_as_it_was():
    def lifts(*, pauses):
        tunnel, found = Tunnel(result_of("latex")), []
        tunnel.settle(8, 0)
        for _ in range(20):
            found += [*tunnel.blow(8, 0.05)["lift_per_span"]]
            if pauses:
                tunnel.simulator.suspend_integration()
                assert tunnel.blow(8, 0.05)["lift_per_span"] == found[-1]
                tunnel.simulator.resume_integration()
        return found

    unpaused = lifts(pauses=False)
    assert unpaused[0] < 0.6 * unpaused[-1]
    assert_allclose(lifts(pauses=True), unpaused, rtol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("side", [1, -1])
def test_still_air_keeps_the_camber_side_however_slight_the_slack(side):
    simulator = started(slightly_slack(), **{"patagium/camber-side": side})
    assert side * simulator["patagium/mid-deflection"] > 0.01


@pytest.mark.slow
def test_tables_have_the_steady_loads_that_a_skins_bands_miss():
    wing = {
        "membrane": TAKE_OFF["membrane"] | {"thickness": 9e-6, "prestrain": -0.0014},
        "flight": {"chord": 0.65, "airspeed": 4},
        "planform": {"aspect_ratio": 20, "root": "fixed", "taper_ratio": 0.5, "sweep": 0.33},
        "angle_of_attack": 0.08,
    }
    envelope = {"airspeed": [2.8, 5.2], "angle_of_attack": [0.03, 0.13]}
    result = solved("simulator", wing | {"envelope": envelope})
    assert max(each["error"] for each in result["skin_errors"][:2]) > 0.01
    for airspeed, angle in (2.9, 0.035), (3.5, 0.12), (5, 0.05):
        there = {"flight": {"chord": 0.65, "airspeed": airspeed}, "angle_of_attack": angle}
        exact = solved("static", wing | there | {"terms": 48})["operating_point"]
        found = Tunnel(result).settle(airspeed, angle)
        for load in "lift_per_span", "moment_per_span":
            assert found[load] == pytest.approx(exact[load], rel=0.005)


def test_a_reset_recovers_from_a_nan_and_keeps_the_camber_side():
    simulator = started(
        result_of("latex"), 12, -0.01, **{"ic/h-sl-ft": 100, "patagium/camber-side": 1}
    )
    first = simulator["patagium/lift-lbs"]
    assert first > 0
    simulator["forces/hold-down"] = 1
    simulator.run()
    simulator["patagium/internal/wake-0"] = np.nan
    simulator.run()
    assert np.isnan(simulator["patagium/lift-lbs"])
    simulator["forces/hold-down"] = 0
    simulator.reset_to_initial_conditions(0)
    assert simulator["patagium/lift-lbs"] == pytest.approx(first)
    simulator.run()
    assert simulator["patagium/lift-lbs"] == pytest.approx(first, rel=0.2)


def test_level_flight_has_no_lift_of_apparent_mass():
    # The air that moves with this wing has 13 g, so the Earth's turn would show as 0.2%.
    simulator = trimmed(started(result_of("rigid"), mass=0.025), 4)
    lift = flown(simulator, 0.2)["lift"]
    assert_allclose(lift, lift[0], rtol=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rigid", "taut"])
@pytest.mark.parametrize("rate", [240, 1000])
def test_an_aircraft_lighter_than_its_apparent_mass_glides(name, rate):
    simulator = started(result_of(name), 2, 0.05, mass=0.008, rate=rate, **{"ic/h-sl-ft": 500})
    flight = flown(simulator, 1)
    assert flight["airspeed"].max() < 6
    assert np.abs(np.diff(flight["load_factor"][rate // 5 :])).max() < 0.05


def test_a_steady_wind_changes_nothing():
    def lift(wind):
        simulator = started(result_of("latex"), 7, 0.05, **{"ic/h-sl-ft": 500})
        simulator["ic/u-fps"] += wind * np.cos(0.05)
        simulator["ic/w-fps"] += wind * np.sin(0.05)
        simulator["atmosphere/gust-north-fps"] = wind
        simulator.run_ic()
        simulator["fcs/elevator-cmd-norm"] = -0.3
        return flown(simulator, 0.5)["lift"]

    assert_allclose(lift(20), lift(0), rtol=5e-3)


def test_a_bulge_holds_against_the_angle_until_it_snaps_through():
    wing = replace(SimulatorRequest.model_validate(REQUESTS["latex"]).wing(), angle_of_attack=0)
    fold = solver.snap_through_angle(wing.at_airspeed_ratio(10 / 8))
    tunnel = Tunnel(result_of("latex"))
    for share, given, side in [(0.9, 1, 1), (1.1, 1, -1), (0.9, 0, -1)]:
        tunnel.settle(10, share * fold, given)
        assert np.sign(tunnel.simulator["patagium/mid-deflection"]) == side
    level = tunnel.settle(10, 0, 1)["lift_per_span"]
    shares = np.interp(np.arange(601), 100 * np.arange(7), [0, 0.9, 0.9, 1.1, 1.1, 0, 0])
    lift = tunnel.blow(10, fold * shares)["lift_per_span"]
    assert lift[200] > 0 > lift[400]
    assert lift[-1] == pytest.approx(-level, rel=0.02)


@pytest.mark.parametrize("name", WINGS)
@pytest.mark.parametrize("rate", [30, 120, 1000])
def test_the_wing_stays_bounded_in_any_wind_and_then_settles(name, rate):
    random, tunnel = np.random.default_rng(rate), Tunnel(result_of(name), rate=rate)
    level = tunnel.settle(8, 0.09)["lift_per_span"]
    winds = random.uniform([[0], [-np.pi]], [[15], [np.pi]], (2, 30)).repeat(
        random.integers(1, 20, 30), axis=1
    )
    wild = tunnel.blow(*winds)["lift_per_span"]
    # A wind that jumps within a frame is an impulse on the apparent mass.
    impulse = 1.225 * np.pi * (CHORD / 2) ** 2 * 30 * rate
    assert np.abs(wild).max() < 2 * impulse + 10 * 0.5 * 1.225 * 15**2 * CHORD
    assert_allclose(tunnel.blow(0, np.zeros(rate))["lift_per_span"][-1], 0, atol=1e-6)
    tunnel.blow(8, np.full(rate, 0.3))
    lift = tunnel.blow(8, np.full(3 * rate, 0.09))["lift_per_span"]
    assert_allclose(lift[-10:], level, rtol=0.01)


@pytest.mark.parametrize("rate", [30, 120, 250, 1000])
def test_slack_film_does_not_rattle_in_a_breath_of_wind(rate):
    tunnel, random = Tunnel(take_off(), rate=rate), np.random.default_rng(0)
    for airspeed in 0.01, 0.1, 1:
        tunnel.settle(0, 0.1)
        tunnel.blow(random.uniform(0, 10, 20), random.uniform(-1, 1, 20))
        lift = tunnel.blow(airspeed, np.full(2 * rate, 0.1))["lift_per_span"]
        assert np.abs(np.diff(lift[-10:])).max() < 0.1 * airspeed


def test_frames_may_share_a_step():
    def lift(shortest):
        tunnel = Tunnel(result_of("latex"), rate=1000, **{"patagium/shortest-step-sec": shortest})
        tunnel.settle(8, 0.05)
        return tunnel.blow(*gust(np.arange(400) / 1000, 8, 0.05, chords=15))["lift_per_span"]

    shared = lift(0.004)
    assert np.count_nonzero(np.diff(shared)) == 100
    assert_allclose(shared, lift(0), rtol=0.02)


@pytest.mark.slow
def test_a_finite_wing_damps_a_roll_and_bends_its_root_as_static_says():
    name = "free tips"
    exact, rate, span = solved("static", wing_of(name)), 0.5, AREA / CHORD
    level, rolling = (
        started(result_of(name), 8, 0.1, **{"ic/p-rad_sec": each}) for each in (0, rate)
    )
    moment = exact["roll_damping"] * rate * span / 16 * 0.5 * 1.225 * 64 * AREA * span
    bending = exact["operating_point"]["bending_moment"]
    found = [
        each[f"patagium/{load}-moment-lbsft"] * NEWTONS * FOOT
        for each, load in ((rolling, "roll"), (level, "bending"), (rolling, "bending"))
    ]
    assert_allclose(found[0], moment, rtol=0.02)
    assert_allclose(found[1:], [bending, bending - moment / 2], rtol=0.005)


def test_past_its_envelope_a_taut_wing_keeps_its_last_slope_and_says_so():
    last, beyond = (started(result_of("taut"), airspeed, 0.02) for airspeed in (12, 20))
    assert beyond["patagium/outside-envelope"]
    assert beyond["patagium/lift"] == pytest.approx(last["patagium/lift"], rel=1e-3)


def near_divergence(angle):
    envelope = {"airspeed": [6, 12.5], "angle_of_attack": [0, angle]}
    return REQUESTS["taut"] | {"envelope": envelope, "terms": 8, "tolerance": 0.05}


@pytest.mark.slow
def test_the_warning_quotes_the_greatest_error_in_lift():
    result = solved("simulator", near_divergence(angle=0.145))
    [warning] = (each for each in result["warnings"] if each["code"].startswith("jsbsim"))
    greatest = max(each["lift_error"] for each in result["jsbsim"]["trials"])
    assert 0.05 < greatest < 0.15
    assert warning["code"] == "jsbsim_inexact"
    assert f"off by {greatest:.1%}" in warning["message"]
    assert not [each for each in result_of("rigid")["warnings"] if "jsbsim" in each["code"]]


@pytest.mark.slow
def test_a_wing_that_the_tables_cannot_follow_has_only_its_fmu():
    result = solved("simulator", near_divergence(angle=0.5))  # It balloons, and then stalls.
    assert max(each["lift_error"] for each in result["jsbsim"]["trials"]) > 0.15
    assert "model" not in result["jsbsim"]
    with pytest.raises(ProblemError, match="Use the fmu format"):
        exported("simulator", result, "jsbsim")


def test_a_model_of_an_unknown_format_is_refused():
    result = result_of("rigid")
    jsbsim = result["jsbsim"] | {"model": result["jsbsim"]["model"] | {"format": 3}}
    with pytest.raises(ProblemError, match="unknown format 3"):
        exported("simulator", result | {"jsbsim": jsbsim}, "jsbsim")


def test_the_service_serves_it(http):
    job = finished(http, "simulator", REQUESTS["rigid"])
    assert download(http, job, "jsbsim") == exported("simulator", result_of("rigid"), "jsbsim")
