"""A material, an angle and a span, through the service."""

import csv
import io

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.worker.runners.wings import NOMINAL, NOMINAL_SI, codes

MATERIAL = {"youngs_modulus": 1.5e6, "thickness": 2e-4, "density": 950, "prestrain": 0.03}
LATEX = {
    "membrane": MATERIAL,
    "flight": {"chord": 0.15, "airspeed": 8},
    "angle_of_attack": np.radians(6),
}
STRETCHED = {
    "membrane": {"tension_coefficient": 1.5, "stiffness_coefficient": 50, "mass_ratio": 1},
    "angle_of_attack": 0.05,
}
SAIL = {"membrane": {"prestrain": -0.01, "stiffness_coefficient": 2000, "mass_ratio": 1}}


def test_latex_stretches_and_flies(result):
    found = result("static", **LATEX)
    point = found["operating_point"]
    assert point["tension"] == pytest.approx(14.24, abs=0.005)
    assert point["lift"] == pytest.approx(1.565, abs=5e-4)
    assert point["lift_per_span"] == pytest.approx(1.565 * 0.5 * 1.225 * 64 * 0.15, rel=1e-3)
    assert point["strain"] == pytest.approx(14.24 / 300, rel=1e-3)
    highest = found["operating_shape"]["displacement"].max()
    assert highest == pytest.approx(point["greatest_displacement"], rel=1e-3)
    assert found["parameters"]["membrane"]["mass_ratio"] == pytest.approx(0.19 / 1.225 / 0.15)
    assert codes(found) == []


@pytest.mark.parametrize(
    ("analysis", "own"),
    [
        ("static", {}),
        ("theodorsen", {"include": ["features", "shape", "error_estimate"]}),
        ("sears", {}),
        ("wagner", {"include": ["features"]}),
        ("kussner", {}),
        ("stability", {}),
        ("turbulence", {"reduced_intensity": 0.01, "reduced_length_scale": 20}),
        ("state-space", {}),
        ("flapping", {"reduced_heave_amplitude": 0.01}),
    ],
)
def test_every_analysis_states_its_operating_point_and_the_tangent_slope(result, analysis, own):
    found = result(analysis, **STRETCHED, **own, terms=24)
    point = found["operating_point"]
    assert_allclose([point["tension_coefficient"], point["lift"]], [2.113637, 1.090676], rtol=1e-5)
    for slope in found.keys() & {"lift_slope", "static_lift_slope"}:
        assert found[slope] == pytest.approx(9.724903, rel=1e-6)


def test_damping_reaches_the_functions_and_the_roots(result):
    damped = STRETCHED | {"membrane": STRETCHED["membrane"] | {"damping_ratio": 0.03}}
    lift = result("sears", **damped, reduced_frequency=[0.8])["lift"]
    assert_allclose(lift, [2.92353 - 3.861603j], rtol=1e-6)
    first = result("stability", **damped)["modes"][0]
    assert_allclose(
        [first["growth_rate"], first["reduced_frequency"]], [-0.1241018, 1.057731], 1e-6
    )


def test_membrane_that_stretches_has_no_divergence_airspeed_and_flutters_where_it_says(result):
    heavy = LATEX | {"membrane": MATERIAL | {"density": 40_000, "damping_ratio": 0}}
    found = result("stability", **heavy)
    assert "divergence_airspeed" not in found

    def at(share):
        flight = {"chord": 0.15, "airspeed": share * found["flutter_airspeed"]}
        return codes(result("static", **heavy | {"flight": flight}))

    assert (at(0.85), at(0.95), at(1.01)) == ([], ["near_flutter"], ["unstable"])


@pytest.mark.parametrize(
    ("analysis", "own"),
    [
        ("static", {}),
        ("sears", {"reduced_frequency": [0.1]}),
        ("kussner", {}),
        ("stability", {}),
        ("response", {"gust": {"kind": "sharp_edged", "peak_angle": 1e-4}}),
        ("turbulence", {"reduced_intensity": 1e-4, "reduced_length_scale": 20}),
    ],
)
def test_small_margin_to_divergence_is_a_warning_in_every_analysis(result, analysis, own):
    found = result(analysis, membrane={"tension_coefficient": 1.75, "mass_ratio": 1}, **own)
    [warning] = [each for each in found["warnings"] if each["code"] == "near_divergence"]
    assert "0.65% more airspeed" in warning["message"]  # √(1.75 / 1.72745) − 1


