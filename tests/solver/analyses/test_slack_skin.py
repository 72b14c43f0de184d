"""Skins with so little tension that parts of them can turn over."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import patagium_solver as solver
from patagium_solver import Aircraft, Membrane, Planform, Wing
from patagium_solver._solvers import skin_model

SWEPT_FILM = Wing(
    Membrane(-85, 0.07, stiffness_coefficient=10900, poisson_ratio=0.38),
    angle_of_attack=0.052,
    planform=Planform(2.5, root="fixed", taper_ratio=0.4, sweep=0.54, twist=-0.045),
)
SHORT_CLOTH = Wing(
    Membrane(0.5, 0.05, stiffness_coefficient=175, poisson_ratio=0.3),
    angle_of_attack=0.09,
    planform=Planform(1.1, "fixed", taper_ratio=0.6, sweep=0.2, twist=-0.04),
)


def test_skin_that_can_hold_one_bulge_is_given_that_and_no_pockets():
    for terms in 24, 48:
        point = solver.operating_point(SWEPT_FILM, terms=terms)
        cambers = point.spanwise.shape(np.linspace(0.2, 0.8, 7), np.linspace(0.3, 0.8, 6))
        assert cambers.min() > 0
        assert point.lift > 3 * solver.operating_point(SWEPT_FILM.rigid()).lift
        assert point.added_tension_coefficient is None


@pytest.mark.slow
def test_weight_that_falls_in_a_jump_of_the_lift_is_refused_for_the_snap():
    angles = np.linspace(0.02, 0.04, 21)
    lifts = np.array(
        [
            solver.operating_point(replace(SWEPT_FILM, angle_of_attack=a), terms=24).lift
            for a in angles
        ]
    )
    jump = np.diff(lifts).argmax()
    assert np.diff(lifts)[jump] > 3 * np.median(np.diff(lifts))
    aircraft = Aircraft(mass_ratio=7, weight_coefficient=lifts[jump : jump + 2].mean())
    with pytest.raises(solver.AircraftError, match="verge of snapping through"):
        solver.trim(SWEPT_FILM, aircraft, terms=24)


@pytest.mark.parametrize(("faster", "steeper"), [(0.3, -0.05), (-0.3, 0.05)])
def test_slow_flight_away_from_the_operating_point_ends_at_the_skins_equilibrium(faster, steeper):
    t = np.linspace(0, 60, 31)
    pitch, airspeed = (
        solver.samples(t, size * np.sin(np.pi * t / 120) ** 2, interpolation="spline")
        for size in (steeper, faster)
    )
    wing = replace(SHORT_CLOTH.damped(0.3), stall=False)
    flown = solver.response(wing, [400], pitch_angle=pitch, airspeed_change=airspeed, terms=24)
    there = replace(wing.at_airspeed_ratio(1 + faster), angle_of_attack=0.09 + steeper)
    point = solver.operating_point(there, terms=24)
    found = np.array([flown.lift[0], flown.moment[0]]) / (1 + faster) ** 2
    assert_allclose(found, [point.lift, point.moment], rtol=0, atol=2e-3 * point.lift)


@pytest.mark.parametrize("pretension", [4, -2])
def test_flight_may_turn_the_load_over_as_far_as_the_stall(pretension):
    membrane = Membrane(pretension, 1, stiffness_coefficient=100)
    wing = Wing(membrane, angle_of_attack=0.05, planform=Planform(2))
    gust = solver.one_minus_cosine(-0.3, reduced_length=40)
    assert solver.response(wing, [20], gust_angle=gust, terms=8).lift[0] < 0


def test_shape_that_only_one_size_has_is_refused(monkeypatch):
    def equilibrium(wing, side, terms, angle, solve=skin_model._equilibrium):
        if terms != 24:
            raise solver.ShapeError("No stable shape was found.")
        return solve(wing, side, terms, angle)

    monkeypatch.setattr(skin_model, "_equilibrium", equilibrium)
    with pytest.raises(solver.AccuracyError, match="none with half or twice"):
        solver.operating_point(replace(SHORT_CLOTH, angle_of_attack=0.0777))
