"""The linear equations of one step, with the airspeed and the tensions frozen.

In the modes of the Radau rule the stages fall apart, and the lags drop out. That leaves one complex
system of the size of q for each pair of stages. Arrays have the stages along their first axis.
"""

import numpy as np

from ..._numerics.arrays import ComplexArray, FloatArray, NumberArray
from ..._numerics.matrices import real_times
from ..._numerics.radau import Radau
from .dynamics import Dynamics


class Frozen:
    """The stages' equations at one step length, airspeed and set of tensions, ready to solve."""

    def __init__(
        self,
        wing: Dynamics,
        rule: Radau,
        length: float,
        airspeed: float,
        tensions: FloatArray,
        stiffness: FloatArray,
    ) -> None:
        self.length, self.airspeed, self.tensions = length, airspeed, tensions
        self._wing, self._rule = wing, rule
        s, lags = rule.rates[:, None] / length, wing.lags
        gap, turn = s - airspeed * lags.decay, airspeed * lags.turn
        self._own, self._crossed = gap / (gap**2 + turn**2), turn / (gap**2 + turn**2)
        self._turns = bool(turn.any())
        s = s[:, None]
        stores, sources = wing.stores[:, wing.forces], airspeed * wing.sources[:, wing.balanced]
        driven = airspeed * sources[wing.swept] + s * sources[wing.velocity]
        self.lags_of_shape = self.through_lags(driven[..., wing.lagging])
        self._force_of_lags = sources[wing.wake, wing.forces] + 0j
        resisting = s * (
            stores[wing.shape] + airspeed * stores[wing.swept] + s * stores[wing.velocity]
        )
        resisting += stiffness.T - driven[..., wing.forces]
        resisting -= self.lags_of_shape @ self._force_of_lags
        self.compliance = np.linalg.inv(resisting)
        self.bytes = self.compliance.nbytes + self.lags_of_shape.nbytes + 4096

    def through_lags(self, drive: NumberArray) -> ComplexArray:
        """(mode, any, lag)"""
        lagged: ComplexArray = self._own[:, None] * drive
        if self._turns:
            lagged += self._crossed[:, None] * drive[..., self._wing.lags.partner]
        return lagged

    def answer(self, imbalance: FloatArray) -> tuple[FloatArray, ComplexArray]:
        """The change of shape that balances the stages, and the lags' modes were it held."""
        modes = (self._rule.to_modes @ imbalance)[:, None]
        lags = self.through_lags(modes[..., self._wing.lagging])
        forces = modes[..., self._wing.forces] + lags @ self._force_of_lags
        return (self._rule.from_modes @ (forces @ self.compliance)[:, 0]).real, lags

    def lagged_loads(self) -> ComplexArray:
        """Of the lags that a unit of each part of a state stirs, as (mode, part, load)."""
        wing, of_lags = self._wing, self.airspeed**2 * self._wing.loads[self._wing.wake]
        lagged = self._own[..., None] * of_lags
        if self._turns:
            lagged += (self._crossed[..., None] * of_lags)[:, wing.lags.partner]
        return real_times(wing.sources[:, wing.lagging], lagged)

    def summed_through_lags(self, drive: FloatArray, weights: ComplexArray) -> FloatArray:
        """The real part of a weighted sum of the modes."""
        lagged: FloatArray = (weights @ self._own).real * drive
        if self._turns:
            lagged += (weights @ self._crossed).real * drive[:, self._wing.lags.partner]
        return lagged

    def deflection(self, forces: FloatArray) -> FloatArray:
        """The change of shape from forces at the stages."""
        modes = (self._rule.to_modes @ forces)[:, None] @ self.compliance
        return (self._rule.from_modes @ modes[:, 0]).real

    def deflections(self, pulls: FloatArray) -> FloatArray:
        """The same for each (stage, tension) of `pulls` alone, as (stage, pull, coordinate)."""
        stages, count, n = pulls.shape
        weights = self._rule.to_modes.repeat(count, axis=1)[:, :, None]
        modes = weights * (pulls.reshape(-1, n) @ self.compliance)
        each = self._rule.from_modes @ modes.reshape(len(modes), -1)
        return each.real.reshape(stages, -1, n).copy()

    def lags(self, held: ComplexArray, moved: FloatArray) -> FloatArray:
        """The change of the lags, once the shape has `moved`."""
        modes = held + (self._rule.to_modes @ moved)[:, None] @ self.lags_of_shape
        return (self._rule.from_modes @ modes[:, 0]).real
