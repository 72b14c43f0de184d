"""The linear equations of a row of equal steps, solved for all of them at once.

    x of the next step = transition x + the pushes' share

That recurrence is all that must be done in order. The rest is a few products with the matrices of
a `Link`, for which arrays have the steps along their last axis, as (quantity, stage, step).
"""

from typing import NamedTuple, Self

import numpy as np
from scipy.linalg.blas import dgemv

from ..._numerics.arrays import FloatArray
from ..._numerics.split_complex import in_each_mode
from .air_balance import Seen
from .link import Link


class Motion(NamedTuple):
    """A solution of the linear equations."""

    x: FloatArray
    """Before each step, and after the last. Lags that stay zero may be cut off."""
    within: FloatArray
    """The change in the shape since the start of each step, in the parts of the rule's modes."""

    @property
    def steps(self) -> int:
        return len(self.within.T)

    def plus(self, other: Self) -> "Motion":
        """Over the steps of the other."""
        x = self.x[:, : other.steps + 1].copy()
        x[: len(other.x)] += other.x
        return Motion(x, self.within[:, : other.steps] + other.within)


class Chain:
    """Any number of steps like the link's."""

    def __init__(self, link: Link) -> None:
        self.link, self._wing, self._rule = link, link.wing, link.rule

    def unforced(self, start: FloatArray, seen: FloatArray) -> Motion:
        """The linear motion from the state `start`, in inputs given as (input, point, step)."""
        link, wing = self.link, self._wing
        seen = seen[:, 1:] - link.steady[wing.seen, None, None]
        parts = self._parts(seen)
        modes = in_each_mode(link.by_inputs, parts)
        x = link.ends(modes, len(link.transition))
        x[link.v, 1:] -= wing.sudden.dot(seen[:, -1])
        x[link.z, 1:] += link.inputs_to_lags.dot(parts)
        away = start - link.steady
        x[link.q, 0], x[link.z, 0] = away[wing.shape], away[wing.wake]
        x[link.v, 0] = away[wing.velocity] - wing.sudden.dot(away[wing.seen])
        return self._followed(modes, x, link.transition)

    def forced(self, shapes: FloatArray, tensions: FloatArray) -> Motion:
        """What is added to that by the forces that the frozen stiffness leaves out there."""
        link, count, (n, stages, steps) = self.link, len(tensions), shapes.shape
        # They are linear in each further tension times the shape, in the frozen stretch, and in 1.
        causes, flat = np.empty((count * (n + 1) + 1, stages * steps)), shapes.reshape(n, -1)
        further = tensions.reshape(count, 1, -1) - link.tensions[:, None, None]
        np.multiply(further, flat, out=causes[: count * n].reshape(count, n, -1))
        causes[count * n : -1], causes[-1] = link.stretch.dot(flat), 1
        modes = in_each_mode(link.by_forces, self._parts(causes.reshape(-1, stages, steps)))
        transition = link.reached_transition
        return self._followed(modes, link.ends(modes, len(transition)), transition)

    def shapes(self, motion: Motion) -> FloatArray:
        """What the motion adds to the shape at the stages."""
        shapes = self._stages(motion.within)
        shapes += motion.x[self.link.q, None, :-1]
        return shapes

    def loads(self, motion: Motion, seen: FloatArray) -> FloatArray:
        """As (load, point, step)."""
        link, wing, n, count = self.link, self._wing, self.link.q.stop, len(self._wing.outputs)
        seen = seen - link.steady[wing.seen, None, None]
        starts = np.concatenate([motion.x[:, :-1], seen[:, 0]])
        lagged = in_each_mode(link.loads_of_inputs, self._parts(seen[:, 1:]))
        lagged += link.loads_of_start.dot(starts[: -len(Seen)])
        starts[link.v] += wing.sudden.dot(seen[:, 0])
        # How the loads' sources, and then what is stored of them, change within each step.
        rows = np.concatenate([link.sources[:, wing.reported].T, wing.stores[n:, wing.reported].T])
        changes = self._stages(in_each_mode(link.loads_of_shape, motion.within))
        of_inputs = rows[:, -len(Seen) :].dot((seen[:, 1:] - seen[:, :1]).reshape(len(Seen), -1))
        changes += of_inputs.reshape(changes.shape)
        changes -= rows[:, link.v].dot(starts[link.v])[:, None]
        loads: FloatArray = (self._rule.derivative[:, 1:] / -link.length) @ changes[count:]
        loads[:, 1:] += changes[:count] + self._stages(lagged)
        loads += (rows[:count].dot(starts) + link.steady_air[n:, None])[:, None]
        return loads

    def states(self, motion: Motion, seen: FloatArray) -> FloatArray:
        """At the end of each step, as (step, quantity)."""
        link, wing = self.link, self._wing
        last = seen[:, -1] - link.steady[wing.seen, None]
        ends = np.concatenate([motion.x[link.q, 1:], motion.x[:, 1:], last])
        ends[wing.swept] *= link.airspeed
        ends[wing.velocity] += wing.sudden.dot(last)
        return ends.T + link.steady

    def _parts(self, values: FloatArray) -> FloatArray:
        """From the stages to the modes, as (mode and part and quantity, step)."""
        count, stages, steps = values.shape
        parts = np.empty((stages, count, steps))
        np.matmul(self._rule.to_parts, values, out=parts.swapaxes(0, 1))
        return parts.reshape(-1, steps)

    def _stages(self, parts: FloatArray) -> FloatArray:
        stages = self._rule.stages
        by_part = parts.reshape(stages, len(parts) // stages, parts.shape[1])
        return self._rule.from_parts @ by_part.swapaxes(0, 1)

    def _followed(self, modes: FloatArray, x: FloatArray, transition: FloatArray) -> Motion:
        flat, columns = x.reshape(-1), x.shape[1]
        for step in range(columns - 1):  # Adds to the next column, in place.
            dgemv(1.0, transition, flat, 1.0, flat, step, columns, step + 1, columns, 0, 1)
        modes += self.link.from_start[:, : len(x)] @ x[:, :-1]
        return Motion(x, modes)
