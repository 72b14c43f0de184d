"""Stall and drag, from the equations to flights."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import patagium_solver as solver
from patagium_solver import Membrane, Planform, Wing
from patagium_solver._solvers.exact_wake.model import ExactWakeModel
from patagium_solver._solvers.selection import linear_model
from patagium_solver._system.layout import AIRSPEED, CHORD_NORMALWASH, INPUTS, steady_flight
from tests.solver.strategies import NOMINAL, log_uniform, seeded

LATEX = Membrane(1.5, 1, stiffness_coefficient=50, poisson_ratio=0.5)
SWEPT = Planform(4, taper_ratio=0.5, sweep=0.4, twist=-0.04)
TERMS = 8


def at(degrees, membrane=None, **rest):
    return Wing(membrane, angle_of_attack=math.radians(degrees), **rest)


def loads(wing):
    point = solver.operating_point(wing, terms=TERMS)
    return np.array([point.lift, point.drag, point.moment])


def by_hand(degrees, camber):
    """The model's own formulae for a parabolic section, whose a₀ is α, without friction."""
    angle = math.radians(degrees)
    s, c, f = math.sin(angle), math.cos(angle), 1 / (1 + (angle / 0.143) ** 8)
    mean = 2 * camber / 3
    separated = 0.56 * math.tanh(2 * np.pi * s / 0.56) + 1.33 * s + 7.7 * mean * c * c
    normal = f * (2 * np.pi * s * c + 4 * np.pi * camber * c * c) + (1 - f) * separated
    # On the parabola, ½∫ ΔCp y_x dx has a part from the flat plate's load, and one from the tilt.
    pressed = f * 4 * np.pi * camber * s * c + (1 - f) * 1.32 * c * mean * separated
    axial = -pressed - 2 * np.pi * f * s * s / (1 + (s / 0.03) ** 2)
    moment = -f * np.pi * camber * c * c - (1 - f) * separated * (0.25 - 0.11 * c)
    return normal * c - axial * s, normal * s + axial * c, moment


@pytest.mark.parametrize("degrees", [10, 14, 40, 90, -25, 150, -179])
@pytest.mark.parametrize("camber", [0, 0.03])
def test_section_in_a_held_shape_has_the_loads_of_the_formulae(degrees, camber):
    system, inputs = linear_model(at(0, NOMINAL), TERMS).flown.named, steady_flight(1, 0)
    inputs[0] = math.radians(degrees)
    state = system.steady_state(4 * camber * np.eye(TERMS)[0], inputs)
    found = dict(zip(system.outputs, system.steady_outputs(state, inputs), strict=True))
    lift, drag, moment = by_hand(degrees, camber)
    expected = lift, max(drag, 0), moment
    assert [found["lift"], found["drag"], found["moment"]] == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("planform", [None, SWEPT])
def test_up_to_six_degrees_the_air_is_linear_but_for_its_drag(planform):
    wing = at(6, LATEX, planform=planform, reynolds_number=1e4)
    assert loads(wing) == pytest.approx(loads(replace(wing, stall=False)), rel=1e-12)
    assert isinstance(linear_model(wing, TERMS), ExactWakeModel) == (planform is None)
    friction = loads(wing)[1] - loads(replace(wing, reynolds_number=None))[1]
    assert friction == pytest.approx(1.9 * 2.656 / 100)


def test_bare_membranes_and_plates_keep_linear_air():
    gust = solver.sharp_edged(0.5)
    assert solver.response(None, [1e6], gust_angle=gust).lift == pytest.approx([np.pi], rel=1e-4)
    assert solver.response(at(0), [1e6], gust_angle=gust).lift < 1.1
    assert loads(at(25, stall=False))[0] == pytest.approx(2 * np.pi * math.radians(25))


@pytest.mark.parametrize("planform", [Planform(2), Planform(6, shape="ellipse"), SWEPT])
def test_flat_wing_that_has_lost_its_suction_has_its_force_normal_to_it(planform):
    """So the suction that the lattice gives is what the induced drag leaves of lift × angle."""
    stall = linear_model(at(0, planform=planform), 24).discretisation.stall
    resolved = (stall.suction[:, 0] ** 2).sum() + (stall.induced[:, 0] ** 2).sum()
    assert resolved == pytest.approx(stall.lift_slope, rel=0.01)


@pytest.mark.parametrize("degrees", [7, 9, 12])
@pytest.mark.parametrize("aspect_ratio", [1.3, 2])
def test_camber_does_not_make_the_side_edges_lift_cheaper_than_munks_bound(aspect_ratio, degrees):
    sail = Membrane(-40, 1, stiffness_coefficient=2000)
    lift, drag, _ = loads(at(degrees, sail, planform=Planform(aspect_ratio)))
    assert drag > lift**2 / (np.pi * aspect_ratio)


