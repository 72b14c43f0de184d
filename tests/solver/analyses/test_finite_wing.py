"""Facts that a finite wing must hold to. tests/validation compares it with other programs."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import patagium_solver as solver
from patagium_solver import Membrane, Planform, Wing
from patagium_solver._solvers.selection import linear_model

LOADS = ("lift", "moment", "root_bending_moment")
SHORT, HELD = Planform(2), Planform(2, "fixed")
SWEPT = Planform(3, taper_ratio=0.6, sweep=0.25, twist=-0.03)
RIGID = Wing(None, planform=SHORT)
NOMINAL = Wing(Membrane(2.5, 1, damping_ratio=0), planform=SHORT)
without_chord_inertia = partial(solver.theodorsen, chord_inertia=False)


def stretching(pretension, angle, planform=HELD, *, stiffness=100, side="with_lift", **more):
    membrane = Membrane(pretension, 1, stiffness_coefficient=stiffness, poisson_ratio=0.5, **more)
    return Wing(membrane, angle_of_attack=angle, camber_side=side, planform=planform)


LATEX = stretching(0.5, 0.07, damping_ratio=0.02)


def loads(result):
    return np.array([getattr(result, name) for name in LOADS])


def test_lift_along_the_span_adds_up_to_the_loads_and_the_induced_drag():
    point = solver.operating_point(LATEX)
    angle = (np.arange(400) + 0.5) * np.pi / 800
    lift, weights = point.spanwise.lift(np.cos(angle)), np.sin(angle) * np.pi / 800
    assert lift @ weights == pytest.approx(point.lift, rel=2e-3)
    assert lift * np.cos(angle) @ weights == pytest.approx(point.root_bending_moment, rel=2e-3)
    # Glauert: C_Di = C_L² / πR × Σ m (Aₘ / A₁)².
    m = np.arange(1, 40, 2)
    sines = np.sin(np.outer(m, angle)) @ lift
    elliptic = point.lift**2 / (2 * np.pi)
    assert point.induced_drag == pytest.approx(elliptic * m @ (sines / sines[0]) ** 2, rel=2e-3)
    assert 1 < solver.static(RIGID).induced_drag_factor * 2 * np.pi < 1.01


def test_surface_is_held_at_its_edges_and_its_root_is_the_chordwise_shape():
    point = solver.operating_point(LATEX)
    surface = point.spanwise.shape([0, 0.5, 1], [0, 0.6, 1])
    assert_allclose(surface[:, [0, 2]], 0)
    assert_allclose(surface[2], 0)
    assert surface[0, 1] == pytest.approx(point.mid_deflection)
    assert_allclose(point.chordwise.shape(0.5), surface[0, 1])
    assert_allclose(point.spanwise.section(0.6).shape(0.5), surface[1, 1])


@pytest.mark.parametrize(
    "wing",
    [LATEX, stretching(0.5, 0.07, spanwise_tension_coefficient=-5), stretching(-1, 0.07, SWEPT)],
)
def test_slope_of_a_stretched_wing_is_the_tangent_of_its_polar(wing):
    low, high = (
        solver.operating_point(replace(wing, angle_of_attack=0.07 + d), terms=12)
        for d in (-1e-5, 1e-5)
    )
    slopes = solver.static(wing, terms=12)
    found = [getattr(slopes, f"{name}_slope") for name in LOADS]
    assert_allclose(found, (loads(high) - loads(low)) / 2e-5, rtol=1e-4)


@pytest.mark.parametrize("planform", [SHORT, HELD])
def test_slack_wing_buckles_either_way_and_snaps_through(planform):
    def point(angle, side="up"):
        return solver.operating_point(stretching(-1, angle, planform, side=side), terms=12)

    assert point(0).lift == pytest.approx(-point(0, "down").lift)
    fold = solver.snap_through_angle(stretching(-1, 0, planform), terms=12)
    assert point(0.97 * fold).greatest_camber > 0 > point(0.97 * fold, "with_lift").greatest_camber
    with pytest.raises(solver.ShapeError, match="snaps through"):
        point(1.03 * fold)
    with pytest.raises(solver.ShapeError, match="only one shape"):
        solver.operating_point(stretching(3, -0.01, planform, side="up"), terms=12)


def test_taut_skin_at_zero_angle_is_flat_and_pulls_with_its_pretension():
    point = solver.operating_point(stretching(3, 0, Planform(4, taper_ratio=0.5, sweep=0.3)))
    assert point.lift == point.greatest_camber == point.wrinkled_fraction == 0
    pulls = point.greatest_tension_coefficient, point.edge_force_coefficient
    assert_allclose([*pulls, 2 * point.edge_bending_moment_coefficient], 3, rtol=1e-3)


def test_stations_give_the_trapezoid_that_they_outline():
    tangent = np.tan(0.3) + (0.2 - 0.1) / 4 / 0.3
    stations = [(y, 1 + y * tangent, 0.2 - y / 3, -y / 6) for y in (0, 0.1, 0.3)]
    named = Planform(4, taper_ratio=0.5, sweep=0.3, twist=-0.05)
    assert named.mean_aerodynamic_chord == pytest.approx(2 / 3 * 1.75 / 1.5 * 0.2 / 0.15)
    one, other = (
        solver.operating_point(stretching(1, 0.1, each), terms=12)
        for each in (named, Planform.from_stations(stations))
    )
    assert_allclose(loads(one), loads(other), rtol=1e-6)


def test_elliptic_wing_has_nearly_the_least_induced_drag_and_lifting_line_slopes():
    slopes = solver.static(Wing(None, planform=Planform(30, shape="ellipse")))
    assert slopes.induced_drag_factor * 30 * np.pi == pytest.approx(1, abs=1e-3)
    assert slopes.lift_slope == pytest.approx(2 * np.pi * 30 / 32, rel=0.01)
    assert slopes.roll_damping == pytest.approx(-np.pi / 4 * 30 / 34, rel=0.02)
    assert slopes.aerodynamic_centre == pytest.approx(0.25, abs=0.005)


@pytest.mark.parametrize("airspeed", [None, solver.samples([0, 1], [0, 0])])
def test_steady_roll_gives_the_roll_damping_and_leaves_the_lift(airspeed):
    wing, rate = stretching(1, 0.07, SWEPT), 1e-4
    found = solver.response(
        wing,
        [300],
        roll_angle=solver.sharp_edged(rate).integral(),
        airspeed_change=airspeed,
        terms=8,
    )
    damping = solver.static(wing, terms=8).roll_damping
    assert found.rolling_moment[0] == pytest.approx(damping * rate * 3, rel=2e-3)
    point = solver.operating_point(wing, terms=8)
    assert found.lift[0] == pytest.approx(point.lift, rel=1e-4)
    rise = found.root_bending_moment[0] - point.root_bending_moment
    assert rise == pytest.approx(-2 * found.rolling_moment[0], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("pretension", [1.3, -2])
@pytest.mark.parametrize("planform", [Planform(16), Planform(16, "fixed", shape="ellipse")])
def test_each_half_of_a_long_wing_in_a_fast_roll_is_as_if_twisted(planform, pretension):
    """Those have the whole skin's equilibria. The air joins the halves alike at any rate."""
    wing, t = stretching(pretension, 0.05, planform, stiffness=600), np.array([0, 400, 1000])
    shares = []
    for tip in 0.001, 0.045:
        right, left = (
            solver.operating_point(replace(wing, planform=replace(planform, twist=each)), terms=24)
            for each in (tip, -tip)
        )
        rate = solver.samples(t, [0, tip / 16, tip / 16])
        rolled = solver.response(wing, t, roll_angle=rate.integral(), terms=24)
        pull = rolled.edge_bending_moment_coefficient[-1]
        assert pull == pytest.approx(right.edge_bending_moment_coefficient, rel=0.02)
        assert rolled.lift[-1] == pytest.approx((right.lift + left.lift) / 2, rel=2e-3)
        twisted = (left.root_bending_moment - right.root_bending_moment) / 4
        shares.append(rolled.rolling_moment[-1] / twisted)
    assert shares[1] == pytest.approx(shares[0], rel=5e-3)


