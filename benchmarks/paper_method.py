"""The paper's method, vectorised: a dense solve at every s, and Valsa–Brančik inversion.

It is the baseline of the benchmarks and the reference of the solver's tests, so it shares no code
with the solver: its matrices come from quadrature of the paper's series, not from recurrences.
"""

from functools import cache
from math import comb

import numpy as np
from scipy import special

_BATCH = 128
MOTION, GUST, BOTH = slice(0, 1), slice(1, 2), slice(0, 2)


@cache
def _matrices(terms):
    """Cosine series of the slope and shape of each Fₙ, and the projections on sin mθ."""
    nodes, weights = np.polynomial.legendre.leggauss(4 * terms + 40)
    theta = (nodes + 1) * np.pi / 2
    n = np.arange(1, terms + 1)[:, None]
    f0 = np.where(n % 2 == 0, 2 / np.maximum(n**2 - 1, 1), 0)
    slope = f0 / 2 + np.cos(n * theta)
    shape = 2 + (n - 1) * np.cos((n + 1) * theta) - (n + 1) * np.cos((n - 1) * theta)
    shape = -shape / (2 * np.maximum(n**2 - 1, 1))
    shape[0] = np.sin(theta) ** 2 / 2
    shape += f0 * (1 - np.cos(theta)) / 2

    j = np.arange(terms + 4)[:, None]
    to_cosines = np.cos(j * theta) * weights / np.where(j == 0, 2, 1)
    project = np.sin(n * theta) * np.sin(theta) * weights
    loads = np.vstack([1 / np.tan(theta / 2), np.sin(j[1:-1] * theta)])
    curvature = -n * np.sin(n * theta) / np.sin(theta)
    # Columns: each Fₙ, and then a wash of 1 and of cos θ.
    chord = np.eye(terms + 4, 2)
    wash = [
        np.hstack([-to_cosines @ slope.T, chord]),
        np.hstack([-to_cosines @ shape.T, 0 * chord]),
    ]
    load = np.zeros((3, terms + 3, terms + 2))
    for power, w in enumerate(wash):
        load[power, 0] += w[1] / 2
        load[power, 1:] -= w[1:-1]
        load[power + 1, 1:] += (np.where(j[1:-1] == 1, 2, 1) * w[:-2] - w[2:]) / (2 * j[1:-1])
    outputs = np.zeros((2, terms + 3))
    outputs[0, :2], outputs[1, 1:3] = (2 * np.pi, np.pi), (-np.pi / 4, np.pi / 4)
    force = 4 * project @ loads.T
    return {
        "force": force @ load,
        "outputs": outputs @ load,
        "edge": force[:, 0],
        "wash": np.array([*(w[0] - w[1] / 2 for w in wash), np.zeros(terms + 2)]),
        "tension": -2 * project @ curvature.T,
        "inertia": 4 * project @ shape.T,
        "chord_inertia": 4 * project @ np.cos(j[:2] * theta).T,
    }


def _rigid(s):
    """C(s) and S(s), the latter with its phase at the leading edge."""
    k0, k1 = special.kve(0, s), special.kve(1, s)
    return k1 / (k0 + k1), 1 / (s * (k0 + k1))


def solve(
    membrane, s, *, terms=24, pitch_axis=None, chord_inertia=False, impulse=True, inputs=BOTH
):
    """Circulatory lift, lift and moment, as (quantity, point, input): the motion, then a gust.

    The motion is heave, or pitch if an axis is given. One factorisation serves all `inputs`.
    """
    tension, mass = membrane
    m = _matrices(terms)
    own, chord = slice(terms), slice(terms, None)
    pencil = -m["force"][:, :, own]
    pencil[0] += tension * m["tension"]
    pencil[2] += mass * m["inertia"]
    lagged = -m["edge"][:, None] * m["wash"][:2, None, own]
    stack = np.concatenate([pencil, lagged]).reshape(5, -1).astype(complex)

    s = np.asarray(s, dtype=complex)
    lag, gust = _rigid(s)
    powers = np.stack([np.ones_like(s), s, s * s], axis=1)
    velocity = powers[:, :1] * [1, 0]
    if pitch_axis is not None:
        velocity = s[:, None] * [1 - 2 * pitch_axis, -1]
    wash = velocity + np.array([pitch_axis is not None, 0])

    forcing = np.empty((len(s), terms, 2), complex)
    forcing[:, :, 0] = wash @ m["force"][0, :, chord].T
    forcing[:, :, 0] += np.outer(lag * (wash @ m["wash"][0, chord]), m["edge"])
    if impulse:
        forcing[:, :, 0] += s[:, None] * (wash @ m["force"][1, :, chord].T)
        if chord_inertia:
            forcing[:, :, 0] += mass * s[:, None] * (velocity @ m["chord_inertia"].T)
    forcing[:, :, 1] = np.outer(gust, m["edge"])

    state = np.zeros((len(s), terms + 2, 2), complex)
    state[:, chord, 0] = wash
    forcing, state = forcing[:, :, inputs], state[:, :, inputs]
    factors = np.hstack([powers, lag[:, None] * powers[:, :2]])
    for start in range(0, len(s), _BATCH):
        batch = slice(start, start + _BATCH)
        matrices = (factors[batch] @ stack).reshape(-1, terms, terms)
        state[batch, own] = np.linalg.solve(matrices, forcing[batch])

    readout = np.concatenate([m["wash"][:, None], m["outputs"]], axis=1)
    by_power = np.tensordot(readout, state, (2, 1))
    values = (by_power * powers.T[:, None, :, None]).sum(axis=0)
    values[0] *= 2 * np.pi * lag[:, None]
    values[0] += 2 * np.pi * np.outer(gust, [0, 1][inputs])
    values[1] += values[0]
    return values


def static_slope(membrane, *, terms=24):
    return solve(membrane, [1e-200], terms=terms)[1, 0, 0].real


def theodorsen_and_sears(membrane, k, *, terms=24, inputs=BOTH):
    """C_m and S_m. With one input, only that one's function means anything."""
    values = solve(membrane, 1j * np.maximum(k, 1e-200), terms=terms, inputs=inputs)
    slope = static_slope(membrane, terms=terms)
    return values[0, :, 0] / slope, values[1, :, -1] / slope


def invert(transform, t, *, count=40, contour=6.0, shift=0.0):
    """Valsa and Brančik's series with `count` terms, the last 20 summed by Euler's method.

    `transform(s)` has its points on axis 1. The error is about e^{−2 contour} once `count`
    exceeds t · |root| / π for every root. `shift` moves the contour past growing roots.
    """
    n = np.arange(count)
    weights = (-1.0) ** n
    weights[0] = 0.5
    weights[-20:] *= np.cumsum([comb(20, j) for j in range(20)])[::-1] / 2**20
    s = shift + (contour + 1j * np.pi * n) / t[:, None]
    values = transform(s.ravel()).real
    values = values.reshape(len(values), len(t), count, -1)
    return np.einsum("qtni,n,t->qti", values, weights, np.exp(contour + shift * t) / t)


def wagner_and_kussner(
    membrane, t, *, terms=24, impulse=False, chord_inertia=False, inputs=BOTH, **inversion
):
    """Φ_m and Ψ_m. With one input, only that one's function means anything."""

    def step(s):
        values = solve(
            membrane, s, terms=terms, impulse=impulse, chord_inertia=chord_inertia, inputs=inputs
        )
        return values[:2] / s[:, None]

    values = invert(step, np.asarray(t, dtype=float), **inversion)
    slope = static_slope(membrane, terms=terms)
    return values[0, :, 0] / slope, values[1, :, -1] / slope
