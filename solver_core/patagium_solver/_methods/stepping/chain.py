"""The linear equations of a row of equal steps, solved for all of them at once.

Each step hands the next x = (q, v, z), as departures from a steady state. v is the velocity that
the membrane would have were the inputs steady too, so it does not jump when they do. Within a step
everything is linear in its x and in what pushes on it at the stages:

    x of the next step = x transition + the pushes' share

That recurrence is all that must be done in order. The rest is a few products of matrices, for which
arrays have the steps along their last axis, as (stage, quantity, step). Only x is (step, quantity).
"""

from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg.blas import dgemv

from ..._numerics.arrays import ComplexArray, FloatArray
from ..._numerics.matrices import real_times
from ..._numerics.radau import Radau
from ..._numerics.split_complex import in_each_mode, parts_to_parts, parts_to_real, real_to_parts
from .dynamics import Dynamics, Seen
from .frozen import Frozen


class Motion(NamedTuple):
    """A solution of the linear equations."""

    x: FloatArray
    """Before each step, and after the last. Lags that stay zero may be cut off."""
    within: FloatArray
    """The change in the shape since the start of each step, in the parts of the rule's modes."""

    @property
    def steps(self) -> int:
        return len(self.x) - 1

    def plus(self, other: Self) -> "Motion":
        """Over the steps of the other."""
        x = self.x[: other.steps + 1].copy()
        x[:, : other.x.shape[1]] += other.x
        return Motion(x, self.within[:, : other.steps] + other.within)


