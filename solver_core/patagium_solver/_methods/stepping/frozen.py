"""The linear equations of one step, with the airspeed and the tensions frozen.

In the modes of the Radau rule the stages fall apart, and the lags drop out. That leaves one complex
system of the size of q for each pair of stages. Arrays have the stages along their first axis.
"""

import numpy as np

from ..._numerics.arrays import ComplexArray, FloatArray
from ..._numerics.radau import Radau
from .dynamics import Dynamics
from .lags import Lagging


class Frozen:
    """The stages' equations at one step length, airspeed and set of tensions, ready to solve."""

    def __init__(
        self,
        wing: Dynamics,
        rule: Radau,
        length: float,
        airspeed: float,
        tensions: FloatArray,
    ) -> None:
        self.length, self.airspeed, self.tensions = length, airspeed, tensions
        self._wing, self._rule = wing, rule
        s = rule.rates[:, None, None] / length
        self._lagging = Lagging(wing.lags, airspeed, s)
        stores, sources = wing.stores[:, wing.forces], airspeed * wing.sources[:, wing.balanced]
        driven = airspeed * sources[wing.swept] + s * sources[wing.velocity]
        self._lags_of_shape = self._lagging(driven[..., wing.lagging])
        self._force_of_lags = sources[wing.wake, wing.forces] + 0j
        resisting = s * (
            stores[wing.shape] + airspeed * stores[wing.swept] + s * stores[wing.velocity]
        )
        resisting += wing.structure.stiffness(tensions).T - driven[..., wing.forces]
        resisting -= self._lags_of_shape @ self._force_of_lags
        self._compliance = np.linalg.inv(resisting)
        self.bytes = self._compliance.nbytes + self._lags_of_shape.nbytes + 4096

    def answer(self, imbalance: FloatArray) -> tuple[FloatArray, ComplexArray]:
        """The change of shape that balances the stages, and the lags' modes were it held."""
        modes = (self._rule.to_modes @ imbalance)[:, None]
        lags = self._lagging(modes[..., self._wing.lagging])
        forces = modes[..., self._wing.forces] + lags @ self._force_of_lags
        return (self._rule.from_modes @ (forces @ self._compliance)[:, 0]).real, lags

    def deflection(self, forces: FloatArray) -> FloatArray:
        """The change of shape from forces at the stages."""
        modes = (self._rule.to_modes @ forces)[:, None] @ self._compliance
        return (self._rule.from_modes @ modes[:, 0]).real

    def deflections(self, pulls: FloatArray) -> FloatArray:
        """The same for each (stage, tension) of `pulls` alone, as (stage, pull, coordinate)."""
        stages, count, n = pulls.shape
        weights = self._rule.to_modes.repeat(count, axis=1)[:, :, None]
        modes = weights * (pulls.reshape(-1, n) @ self._compliance)
        each = self._rule.from_modes @ modes.reshape(len(modes), -1)
        return each.real.reshape(stages, -1, n).copy()

    def lags(self, held: ComplexArray, moved: FloatArray) -> FloatArray:
        """The change of the lags, once the shape has `moved`."""
        modes = held + (self._rule.to_modes @ moved)[:, None] @ self._lags_of_shape
        return (self._rule.from_modes @ modes[:, 0]).real