def test_forward_swept_tips_meet_a_gust_before_the_root():
    wing, t = Wing(None, planform=Planform(6, sweep=-0.4)), np.linspace(0, 8, 9)
    step = solver.kussner(wing, t, terms=12).lift
    assert step[0] > 0.2 * step[-1]
    for airspeed in None, solver.samples([0, 1], [0, 0]):
        gust = solver.sharp_edged(0.01)
        flown = solver.response(wing, t, gust_angle=gust, airspeed_change=airspeed, terms=12)
        assert_allclose(flown.lift, 0.01 * step, rtol=2e-3)


@pytest.mark.parametrize("wing", [LATEX, stretching(-30, 0.07, SWEPT, stiffness=3000)])
def test_flight_starts_at_the_operating_point_passes_the_skins_equilibrium_and_returns(wing):
    gust = solver.one_minus_cosine(0.03, reduced_length=4000)
    flown = solver.response(wing, [0, 2000, 6000], gust_angle=gust, terms=12)
    steady = [
        solver.operating_point(replace(wing, angle_of_attack=angle), terms=12)
        for angle in (0.07, 0.1, 0.07)
    ]
    for name in (
        *LOADS,
        "tension_coefficient",
        "edge_force_coefficient",
        "edge_bending_moment_coefficient",
    ):
        found, expected = getattr(flown, name), np.array([getattr(each, name) for each in steady])
        assert found[0] == pytest.approx(expected[0], rel=1e-6)
        assert found[1] == pytest.approx(expected[1], rel=0.01 if name not in LOADS else 3e-3)
        assert found[2] == pytest.approx(expected[2], rel=1e-4)