class Chain:
    """For one step length and airspeed, about the `steady` state, with its stiffness frozen."""

    def __init__(
        self,
        wing: Dynamics,
        rule: Radau,
        length: float,
        airspeed: float,
        steady: FloatArray,
        tensions: FloatArray,
    ) -> None:
        self.length, self.airspeed, self.steady, self.tensions = length, airspeed, steady, tensions
        self._wing, self._rule, self._states = wing, rule, wing.departures(airspeed)
        self._steady_air = airspeed * steady @ wing.loads
        self._rates = rule.rates[:, None, None] / length
        # q and z unbalance every stage alike.
        self._alike = rule.to_modes.sum(axis=1)[:, None, None]
        stiffness, pull, self._stretch = wing.stiffness(steady[wing.shape], tensions)
        frozen = Frozen(wing, rule, length, airspeed, tensions, stiffness)
        lagged = frozen.lagged_loads()
        forces = lagged[..., wing.forces] + airspeed * wing.loads[:, wing.forces]
        self._find_shapes(forces, frozen.compliance, stiffness, pull)
        self._find_loads(lagged[..., wing.forces.stop :])
        self._link(frozen)

    def _find_shapes(
        self, air: ComplexArray, compliance: ComplexArray, stiffness: FloatArray, pull: FloatArray
    ) -> None:
        """From x, the inputs and the causes of `forced` to the change of shape in the modes."""
        wing, n, stores = self._wing, len(stiffness), self._wing.stores[:, self._wing.forces]
        of_start = air[:, wing.swept.start : wing.seen.start].copy()
        of_start[:, :n] = self.airspeed * air[:, wing.swept] - stiffness.T
        of_start[:, n : 2 * n] = self._rates * stores[wing.velocity]  # Momentum must go somewhere.
        self._from_start = real_to_parts(of_start @ (self._alike * compliance))
        pushes = air[:, wing.seen] - self._rates * stores[wing.seen]
        self._by_inputs = parts_to_parts(pushes @ compliance)
        taut = -wing.structure.tensions.mT.reshape(len(pull) * n, n)
        steady = self._steady_air[:n] - stiffness @ self.steady[:n]
        forces = np.concatenate([taut, pull, [steady]])
        self._by_forces = parts_to_parts(real_times(forces, compliance))

    def _find_loads(self, lagged: ComplexArray) -> None:
        """To the reported loads in the modes. A change of shape also gives what it stores.

        Of x and the inputs only the lags' share comes this way, since the modes magnify rounding.
        """
        wing, n, s, u = self._wing, self._wing.shape.stop, self._rates, self.airspeed
        stores, whole = wing.stores[:, wing.reported], lagged + u * wing.loads[:, n:]
        stored = stores[wing.shape] + u * stores[wing.swept] + s * stores[wing.velocity]
        of_shape = u * whole[:, wing.swept] + s * whole[:, wing.velocity]
        self._loads_of_shape = parts_to_parts(np.concatenate([of_shape, stored], axis=2))
        of_start = self._alike * lagged[:, wing.swept.start : wing.seen.start]
        of_start[:, :n] *= u
        of_start[:, n : 2 * n] = 0
        self._loads_of_start = real_to_parts(of_start)
        self._loads_of_inputs = parts_to_parts(lagged[:, wing.seen])

    def _link(self, frozen: Frozen) -> None:
        """Find what reaches the end of a step, and so the transition to the next."""
        wing, rule, n = self._wing, self._rule, self._wing.shape.stop
        slope = rule.derivative[-1, 1:] / self.length
        self._to_motion = np.array([rule.from_parts[-1], slope @ rule.from_parts])
        last, drives = rule.from_modes[-1], self.airspeed * wing.sources[:, wing.lagging]
        # Lags that the membrane cannot reach, like a gust's, are left out of its recurrence.
        of_shape = frozen.lags_of_shape[..., : wing.reached]
        self._to_lags = parts_to_real(last[:, None, None] * of_shape)
        of_inputs = frozen.through_lags(drives[wing.seen])
        self._inputs_to_lags = parts_to_real(last[:, None, None] * of_inputs)

        size = self._from_start.shape[1]
        transition = self._ends(self._from_start, size)[1:]
        held = frozen.summed_through_lags(drives, last * self._alike.ravel())
        transition[:n, 2 * n :] += self.airspeed * held[wing.swept]
        transition[2 * n :, 2 * n :] += held[wing.wake]
        # Those are changes in q and z, but the whole of v.
        diagonal = transition.reshape(-1)[:: size + 1]
        diagonal[:n] += 1
        diagonal[2 * n :] += 1
        reached = slice(2 * n + wing.reached)
        self._transition, self._reached_transition = transition, transition[reached, reached].copy()

    def unforced(self, start: FloatArray, seen: FloatArray) -> Motion:
        """The linear motion from the state `start`, in inputs given as (point, input, step)."""
        wing, n = self._wing, self._wing.shape.stop
        seen = seen[1:] - self.steady[wing.seen, None]
        parts = self._parts(seen)
        modes = in_each_mode(self._by_inputs, parts)
        x = self._ends(modes, len(self._transition))
        sudden = self._states[-len(Seen) :, wing.velocity]
        x[1:, n : 2 * n] -= seen[-1].T @ sudden
        x[1:, 2 * n :] += parts.T @ self._inputs_to_lags
        away = start - self.steady
        away[wing.velocity] -= away[wing.seen] @ sudden
        x[0, :n], x[0, n:] = away[wing.shape], away[wing.velocity.start : wing.seen.start]
        return self._followed(modes, x, self._transition)

    def forced(self, shapes: FloatArray, tensions: FloatArray) -> Motion:
        """What is added to that by the forces that the frozen stiffness leaves out there."""
        stages, n, steps = shapes.shape
        # They are linear in each further tension times the shape, in the frozen stretch, and in 1.
        causes = np.empty((stages, len(self.tensions) * (n + 1) + 1, steps))
        for index, frozen in enumerate(self.tensions):
            further = tensions[:, index, None] - frozen
            np.multiply(shapes, further, out=causes[:, index * n : (index + 1) * n])
        causes[:, -1 - len(self.tensions) : -1], causes[:, -1] = self._stretch @ shapes, 1
        modes = in_each_mode(self._by_forces, self._parts(causes))
        transition = self._reached_transition
        return self._followed(modes, self._ends(modes, len(transition)), transition)

    def shapes(self, motion: Motion, base: FloatArray | None = None) -> FloatArray:
        """At the stages. The motion adds to the steady shape, or to the shapes `base`."""
        n = self._wing.shape.stop
        shapes = self._stages(motion.within)
        shapes += self.steady[:n, None] if base is None else base
        shapes += motion.x[:-1, :n].T.copy()
        return shapes

    def outcome(self, motion: Motion, seen: FloatArray) -> tuple[FloatArray, FloatArray]:
        """A motion's loads as (point, load, step), and its state at the end of each step."""
        wing, n, count = self._wing, self._wing.shape.stop, len(self._wing.outputs)
        seen = seen - self.steady[wing.seen, None]
        starts = np.concatenate([motion.x[:-1].T, seen[0]])
        states = self._states.T @ starts
        of_shape = self._stages(in_each_mode(self._loads_of_shape, motion.within))
        lagged = in_each_mode(self._loads_of_inputs, self._parts(seen[1:]))
        lagged += self._loads_of_start @ starts[: -len(Seen)]

        def changes(of_state: FloatArray) -> FloatArray:
            """Since the start, but for the new shape and velocity, which `of_shape` has."""
            found: FloatArray = of_state[wing.seen].T @ (seen[1:] - seen[0])
            return found - of_state[wing.velocity].T @ states[wing.velocity]

        sources = self.airspeed * wing.loads[:, n:]
        loads = np.zeros((len(seen), count, motion.steps))
        loads[1:] = of_shape[:, :count] + changes(sources) + self._stages(lagged)
        stored = of_shape[:, count:] + changes(wing.stores[:, wing.reported])
        loads -= _across(self._rule.derivative[:, 1:] / self.length, stored)
        loads += sources.T @ states + self._steady_air[n:, None]
        ends = np.concatenate([motion.x[1:], seen[-1].T], axis=1)
        return loads, self.steady + ends @ self._states

    def _parts(self, values: FloatArray) -> FloatArray:
        """From the stages to the modes, as (mode and part and quantity, step)."""
        return _across(self._rule.to_parts, values).reshape(-1, values.shape[2])

    def _stages(self, parts: FloatArray) -> FloatArray:
        stages = self._rule.stages
        shape = stages, len(parts) // stages, parts.shape[1]
        return _across(self._rule.from_parts, parts.reshape(shape))

    def _ends(self, modes: FloatArray, size: int) -> FloatArray:
        """What these changes of shape add to x at the end of each step, after a row of zeros."""
        count, n = modes.shape[1], self._wing.shape.stop
        x = np.zeros((count + 1, size))
        motion = self._to_motion @ modes.reshape(self._rule.stages, n * count)
        x[1:, : 2 * n] = motion.reshape(2 * n, count).T
        x[1:, 2 * n : 2 * n + self._to_lags.shape[1]] = modes.T @ self._to_lags
        return x

    def _followed(self, modes: FloatArray, x: FloatArray, transition: FloatArray) -> Motion:
        onward = transition.T
        for before, after in pairwise(x):
            dgemv(1.0, onward, before, 1.0, after, 0, 1, 0, 1, 0, 1)  # Adds to `after`, in place.
        modes += self._from_start[:, : len(onward)] @ x[:-1].T.copy()
        return Motion(x, modes)


def _across(matrix: FloatArray, values: FloatArray) -> FloatArray:
    """The product along the first axis."""
    return (matrix @ values.reshape(len(values), -1)).reshape(len(matrix), *values.shape[1:])
