"""A run of equal steps at one airspeed, iterated together.

A `Chain` solves the linear equations of the whole run. What they leave out of the tensions' forces
is then put back, until the motion stops changing. One such round costs little more than it does for
a single step. It converges where the motion is mild, and elsewhere over a shorter run or none.
"""

import numpy as np

from ..._numerics.arrays import FloatArray, leading
from ..._numerics.radau import Radau
from .chain import Chain, Motion
from .dynamics import Dynamics
from .link import Link
from .pace import SHORTEST_RUN
from .steps import Precision, Steps

_MOST_ROUNDS = 30
_LEEWAY = 4
"""A run may leave this many times a single step's error, since that does not add up along it."""
_SETTLED = 1e-3
"""A change of this share of the precision needs no further round to confirm it."""


class Runs:
    """Takes runs of one wing by one rule, and keeps the last chain while it serves."""

    def __init__(self, wing: Dynamics, rule: Radau) -> None:
        self._wing, self._rule = wing, rule
        self._chain: Chain | None = None
        self.fewest = max(SHORTEST_RUN, wing.size // 25)
        """Fewer steps would not repay the making of a chain."""
        self.gain = max(2, 64 // self.fewest)
        """About how many steps of a run cost as much as a single one."""

    def run(
        self,
        start: FloatArray,
        length: float,
        inputs: tuple[float, FloatArray],
        usual: tuple[FloatArray, FloatArray],
        guess: FloatArray | None,
        precision: Precision,
    ) -> Steps | None:
        """As many of the steps as converge, if enough do.

        `inputs` are the airspeed, and the `Seen` as (step, point, input). `usual` is a shape and
        tensions about which the motion should swing. `guess` is shapes, as in `Steps`.
        """
        wing, (airspeed, seen), (shape, tensions) = self._wing, inputs, usual
        chain, self._chain = self._chain, None  # It is kept only if it converges.
        if not (
            chain
            and chain.link.airspeed == airspeed
            and abs(length / chain.link.length - 1) < 1e-9
            and np.allclose(tensions, chain.link.tensions, rtol=0.05)
        ):
            steady = wing.steady(shape, airspeed, start[wing.seen])
            chain = Chain(Link(wing, self._rule, length, airspeed, steady, tensions))
        seen, n = seen.T.copy(), len(shape)
        motion = chain.unforced(start, seen)
        rigid = motion, np.empty((0, self._rule.stages, motion.steps)), 0.0
        if not (settled := self._settled(chain, motion, guess, precision) if n else rigid):
            return None
        self._chain, (motion, stages, unsettled) = chain, settled
        seen = seen[..., : motion.steps]
        loads, ends = chain.loads(motion, seen), chain.states(motion, seen)
        points = np.empty((len(stages), *loads.shape[1:]))
        points[:, 1:], points[:, 0, 1:] = stages, stages[:, -1, :-1]
        points[:n, 0, 0], points[n:, 0, 0] = start[wing.shape], wing.tensions(start[wing.shape])
        return Steps(points[:n], points[n:], loads, ends, airspeed, unsettled)

    def _settled(
        self, chain: Chain, unforced: Motion, guess: FloatArray | None, precision: Precision
    ) -> tuple[Motion, FloatArray, float] | None:
        """The motion, its shapes above its tensions, and what further rounds would still bring."""
        wing, stages, count = self._wing, self._rule.stages, unforced.steps
        n, size = wing.shape.stop, wing.shape.stop + len(chain.link.tensions)
        linear = chain.shapes(unforced) + chain.link.steady[:n, None, None]
        known, found = np.empty((2, size, stages, count))
        known[:n] = linear if guess is None else guess
        wing.tensions_across(known[:n], out=known[n:])
        # A change is the root mean square over a step's stages, in units of what a run may leave.
        weights = np.full(size * stages, (_LEEWAY * precision.tension) ** -2 / stages)
        weights[: n * stages] = (_LEEWAY * precision.shape) ** -2 / stages
        changes: list[FloatArray] = []
        for _ in range(_MOST_ROUNDS):
            added = chain.forced(known[:n], known[n:])
            np.add(chain.shapes(added), linear, out=found[:n])
            wing.tensions_across(found[:n], out=found[n:])
            known -= found
            squares = weights.dot(np.square(known, out=known).reshape(-1, count))
            known, found = found, known
            # A step depends on those before it alone, so the early ones may converge by themselves.
            changes.append(np.sqrt(np.maximum.accumulate(squares)))
            if len(changes) == 1:  # Changes that have not yet fallen may be the start of a growth.
                small = np.maximum(np.minimum(changes[0] / 2, 1), _SETTLED)
            if (change := changes[-1].item(-1)) <= small[count - 1]:
                rate = min(change / changes[-2][count - 1], 0.8) if changes[1:] else 0.8
                return unforced.plus(added), known, _LEEWAY * change * rate / (1 - rate)
            if len(changes) > 3 and not change < 0.6 * changes[-4][count - 1]:
                count = max(count // 2, leading(changes[-1] <= small[:count]))
                if count < self.fewest:
                    break
                known, found, linear = (each[..., :count].copy() for each in (known, found, linear))
        return None
