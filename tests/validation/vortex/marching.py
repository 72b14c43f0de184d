"""The lattice marched in time: one vortex is shed at each step, and drifts with the stream.

The string's momentum includes the impulse of the air, p = 4μẏ − 2φ, so that ṗ = 2 C_T y_xx + 2γ
stays finite through a jump in the input. The trapezoid rule advances y and p. Steps fall at
t = (m + ½) × the panel width, so that a jump at t = 0 lies midway between two of them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from tests.validation.vortex.lattice import circle_strips, lattice


def still(time):
    return np.zeros_like(time)


def step(time):
    return (time > 0) * 1.0


@dataclass(frozen=True)
class History:
    """Each is a function of time."""

    lift: CubicSpline
    moment: CubicSpline
    non_circulatory_lift: CubicSpline
    """What the deformation adds through its apparent mass."""
    shape: CubicSpline


def march(
    panels,
    tension,
    mass,
    until,
    *,
    gust=still,
    heave=still,
    pitch=still,
    axis=0.25,
    chord_inertia=False,
    impulse=True,
    places=(0.5,),
):
    """The response from rest to angles given as functions of time. No tension is a rigid plate.

    `impulse=False` takes away the blow 4√(1 − x²) δ(t) that a unit step in `heave` deals.
    """
    grid = lattice(panels)
    h = grid.width
    times = (np.arange(int(until / h) + 4) + 0.5) * h

    pitch_rate = (pitch(times + h / 2) - pitch(times - h / 2)) / h

    def sinking(x):
        return heave(times)[:, None] + np.outer(pitch_rate, x - (2 * axis - 1))

    # Averaging over a step lets a sharp gust front cross the panels evenly.
    arrival = times[:, None] - (grid.controls + 1)
    gusts = np.mean([gust(arrival + h * part / 8) for part in (-3, -1, 1, 3)], axis=0)
    outer_wash = gusts + pitch(times)[:, None] + sinking(grid.controls)

    outer_momentum = chord_inertia * 4 * mass * grid.lengths * sinking(grid.nodes)
    if not impulse:
        outer_momentum -= 2 * circle_strips(np.r_[-1, grid.controls[:-1], 1])

    deflection, speed, vortices = _advance(grid, tension, mass, outer_wash, outer_momentum)
    own_wash = -deflection @ grid.slope.T - speed @ grid.height.T

    def rate(values):
        return (values[2:] - values[:-2]) / (2 * h)

    inner = times[1:-1]
    loads = 2 * (vortices[1:-1] @ grid.totals.T + rate(vortices @ (grid.totals @ grid.impulse).T))
    return History(
        lift=CubicSpline(inner, loads[:, 0]),
        moment=CubicSpline(inner, loads[:, 1]),
        non_circulatory_lift=CubicSpline(inner, rate(own_wash @ grid.apparent_mass)),
        shape=CubicSpline(times, deflection @ grid.along_chord(np.eye(panels), places).T),
    )


def _advance(grid, tension, mass, outer_wash, outer_momentum):
    """The deflection, its rate and the bound vortices at every step."""
    steps, panels = outer_wash.shape
    h = grid.width
    distance = np.arange(panels)[::-1] + 0.5
    upwash = 1 / (2 * np.pi * h * (np.arange(steps)[:, None] + distance))

    # The newest wake vortex cancels the change in the bound ones, so it is solved with them.
    newest = grid.circulation @ upwash[0]
    induce = grid.circulation - np.outer(newest, grid.circulation.sum(axis=0)) / (1 + newest.sum())
    vortices_by_speed = induce @ (grid.height + grid.slope * h / 2)
    push = 2 * grid.impulse + h * np.eye(panels)
    pull = 2 * (tension or 0) * grid.bending
    inertia = np.diag(4 * mass * grid.lengths) + push @ vortices_by_speed - pull * h**2 / 4
    mobility = np.zeros_like(inertia) if tension is None else np.linalg.inv(inertia)

    deflection, speed, vortices = np.zeros((3, steps, panels))
    y, v, momentum, force = np.zeros((4, panels))
    wake, bound = np.zeros(steps), 0.0
    for m in range(steps):
        wake[steps - 1 - m] = bound
        y, momentum = y + v * h / 2, momentum + force * h / 2
        wash = outer_wash[m] + wake[steps - 1 - m :] @ upwash[: m + 1] - grid.slope @ y
        held = induce @ wash
        v = mobility @ (momentum + outer_momentum[m] + push @ held + pull @ y * h / 2)
        y, gamma = y + v * h / 2, held - vortices_by_speed @ v
        force = pull @ y + 2 * gamma
        momentum = momentum + force * h / 2
        bound = gamma.sum()
        wake[steps - 1 - m] -= bound
        deflection[m], speed[m], vortices[m] = y, v, gamma
    return deflection, speed, vortices
