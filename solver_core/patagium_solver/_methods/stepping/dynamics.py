"""The equations of large motion, as a balance in which no input is differentiated.

A state is a row y = (q, u q, q', z, inputs): the shape, the same times the airspeed ratio u, its
velocity, the air's lags, and the four `Seen` inputs. With the tensions C,

    (y stores)' = u (y sources) − (Σ Cⱼ tensionsⱼ q, 0, outputs)

The columns are the momentum of the membrane with its apparent mass, the lags, and the loads to
report. What is stored stays continuous when an input jumps, and so carries the state across.
"""

from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..._model.airloads import Airloads
from ..._model.structure import Structure, Tangent, TensionLaw
from ..._numerics.arrays import FloatArray, NumberArray


class Seen(IntEnum):
    """The inputs as the wing sees them, all velocities over U₀."""

    INCIDENCE = 0
    """u α, of which the chord's own mass feels nothing."""
    PLUNGE = 1
    """Of the middle of the chord, downwards."""
    PITCH_RATE = 2
    GUST = 3


@dataclass(frozen=True)
class RealLags:
    """z' = decay z + turn z[partner]: a complex lag is its real part and its imaginary part."""

    decay: FloatArray
    turn: FloatArray
    partner: NumberArray

    def matrix(self) -> FloatArray:
        """As it acts on a row."""
        matrix = np.diag(self.decay)
        matrix[self.partner, np.arange(len(self.decay))] += self.turn
        return matrix


class Stiffness(NamedTuple):
    """What resists a small change of a shape."""

    whole: FloatArray
    """The tensions' own, plus pullᵀ stretch."""
    pull: FloatArray
    """The force of a unit more of each tension."""
    stretch: FloatArray
    """The rise in each tension, per unit of q."""


