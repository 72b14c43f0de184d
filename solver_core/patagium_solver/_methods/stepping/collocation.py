"""One step: the balance of `Dynamics`, held at every stage of a Radau polynomial.

It is solved by iterating on what a `Frozen` system leaves out. The stretch takes Newton's method
in the few tensions, since a stiff sail needs that. The rest converges by substitution.
"""

import math

import numpy as np
from scipy.linalg import lapack

from ..._numerics.arrays import FloatArray
from ..._numerics.radau import Radau
from .dynamics import Dynamics
from .frozen import Frozen
from .steps import SHORT, Precision, Steps

_MOST_ITERATIONS = 20
_LABOURED = 10
_KEPT_BYTES = 32e6
_RUNGS = 6
"""A frozen system serves the lengths and airspeeds within a sixth of an octave of its own."""


class Collocation:
    """Takes steps of one wing by one rule, and keeps the frozen systems that they need."""

    def __init__(self, wing: Dynamics, rule: Radau) -> None:
        self._wing, self._rule = wing, rule
        self._frozen: dict[tuple[int, ...], Frozen] = {}
        self._stretch = _Stretch(wing, rule.stages)

    def step(
        self,
        start: FloatArray,
        start_tensions: FloatArray,
        length: float,
        inputs: tuple[FloatArray, FloatArray],
        usual: FloatArray,
        precision: Precision,
    ) -> Steps | None:
        """The step, or `None` if it is too long to converge.

        `inputs` are the airspeed and the `Seen` at the rule's points. `usual` is a guess at the
        tensions over the step.
        """
        wing, stretch, u = self._wing, self._stretch, inputs[0][:, None]
        speeds = inputs[0][1:].tolist()
        slowest, fastest = min(speeds), max(speeds)
        frozen = self._frozen_at(length, (slowest + fastest) / 2, usual)
        exact = slowest == fastest == frozen.airspeed and abs(length / frozen.length - 1) < 1e-9
        stages = _Stages(wing, self._rule, start, length, inputs)
        tensions = np.empty((len(u), len(usual)))
        tensions[:] = start_tensions
        # In a short step, an error in the shape is a large one in the acceleration.
        shape_precision = precision.shape * min(1, length**2 / 4)
        moved, last, rate = np.zeros_like(stages.coasting), math.inf, 1.0
        for iteration in range(1, _MOST_ITERATIONS + 1):
            pulls = stretch.pulls(stages.coasting + moved)
            # Where nothing else was left out, the air's part need be solved only once.
            if iteration == 1 or not exact:
                lacking = stages.imbalance(moved)[1:, wing.balanced]
                lacking[:, wing.forces] -= frozen.tensions @ pulls
                if slowest != fastest:
                    # A fast lag answers a drive in inverse proportion to its stage's airspeed.
                    speed = wing.lags.decay * (-length / self._rule.stages)
                    lacking[:, wing.lagging] *= (1 + frozen.airspeed * speed) / (1 + u[1:] * speed)
                free, held = frozen.answer(lacking)
                free += moved
            extra = (tensions[1:] - frozen.tensions)[:, None] @ pulls
            found, error = free - frozen.deflection(extra[:, 0]), 0.0
            if stretch.stiffens:
                shape = stages.coasting + found
                correction, change = stretch.newton(shape, tensions[1:], frozen, renew=rate > 0.4)
                found += correction
                tensions[1:] += change
                error = _size(change) / precision.tension
            error += _size(found - moved) / shape_precision
            if not exact:
                lagged = frozen.lags(held, found - moved)
                error += _size(lagged @ wing.sources[wing.wake, wing.reported]) / precision.load
                stages.states[1:, wing.wake] += lagged
            moved, rate, last = found, error / last if iteration > 1 else 0.0, error
            if (unsettled := error * (1 if iteration < 3 else min(1, 3 * rate))) <= 1:
                break
            if not error < math.inf or (iteration > 3 and rate > 0.9):
                return None
        else:
            return None
        if exact:
            stages.states[1:, wing.wake] += frozen.lags(held, moved)
        loads = stages.imbalance(moved)[:, wing.reported]
        shapes, tensions, loads = (
            each.T[..., None].copy() for each in (stages.states[:, wing.shape], tensions, loads)
        )
        ends, laboured = stages.states[-1:], iteration >= _LABOURED
        return Steps(shapes, tensions, loads, ends, speeds[-1], unsettled, laboured)

    def _frozen_at(self, length: float, airspeed: float, tensions: FloatArray) -> Frozen:
        # Speeds of waves and of the air; the small terms give zero a rung.
        speeds = (length, airspeed + 1e-6, *(math.sqrt(c + 1e-6) for c in tensions.tolist()))
        key = tuple(round(_RUNGS * math.log2(speed)) for speed in speeds)
        frozen = self._frozen.pop(key, None)
        if frozen is None:
            frozen = Frozen(self._wing, self._rule, length, airspeed, tensions)
        if len(self._frozen) > _KEPT_BYTES / frozen.bytes:
            del self._frozen[next(iter(self._frozen))]
        self._frozen[key] = frozen
        return frozen


