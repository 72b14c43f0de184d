"""The roots of the fluid-loaded membrane: where it can move with no input."""

from dataclasses import dataclass

import numpy as np

from ._arrays import ComplexArray, FloatArray
from ._coupled import coupled_system
from ._equations import Output
from ._errors import FlutterError
from ._frozen import frozen_pencil
from ._membrane import Membrane
from ._rigid import generalised_theodorsen
from ._static import divergence_limit, steady_outputs
from .limits import DEFAULT_TERMS

TOO_LIGHT_TO_FLUTTER = 10.0
"""Above divergence the flutter boundary is nowhere below μ = 20, at any N, as a test confirms.
Half of that spares real membranes the search for roots, which costs more than their answer."""


@dataclass(frozen=True)
class Roots:
    """Values of s, each with its outputs as (output, root) to an arbitrary scale."""

    oscillating: ComplexArray
    """In the upper half plane, by rising frequency."""
    oscillating_outputs: ComplexArray
    diverging: FloatArray
    """Real and positive, fastest first."""
    diverging_outputs: ComplexArray


def roots(membrane: Membrane, terms: int) -> Roots:
    """Every root of the exact problem but those that lie along the wake's branch cut.

    The coupled system has all its roots at once, so none is missed. Its wake is exact to
    rounding except near the negative real axis, where some of its roots only stand in for the
    branch cut. Those are told by C(s) itself.
    """
    system = coupled_system(membrane, terms)
    found = system.roots
    outputs = system.at_roots(frozen_pencil(membrane, terms).from_circulation(slice(None)))
    upper = np.flatnonzero(found.imag > 0)
    upper = upper[np.argsort(found[upper].imag)]
    mismatch = generalised_theodorsen(found[upper]) - system.theodorsen(found[upper])
    # One Newton step with the true C(s) restores the digits of heavily damped roots.
    polished = found[upper] + mismatch * outputs[Output.WASH, upper] * system.residues[upper]
    true = np.abs(mismatch) < 1e-4 * np.minimum(1, np.abs(found[upper]))
    real = np.flatnonzero((found.imag == 0) & (found.real > 0))
    real = real[np.argsort(-found[real].real)]
    return Roots(polished[true], outputs[:, upper[true]], found[real].real, outputs[:, real])


def is_stable(membrane: Membrane | None, *, terms: int = DEFAULT_TERMS) -> bool:
    """Whether every disturbance dies out."""
    if membrane is None:
        return True
    if membrane.mass_ratio < TOO_LIGHT_TO_FLUTTER:
        return membrane.tension_coefficient > divergence_limit(terms=terms)
    return bool(coupled_system(membrane, terms).roots.real.max() < 0)


def resonance_frequencies(membrane: Membrane, *, terms: int = DEFAULT_TERMS) -> FloatArray:
    """The fluid-loaded resonances ω_r1, ω_r2, …: the imaginary parts of the roots."""
    return roots(membrane, terms).oscillating.imag


def require_stable(membrane: Membrane | None, terms: int, consequence: str) -> None:
    steady_outputs(membrane, terms)  # Refuses a membrane that diverges.
    if not is_stable(membrane, terms=terms):
        raise FlutterError(
            f"The membrane flutters, so {consequence}. Raise the tension or lower the mass."
        )
