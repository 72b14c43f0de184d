"""A frame that bends, against beam theory, a lifting line, and the skin's own equilibria."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

import patagium_solver as solver
from patagium_solver import Batten, Frame, Membrane, Planform, Rod, Station, Wing
from patagium_solver._solvers.selection import linear_model
from patagium_solver._structure.framing import rod_loads
from patagium_solver._system.assembly import assemble, discretised

LATEX = Membrane(3, 1, stiffness_coefficient=55, poisson_ratio=0.5)
TAUT = Membrane(300, 0, stiffness_coefficient=3e4)
LONG = 30
BATTEN = Rod(axial_stiffness=2e5, bending_stiffness=2, in_plane_bending_stiffness=2)
HEM = Rod(axial_stiffness=500, tension=10)
BATTENED = Wing(
    LATEX,
    angle_of_attack=0.08,
    planform=Planform(3, "fixed", root="fixed", taper_ratio=0.6),
    frame=Frame(trailing_edge=HEM, battens=(Batten(0.5, BATTEN),)),
    stall=False,
)


def beam(bending, torsion=0.0, mass=0.0):
    """One that does not give way in the wing's plane."""
    stiff = {"axial_stiffness": 1e9, "in_plane_bending_stiffness": 1e10}
    return Rod(
        bending_stiffness=bending, torsional_stiffness=torsion, mass_per_length=mass, **stiff
    )


def test_very_stiff_frame_gives_the_rigid_ones_results():
    rod, planform = beam(1e7, 1e7, mass=1), Planform(3, "fixed", taper_ratio=0.6, sweep=0.3)
    rigid = Wing(LATEX, angle_of_attack=0.08, planform=planform)
    stiff = replace(rigid, frame=Frame(leading_edge=rod, trailing_edge=rod, tip=rod))
    for ask in (
        lambda wing: solver.operating_point(wing, terms=12).lift,
        lambda wing: solver.operating_point(wing, terms=12).edge_force_coefficient,
        lambda wing: solver.sears(wing, [0.3, 1], terms=12).lift,
        lambda wing: solver.theodorsen(wing, [0.3, 1], terms=12).lift,
        lambda wing: solver.stability(wing, terms=12).roots[:2],
        lambda wing: solver.divergence_airspeed_ratio(wing, terms=12),
    ):
        assert ask(stiff) == pytest.approx(ask(rigid), rel=2e-3)


def test_two_spars_have_a_cantilevers_deflection_moment_and_frequency():
    length, bending, mass = 8, 2e4, 3
    spar = beam(bending, mass=mass)
    frame = Frame(leading_edge=spar, trailing_edge=spar)
    wing = Wing(TAUT, angle_of_attack=0.05, planform=Planform(length), frame=frame)
    point, y = solver.operating_point(wing, terms=24), np.linspace(0, length, 2001)
    load = point.spanwise.lift(y / length)
    tip = np.trapezoid(load * y**2 * (3 * length - y) / (6 * 2 * bending), y)
    assert point.tip_deflection == pytest.approx(tip, rel=0.01)
    # The skin's pull in the plane is far the greater load.
    pull = point.tension_coefficient * length**2 / 2
    assert point.rods["leading_edge"].bending_moment == pytest.approx(pull, rel=0.01)
    model, flat = linear_model(wing, 24), replace(spar, in_plane_bending_stiffness=0)
    across = Frame(leading_edge=flat, trailing_edge=flat)
    rods = rod_loads(model.discretisation.skins[0], across, model._skin).values()
    moments = sum(each.bending_moment for each in rods)
    assert moments == pytest.approx(np.trapezoid(load * y, y), rel=0.01)

    # A unit of mass per length is twice that of force, times (semichord / U)².
    structure = assemble(wing, discretised(wing, 12)).structure
    compliances, modes = linalg.eigh(structure.mass, structure.secant_stiffness(np.array([300.0])))
    first = 1.87510**2 * np.sqrt(bending / (2 * mass * length**4))
    assert compliances[-1] ** -0.5 == pytest.approx(first, rel=1e-3)
    # The first mode carries 61.3% of a cantilever's mass. The whole is over the half wing's area.
    carried = (modes[:, -1] @ structure.chord_inertia[:, 0]) ** 2 / compliances[-1]
    assert carried == pytest.approx(0.6131 * mass, rel=2e-3)


