"""Steps that are solved together must give what other methods give."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patagium_solver import Membrane, Planform, Wing, response, samples, sharp_edged, sinusoid
from patagium_solver._methods.stepping.runs import Runs
from tests.solver.flights import LOADS, misfit, rows, wing
from tests.solver.strategies import log_uniform, seeded

T = np.linspace(0, 60, 401)
CLOCK = np.arange(0, 60.1, 0.5)
WANDERING = 0.004 * np.random.default_rng(1).normal(size=len(CLOCK)).cumsum()


def flown_in_runs(*arguments, **inputs):
    """The response, which must have taken most of its steps in runs."""
    counts, run = [], Runs.run

    def counted(*given):
        steps = run(*given)
        counts.append(len(steps.ends) if steps else 0)
        return steps

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Runs, "run", counted)
        result = response(*arguments, **inputs)
    assert sum(counts) > result.stepping.steps / 2
    return result


def flown_singly(*arguments, **inputs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Runs, "run", lambda *_: None)
        return response(*arguments, **inputs)


@pytest.mark.parametrize(
    "flown",
    [None, Membrane(2.5, 1, damping_ratio=0.05), Wing(None, planform=Planform(4))],
    ids=["rigid", "taut", "finite"],
)
@pytest.mark.parametrize("name", ["gust_angle", "heave_angle", "pitch_angle"])
def test_linear_wing_in_an_even_record_gives_the_exact_response(flown, name):
    # Straight lines make the rate of pitch jump between every two steps.
    inputs = {name: samples(CLOCK, WANDERING), "terms": 6, "initial": "steady"}
    result = flown_in_runs(flown, T + 0.01, airspeed_change=sharp_edged(0), **inputs)
    exact = response(flown, T + 0.01, **inputs)
    assert misfit(rows(result, LOADS), rows(exact, LOADS)) < 1e-3


@seeded(6)
@given(st.floats(0, 3), log_uniform(20, 200), log_uniform(0.1, 0.6), st.floats(0.8, 1.5))
def test_runs_agree_with_single_steps_within_their_stated_error(pretension, stiffness, k, u):
    inputs = {
        "gust_angle": sinusoid(0.03, reduced_frequency=k),
        "airspeed_change": samples([0], [u - 1]),
        "terms": 8,
    }
    flown = wing(pretension, stiffness, angle=0.08)
    result = flown_in_runs(flown, 2 * T, **inputs)
    fine = flown_singly(flown, 2 * T, tolerance=3e-5, **inputs)
    assert misfit(rows(result), rows(fine)) <= result.stepping.error + fine.stepping.error < 1.1e-3


@pytest.mark.parametrize("pretension", [1.52, 1.54, 1.56, 1.58, 1.6])
def test_every_run_of_a_long_flight_converges_as_its_steps_lengthen(pretension, monkeypatch):
    lost, run = [], Runs.run

    def counted(runs, start, length, inputs, *rest):
        steps = run(runs, start, length, inputs, *rest)
        lost.append(len(inputs[1]) - (len(steps.ends) if steps else 0))
        return steps

    monkeypatch.setattr(Runs, "run", counted)
    response(wing(pretension, damping=0), 30 * T, gust_angle=sinusoid(0.08, reduced_frequency=0.5))
    assert set(lost) == {0}


def test_runs_follow_both_tensions_of_a_wing_with_fixed_tips():
    flown = wing(planform=Planform(3, "fixed"))
    inputs = {"gust_angle": samples(CLOCK, WANDERING), "terms": 6, "tolerance": 3e-4}
    names = (*LOADS, "root_bending_moment", "tension_coefficient", "spanwise_tension_coefficient")
    result, single = flown_in_runs(flown, T, **inputs), flown_singly(flown, T, **inputs)
    assert misfit(rows(result, names), rows(single, names)) < 6e-4


def test_a_run_stops_where_the_airspeed_starts_to_change():
    inputs = {
        "gust_angle": sinusoid(0.03, reduced_frequency=0.5),
        "airspeed_change": samples([0, 150, 155], [0, 0, 0.3]),
        "terms": 8,
    }
    result, single = flown_in_runs(wing(), 5 * T, **inputs), flown_singly(wing(), 5 * T, **inputs)
    assert misfit(rows(result), rows(single)) < result.stepping.error + single.stepping.error


@pytest.mark.parametrize("gap", [0.011, 0.1, 1 / 3])
def test_late_clock_whose_gaps_differ_by_rounding_is_followed(gap):
    clock = 1e6 + gap * np.arange(len(WANDERING))
    inputs = {"pitch_angle": samples(clock, WANDERING), "terms": 6}
    t = clock[:-1] + gap / 2
    result = flown_in_runs(None, t, airspeed_change=samples(clock[:1], [0]), **inputs)
    assert misfit(rows(result, LOADS), rows(response(None, t, **inputs), LOADS)) < 1e-3