def test_bulge_against_the_angle_warns_and_then_snaps_through(result, http):
    against = SAIL | {"camber_side": "up"}
    found = result("static", **against, angle_of_attack=-0.09)
    point = found["operating_point"]
    assert point["greatest_camber"] > 0
    assert point["snap_through_angle"] == pytest.approx(
        -0.9927 * (0.01 + 0.917 / 2000) ** 0.5, 1e-3
    )
    assert "near_snap_through" in codes(found)
    [error] = http.post("/v1/static", json=against | {"angle_of_attack": -0.11}).json()["errors"]
    assert error["field"] == "camber_side"
    assert "snaps through at -0.1015" in error["message"]


@pytest.mark.slow
def test_skin_that_needs_a_least_tension_to_keep_its_bulge_says_so(result):
    cloth = {"prestrain": -0.0047, "stiffness_coefficient": 1500, "poisson_ratio": 0.38}
    planform = {"aspect_ratio": 1.2, "tips": "fixed", "taper_ratio": 0.38, "twist": -0.06}
    wing = {"membrane": cloth, "planform": planform | {"sweep": 0.07}, "terms": 96}
    slack = result("static", **wing, angle_of_attack=0.06)
    taut = result(
        "static", **wing | {"membrane": cloth | {"prestrain": 0.002}}, angle_of_attack=0.06
    )
    assert "slack_pockets" in codes(slack)
    assert slack["operating_point"]["added_tension_coefficient"] == 0.1
    assert "slack_pockets" not in codes(taut)
    assert "added_tension_coefficient" not in taut["operating_point"]


@pytest.mark.slow
def test_skin_that_turns_over_in_pockets_has_its_loads_but_no_snap_through_angle(result):
    cloth = {"prestrain": -0.003, "stiffness_coefficient": 1e4, "poisson_ratio": 0.3}
    keeled = {"aspect_ratio": 1.1, "tips": "fixed", "root": "fixed", "twist": -0.03}
    wing = {"membrane": cloth, "angle_of_attack": 0.05, "terms": 24}
    short = result("static", **wing, planform=keeled)
    long = result("static", **wing, planform=keeled | {"aspect_ratio": 8})
    assert "no_snap_through_angle" in codes(short)
    assert "snap_through_angle" not in short["operating_point"]
    assert short["operating_point"]["lift"] > 0
    assert "no_snap_through_angle" not in codes(long)
    assert long["operating_point"]["snap_through_angle"] < 0


def test_strain_camber_and_angle_outside_the_theory_are_warnings(result):
    soft = {"membrane": {"prestrain": 0.2, "stiffness_coefficient": 5}, "angle_of_attack": 0.6}
    found = result("static", **soft)
    assert codes(found) == ["separated_flow", "large_deflection", "large_strain"]
    assert "units" not in found["warnings"][0]["message"]


@pytest.mark.parametrize(
    ("membrane", "more", "names"),
    [
        (MATERIAL | {"tension": 9}, {}, ("prestrain", "tension")),
        (MATERIAL | {"stiffness": 300}, {}, ("youngs_modulus", "stiffness")),
        (MATERIAL | {"areal_density": 0.2}, {}, ("density", "areal_density")),
        (MATERIAL | {"thickness": None}, {}, ("thickness", "youngs_modulus")),
        (MATERIAL | {"youngs_modulus": None}, {}, ("prestrain", "stiffness")),
        ({"tension": 30, "mass_ratio": 1, "thickness": 1e-4}, {}, ("thickness", "density")),
        ({"tension": -1, "mass_ratio": 1}, {}, ("tension", "stiffness")),
        ({"tension": 9, "mass_ratio": 1}, {}, ("tension", "giving its stiffness may cure")),
        (MATERIAL | {"density": None}, {}, ("mass_ratio", "density")),
        (MATERIAL | {"youngs_modulus": 1e14}, {}, ("youngs_modulus", "units")),
        (MATERIAL, {"flight": None}, ("density", "flight")),
        (MATERIAL | {"spanwise_tension": 9}, {}, ("spanwise_tension", "planform.tips")),
        (MATERIAL, {"planform": {"span": 0.6, "tips": "fixed"}}, ("poisson_ratio", "tips")),
        (MATERIAL, {"planform": {"span": 6}}, ("planform.span", "leave planform out")),
        (MATERIAL, {"planform": {"span": 0.6, "aspect_ratio": 4}}, ("span", "aspect_ratio")),
        (MATERIAL, {"include": ["span"]}, ("include", "planform")),
    ],
)
def test_data_that_contradict_or_lack_a_partner_are_refused_by_both_names(
    http, membrane, more, names
):
    reply = http.post("/v1/sears", json=LATEX | {"membrane": membrane} | more)
    assert reply.status_code == 422
    [error] = reply.json()["errors"]
    assert names[0] in error["field"]
    assert names[1] in error["message"]


