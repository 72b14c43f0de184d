"""The linear equations of a row of equal steps, solved for all of them at once.

    x of the next step = transition x + the pushes' share

That recurrence is all that must be done in order. The rest is a few products with the matrices of
a `Link`, for which arrays have the steps along their last axis, as (quantity, stage, step).
"""

import numpy as np
from scipy.linalg.blas import dgemv

from ..._numerics.arrays import FloatArray
from .link import Link


class Chain:
    """The motion in some `causes`, which `by_causes` turns into changes of shape in each mode.

    It may be solved again and again, in the same arrays: making them, and their views, would cost
    as much as the arithmetic.
    """

    def __init__(
        self, link: Link, by_causes: FloatArray, transition: FloatArray, causes: FloatArray
    ) -> None:
        (count, stages, steps), n, size = causes.shape, link.q.stop, len(transition)
        self._link, self._by_causes, self._transition = link, by_causes, transition
        self._causes, self._from_start = causes, link.from_start[:, :size]
        self.parts = np.empty((stages * count, steps))
        """The causes in the parts of the rule's modes."""
        self.within = np.empty((stages * n, steps))
        """The change in the shape since the start of each step, in the same."""
        self.x = x = np.zeros((size, steps + 1))
        """Before each step, and after the last. Lags that stay zero may be cut off."""
        self._parts_of_each = self.parts.reshape(stages, count, steps).swapaxes(0, 1)
        self._within_of_each = self.within.reshape(stages, n, steps).swapaxes(0, 1)
        self._parts_in_modes = self.parts.reshape(stages // 2, 2 * count, steps)
        self._within_in_modes = self.within.reshape(stages // 2, 2 * n, steps)
        self._ends = x[: 2 * n, 1:].reshape(2, n, steps).swapaxes(0, 1)
        self._lags = x[2 * n : 2 * n + len(link.to_lags), 1:]
        self._flat, self._starts, self._first_shapes = x.ravel(), x[:, :-1], x[:n, None, :-1]

    def push(self) -> None:
        """Find what the causes do within each step alone, and add to x at its end."""
        np.matmul(self._link.rule.to_parts, self._causes, out=self._parts_of_each)
        np.matmul(self._by_causes, self._parts_in_modes, out=self._within_in_modes)
        np.matmul(self._link.to_motion, self._within_of_each, out=self._ends)
        np.matmul(self._link.to_lags, self.within, out=self._lags)

    def follow(self) -> None:
        """Then carry that on through the steps."""
        transition, x, columns = self._transition, self._flat, self.x.shape[1]
        for step in range(columns - 1):  # Adds to the next column, in place.
            dgemv(1.0, transition, x, 1.0, x, step, columns, step + 1, columns, 0, 1)
        self.within += self._from_start @ self._starts

    def shapes(self, base: FloatArray, *, out: FloatArray) -> None:
        """At the stages, where the motion adds to the shapes `base`."""
        np.matmul(self._link.rule.from_parts, self._within_of_each, out=out)
        out += self._first_shapes
        out += base


def linear_motion(link: Link, start: FloatArray, seen: FloatArray) -> Chain:
    """From the state `start`, in inputs that depart from steady by `seen` at the stages."""
    causes = np.ones((len(seen) + 1, *seen.shape[1:]))
    causes[:-1] = seen
    wing, chain = link.wing, Chain(link, link.by_inputs, link.transition, causes)
    chain.push()
    x, away = chain.x, start - link.steady
    x[link.v, 1:] -= wing.sudden.dot(seen[:, -1])
    x[link.z, 1:] += link.inputs_to_lags.dot(chain.parts)
    x[link.q, 0], x[link.z, 0] = away[wing.shape], away[wing.wake]
    x[link.v, 0] = away[wing.velocity] - wing.sudden.dot(away[wing.seen])
    chain.follow()
    return chain