def test_rectangle_is_the_same_when_given_by_stations_and_long_it_is_a_section():
    stations = Planform.from_stations([solver.Station(y, 0, 1, 0) for y in (0, 1.5)])
    assert_allclose(*(loads(at(14, planform=each)) for each in (stations, Planform(3))), rtol=1e-9)
    assert loads(at(90, planform=Planform(30)))[1] == pytest.approx(1.89 - 0.87 / 1.75)


@pytest.mark.parametrize("degrees", [6, 10])
@pytest.mark.parametrize("wing", [at(0, LATEX), at(0, NOMINAL, planform=Planform(2, "fixed"))])
def test_loads_and_their_slopes_are_continuous_where_the_model_blends(wing, degrees):
    step = 1e-6
    angles = math.radians(degrees) + step * np.arange(-1, 2)
    below, above = np.diff([loads(replace(wing, angle_of_attack=a)) for a in angles], axis=0) / step
    assert_allclose(below, above, atol=5e-3)


@pytest.mark.parametrize("wing", [at(8, LATEX), at(13, LATEX, planform=SWEPT), at(-50, NOMINAL)])
def test_slope_is_the_tangent_of_the_polar(wing):
    below, above = (
        loads(replace(wing, angle_of_attack=wing.angle_of_attack + step))[0]
        for step in (-1e-5, 1e-5)
    )
    slope = solver.static(wing, terms=TERMS).lift_slope
    assert slope == pytest.approx((above - below) / 2e-5, rel=1e-3)


@seeded(40)
@given(st.floats(-0.04, 0.1), log_uniform(10, 1e5), st.floats(-90, 90))
def test_any_section_has_a_stable_shape_and_no_thrust_at_any_angle(prestrain, stiffness, degrees):
    wing = at(degrees, Membrane(prestrain * stiffness, 1, stiffness_coefficient=stiffness))
    point = solver.operating_point(wing, terms=TERMS)
    assert point.drag >= 0
    assert 0 <= point.attached_fraction <= 1
    assert point.mid_deflection * degrees >= 0


@pytest.mark.parametrize(("stiffness", "degrees"), [(0.73, 9.6), (0.21, 10.96)])
def test_very_soft_membrane_keeps_to_its_side_through_the_stall(stiffness, degrees):
    membrane = Membrane(-0.08 * stiffness, 1, stiffness_coefficient=stiffness)
    assert solver.operating_point(at(degrees, membrane), terms=12).greatest_camber > 0.3


def test_membrane_square_to_the_flow_is_a_parabola_under_its_real_load():
    point = solver.operating_point(at(90, NOMINAL))
    assert point.greatest_camber == pytest.approx(1.89 / (8 * 2.5), rel=1e-6)


@pytest.mark.parametrize("wing", [at(60), at(60, NOMINAL), at(60, planform=Planform(4))])
def test_separated_pressure_falls_in_a_straight_line_along_the_chord(wing):
    point, x = solver.operating_point(wing), np.array([-0.9, -0.3, 0.5, 1])
    normal = point.lift * 0.5 + point.drag * math.sqrt(0.75)
    assert_allclose(point.chordwise.pressure((x + 1) / 2), normal * (1 - 0.33 * x), rtol=1e-3)


@pytest.mark.parametrize("planform", [None, Planform(3)])
def test_deep_bulge_against_the_angle_snaps_through_in_separated_flow(planform):
    sail = at(0, Membrane(-600, 1, stiffness_coefficient=1e4), camber_side="up", planform=planform)
    fold = solver.snap_through_angle(sail, terms=TERMS)
    assert fold < -math.radians(6)
    near = solver.operating_point(replace(sail, angle_of_attack=0.98 * fold), terms=TERMS)
    assert near.greatest_camber > 0.1
    assert near.drag > 0
    with pytest.raises(solver.ShapeError, match="snaps through"):
        solver.operating_point(replace(sail, angle_of_attack=1.02 * fold), terms=TERMS)


def test_separated_flow_damps_a_roll_by_strip_theory():
    wing = at(60, planform=Planform(5))
    assert solver.static(wing).roll_damping == pytest.approx(-1.33 / 6, rel=5e-3)
    stalled = at(20, LATEX, planform=Planform(4))
    roll = solver.one_minus_cosine(0.3, reduced_length=20)
    flown = solver.response(stalled, np.linspace(0, 20, 41), roll_angle=roll, terms=4)
    assert np.trapezoid(flown.rolling_moment, flown.angles["roll_angle"]) < 0


@pytest.mark.parametrize("planform", [None, SWEPT])
@pytest.mark.parametrize("degrees", [8, 14, 80, 130])
def test_jacobian_is_the_derivative_of_the_equations(planform, degrees):
    system = linear_model(at(0, LATEX, planform=planform), 4, rolls=True).flown
    size = system.layout.size
    point = 0.01 * np.random.default_rng(0).normal(size=size + INPUTS)
    point[size:] += steady_flight(1.3, math.radians(degrees))
    point[1] = 0.4
    steps = 1e-7 * np.eye(size + AIRSPEED, len(point))
    above, below = (system.residual(*np.hsplit(point + sign * steps, [size])) for sign in (1, -1))
    jacobian = system.linearised(*np.split(point, [size])).jacobian
    assert_allclose(jacobian, (above - below).T / 2e-7, atol=1e-5)


