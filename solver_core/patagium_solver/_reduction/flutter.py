"""Where in its envelope a wing flutters, so that a model may grow there and nowhere else."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from .._errors import SolverError
from .._numerics.arrays import ComplexArray, FloatArray
from .._solvers.spurious_eigenvalues import confirmed_growth
from .._system.system import System
from .envelope import Condition, Envelope

_NO_GROWTH = 1e-6
"""A rate that rounding may give to the highest modes, which the air hardly damps."""
_VERGE = 1e-3
"""A damping ratio so small that neither a skin's bands nor a model of them can tell its sign."""


class Flutter:
    """The whole wing's roots are costly, so they are found only where a model grows."""

    def __init__(self, envelope: Envelope) -> None:
        self._envelope = envelope
        self._known: dict[Condition, bool] = {}

    @property
    def slowest(self) -> Condition | None:
        """Of the points that were found to flutter."""
        found = [at for at, flutters in self._known.items() if flutters]
        return min(found, key=lambda at: at.airspeed, default=None)

    def is_added_by(self, model: System, states: Mapping[Condition, FloatArray]) -> bool:
        """Whether the model grows in any of these steady states where the wing does not."""
        growing = (at for at in states if _roots(model, states[at], at).real.max() > 0)
        return not all(map(self._holds_at, growing))

    def _holds_at(self, at: Condition) -> bool:
        if at not in self._known:
            envelope = self._envelope
            roots = _roots(envelope.rolling, envelope.state(envelope.rolling, at), at)

            @cache
            def refined() -> ComplexArray:
                try:
                    finer = replace(envelope, whole=envelope.whole.refined)
                    return _roots(finer.rolling, finer.state(finer.rolling, at), at)
                except SolverError:  # As on the verge of a snap.
                    return roots

            # A finer skin has other bands, which move even its slowest roots.
            is_slow = np.abs(roots.imag) < envelope.wing.flutter_band(at.inputs) / at.airspeed
            grows = roots.real > -_VERGE * np.abs(roots.imag)
            stands = envelope.whole.wing.has_skin and any(grows & is_slow)
            self._known[at] = stands or any(confirmed_growth(roots, np.inf, refined) > 0)
        return self._known[at]


def _roots(system: System, state: FloatArray, at: Condition) -> ComplexArray:
    """Of the small motions, reduced with this airspeed, less what rounding may add."""
    roots = system.linearised(state, at.inputs).eigenvalues() / at.airspeed
    return roots.astype(np.complex128) - _NO_GROWTH