@pytest.mark.parametrize("wing", [RIGID, Wing(Membrane(2, 1, damping_ratio=0.02), planform=HELD)])
def test_sampled_sinusoids_settle_to_the_frequency_response(wing):
    wing, k, t = replace(wing, stall=False), 0.6, np.linspace(0, 400, 4001)
    wave = solver.samples(t, np.sin(k * t), interpolation="spline")
    expected = {
        "gust_angle": solver.sears(wing, k),
        "heave_angle": solver.theodorsen(wing, k, chord_inertia=True),
        "pitch_angle": solver.theodorsen(wing, k, chord_inertia=True, motion="pitch"),
    }
    late, steady = t[-200:-100], loads(solver.operating_point(wing))[:, None]
    for name, harmonic in expected.items():
        found = loads(solver.response(wing, late, **{name: wave})) - steady
        assert_allclose(found, (loads(harmonic) * np.exp(1j * k * late)).imag, atol=5e-3)


@pytest.mark.parametrize(("aspect_ratio", "terms"), [(1, 4), (1, 60), (4, 24), (30, 24)])
def test_rigid_wings_poles_give_the_frequency_response_of_its_air(aspect_ratio, terms):
    wing, k = Wing(None, planform=Planform(aspect_ratio)), np.geomspace(1e-4, 1e6, 50)
    air = linear_model(wing, terms).system.named.air
    of_normalwash, of_gust = map(np.array, zip(*map(air.transfer, 1j * k), strict=True))
    for function, direct in (
        (solver.theodorsen, of_normalwash @ air.chord_normalwash[:, 0]),
        (solver.sears, of_gust),
    ):
        found = function(wing, k, terms=terms)
        error = np.abs([found.lift, found.moment, found.root_bending_moment] - direct.T).max(axis=0)
        assert (error < 1e-8 * np.maximum(np.abs(direct).max(axis=1), 1)).all()


@pytest.mark.parametrize("aspect_ratio", [1, 2.25, 4, 9, 30])
def test_rigid_wings_loads_hold_when_refined(aspect_ratio):
    k, wing = [0, 0.01, 0.1, 0.5, 1], Wing(None, planform=Planform(aspect_ratio))
    for function in solver.theodorsen, solver.sears:
        coarse, fine = (function(wing, k, terms=n, chordwise=True) for n in (24, 60))
        along = [each.spanwise.lift([0, 0.3, 0.6, 0.8]) for each in (coarse, fine)]
        assert_allclose(*along, rtol=2e-3)
        assert (np.abs(loads(coarse) - loads(fine)) < 2e-3 * np.abs(fine.lift)).all()


def test_step_responses_start_as_they_must_and_end_at_one():
    t = [0, 1e6]
    assert_allclose(solver.kussner(NOMINAL, t).function, [0, 1], atol=1e-9)
    plain, kicked, heavy = (
        solver.wagner(
            NOMINAL, t, apparent_mass_impulse=impulse, chord_inertia=inertia, chordwise=True
        )
        for impulse, inertia in ((False, True), (True, False), (True, True))
    )
    # Without the impulse the membrane starts at rest, with the rigid wing's circulation.
    assert plain.circulatory_lift[0] == pytest.approx(0, abs=1e-8)
    assert heavy.circulatory_lift[0] < kicked.circulatory_lift[0] < -0.1
    assert_allclose([each.function[1] for each in (plain, kicked, heavy)], 1)
    assert_allclose(heavy.spanwise.shape(0.5, [0, 0.5])[0], 0, atol=1e-9)


@pytest.mark.parametrize("membrane", [None, Membrane(4, 0.5, damping_ratio=0.02)])
def test_long_wings_tend_to_the_section(membrane):
    """The tips' share falls as 1/R, once the wake's waves are short beside the span."""
    for function, grid in (
        (lambda wing, k: without_chord_inertia(wing, k, motion="pitch", terms=24), [0.5, 1]),
        (lambda wing, k: solver.sears(wing, k, gust_reference="mid_chord", terms=24), [0.5, 1]),
        (lambda wing, t: solver.kussner(wing, t, terms=24), [0.5, 2, 4]),
    ):
        long, longer = (function(Wing(membrane, planform=Planform(r)), grid) for r in (15, 30))
        section = function(membrane, grid)
        assert_allclose(2 * longer.lift - long.lift, section.lift, rtol=3e-3)
        assert np.abs(longer.lift / section.lift - 1).min() > 5e-3