@pytest.mark.parametrize("seed", range(4))
def test_curved_or_cranked_spar_deflects_as_castigliano_says(seed):
    random = np.random.default_rng(seed)
    kink, inner, outer, torsion = random.uniform([1, -0.5, 0.8, 0.1], [3, 0.3, 2, 2])
    cranked = [Station(0, 0, 2), Station(kink, inner, 2), Station(4, outer, 1)]
    planform = (
        Planform(3, "fixed", shape="ellipse") if seed == 0 else Planform.from_stations(cranked)
    )
    frame = Frame(leading_edge=beam(1, torsion), trailing_edge=beam(1))
    skin = discretised(Wing(LATEX, planform=planform, frame=frame), 24).skins[0]
    stiffness = skin.bending_stiffness([frame.leading_edge, beam(1e-14)], skin.basis)
    mesh = skin.mesh
    tip = np.kron(mesh.span.at(np.ones(1)), mesh.chord.at(np.zeros(1)))[0] @ skin.basis
    found = tip @ np.linalg.lstsq(stiffness, tip, rcond=1e-11)[0] / (4 * planform.aspect_ratio)

    fraction = np.sin(np.linspace(0, np.pi / 2, 20001))
    edge = planform.outline(fraction).leading_edge + 1j * planform.aspect_ratio * fraction
    steps = np.diff(edge)
    arms = (edge[-1] - edge[:-1] - steps / 2) * np.abs(steps) / steps
    assert found == pytest.approx((arms.real**2 + arms.imag**2 / torsion) @ np.abs(steps), rel=2e-3)


def ladder(spar, rear, sweep=0.0):
    """Stiff ribs and a stiff skin, on a long wing. The rear rod hardly adds to the spar."""
    battens = tuple(Batten(place, beam(1e6)) for place in np.linspace(0.12, 0.97, 8))
    frame = Frame(leading_edge=spar, trailing_edge=beam(rear), battens=battens)
    skin = replace(TAUT, tension_coefficient=100)
    return Wing(skin, angle_of_attack=0.01, planform=Planform(LONG, sweep=sweep), frame=frame)


def lifting_line(count=60):
    """Stations, their widths, and the angle that each one's lift induces at the others."""
    angles, n = (np.arange(count) + 0.5) * np.pi / 2 / count, np.arange(1, 2 * count, 2)
    sines = np.sin(np.outer(angles, n))
    induced = sines * n / np.sin(angles)[:, None] @ np.linalg.inv(sines) / (4 * LONG)
    return LONG * np.cos(angles), LONG * np.sin(angles) * np.pi / 2 / count, induced


@pytest.mark.slow
def test_spar_that_twists_sheds_the_load_that_a_lifting_line_does():
    """The lift acts a quarter chord behind the spar, so it twists the nose down."""
    torsion, (y, widths, induced) = 3e4, lifting_line()
    twists = -0.5 * np.minimum.outer(y, y) * widths / torsion
    lift = np.linalg.solve(np.eye(len(y)) / (2 * np.pi) + induced - twists, 0.01 + 0 * y)
    point = solver.operating_point(ladder(beam(1e9, torsion), 3000), terms=12)
    assert point.lift == pytest.approx(lift @ widths / LONG, rel=0.02)
    assert point.tip_twist == pytest.approx((twists @ lift)[0], rel=0.05)


@pytest.mark.slow
def test_spar_that_twists_diverges_where_the_classical_formula_says():
    """In strips, q c e a L² / GJ = π² / 4. A stiff rear rod is the axis, ¾ c behind the lift."""
    torsion, arm, (y, widths, induced) = 3e4, 1.5, lifting_line()
    twists = arm * np.minimum.outer(y, y) * widths / torsion
    in_strips, whole = (
        1
        / np.linalg.eigvals(np.linalg.solve(np.eye(len(y)) / (2 * np.pi) + each, twists)).real.max()
        for each in (0, induced)
    )
    assert in_strips == pytest.approx(
        np.pi**2 / 4 * torsion / (arm * 2 * np.pi * LONG**2), rel=2e-3
    )
    ratio = solver.divergence_airspeed_ratio(ladder(beam(3000, torsion), 1e9), terms=12)
    assert ratio == pytest.approx(np.sqrt(whole), rel=0.02)


@pytest.mark.slow
def test_spar_that_sweeps_forward_diverges_where_the_classical_theory_says():
    """In strips, q c a L³ sin Λ cos Λ / EI = 6.33. The lifting line adds the tips' relief."""
    sweep, bending, (y, widths, induced) = 0.1, 2e4, lifting_line()
    inner, slope = np.minimum.outer(y, y), 2 * np.pi * np.cos(sweep)
    angles = inner * (2 * y - inner) / 2 * widths * np.tan(sweep) / np.cos(sweep) / bending
    in_strips, whole = (
        1 / np.linalg.eigvals(np.linalg.solve(np.eye(len(y)) / slope + each, angles)).real.max()
        for each in (0, induced)
    )
    cubed = (LONG / np.cos(sweep)) ** 3
    classical = 6.33 * bending / (slope * cubed * np.sin(sweep) * np.cos(sweep))
    assert in_strips == pytest.approx(classical, rel=2e-3)
    ratio = solver.divergence_airspeed_ratio(
        ladder(beam(bending - 300, 1e9), 300, -sweep), terms=12
    )
    assert ratio == pytest.approx(np.sqrt(whole), rel=0.02)


