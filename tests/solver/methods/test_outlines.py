"""Passes on fewer shapes must give the whole wing's response, or give way to the whole wing."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patagium_solver import (
    Membrane,
    Wing,
    one_minus_cosine,
    operating_point,
    response,
    samples,
    sharp_edged,
    sinusoid,
)
from patagium_solver._methods.stepping.march import March
from tests.solver.flights import LOADS, misfit, rows, wing
from tests.solver.strategies import log_uniform, seeded

T = np.linspace(0, 80, 641)
TERMS = 24
TAUT = Membrane(3, 1, damping_ratio=0.03)


def flown(*arguments, **inputs):
    """The response, and the shapes of each pass: negative if it was given up."""
    passes, run = [], March.run

    def counted(march, *given):
        finished = run(march, *given)
        passes.append(march._wing.shape.stop * (1 if finished else -1))
        return finished

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(March, "run", counted)
        return response(*arguments, terms=TERMS, **inputs), passes


def against_the_exact(membrane, t=T, **inputs):
    """A steady airspeed has a linear wing stepped, which its poles also solve with no step."""
    result, passes = flown(membrane, t, airspeed_change=sharp_edged(0), **inputs)
    exact = response(membrane, t, terms=TERMS, **inputs)
    return misfit(rows(result, LOADS), rows(exact, LOADS)), result.stepping.error, passes


@pytest.mark.parametrize("angle", [0, 0.1])
@pytest.mark.parametrize("name", ["gust_angle", "heave_angle", "pitch_angle"])
def test_linear_wing_gives_its_exact_response(name, angle):
    inputs = {name: one_minus_cosine(0.05, reduced_length=40)}
    found, stated, passes = against_the_exact(Wing(TAUT, angle_of_attack=angle), **inputs)
    assert passes[0] < passes[1] < TERMS / 2
    assert found <= stated <= 1e-3


@seeded(8)
@given(st.floats(0, 4), log_uniform(20, 200), log_uniform(0.05, 0.4), st.floats(0.8, 1.2))
def test_stretching_wing_agrees_with_the_whole_within_the_stated_error(pretension, stiffness, k, u):
    inputs = {
        "gust_angle": sinusoid(0.04, reduced_frequency=k),
        "airspeed_change": samples([0], [u - 1]),
    }
    result, passes = flown(wing(pretension, stiffness, 0.08), T, **inputs)
    fine, whole = flown(wing(pretension, stiffness, 0.08), T, tolerance=3e-5, **inputs)
    assert 0 < passes[0] < TERMS == min(whole)
    assert misfit(rows(result), rows(fine)) <= result.stepping.error + fine.stepping.error < 1.1e-3
    for name in ("greatest_strain", "greatest_camber"):
        assert getattr(result.stepping, name) == pytest.approx(getattr(fine.stepping, name), 2e-3)


def test_operating_point_is_held_to_the_least_change_that_is_followed():
    result, passes = flown(wing(), T, gust_angle=sinusoid(1e-12, reduced_frequency=0.2))
    point = operating_point(wing(), terms=TERMS)
    assert max(passes) < TERMS
    for name in (*LOADS, "tension_coefficient"):
        assert getattr(result, name) == pytest.approx(getattr(point, name), rel=1e-7)


def test_resonance_that_an_outline_lacks_is_flown_by_the_whole_wing():
    found, stated, passes = against_the_exact(
        Membrane(3, 1), T / 2, gust_angle=sinusoid(0.01, reduced_frequency=10.9)
    )
    assert passes[0] < 0
    assert set(passes[1:]) == {TERMS}
    assert found <= stated <= 1e-3


def test_heavy_membrane_keeps_the_slow_modes_that_long_steps_follow():
    gust = sinusoid(0.01, reduced_frequency=0.3)
    found, stated, passes = against_the_exact(Membrane(3, 20, damping_ratio=0.03), gust_angle=gust)
    assert set(passes) == {TERMS}
    assert found <= stated <= 1e-3


def test_load_just_after_a_jump_in_pitch_rate_has_every_shape():
    pitch = sinusoid(0.05, reduced_frequency=0.1)
    found, stated, passes = against_the_exact(TAUT, pitch_angle=pitch, tolerance=0.05)
    assert set(passes) == {TERMS}
    assert found <= stated <= 0.05


def test_progress_does_not_fall_when_a_pass_starts_again():
    seen = []
    gust = one_minus_cosine(-0.25, reduced_length=2000)  # It slackens the membrane, late.
    _, passes = flown(wing(-3, 200, 0.1), 15 * T, gust_angle=gust, progress=seen.append)
    assert min(passes) < 0
    assert seen == sorted(seen)