@pytest.mark.parametrize("wing", [NOMINAL, LATEX])
def test_loads_hold_when_refined_up_to_the_resolved_frequency(wing):
    k = np.linspace(0, solver.resolved_frequency(wing), 500)
    coarse, fine = (solver.theodorsen(wing, k, terms=terms).lift for terms in (24, 48))
    assert k[-1] > 0.5
    assert solver.resolved_frequency(wing, terms=48) > 1
    assert np.abs(coarse - fine).max() < 0.01 * np.abs(fine).max()


def test_light_wings_have_no_root_that_grows():
    sail = stretching(-1e4, 0.05, Planform(1, "fixed"), stiffness=1e6)
    for wing in (NOMINAL, Wing(Membrane(2, 0), planform=HELD), sail):
        found = solver.stability(wing)
        assert found.stable
        assert_allclose(found.spanwise_modes.greatest_deflection()[0], 1)
        assert_allclose(found.modes.greatest_deflection()[0][:2], 1, rtol=1e-3)
        assert_allclose(found.spanwise_modes.shape(0.3, 0)[found.antisymmetric], 0, atol=1e-9)
    assert solver.stability(Wing(Membrane(1.1, 1), planform=SHORT)).diverges


def test_flutter_begins_where_a_root_starts_to_grow():
    wing = Wing(Membrane(2, 1, damping_ratio=0), planform=SHORT)
    onset = solver.critical_mass_ratio(wing, terms=18)
    for share in (0.999, 1.001):
        heavy = replace(wing, membrane=Membrane(2, share * onset, damping_ratio=0))
        assert solver.is_stable(heavy, terms=18) == (share < 1)
    assert onset > 5 * solver.flutter_mass_ratio(2, terms=12)


def test_turbulence_and_state_space_carry_the_root_bending_moment():
    k = np.geomspace(1e-4, 100, 3000)
    field = solver.Turbulence(spectrum="dryden", reduced_intensity=0.05, reduced_length_scale=20)
    found = solver.turbulence_response(LATEX, k, field)
    spectrum = np.abs(solver.sears(LATEX, k).root_bending_moment) ** 2 * field.density(k)
    assert found.root_bending_moment_rms**2 == pytest.approx(np.trapezoid(spectrum, k), rel=2e-3)

    model = solver.state_space(LATEX, max_reduced_frequency=1)
    row = model.outputs.index("root_bending_moment")
    gain = model.d + model.c @ np.linalg.solve(0.5j * np.eye(len(model.a)) - model.a, model.b)
    assert_allclose(gain[row, 0], solver.sears(LATEX, 0.5).root_bending_moment, rtol=0.02)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Planform(0.99), "aspect_ratio must be from 1 to 30"),
        (lambda: Planform(float("nan")), "aspect_ratio must be from 1 to 30"),
        (lambda: Planform(4, "pinned"), "tips must be one of"),
        (lambda: Wing(Membrane(3, 1, spanwise_tension_coefficient=1)), "fixed tips"),
        (lambda: Wing(Membrane(3, 1, stiffness_coefficient=9), planform=HELD), "poisson_ratio"),
        (
            lambda: Planform.from_stations([(0, 0, 1), (2, 0, 1), (1, 0, 1)]),
            r"stations\[2\].distance",
        ),
        (lambda: Planform.from_stations([(0, 0, 1), (2, 0, 0)]), r"stations\[1\].chord"),
        (lambda: solver.response(None, [1], roll_angle=solver.sharp_edged(1)), "cannot roll"),
        (lambda: solver.static(Wing(Membrane(0.5, 1), planform=HELD)), "divergence limit"),
        (lambda: solver.flapping(NOMINAL, 0.5, pitch_amplitude=0.1), "flapping has no form"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("planform", [SHORT, HELD])
def test_steps_at_twice_the_airspeed_give_the_exact_response_of_that_speed(planform):
    """In the faster wing's units, times double, a gust's angle halves and loads are a quarter."""
    t, gust = np.linspace(0, 6, 25), 0.1 * np.sin(np.linspace(0, np.pi, 25)) ** 2
    slow = Wing(Membrane(10, 1), angle_of_attack=0.05, planform=planform)
    stepped = solver.response(
        slow,
        t,
        gust_angle=solver.samples(t, gust),
        airspeed_change=solver.samples([0, 6], [1, 1]),
        initial="steady",
        terms=12,
    )
    exact = solver.response(
        slow.at_airspeed_ratio(2), 2 * t, gust_angle=solver.samples(2 * t, gust / 2), terms=12
    )
    assert_allclose(loads(stepped) / 4, loads(exact), atol=1e-3 * exact.lift.max())
