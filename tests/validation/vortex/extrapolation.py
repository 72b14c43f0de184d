"""Richardson extrapolation to panels of no width, with an estimate of what error is left."""

from dataclasses import dataclass

import numpy as np

PANELS = (16, 32, 64, 128, 256)
MARCHED_PANELS = (64, 128, 256)

# The powers of the panel width in the error, as successive differences show them. The second 2
# removes h² ln h, which comes from the singular load at the leading edge.
ORDERS = (2, 2, 2.5, 3, 3)


@dataclass(frozen=True)
class Estimate:
    value: np.ndarray
    error: np.ndarray


def _limit(values, orders):
    for order in orders[: len(values) - 1]:
        values = values[1:] + np.diff(values, axis=0) / (2**order - 1)
    return values[-1]


def extrapolate(solve, panels=PANELS, orders=ORDERS):
    """The limit of `solve(panels)`, and how far it moves if the finest lattice is left out."""
    values = np.array([solve(count) for count in panels])
    value = _limit(values, orders)
    return Estimate(value, abs(value - _limit(values[:-1], orders)))


def extrapolate_in_time(solve, panels=MARCHED_PANELS):
    """The same for a marched response, whose kinks leave only the leading power regular."""
    return extrapolate(solve, panels, orders=(2,))
