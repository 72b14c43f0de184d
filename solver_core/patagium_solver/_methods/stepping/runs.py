"""A run of equal steps at one airspeed, iterated together.

A `Chain` solves the linear equations of the whole run. What they leave out of the tensions' forces
is then put back, until the motion stops changing. One such round costs little more than it does for
a single step. It converges where the motion is mild, and elsewhere over a shorter run or none.
"""

import numpy as np

from ..._numerics.arrays import FloatArray, leading
from ..._numerics.radau import Radau
from .chain import linear_motion
from .dynamics import Dynamics
from .link import Link
from .outcome import loads, states
from .pace import SHORTEST_RUN
from .rounds import Rounds
from .steps import Precision, Steps

_MOST_ROUNDS = 30
_LEEWAY = 4
"""A run may leave this many times a single step's error, since that does not add up along it."""
_SETTLED = 1e-3
"""A change of this share of the precision needs no further round to confirm it."""


class Runs:
    """Takes runs of one wing by one rule, and keeps the last link while it serves."""

    def __init__(self, wing: Dynamics, rule: Radau) -> None:
        self._wing, self._rule = wing, rule
        self._link: Link | None = None
        self.fewest = max(SHORTEST_RUN, wing.size // 25)
        """Fewer steps would not repay the making of a link."""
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
        link, self._link = self._link, None  # It is kept only if it converges.
        if not (
            link
            and link.airspeed == airspeed
            and abs(length / link.length - 1) < 1e-9
            and np.allclose(tensions, link.tensions, rtol=0.05)
        ):
            steady = wing.steady(shape, airspeed, start[wing.seen])
            link = Link(wing, self._rule, length, airspeed, steady, tensions)
        seen, n = np.subtract(seen.T, link.steady[wing.seen, None, None], order="C"), len(shape)
        linear = linear_motion(link, start, seen[:, 1:])
        x, within, unsettled = linear.x, linear.within, 0.0
        stages = np.empty((n, self._rule.stages, seen.shape[2]))
        if n:
            linear.shapes(link.steady[:n, None, None], out=stages)
            rounds = Rounds(link, stages, stages if guess is None else guess)
            if not (settled := self._settled(rounds, precision)):
                return None
            rounds, unsettled = settled
            stages, added, count = rounds.known, rounds.added, rounds.known.shape[2]
            x, within, seen = x[:, : count + 1], within[:, :count] + added.within, seen[..., :count]
            x[: len(added.x)] += added.x
        self._link = link
        points = np.empty((len(stages), *seen.shape[1:]))
        points[:, 1:], points[:, 0, 1:] = stages, stages[:, -1, :-1]
        points[:n, 0, 0], points[n:, 0, 0] = start[wing.shape], wing.tensions(start[wing.shape])
        found = loads(link, x, within, seen), states(link, x, seen)
        return Steps(points[:n], points[n:], *found, airspeed, unsettled)

    def _settled(self, rounds: Rounds, precision: Precision) -> tuple[Rounds, float] | None:
        """The rounds of the steps that converge, and what further rounds would still bring."""
        size, stages, count = rounds.known.shape
        # A change is the root mean square over a step's stages, in units of what a run may leave.
        weights = np.full(size * stages, (_LEEWAY * precision.tension) ** -2 / stages)
        weights[: self._wing.shape.stop * stages] = (_LEEWAY * precision.shape) ** -2 / stages
        changes: list[FloatArray] = []
        for _ in range(_MOST_ROUNDS):
            squares = weights.dot(rounds.again().reshape(-1, count))
            # A step depends on those before it alone, so the early ones may converge by themselves.
            changes.append(np.sqrt(np.maximum.accumulate(squares)))
            if len(changes) == 1:  # Changes that have not yet fallen may be the start of a growth.
                small = np.maximum(np.minimum(changes[0] / 2, 1), _SETTLED)
            if (change := changes[-1].item(-1)) <= small[count - 1]:
                rate = min(change / changes[-2][count - 1], 0.8) if changes[1:] else 0.8
                return rounds, _LEEWAY * change * rate / (1 - rate)
            if len(changes) > 3 and not change < 0.6 * changes[-4][count - 1]:
                count = max(count // 2, leading(changes[-1] <= small[:count]))
                if count < self.fewest:
                    break
                rounds = rounds.over(count)
        return None
