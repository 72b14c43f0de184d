"""The lattice's free motions: one root from a guess, and a count of all those in a region."""

from functools import cache

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from tests.validation.vortex.laplace import air_matrices, dynamic_matrix, wake_wash
from tests.validation.vortex.lattice import lattice


def root(panels, tension, mass, guess):
    """The root s nearest to the guess, with its deflection at the nodes, by inverse iteration."""
    s, shape, nudge = complex(guess), np.exp(lattice(panels).nodes), 1e-6 * abs(guess)
    for iteration in range(40):
        matrix = dynamic_matrix(panels, tension, mass, s)
        rate = (dynamic_matrix(panels, tension, mass, s + nudge) - matrix) / nudge
        factors = lu_factor(matrix)
        for _ in range(2 if iteration == 0 else 0):
            shape = lu_solve(factors, rate @ shape)
        better = lu_solve(factors, rate @ shape)
        change = np.vdot(shape, shape) / np.vdot(shape, better)
        s, shape = s - change, better / np.linalg.norm(better)
        if abs(change) < 1e-6 * abs(s):
            return s, shape
    raise ArithmeticError(f"no root near {guess}")


def flutter_point(panels, membrane_at, guess, frequency):
    """Where along `membrane_at(parameter) -> (C_T, μ)` a root is neutral, and its frequency."""
    parameters = [guess, guess * 1.001]
    roots = [root(panels, *membrane_at(guess), 1j * frequency)[0]]
    while abs(parameters[-1] / parameters[-2] - 1) > 1e-6:
        roots.append(root(panels, *membrane_at(parameters[-1]), roots[-1])[0])
        slope = (roots[-1] - roots[-2]).real / (parameters[-1] - parameters[-2])
        parameters.append(parameters[-1] - roots[-1].real / slope)
    return np.array([parameters[-1], roots[-1].imag])


@cache
def _on_standing_waves(panels, waves):
    """The matrices projected on the string's own first modes, which makes determinants cheap."""
    grid = lattice(panels)
    basis = np.sin(np.outer(grid.nodes + 1, np.arange(1, waves + 1)) * np.pi / 2)
    force, circulation = air_matrices(panels)
    wake_force = 2 * np.array([basis.T, basis.T @ grid.impulse]) @ grid.circulation
    return (
        basis.T @ (4 * grid.lengths[:, None] * basis),
        -2 * basis.T @ grid.bending @ basis,
        basis.T @ force @ basis,
        circulation @ basis,
        wake_force,
        grid.circulation.sum(axis=0),
    )


def _log_determinant(panels, waves, tension, mass, s):
    inertia, stiffness, force, circulation, wake_force, total = _on_standing_waves(panels, waves)
    wash = wake_wash(panels, s)
    wash = -wash / (1 + wash @ total)[:, None]
    wake = wash @ wake_force[0].T + s[:, None] * (wash @ wake_force[1].T)
    shed = circulation[0] + s[:, None] * circulation[1]
    by_power = np.array([tension * stiffness - force[0], -force[1], mass * inertia - force[2]])
    matrices = np.tensordot(s[:, None] ** np.arange(3), by_power, axes=1)
    sign, size = np.linalg.slogdet(matrices - wake[:, :, None] * shed[:, None, :])
    return size + 1j * np.angle(sign)


def _turn(corners, tension, mass, panels, waves):
    """How far the determinant's argument turns along a path of straight lines."""
    if np.abs(corners).max() > panels / 2:
        raise ValueError("the wake's waves are too short for the lattice: use more panels")
    places = np.linspace(0, len(corners) - 1, 4 * waves * (len(corners) - 1) + 1)

    def log_determinant(at):
        s = np.interp(at, np.arange(len(corners)), np.array(corners, complex))
        return _log_determinant(panels, waves, tension, mass, s)

    values = log_determinant(places)
    for _ in range(60):
        change = np.diff(values)
        turns = np.angle(np.exp(1j * change.imag))
        # Two roots in one interval could hide a whole turn, but not from the modulus too.
        coarse = np.flatnonzero(np.hypot(change.real, turns) > 1)
        if not len(coarse):
            return turns.sum()
        middles = (places[coarse] + places[coarse + 1]) / 2
        places = np.insert(places, coarse + 1, middles)
        values = np.insert(values, coarse + 1, log_determinant(middles))
    raise ArithmeticError("a root lies on the path")


def count_unstable(tension, mass, *, frequency, rate, panels=256, waves=32):
    """The number of roots with 0 < Re s < rate and |Im s| < frequency, by the argument principle.

    A complex pair counts twice. The lower half of the path mirrors the upper.
    """
    path = [rate, rate + 1j * frequency, 1j * frequency, 0]
    return round(_turn(path, tension, mass, panels, waves) / np.pi)


def count_oscillatory(tension, mass, *, lowest, frequency, rate, panels=256, waves=32):
    """The number of roots, stable or not, with |Re s| < rate and lowest < Im s < frequency.

    It leaves out those beside the wake's branch cut, that have Re s < −2 Im s.
    """
    low, high, knee = 1j * lowest, 1j * frequency, min(frequency, rate / 2) * (1j - 2)
    path = [low + rate, high + rate, high + knee.real, knee, low - 2 * lowest, low + rate]
    return round(_turn(path, tension, mass, panels, waves) / (2 * np.pi))
