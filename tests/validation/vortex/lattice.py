"""Point vortices on a string of point masses: the geometry of the second solver.

Nothing in this folder uses `patagium_solver`, a Fourier series of the slope or a Bessel function.

The chord, from x = −1 to 1, is cut into equal panels. Each has a vortex and a mass at its quarter
point, and lets no air through its three-quarter point, which also meets the Kutta condition.
Circulation is clockwise and wash is downward, so that both lift. By Bernoulli's equation,
ΔCp = 2 (γ + ∂φ/∂t), where the jump in potential φ is the circulation ahead of the point.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline


@dataclass(frozen=True)
class Lattice:
    width: float
    nodes: np.ndarray
    controls: np.ndarray
    lengths: np.ndarray
    """The length of string that each node stands for."""
    slope: np.ndarray
    """Deflection at the nodes → slope at the control points."""
    height: np.ndarray
    """Deflection at the nodes → deflection at the control points."""
    bending: np.ndarray
    """Deflection at the nodes → the turn of the string at each."""
    circulation: np.ndarray
    """Wash at the control points → the vortices that induce it."""
    impulse: np.ndarray
    """Vortices → ∫φ dx over the panel's width that is centred on each node."""
    totals: np.ndarray
    """Forces on the nodes → lift and moment coefficients."""
    apparent_mass: np.ndarray
    """Wash → 2∫w √(1 − x²) dx, whose rate is the non-circulatory lift."""

    def along_chord(self, deflection, places):
        """The deflection at fractions of the chord."""
        ends = np.zeros((1, *deflection.shape[1:]))
        curve = CubicSpline(np.r_[-1, self.nodes, 1], np.concatenate([ends, deflection, ends]))
        return curve(2 * np.asarray(places) - 1)


def circle_strips(edges):
    """2∫√(1 − x²) dx between successive edges."""
    return np.diff(edges * np.sqrt(1 - edges**2) + np.arcsin(edges))


@cache
def lattice(panels):
    width = 2 / panels
    nodes = -1 + (np.arange(panels) + 0.25) * width
    controls = nodes + width / 2
    gaps = np.diff(np.r_[-1, nodes, 1])
    own, following = np.eye(panels), np.eye(panels, k=1)

    slope = (following - own) / gaps[1:, None]
    return Lattice(
        width=width,
        nodes=nodes,
        controls=controls,
        lengths=(gaps[:-1] + gaps[1:]) / 2,
        slope=slope,
        height=own + slope * width / 2,
        bending=np.diff(np.vstack([own[0] / gaps[0], slope]), axis=0),
        circulation=np.linalg.inv(1 / (2 * np.pi * (controls[:, None] - nodes))),
        impulse=(np.tril(np.ones((panels, panels))) - own / 2) * width,
        totals=np.array([np.full(panels, 0.5), -(nodes + 0.5) / 4]),
        apparent_mass=circle_strips(np.r_[-1, nodes[1:], 1]),
    )


def wake_sums(panels, s):
    """Σₘ zᵐ / (m + d) with z = e^{−s·width}, for control points d panels ahead of the wake.

    The wake continues the lattice and moves one panel in each `width` of time, so these sums
    give its wash when everything varies as e^{st}. `s` is a 1-D array, and has no zero.
    """
    width = 2 / panels
    distance = np.arange(panels) + 0.5
    sums = np.empty((len(s), panels), complex)

    # The sum for d = ½ has a closed form. Stepping on from it loses e^{2 Re s} in accuracy.
    slow = s.real < 4
    root = np.exp(-s[slow, None] * width / 2)
    powers = np.exp(-s[slow, None] * width * np.arange(panels))
    terms = powers / distance
    sums[slow] = (2 * np.arctanh(root) / root - (np.cumsum(terms, axis=1) - terms)) / powers

    if not slow.all():
        age = np.arange(4 * panels)
        sums[~slow] = np.exp(-s[~slow, None] * width * age) @ (1 / (age[:, None] + distance))
    return sums[:, ::-1]
