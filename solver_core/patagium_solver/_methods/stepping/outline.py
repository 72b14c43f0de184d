"""The wing that a pass flies: on fewer shapes, where its steps are too long to follow the rest.

A step follows frequencies up to about its stages over its length, and damps faster modes out.
Shapes that only those modes need would cost most of a pass, and add next to nothing to it. The
first pass has fewer shapes and lags than the second, so the loss shows in their difference.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import repeat

import numpy as np

from ..._numerics.arrays import FloatArray
from ..linear_model import LinearModel
from .air_balance import air_balance
from .dynamics import Dynamics

_FEWEST_SHAPES = 8
_LAGS = (1e-4, 10), (3e-5, 30)
"""The accuracy and the bandwidth of the air in each outline."""
_kept_balance = lru_cache(maxsize=4)(air_balance)


@dataclass(frozen=True)
class Outline:
    """The coordinates of `wing` are the amounts of the orthonormal columns of `basis`."""

    wing: Dynamics
    basis: FloatArray
    resolved: float | None = None
    """The highest frequency that it resolves, over √C_T. The whole wing has no such limit."""

    def resolves(self, frequency: float, tensions: FloatArray) -> bool:
        return self.resolved is None or frequency <= self.resolved * math.sqrt(tensions[0])


def whole(wing: Dynamics) -> Iterator[Outline]:
    """In every pass."""
    return repeat(Outline(wing, np.eye(len(wing.structure.inertia))))


def outlines(
    model: LinearModel, shape: FloatArray, frequency: float, *, chord_inertia: bool
) -> Iterator[Outline]:
    """One for each pass, whose steps should follow this frequency. All hold `shape` exactly."""
    dynamics = partial(Dynamics, law=model.law, tangent=model.tangent, chord_inertia=chord_inertia)
    for count, lags in zip(_counts(model, frequency), _LAGS, strict=False):
        if (basis := model.smooth_shapes(count, shape)) is None:
            break
        air, work = _kept_balance(model.airloads(*lags)), model.structure.work(basis)
        resolved = model.chordwise_resolution(count) / math.sqrt(model.tangent.tensions[0])
        wing = dynamics(air.on(basis, work), model.structure.on(basis, work))
        yield Outline(wing, basis, resolved)
    yield from whole(dynamics(air_balance(model.airloads()), model.structure))


def _counts(model: LinearModel, frequency: float) -> tuple[int, ...]:
    """The shapes of both outlines, unless the second would save less than a quarter."""
    for count in range(_FEWEST_SHAPES, 3 * len(model.structure.inertia) // 5 + 1):
        if model.chordwise_resolution(count) >= frequency:
            return count, 5 * count // 4
    return ()
