"""The one linear model: all that an analysis may ask of a wing at its operating point.

It answers three things: the steady state, the outputs at given frequencies, and the poles with
their amplitudes. The first is `SteadyModel`'s. The others come from the system's Jacobian there,
by the general method or by the paper's exact one.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._aerodynamics.thin_aerofoil import Output, Outputs
from .._errors import FlutterError, SolverError
from .._numerics.arrays import ComplexArray, FloatArray, NumberArray
from .._numerics.exponentials import exponential_sum
from .._numerics.transfer import Transfer
from .._system.assembly import assemble, discretised
from .._system.motions import Motion
from .._system.wing import GustReference
from ..limits import MAX_TERMS
from .spurious_eigenvalues import confirmed_growth, refined_terms
from .steady_model import SteadyModel


@dataclass(frozen=True)
class Harmonic:
    """Complex amplitudes along the last axis, per radian."""

    outputs: ComplexArray
    circulatory_lift: ComplexArray | None
    """Only in a motion of the chord."""
    rigid: ComplexArray
    """The rigid wing's Theodorsen or Sears function."""


@dataclass(frozen=True)
class Roots:
    """Values of s, each with its outputs as (output, root) to an arbitrary scale."""

    oscillating: ComplexArray
    """In the upper half plane, from the lowest mode up."""
    oscillating_outputs: ComplexArray
    diverging: FloatArray
    """Real and positive, fastest first."""
    diverging_outputs: ComplexArray
    stopped: int
    """How many of the lowest modes diverge or are dead-beat, and so do not oscillate."""


def oscillatory(poles: ComplexArray) -> NumberArray:
    """Which poles are oscillations in the upper half plane, and not part of the wake's cut."""
    return (poles.imag > 0) & (poles.imag > -0.5 * poles.real)


def diverging(poles: ComplexArray) -> NumberArray:
    """The places of the poles that are real and positive, fastest first."""
    real = np.flatnonzero((poles.imag == 0) & (poles.real > 0))
    return real[np.argsort(-poles[real].real)]


class LinearModel(SteadyModel, ABC):
    """A wing's small motions about its steady shape."""

    gust_shares_poles = True
    """Whether a gust's transfer begins with the poles of a motion's, or has only its own."""

    # Frequencies.

    @abstractmethod
    def harmonic(
        self, k: FloatArray, source: Motion | GustReference, count: int | None
    ) -> Harmonic:
        """The first `count` outputs, or all, in a motion of the chord or in a gust."""

    @property
    def resolved_frequency(self) -> float:
        return self.discretisation.resolved_frequency(self.wing.membrane, self.tension)

    # Poles.

    @property
    @abstractmethod
    def eigenvalues(self) -> ComplexArray:
        """Of the wing with its wake, in conjugate pairs. Real ones may stand for the wake's cut."""

    @property
    def poles(self) -> ComplexArray:
        """The eigenvalues, of which no spurious one grows."""
        return self._without_spurious_growth(self.eigenvalues)

    def growth_rates(self, roots: ComplexArray) -> FloatArray:
        """Of some of the eigenvalues. Only those that hold still when refined are positive."""
        return confirmed_growth(roots, self.resolved_frequency, lambda: self._refined_eigenvalues)

    def _without_spurious_growth(self, roots: ComplexArray) -> ComplexArray:
        """Making a root decay leaves the motions at other frequencies alone."""
        if not (growing := roots.real > 0).any():
            return roots
        rates = self.growth_rates(roots)
        return np.where(growing & (rates <= 0), rates + 1j * roots.imag, roots)

    @cached_property
    def refined(self) -> "LinearModel":
        """The same wing at the size that its roots are compared with."""
        terms = refined_terms(self.terms, MAX_TERMS)
        finer = discretised(self.wing, terms, rolls="rolling_moment" in self.loads)
        return type(self)(self.wing, terms, finer, assemble(self.wing, finer))

    @cached_property
    def _refined_eigenvalues(self) -> ComplexArray:
        try:
            return self.refined.eigenvalues
        except SolverError:  # As on the verge of a snap. Flutter that can't be checked stands.
            return self.eigenvalues

    def transfer(self, motion: Motion | None, outputs: Outputs) -> Transfer:
        """From a motion of the chord, or with `None` from a gust at the wing's foremost point."""
        found = self._transfer(motion, outputs)
        poles = self._without_spurious_growth(found.poles)
        return found if poles is found.poles else replace(found, poles=poles)

    @abstractmethod
    def _transfer(self, motion: Motion | None, outputs: Outputs) -> Transfer: ...

    def roots(self) -> Roots:
        """The free motions of a membrane."""
        found = self._roots()
        found = replace(found, oscillating=self._without_spurious_growth(found.oscillating))
        if self.wing.damping_ratio:
            # Damping stops the highest modes, so the count is of those that the air alone stops.
            wing = self.wing.damped(0)
            undamped = type(self)(wing, self.terms, self.discretisation, self._assembled)
            return replace(found, stopped=undamped._roots().stopped)
        return found

    @abstractmethod
    def _roots(self) -> Roots: ...

    def vacuum_modes(self, count: int) -> FloatArray:
        """μ k² of the lowest modes with no air. Past those that the model holds, of its last."""
        mass, inertia = self.undamped.structure.mass, self.discretisation.modes.inertia
        if self.wing.membrane and self.wing.membrane.mass_ratio:
            inertia = mass / self.wing.membrane.mass_ratio
        squares = np.linalg.eigvals(np.linalg.solve(inertia, self.tangent_stiffness))
        rising: FloatArray = np.sort(np.abs(squares)).take(np.arange(count), mode="clip")
        return rising

    @property
    def is_stable(self) -> bool:
        """Whether every small disturbance dies out."""
        return self.wing.membrane is None or bool(self.poles.real.max() < 0)

    def require_stable(self, consequence: str) -> None:
        self._require_no_divergence()
        if not self.is_stable:
            raise FlutterError(
                f"The membrane flutters, so {consequence}. Raise the tension or lower the mass."
            )

    def step(self, motion: Motion | None, outputs: Outputs, t: FloatArray) -> FloatArray:
        """The outputs as (output, time) after a step of one radian."""
        transfer, t = self.transfer(motion, outputs), t if motion else t + self.wing.gust_lead()
        values = exponential_sum(transfer.poles, transfer.amplitudes, t)
        values += transfer.steady[:, None]
        if motion is None:
            # The sum leaves rounding error at t = 0, where a gust has not yet acted.
            values[:, t == 0] = 0
        return values

    # Results.

    @property
    def forces(self) -> dict[str, int]:
        """The loads other than the deflection."""
        return {name: row for name, row in self.loads.items() if row != Output.MID_DEFLECTION}

    @cached_property
    def rigid(self) -> "LinearModel":
        """The model of `wing.rigid()`, in this wing's own air."""
        if self.wing.membrane is None:
            return self
        wing, discretisation = self.wing.rigid(), self.discretisation.rigid
        return self._of_rigid_wing(wing, self.terms, discretisation, assemble(wing, discretisation))

    @property
    def _of_rigid_wing(self) -> "type[LinearModel]":
        return type(self)