class _Stages:
    """The states at the points of one step.

    They are held as a departure from coasting. The loads need two derivatives of the shape, which
    in a short step would magnify the rounding of the whole shape beyond use.
    """

    def __init__(
        self,
        wing: Dynamics,
        rule: Radau,
        start: FloatArray,
        length: float,
        inputs: tuple[FloatArray, FloatArray],
    ) -> None:
        self._wing, self._u, self._derivative = wing, inputs[0][:, None], rule.derivative / length
        self.states = np.empty((rule.stages + 1, wing.size))
        self.states[:], self.states[:, wing.seen] = start, inputs[1]
        # Over a long step, staying put is the better guess.
        self._velocity = start[wing.velocity] * (length < SHORT)
        self.coasting = start[wing.shape] + (length * rule.points[1:, None]) * self._velocity

    def imbalance(self, moved: FloatArray) -> FloatArray:
        """Move the stages, and give all of their balance but the tensions' forces."""
        wing, states = self._wing, self.states
        states[1:, wing.shape] = self.coasting + moved
        states[:, wing.swept] = self._u * states[:, wing.shape]
        states[1:, wing.velocity] = self._velocity + self._derivative[1:, 1:] @ moved
        stored = (states - states[0]) @ wing.stores
        lacking: FloatArray = self._u * (states @ wing.sources) - self._derivative @ stored
        return lacking


class _Stretch:
    """The tension law at every stage at once."""

    def __init__(self, wing: Dynamics, stages: int) -> None:
        count, n, _ = wing.structure.tensions.shape
        self.stiffens = bool(wing.law.stiffness.any())
        self._each, self._pretension = (stages, count, n), wing.law.pretension
        self._pulling = wing.structure.tensions.reshape(count * n, n).T.copy()
        self._stiffening = wing.stiffening.reshape(count * n, n).T.copy()
        self._identity = np.eye(stages * count)
        self._deflections = np.empty((stages, stages * count, n))

    def pulls(self, shape: FloatArray) -> FloatArray:
        """The force of a unit of each tension, as (stage, tension, coordinate)."""
        return (shape @ self._pulling).reshape(self._each)

    def newton(
        self, shape: FloatArray, tensions: FloatArray, frozen: Frozen, *, renew: bool
    ) -> tuple[FloatArray, FloatArray]:
        """The changes in the shape and the tensions by one step of Newton's method.

        Each tension either follows its strain or, where that would be negative, is zero.
        """
        half_gradient = (shape @ self._stiffening).reshape(self._each)
        excess = (np.vecdot(half_gradient, shape[:, None]) + self._pretension - tensions).ravel()
        if renew:
            self._deflections = frozen.deflections(self.pulls(shape))
        coupling = half_gradient @ self._deflections.mT
        jacobian = self._identity + 2 * coupling.reshape(self._identity.shape)
        change, now = lapack.dgesv(jacobian, excess)[2], tensions.ravel()
        if min((now + change).tolist()) < 0:
            slack = now + change < 0
            for _ in range(len(now)):
                held = np.where(slack[:, None], self._identity, jacobian)
                change = lapack.dgesv(held, np.where(slack, -now, excess))[2]
                wanted = np.where(slack, jacobian @ change > excess, now + change < 0)
                if (wanted == slack).all():
                    break
                slack = wanted
            change = np.maximum(change, -now)
        return -change @ self._deflections, change.reshape(tensions.shape)


def _size(values: FloatArray) -> float:
    """The norm at a stage, as a root mean square over the stages."""
    flat = values.ravel()
    return math.sqrt(flat.dot(flat) / len(values))
