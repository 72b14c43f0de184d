import numpy as np
import pytest

from tests.worker.runners.wings import FLUTTERING, NOMINAL_SI, codes


def test_nominal_modes_and_boundaries(result):
    found = result("stability", **NOMINAL_SI)
    first = found["modes"][0]
    assert (found["stable"], found["instabilities"], len(found["modes"])) == (True, [], 6)
    assert (first["growth_rate"], first["reduced_frequency"]) == pytest.approx(
        (-0.121945, 0.862642), abs=1e-5
    )
    assert first["growth_per_second"] == pytest.approx(100 * first["growth_rate"])
    assert first["in_vacuo_reduced_frequency"] == pytest.approx(np.pi * (2.5 / 8) ** 0.5)
    assert found["divergence_airspeed"] == pytest.approx(10 * (2.5 / 1.727453) ** 0.5)
    assert "flutter_airspeed" not in found


def test_every_unstable_mode_is_listed_however_few_are_asked_for(result):
    found = result("stability", **FLUTTERING, mode_count=1)
    assert (found["instabilities"], codes(found)) == (["flutter"], ["unstable"])
    assert [(mode["number"], mode["growth_rate"] > 0) for mode in found["modes"]] == [
        (1, False),
        (2, True),
    ]
    assert found["flutter_mass_ratio"] == pytest.approx(21.927, abs=1e-3)


def test_a_slack_massless_membrane_is_accepted_and_diverges(result):
    found = result("stability", membrane={"tension_coefficient": 1.2, "mass_ratio": 0})
    assert (found["stable"], found["instabilities"]) == (False, ["divergence"])
    assert found["divergence_modes"][0]["growth_rate"] > 0


def test_a_sweep_of_airspeed_turns_unstable_at_the_flutter_airspeed(result):
    heavy = NOMINAL_SI | {"membrane": {"tension": 100, "areal_density": 10}, "terms": 12}
    speed = result("stability", **heavy)["flutter_airspeed"]
    vary = {"airspeed": [0.999 * speed, 1.001 * speed]}
    cases = result("sweep", analysis="stability", request=heavy, vary=vary)["cases"]
    assert [case["result"]["instabilities"] for case in cases] == [[], ["flutter"]]
