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
        self.fewest = max(8, wing.size // 25)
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
        tensions about which the motion should swing. `guess` is shapes, as (step, stage, ·).
        """
        wing, (airspeed, seen), (shape, tensions) = self._wing, inputs, usual
        chain, self._chain = self._chain, None  # It is kept only if it converges.
        if not (
            chain
            and chain.airspeed == airspeed
            and abs(length / chain.length - 1) < 1e-9
            and np.allclose(tensions, chain.tensions, rtol=0.05)
        ):
            steady = wing.steady(shape, airspeed, start[wing.seen])
            chain = Chain(wing, self._rule, length, airspeed, steady, tensions)
        seen = seen.transpose(1, 2, 0).copy()
        motion, unsettled = chain.unforced(start, seen), 0.0
        if shape.size:
            if not (settled := self._settled(chain, motion, guess, precision)):
                return None
            motion, unsettled = settled
        self._chain = chain
        loads, ends = chain.outcome(motion, seen[..., : motion.steps])
        shapes = np.empty((len(loads), len(shape), motion.steps))
        shapes[1:] = chain.shapes(motion)
        shapes[0, :, 0], shapes[0, :, 1:] = start[wing.shape], shapes[-1, :, :-1]
        shapes, tensions, loads = (
            each.transpose(2, 0, 1) for each in (shapes, wing.tensions_across(shapes), loads)
        )
        return Steps(shapes, tensions, loads, ends, airspeed, unsettled)

    def _settled(
        self, chain: Chain, unforced: Motion, guess: FloatArray | None, precision: Precision
    ) -> tuple[Motion, float] | None:
        """The motion, and the changes that further rounds would still bring."""
        wing, base = self._wing, chain.shapes(unforced)
        shapes = (base if guess is None else guess.transpose(1, 2, 0)).copy()
        tensions, count = wing.tensions_across(shapes), unforced.steps
        changes: list[FloatArray] = []
        for _ in range(_MOST_ROUNDS):
            added = chain.forced(shapes, tensions)
            found = chain.shapes(added, base)
            taut = wing.tensions_across(found)
            shapes -= found
            change = np.sqrt(np.einsum("snk,snk->k", shapes, shapes) / len(base)) / precision.shape
            change += np.abs(taut - tensions).max(axis=(0, 1)) / precision.tension
            # A step depends on those before it alone, so the early ones may converge by themselves.
            changes.append(np.maximum.accumulate(change) / _LEEWAY)
            shapes, tensions = found, taut
            # Changes that have not yet fallen may be the start of a growth.
            settled = changes[-1] <= np.maximum(np.minimum(changes[0][:count] / 2, 1), _SETTLED)
            if settled[-1]:
                rate = min(changes[-1][-1] / changes[-2][count - 1], 0.8) if changes[1:] else 0.8
                return unforced.plus(added), _LEEWAY * changes[-1][-1] * rate / (1 - rate)
            if len(changes) > 3 and not changes[-1][-1] < 0.6 * changes[-4][count - 1]:
                count = max(count // 2, leading(settled))
                if count < self.fewest:
                    break
                shapes, tensions, base = (a[..., :count].copy() for a in (shapes, tensions, base))
        return None
