import pytest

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