def test_projection_on_every_mode_changes_nothing():
    system = linear_model(at(0, LATEX, planform=SWEPT), 4).flown.named
    random, inputs = np.random.default_rng(1), steady_flight(0.8, 0.25)
    basis = random.normal(size=(system.layout.modes,) * 2)
    shape, small = 0.01 * random.normal(size=len(basis)), system.projected(basis)
    whole = system.steady_outputs(system.steady_state(basis @ shape, inputs), inputs)
    assert_allclose(small.steady_outputs(small.steady_state(shape, inputs), inputs), whole)


def test_loads_fade_with_the_airspeed_even_in_a_fall():
    system = linear_model(at(0, NOMINAL), 4).flown.named
    for airspeed in 1e-3, 1e-8, 0:
        inputs = steady_flight(airspeed, 1)
        inputs[CHORD_NORMALWASH.start] += 0.2
        rows = system.residual(np.zeros(system.layout.size), inputs)
        assert np.abs(rows[system.layout.load_rows]).max() <= 10 * airspeed + 1e-8


@pytest.mark.parametrize(
    ("membrane", "end"), [(None, 1e6), pytest.param(LATEX, 5e4, marks=pytest.mark.slow)]
)
def test_slow_ramp_follows_the_polar(membrane, end):
    degrees = np.array([4, 8, 12, 25, 60, 90])
    ramp = solver.samples([0, end], [0, np.pi / 2])
    flown = solver.response(at(0, membrane), degrees / 90 * end, pitch_angle=ramp, terms=TERMS)
    polar = np.array([loads(at(each, membrane)) for each in degrees])
    assert_allclose(
        np.transpose([flown.lift, flown.drag, flown.moment]), polar, atol=500 / end + 1e-3
    )


def test_separation_lags_by_twenty_semichords_and_outlasts_the_angle():
    t, heave = np.array([5, 20, 49.9, 70]), solver.samples([0, 50, 50, 99], [0.7, 0.7, 0, 0])
    found = solver.response(at(0), t, heave_angle=heave).attached_fraction
    separated = (1 - np.exp(-np.minimum(t, 50) / 20)) * np.exp(-np.maximum(t - 50, 0) / 20)
    assert_allclose(found, 1 - separated, atol=1e-3)


def test_small_gust_about_the_stall_gives_the_linear_model():
    wing, t = at(11, LATEX), np.array([1, 5, 20, 100.0])
    flown = solver.response(wing, t, gust_angle=solver.sharp_edged(1e-5), terms=TERMS)
    expected = solver.kussner(wing, t, terms=TERMS).lift
    assert_allclose((flown.lift - loads(wing)[0]) / 1e-5, expected, atol=0.01)


def test_take_off_from_still_air_at_a_steep_angle_ends_in_the_steady_stall():
    wing, run = at(30, LATEX), solver.samples([0, 1, 20, 500], [-1, -1, 0, 0])
    flown = solver.response(wing, [0, 400], airspeed_change=run, terms=TERMS)
    assert_allclose(flown.lift, [0, loads(wing)[0]], atol=2e-3)


@pytest.mark.parametrize(("peak", "exact"), [(0.05, True), (0.06, False)])
def test_response_is_exact_as_long_as_the_sum_of_its_angles_stays_within_six_degrees(peak, exact):
    gust, down = (solver.one_minus_cosine(each, reduced_length=20) for each in (0.2, peak - 0.2))
    flown = solver.response(at(3, NOMINAL), [30], gust_angle=gust, heave_angle=down, terms=4)
    assert (flown.stepping is None) == exact


def test_exact_drag_settles_to_the_steady_one():
    wing, gust = at(1, NOMINAL, planform=SWEPT, reynolds_number=1e5), solver.sharp_edged(0.05)
    flown = solver.response(wing, [0, 1e5], gust_angle=gust, terms=TERMS)
    later = replace(wing, angle_of_attack=wing.angle_of_attack + 0.05)
    assert flown.stepping is None
    assert_allclose(flown.drag, [loads(wing)[1], loads(later)[1]], rtol=1e-3)


def test_flapping_stays_linear_and_refuses_to_pass_ten_degrees():
    def thrust(wing, k):
        return solver.flapping(wing, [k], reduced_heave_amplitude=0.1).thrust

    assert thrust(at(7, NOMINAL), 0.5) == pytest.approx(thrust(NOMINAL, 0.5))
    with pytest.raises(solver.SeparationError, match=r"reaches 10\.4°"):
        thrust(at(7, NOMINAL), 0.6)
    assert thrust(at(7, NOMINAL, stall=False), 0.6) == pytest.approx(thrust(NOMINAL, 0.6))