class Dynamics:
    """`tangent` gives the mass and the damping, which stay those of the operating point."""

    def __init__(
        self,
        air: Airloads,
        structure: Structure,
        law: TensionLaw,
        tangent: Tangent,
        *,
        chord_inertia: bool,
    ) -> None:
        self.structure, self.law, self.outputs = structure, law, air.outputs
        self.stiffening = np.tensordot(law.stiffness, structure.strains, 1)
        """The symmetric form of what a shape adds to each tension."""
        self.lags, into_lags, from_lags = _real_lags(air)
        n, lags = len(structure.inertia), len(self.lags.decay)
        self.shape, self.swept, self.velocity, self.wake, self.seen = _slices(
            n, n, n, lags, len(Seen)
        )
        self.forces, self.lagging, self.reported = _slices(n, lags, len(air.outputs))
        self.size, self.balanced = self.seen.stop, slice(n + lags)

        chord = np.array([[1, 0], [1, 0], [0, -1], [0, 0]])
        wash = np.zeros((self.size, len(air.chord_wash) + 1))
        wash[self.swept, :-1], wash[self.velocity, :-1] = air.shape_wash.T, air.velocity_wash.T
        wash[self.seen, :-1] = chord @ air.chord_wash.T
        wash[self.seen.start + Seen.GUST, -1] = 1
        loads = wash @ np.column_stack([air.from_wash, air.from_gust]).T
        loads[self.wake] = from_lags.T
        lagging = wash @ into_lags.T
        driven = np.flatnonzero(lagging[: self.wake.start].any(axis=0))
        self.reached = int(self.lags.partner[driven].max(initial=driven.max(initial=-1))) + 1
        """Only so many of the first lags can be stirred by the membrane."""
        lagging[self.wake] = self.lags.matrix()
        self.sources = np.hstack([loads[:, :n], lagging, loads[:, n:]])
        self.loads = loads
        """The same without the lags' columns."""

        carried = -wash[:, :-1] @ air.apparent_mass.T
        carried[self.velocity, :n] += tangent.mass.T
        carried[self.shape, :n] += tangent.damping.T
        if chord_inertia:
            moving = chord * (np.arange(len(Seen)) != Seen.INCIDENCE)[:, None]
            carried[self.seen, :n] -= tangent.mass_ratio * moving @ structure.chord_inertia.T
        self.stores = np.hstack(
            [carried[:, :n], np.eye(self.size, lags, -self.wake.start), carried[:, n:]]
        )
        self._per_momentum = np.linalg.inv(self.stores[self.velocity, self.forces])

    def tensions(self, shape: FloatArray) -> FloatArray:
        return np.maximum(self.law.pretension + self.stiffening @ shape @ shape, 0)

    def tensions_across(self, shapes: FloatArray) -> FloatArray:
        """From (stage, coordinate, step) to (stage, tension, step)."""
        stretch = np.einsum("sjnk,snk->sjk", self.stiffening @ shapes[:, None], shapes)
        tensions: FloatArray = np.maximum(stretch + self.law.pretension[:, None], 0)
        return tensions

    def stiffness(self, shape: FloatArray, tensions: FloatArray) -> Stiffness:
        pull = (self.structure.tensions @ shape) * (tensions > 0)[:, None]
        stretch = 2 * self.stiffening @ shape
        return Stiffness(self.structure.stiffness(tensions) + pull.T @ stretch, pull, stretch)

    def steady(self, shape: FloatArray, airspeed: float, seen: FloatArray) -> FloatArray:
        """The state that has long held this shape in these inputs."""
        state = np.zeros(self.size)
        state[self.shape], state[self.swept], state[self.seen] = shape, airspeed * shape, seen
        lags, drive = self.lags, state @ self.sources[:, self.lagging]
        state[self.wake] = lags.turn * drive[lags.partner] - lags.decay * drive
        state[self.wake] /= lags.decay**2 + lags.turn**2
        return state

    def steady_outputs(self, state: FloatArray, airspeed: float) -> FloatArray:
        loads = airspeed * state @ self.sources[:, self.reported]
        return self.reported_outputs(state[self.shape], loads, self.tensions(state[self.shape]))

    def reported_outputs(
        self, shapes: FloatArray, loads: FloatArray, tensions: FloatArray
    ) -> FloatArray:
        """The air's outputs, the deflection at mid-chord and the tensions, along the last axis."""
        deflection = shapes @ self.structure.mid_deflection
        return np.concatenate([loads, deflection[..., None], tensions], axis=-1)

    def jumped(
        self, before: FloatArray, airspeed: float, seen: FloatArray, impulse: FloatArray | None
    ) -> FloatArray:
        """The state just after the inputs jump to these.

        A jump in pitch is an `impulse` of `Seen` inputs. It moves the membrane at once.
        """
        state, stored = before.copy(), before @ self.stores
        if impulse is not None:
            sudden = np.zeros(self.size)
            sudden[self.seen] = impulse
            sudden[self.velocity] = -sudden @ self.stores[:, self.forces] @ self._per_momentum
            stored += airspeed * sudden @ self.sources
            state[self.shape] += sudden[self.velocity]
        state[self.swept], state[self.seen] = airspeed * state[self.shape], seen
        state[self.wake] = stored[self.lagging]
        lacking = stored[self.forces] - state @ self.stores[:, self.forces]
        state[self.velocity] += lacking @ self._per_momentum
        return state

    def departures(self, airspeed: float) -> FloatArray:
        """The changes of state for a unit of each of q, q', z and the inputs, at a fixed airspeed.

        An input changes with no change of momentum, and so the velocity does too.
        """
        n = self.shape.stop
        rows = np.eye(self.size - n, self.size, n)
        rows[:n, self.shape] = rows[:n, self.swept]
        rows[:n, self.swept] *= airspeed
        rows[-len(Seen) :, self.velocity] = (
            -self.stores[self.seen, self.forces] @ self._per_momentum
        )
        return rows

    def roots(self, shape: FloatArray, airspeed: float) -> NumberArray:
        """Of small motions about this shape, at a fixed airspeed."""
        n, tensions = len(shape), self.tensions(shape)
        free = self.departures(airspeed)[: -len(Seen)]
        stores = free @ self.stores[:, self.balanced]
        sources = airspeed * free @ self.sources[:, self.balanced]
        sources[:n, :n] -= self.stiffness(shape, tensions).whole.T
        stores = np.hstack([free[:, self.shape], stores])
        sources = np.hstack([free[:, self.velocity], sources])
        return np.linalg.eigvals(np.linalg.solve(stores, sources))


def _real_lags(air: Airloads) -> tuple[RealLags, FloatArray, FloatArray]:
    """The lags, what leads into them from the wash and the gust, and their loads."""
    count, turning = len(air.poles), np.flatnonzero(air.poles.imag)
    partner = np.append(np.arange(count), turning)
    partner[turning] = count + np.arange(len(turning))
    lags = RealLags(
        decay=np.append(air.poles.real, air.poles.real[turning]),
        turn=np.append(-air.poles.imag, air.poles.imag[turning]),
        partner=partner,
    )
    into = np.column_stack([air.wash_to_lags, air.gust_to_lags])
    return (
        lags,
        np.vstack([into.real, into.imag[turning]]),
        np.hstack([air.from_lags.real, -air.from_lags.imag[:, turning]]),
    )


def _slices(*sizes: int) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