def test_flapping_gives_thrust_power_and_efficiency_in_si(result):
    motion = {"heave_amplitude": 0.02, "pitch_amplitude": 0.05, "pitch_phase": -np.pi / 2}
    found = result("flapping", **NOMINAL_SI, **motion, reduced_frequency=[0.5, 0.8])
    assert found["thrust_per_span"][0] == pytest.approx(0.01523814 * 12.5, rel=1e-6)
    assert found["power_per_span"][0] == pytest.approx(0.02475854 * 125, rel=1e-6)
    assert found["thrust"][1] < 0 < found["rigid_thrust"][1]
    assert_allclose(found["efficiency"], [0.01523814 / 0.02475854, 0], rtol=1e-6)


def test_flapping_has_no_finite_form(http):
    request = NOMINAL | {"pitch_amplitude": 0.1, "planform": {"aspect_ratio": 4}}
    [error] = http.post("/v1/flapping", json=request).json()["errors"]
    assert (error["field"], error["message"].split()[0]) == ("planform", "flapping")


def test_whole_wings_forces_are_the_integrals_of_its_lift_along_the_span(result):
    places = np.sin(np.linspace(0, np.pi / 2, 401)).tolist()
    found = result("static", **LATEX, planform={"span": 0.6}, span_fraction=places)
    point, span = found["operating_point"], found["operating_span"]
    lift, y = span["lift_per_span"], span["position"]
    assert y[-1] == pytest.approx(0.3)
    # The totals are sums over the lattice's strips, and the curve is a spline through them.
    assert point["lift_force"] == pytest.approx(2 * np.trapezoid(lift, y), rel=1e-3)
    assert point["bending_moment"] == pytest.approx(np.trapezoid(lift * y, y), rel=1e-3)
    elliptic = point["lift_force"] ** 2 / (0.5 * 1.225 * 64 * np.pi * 0.6**2)
    assert 1 < point["induced_drag_force"] / elliptic < 1.05
    assert span["displacement"][0, 25] == pytest.approx(point["mid_displacement"])


def test_finite_wing_that_diverges_is_refused_by_its_job(job):
    done = job("static", membrane={"tension_coefficient": 1}, planform={"aspect_ratio": 8})
    [error] = done["error"]["errors"]
    assert error["field"] == "membrane.tension_coefficient"
    assert "stiffness" in error["message"]


def test_csv_has_the_operating_point_and_the_span_only_where_they_say_something(job, http):
    def rows(**request):
        done = job("static", **request)
        text = http.get(f"/v1/jobs/{done['id']}/result", params={"format": "csv"}).text
        return done["result"], list(csv.DictReader(io.StringIO(text)))

    assert not [name for name in rows(**NOMINAL)[1][0] if name.startswith("operating")]
    found, table = rows(**LATEX, planform={"span": 0.6})
    root = table[51]
    assert float(root["operating_point.lift_force"]) == found["operating_point"]["lift_force"]
    assert (
        float(root["operating_span.deflection_0.5"]) == found["operating_span"]["deflection"][0][25]
    )
    assert (len(table), root["shape.deflection"]) == (51 + 41, "")
