"""The lattice when everything varies as e^{st}: steady, harmonic and free motion."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import lu_factor, lu_solve

from tests.validation.vortex.lattice import lattice, wake_sums


@cache
def air_matrices(panels):
    """Deflection → the air's force on the nodes and its circulation, by power of s; no wake."""
    grid = lattice(panels)
    by_slope, by_speed = -grid.circulation @ grid.slope, -grid.circulation @ grid.height
    force = 2 * np.array([by_slope, by_speed + grid.impulse @ by_slope, grid.impulse @ by_speed])
    return force, np.array([by_slope.sum(axis=0), by_speed.sum(axis=0)])


def wake_wash(panels, s):
    """The wake's wash per unit of bound circulation: by Kelvin, every change in that is shed."""
    width = 2 / panels
    wash = np.zeros((len(s), panels), complex)
    moving = s != 0
    shed = np.expm1(-s[moving, None] * width)
    wash[moving] = -shed * wake_sums(panels, s[moving]) / (2 * np.pi * width)
    return wash


def wake_vortices(panels, s):
    """What the wake adds to the bound vortices, per unit of their sum without it."""
    response = -wake_wash(panels, s) @ lattice(panels).circulation.T
    return response / (1 - response.sum(axis=1, keepdims=True))


def dynamic_matrix(panels, tension, mass, s):
    """4μ s² y − 2 C_T y_xx − ΔCp, integrated over each node's length."""
    grid = lattice(panels)
    force, circulation = air_matrices(panels)
    wake = wake_vortices(panels, np.array([s], complex))[0]
    matrix = np.diag(4 * mass * s**2 * grid.lengths) - 2 * tension * grid.bending
    matrix = matrix - force[0] - s * force[1] - s**2 * force[2]
    wake_force = 2 * (wake + s * grid.impulse @ wake)
    return matrix - np.outer(wake_force, circulation[0] + s * circulation[1])


@lru_cache(maxsize=1)
def _factored(panels, tension, mass, s):
    return lu_factor(dynamic_matrix(panels, tension, mass, s))


@dataclass(frozen=True)
class Harmonic:
    lift: complex
    moment: complex
    circulatory_lift: complex
    """Of a moving chord; it has no meaning in a gust."""
    shape: np.ndarray
    pressure: np.ndarray
    deflection: np.ndarray
    """At the nodes."""


def harmonic(panels, tension, mass, k, source, *, axis=0.25, chord_inertia=False, places=(0.5,)):
    """The response to one radian of `heave`, `pitch` or `gust`. No tension is a rigid plate."""
    grid, s = lattice(panels), 1j * k
    pivot = 2 * axis - 1

    def sinking(x):
        return {"heave": 1 + 0 * x, "pitch": s * (x - pivot), "gust": 0 * x}[source]

    angle = {"heave": 0, "pitch": 1, "gust": np.exp(-s * (grid.controls + 1))}[source]
    wake = wake_vortices(panels, np.array([s], complex))[0]

    def load(wash):
        vortices = grid.circulation @ wash
        vortices = vortices + wake * vortices.sum()
        return 2 * (vortices + s * (grid.impulse @ vortices))

    wash = angle + sinking(grid.controls)
    deflection = np.zeros(panels)
    if tension is not None:
        force = load(wash) + chord_inertia * 4 * mass * s * sinking(grid.nodes) * grid.lengths
        deflection = lu_solve(_factored(panels, tension, mass, s), force)
        wash = wash - grid.slope @ deflection - s * (grid.height @ deflection)

    force = load(wash)
    lift, moment = grid.totals @ force
    return Harmonic(
        lift=lift,
        moment=moment,
        circulatory_lift=lift - s * (grid.apparent_mass @ wash),
        shape=grid.along_chord(deflection, places),
        pressure=CubicSpline(grid.nodes, force / grid.width)(2 * np.asarray(places) - 1),
        deflection=deflection,
    )


def divergence_tensions(panels):
    """Each C_T at which a shape holds itself at zero incidence, greatest first."""
    steady_force = air_matrices(panels)[0][0]
    tensions = np.linalg.eigvals(np.linalg.solve(-2 * lattice(panels).bending, steady_force))
    return np.sort(tensions[tensions.imag == 0].real)[::-1]