def test_slow_change_ends_at_the_skins_own_equilibrium():
    t, start = [0, 60, 120], solver.operating_point(BATTENED, terms=12)
    flown = solver.response(
        BATTENED,
        t,
        pitch_angle=solver.samples(t, [0, 0.1, 0.1]),
        airspeed_change=solver.samples(t, [0, 0.2, 0.2]),
        terms=12,
    )
    end = replace(BATTENED.at_airspeed_ratio(1.2), angle_of_attack=0.18)
    end = solver.operating_point(end, terms=12)
    for name, scale in ("lift", 1.44), ("edge_force_coefficient", 1.44), ("mid_deflection", 1):
        assert getattr(flown, name)[-1] == pytest.approx(scale * getattr(end, name), rel=0.01)
    for name in ("edge_force_coefficient", "edge_bending_moment_coefficient", "mid_deflection"):
        assert getattr(flown, name)[0] == pytest.approx(getattr(start, name), rel=1e-4)
    assert flown.band_error < 0.01


def test_damping_takes_energy_from_every_motion_though_the_batten_is_compressed():
    assert solver.operating_point(BATTENED, terms=12).rods["battens.0"].force < 0
    damping = linear_model(BATTENED, 12, rolls=True).system.structure.total_damping
    assert np.linalg.eigvalsh(damping)[0] > 0


@pytest.mark.slow
def test_flight_that_the_tensions_cannot_follow_is_refused():
    film = replace(LATEX, stiffness_coefficient=3000)
    frame = replace(
        BATTENED.frame,
        leading_edge=replace(beam(300, 80), in_plane_bending_stiffness=1500),
        tip=replace(BATTEN, in_plane_bending_stiffness=250),
    )
    wing = replace(BATTENED, membrane=film, frame=frame)
    with pytest.raises(solver.AccuracyError, match="model of large motions"):
        solver.response(wing, [0, 50], pitch_angle=solver.samples([0, 50], [0, -0.2]), terms=12)


@pytest.mark.parametrize("field", ["bending_stiffness", "in_plane_bending_stiffness"])
def test_rod_that_buckles_is_named(field):
    weak = replace(beam(1e3), **{field: 0.1})
    frame = Frame(leading_edge=weak, trailing_edge=replace(HEM, tension=100), tip=beam(1e3))
    with pytest.raises(solver.FrameError, match=f"frame.leading_edge buckles.* {field}"):
        solver.operating_point(replace(BATTENED, frame=frame), terms=12)


@pytest.mark.slow
def test_slack_skin_on_spars_snaps_through_to_its_other_equilibrium():
    front, back, batten = (
        replace(beam(each, 0.8 * each), axial_stiffness=5e5, in_plane_bending_stiffness=each)
        for each in (300, 70, 18)
    )
    spars = Frame(leading_edge=front, trailing_edge=back, battens=(Batten(0.5, batten),))
    latex = replace(LATEX, tension_coefficient=-0.15)
    wing = Wing(latex, angle_of_attack=0.06, planform=Planform(3), frame=spars, stall=False)
    t = np.linspace(0, 40, 21)
    pitch = solver.samples(t, -0.3 * np.sin(np.pi * t / 80) ** 2, interpolation="spline")
    lift = solver.response(wing, [200], pitch_angle=pitch, terms=24).lift[0]
    steady = solver.operating_point(replace(wing, angle_of_attack=-0.24), terms=24)
    assert lift == pytest.approx(steady.lift, rel=0.01)


def test_roots_of_a_very_stiff_frame_leave_the_slow_ones_their_digits():
    rod, rigid = beam(1e11, 1e11, mass=0.01), replace(BATTENED, frame=None)
    stiff = replace(rigid, frame=Frame(leading_edge=rod, trailing_edge=rod, tip=rod))
    found, expected = (solver.sears(each, [0.3, 1], terms=12).lift for each in (stiff, rigid))
    assert found == pytest.approx(expected, rel=2e-3)


def test_cord_that_goes_slack_is_named():
    frame = Frame(trailing_edge=Rod(axial_stiffness=1e5), tip=replace(BATTEN, bending_stiffness=50))
    with pytest.raises(solver.FrameError, match=r"frame\.trailing_edge is a cord"):
        solver.operating_point(replace(BATTENED, frame=frame), terms=12)


def test_bare_trailing_edge_has_steady_loads_only():
    bare = replace(BATTENED, frame=replace(BATTENED.frame, trailing_edge="free"))
    assert (
        0 < solver.static(bare, terms=12).lift_slope < solver.static(BATTENED, terms=12).lift_slope
    )
    with pytest.raises(solver.FlutterError, match="steady loads only"):
        solver.sears(bare, [0.5], terms=12)


def test_tube_has_the_handbooks_section():
    tube = solver.round_rod(diameter=0.01, wall=0.001, youngs_modulus=1e11, density=1500)
    assert tube["axial_stiffness"] == pytest.approx(1e11 * 28.274e-6, rel=1e-4)
    assert tube["bending_stiffness"] == pytest.approx(1e11 * 289.81e-12, rel=1e-4)
    assert tube["torsional_stiffness"] == pytest.approx(1e11 / 2.6 * 579.62e-12, rel=1e-4)
    assert tube["mass_per_length"] == pytest.approx(1500 * 28.274e-6, rel=1e-4)
