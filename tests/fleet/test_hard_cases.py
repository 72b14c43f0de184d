import numpy as np
import pytest

from patagium_solver._analyses import response
from tests.fleet.facts import ACCURACY_WARNINGS
from tests.fleet.questions import QUESTIONS, request
from tests.fleet.senders import to_runners
from tests.fleet.suite import assert_answered


@pytest.mark.slow
@pytest.mark.timeout(300)
@pytest.mark.parametrize("seed", [9011, 9059], ids=["a strong wake", "a slow lag"])
def test_a_wing_takes_off_in_jsbsim_although_its_best_fit_has(seed):
    assert_answered(seed, "simulator", to_runners)


@pytest.mark.slow
@pytest.mark.timeout(300)
@pytest.mark.parametrize("seed", [9326, 9347], ids=["no shape", "no trim"])
def test_the_search_for_flutter_ends_where_a_faster_aircraft_has(seed):
    assert_answered(seed, "free stability", to_runners)


@pytest.mark.slow
@pytest.mark.timeout(300)
@pytest.mark.parametrize("seed", [9425, 9431], ids=["rolls in a deep bulge", "nearly flutters"])
def test_a_wing_gets_a_simulator_although_it(seed):
    assert_answered(seed, "simulator", to_runners)


@pytest.mark.slow
@pytest.mark.timeout(300)
def test_an_aircraft_trims_where_a_pocket_makes_its_lift_jump_slightly():
    assert_answered(9725, "trim", to_runners)


def answer(seed, name, **fields):
    return to_runners(QUESTIONS[name].analysis, request(seed, name) | fields)


def doubts(result):
    return ACCURACY_WARNINGS & {warning["code"] for warning in result["warnings"]}


@pytest.mark.slow
@pytest.mark.timeout(300)
@pytest.mark.parametrize(
    ("seed", "name", "usual"), [(9406, "second manoeuvre", 48), (9452, "wagner", 96)]
)
def test_a_near_miss_gets_one_more_size(seed, name, usual):
    found, coarser = answer(seed, name), answer(seed, name, terms=usual)
    assert found["parameters"]["terms"] > usual
    assert not doubts(found)
    assert np.abs(found["lift"] - coarser["lift"])[1:].max() < 0.01 * np.abs(found["lift"]).max()


@pytest.mark.slow
@pytest.mark.parametrize("seed", [10019, 11059], ids=["by its keel", "at its free tips"])
def test_a_slack_skin_is_right_where_its_coarse_sizes_miss_that_it_buckles(seed):
    found, coarse, finer = (
        answer(seed, "static", terms=terms)["operating_point"]["lift"] for terms in (None, 24, 128)
    )
    assert abs(found / finer - 1) < 0.003 < abs(coarse / finer - 1)


@pytest.mark.slow
def test_a_long_flight_keeps_its_near_miss_and_warns(monkeypatch):
    monkeypatch.setattr(response, "_FEW_STEPS", 10)
    found = answer(9406, "second manoeuvre")
    assert (found["parameters"]["terms"], doubts(found)) == (48, {"unconverged"})
