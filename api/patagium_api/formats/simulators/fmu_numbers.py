"""A result's `equations`, as the tables that `load_equations` in fmu_sources/equations.h takes.

The C has a place for every drive and every load, so those that a wing lacks are filled with zeros.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from patagium_jobs.models.base import Document

_Matrix = NDArray[np.float64]
_DRIVES = "normal_velocity", "pitch_rate", "roll_rate", "airspeed", "gust"
_LOADS = "lift", "moment", "root_bending_moment", "rolling_moment"
_STALL_CONSTANTS = (
    *("separates", "friction", "lift_slope", "stall_edge", "broadside"),
    *("linear_angle", "nonlinear_angle", "last_attached", "gust_lag", "separation_lag"),
    *("bubble_force", "camber_force", "forward_load", "separated_damping", "held_suction"),
)
_RIGID: Document = defaultdict(lambda: np.empty((0, 0)), pretension=np.empty(0))


def tables_of(equations: Document, pitch_axis: float) -> Iterator[ArrayLike]:
    """Matrices are transposed, since the C reads them by columns."""
    membrane, rates = equations.get("membrane", _RIGID), equations["lag_rates"]
    modes = len(membrane["mass"])
    drives = _spread(2 * modes, equations["inputs"], _DRIVES)
    loads = _spread(modes, equations["outputs"], _LOADS)
    yield [modes, len(rates), equations["reference_chord"] * (1 - 2 * pitch_axis)]
    yield from (np.diag(rates), np.append(np.diag(rates, 1), 0), membrane["mid_deflection"])
    yield drives @ equations["lag_inputs"].T
    yield equations["lag_loads"].T @ loads.T
    yield from (drives @ equations[name].T @ loads.T for name in ("direct_loads", "apparent_mass"))
    yield from (-membrane[name].T for name in ("linear_stiffness", "damping", "mass"))
    yield _padded(membrane["chord_inertia"].T, 3)
    yield from _law(membrane)
    yield from _stall(equations.get("stall"), drives[:-1, :-1], loads)


def _law(membrane: Document) -> Iterator[ArrayLike]:
    modes, count = len(membrane["mass"]), len(membrane["pretension"])
    stiffness, free_strain = membrane["stiffness"], 0.0
    if modes and not stiffness.any():
        # It stretches after all, but only far past any camber that the envelope holds.
        free_strain = max(1.0, 10 * membrane["greatest_strain"])
        stiffness = 10 * membrane["pretension"][0] * np.eye(count)
    strains = membrane["strains"].reshape(count, modes, modes)
    # Each tension is scaled to stiffen about as much as any other.
    sizes = np.array([np.linalg.norm(each, 2) or 1 for each in strains])
    compliance = np.linalg.inv(stiffness * np.outer(sizes, sizes))
    coupling = compliance / compliance.diagonal()[:, None]
    rises = membrane["per_flat_tension"]
    unstrained = membrane["pretension"] - membrane["flat_tensions"].ravel() @ rises
    yield from ([count, free_strain], 1 / compliance.diagonal())
    yield (strains / sizes[:, None, None]).reshape(count * modes, modes).T
    yield from (coupling.T, np.linalg.inv(coupling).T)
    yield _padded(np.vstack([unstrained, rises]), 3) * sizes @ coupling.T
    yield (_padded(membrane["mean_tensions"], 2) / sizes).T


def _stall(stall: Document | None, drives: _Matrix, loads: _Matrix) -> Iterator[ArrayLike]:
    stall = stall or _never_stalls(drives.shape[1], loads.shape[1])
    with_angle = scipy.linalg.block_diag(np.eye(1), drives)
    yield [stall[name] for name in _STALL_CONSTANTS]
    yield from (drives @ stall[name] for name in ("angle", "camber", "tilt"))
    yield from (with_angle @ stall["edge"], loads @ stall["uniform"], loads @ stall["tilted"])
    for name in "induced", "suction", "tips":
        probes = np.reshape(stall[name], (-1, with_angle.shape[1]))
        yield from ([len(probes)], with_angle @ probes.T)
    yield np.reshape(stall["tip_loads"], (loads.shape[1], -1)).T @ loads.T
    yield from (drives @ stall[name].T @ loads.T for name in ("cambered", "damping", "convected"))


def _never_stalls(drives: int, loads: int) -> Document:
    """Nor has it any drag. The other constants then do nothing, but must not divide by zero."""
    return {
        **dict.fromkeys(_STALL_CONSTANTS, 1.0),
        **dict.fromkeys(("separates", "friction", "linear_angle"), 0.0),
        **dict.fromkeys(("angle", "camber", "tilt"), np.zeros(drives)),
        **dict.fromkeys(("uniform", "tilted"), np.zeros(loads)),
        **dict.fromkeys(("induced", "suction", "tips", "tip_loads"), np.empty(0)),
        **dict.fromkeys(("cambered", "damping", "convected"), np.zeros((loads, drives))),
        "edge": np.zeros(1 + drives),
    }


def _spread(first: int, names: Sequence[str], places: Sequence[str]) -> _Matrix:
    """The matrix that keeps so many items, and moves those that follow to their places."""
    return scipy.linalg.block_diag(np.eye(first), np.equal.outer(places, names))


def _padded(matrix: _Matrix, rows: int) -> _Matrix:
    return np.pad(matrix, ((0, rows - len(matrix)), (0, 0)))
