"""A row of steps' polynomials, read at any rising times."""

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval

from patagium_solver._numerics.radau import Polynomials, radau

EDGES = np.array([1, 2, 2.5, 4, 7])


@pytest.mark.parametrize(
    "t",
    [np.linspace(1, 7, 49), np.linspace(4.1, 5, 30), EDGES, np.array([2.2])],
    ids=["spread", "in one step", "at the edges", "alone"],
)
def test_each_time_is_read_from_its_own_step(t):
    series = np.random.default_rng(0).normal(size=(3, 6, 4))
    steps = [sum(time >= EDGES[1:-1]) for time in t]
    expected = [
        chebval(np.interp(time, EDGES[step : step + 2], [-1, 1]), series[..., step].T)
        for time, step in zip(t, steps, strict=True)
    ]
    assert Polynomials(EDGES[:-1], EDGES[1:], series)(t) == pytest.approx(np.array(expected).T)


@pytest.mark.parametrize("edges", [EDGES[:4], np.array([1, 2, 3, 6.5])], ids=["same", "others"])
def test_stages_of_another_row_of_steps_are_read_at_their_times(edges):
    # Every step holds t², whose Chebyshev series follows from t = middle + half × x.
    middle, half = (EDGES[1:] + EDGES[:-1]) / 2, np.diff(EDGES) / 2
    series = np.array([[middle**2 + half**2 / 2, 2 * middle * half, half**2 / 2]])
    t = edges[:-1] + np.outer(radau(4).points[1:], np.diff(edges))
    found = Polynomials(EDGES[:-1], EDGES[1:], series).over(edges, radau(4))
    assert found == pytest.approx(t[None] ** 2)
