"""What a solver of steps is asked for, and what it gives."""

from dataclasses import dataclass
from typing import NamedTuple

from ..._numerics.arrays import FloatArray

STAGES = 12, 14
"""Passes take these in turn."""
SHORT = 0.01
"""In a shorter step the rounding of the shape would spoil its acceleration, without more care."""


class Precision(NamedTuple):
    """The errors that an iteration may leave."""

    shape: float
    tension: float
    load: float


@dataclass(frozen=True)
class Steps:
    """One step or several in a row, as (quantity, point of the rule, step)."""

    shapes: FloatArray
    tensions: FloatArray
    loads: FloatArray
    ends: FloatArray
    """The whole state at the end of each step, as (step, quantity)."""
    airspeed: float
    """At the end of the last."""
    unsettled: float
    """The error that the iteration left, in units of its `Precision`."""
    laboured: bool = False
    """Whether it was so slow that a longer step would fail."""
