"""The linear equations of one step in a row of equal steps, as real matrices.

A step hands the next x = (q, v, z), as departures from a steady state. v is the velocity that the
membrane would have were the inputs steady too, so it does not jump when they do. Within the step,
the change of shape in each of the rule's modes is linear in x and in what pushes at the stages.
"""

import numpy as np

from ..._numerics.arrays import ComplexArray, FloatArray
from ..._numerics.matrices import real_times
from ..._numerics.radau import Radau
from ..._numerics.split_complex import parts_to_parts, parts_to_real, real_to_parts
from .dynamics import Dynamics
from .lags import Lagging


class Link:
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
        self.wing, self.rule = wing, rule
        n, size = wing.shape.stop, wing.seen.start - wing.shape.stop
        self.q, self.v, self.z = slice(n), slice(n, 2 * n), slice(2 * n, size)
        self._x, self._inputs = slice(size), slice(size, None)
        self.sources = airspeed * np.concatenate([wing.sources[n:], [steady.dot(wing.sources)]])
        """Of x, of the inputs, and of a last input that is always 1: the steady state's own."""
        self.sources[self.q] *= airspeed
        self.sources[-1, wing.lagging] = 0
        self._rates, self._alike = rule.rates[:, None, None] / length, rule.alike[:, None, None]

        lagging, drives = Lagging(wing.lags, airspeed, self._rates), self.sources[:, wing.lagging]
        lagged = real_times(drives, lagging.loads(self.sources[self.z, wing.loads]))
        air, stores = lagged + self.sources[:, wing.loads], wing.stores[:, wing.loads]
        # The loads of a change of shape, and what it stores.
        of_shape = air[:, self.q] + self._rates * air[:, self.v]
        momentum = self._rates * stores[wing.velocity]
        stored = momentum + (stores[wing.shape] + airspeed * stores[wing.swept])
        air[:, self.v] = momentum  # It must go somewhere.
        air[:, size:-1] -= self._rates * stores[wing.seen]
        self._find_shapes((self._rates * stored - of_shape)[..., :n], air[..., :n])
        self._find_loads(of_shape[..., n:], stored[..., n:], lagged[..., n:])
        self._find_ends(lagging, drives)

    def _find_shapes(self, resisting: ComplexArray, pushes: ComplexArray) -> None:
        """From x, the inputs and the causes of `Rounds` to the change of shape."""
        structure, shape, n = self.wing.structure, self.steady[self.q], self.q.stop
        stiffness, pull, self.stretch = self.wing.stiffness(shape, self.tensions)
        compliance = np.linalg.inv(resisting + stiffness.T)
        pushes[:, self.q] -= stiffness.T
        pushes[:, -1] -= structure.stiffness(self.tensions).dot(shape)
        self.from_start = real_to_parts(pushes[:, self._x] @ (self._alike * compliance))
        self.by_inputs = parts_to_parts(pushes[:, self._inputs] @ compliance)
        taut = -structure.tensions.mT.reshape(len(pull) * n, n)
        self.by_forces = parts_to_parts(real_times(np.concatenate([taut, pull]), compliance))

    def _find_loads(self, air: ComplexArray, stored: ComplexArray, lagged: ComplexArray) -> None:
        """To the reported loads. A change of shape also gives what it stores.

        Of x and the inputs only the lags' share comes this way, since the modes magnify rounding.
        """
        self.loads_of_shape = parts_to_parts(np.concatenate([air, stored], axis=2))
        lagged[:, self.v] = 0
        self.loads_of_start = real_to_parts(self._alike * lagged[:, self._x])
        self.loads_of_inputs = parts_to_parts(lagged[:, self.z.stop : -1])

    def _find_ends(self, lagging: Lagging, drives: FloatArray) -> None:
        """What reaches the end of a step, and so the transition to the next."""
        size, last = self.z.stop, self.rule.from_modes[-1, :, None, None]
        self.to_motion = self.rule.parts_to_end / np.array([[1], [self.length]])
        # Lags that the membrane cannot reach, like a gust's, are left out of its recurrence.
        stirred = drives[:, : self.wing.reached]
        self.to_lags = parts_to_real(
            last * lagging(stirred[self.q] + self._rates * stirred[self.v])
        )
        self.inputs_to_lags = parts_to_real(last * lagging(drives[self._inputs]))

        rows, n = np.zeros((size, size)), self.q.stop
        motion = self.to_motion.dot(self.from_start.reshape(self.rule.stages, n * size))
        rows[:, : 2 * n] = motion.reshape(2 * n, size).T
        reached = slice(2 * n + self.wing.reached)
        rows[:, 2 * n : reached.stop] = self.to_lags.dot(self.from_start).T
        held = lagging.summed(drives[self._x], (last * self._alike).ravel())
        held[self.v] = 0
        rows[:, self.z] += held
        # Those are changes in q and z, but the whole of v.
        diagonal = rows.reshape(-1)[:: size + 1]
        diagonal[self.q] += 1
        diagonal[self.z] += 1
        self.transition, self.reached_transition = rows.T, rows[reached, reached].copy().T
