"""The linear model of a section in thin-aerofoil flow, whose wake is a term of rank one.

It takes any structure. The shortcuts that hold only for the paper's string ask whether it is that.
"""

from functools import cache, cached_property, lru_cache

import numpy as np

from ..._aerodynamics.rigid_plate import from_leading_edge, theodorsen_and_sears
from ..._aerodynamics.thin_aerofoil import Output, Outputs, thin_aerofoil
from ..._numerics.arrays import ComplexArray, FloatArray, blocks
from ..._numerics.interpolation import on_grid
from ..._numerics.transfer import Transfer
from ..._structure.membrane import Membrane
from ..._system.discretisation import Discretisation
from ..._system.motions import Motion
from ..._system.section import Section, section
from ..._system.system import System
from ..._system.wing import GustReference, Wing
from ...limits import TOO_LIGHT_TO_FLUTTER
from ..linear_model import Harmonic, LinearModel, Roots
from ..steady_model import DIVERGENCE_MARGIN
from .frozen_loop import FrozenLoop
from .frozen_pencil import FrozenPencil, Tangent, frozen_deformation, frozen_pencil
from .roots import exact_roots
from .symmetric_pencil import SymmetricPencil
from .wake_loop import WakeLoop, rigid_transfer

_CONVERGED_TERMS = 64
_BLOCK_NUMBERS = 2**16


def has_exact_wake(discretisation: Discretisation, system: System) -> bool:
    """Whether the system's air is just what this method solves."""
    own_air = system.air is discretisation.airloads and not system.stall
    return isinstance(discretisation, Section) and own_air


class ExactWakeModel(LinearModel):
    def __init__(
        self, wing: Wing, terms: int, discretisation: Discretisation, undamped: System
    ) -> None:
        if not has_exact_wake(discretisation, undamped):
            raise ValueError("The exact wake is that of a section in thin-aerofoil flow alone.")
        super().__init__(wing, terms, discretisation, undamped)
        self._aerofoil = thin_aerofoil(len(undamped.structure.mass))
        self.gust_shares_poles = bool(wing.membrane)

    @property
    def divergence_limit(self) -> float:
        """For a bare membrane, both the true one and its N terms must have a stable shape."""
        return _string_limit(self.terms) if self._is_bare else super().divergence_limit

    def _steady_gains(self) -> tuple[FloatArray, FloatArray]:
        air_stiffness, readout, rigid = _steady_air(self._aerofoil.terms)
        stiffness = self.tangent_stiffness - air_stiffness
        shape = np.asarray(np.linalg.solve(stiffness, self._aerofoil.circulation.forces), float)
        return shape, readout @ shape + rigid

    def harmonic(
        self, k: FloatArray, source: Motion | GustReference, count: int | None
    ) -> Harmonic:
        """At O(N) a frequency."""
        motion = source if isinstance(source, Motion) else None
        steady = self.steady[:count]
        shortcut = self._symmetric.loop(motion, count) if self._symmetric else None
        general: FrozenLoop | None = None
        rows = max(self.terms, 6 * len(steady))

        def close(k: FloatArray, lag: ComplexArray, gust: ComplexArray | None) -> ComplexArray:
            nonlocal general
            if shortcut:
                outputs, trusted = shortcut.close(k, lag, gust)
                if trusted.all():
                    return outputs
            general = general or FrozenLoop(self._frozen, motion, count)
            return general.close(k, lag, gust)

        def solve(k: FloatArray) -> ComplexArray:
            """The outputs, and below them the rigid function."""
            solved = np.empty((len(steady) + 1, len(k)), np.complex128)
            for block in blocks(len(k), _BLOCK_NUMBERS // rows):
                lag, gust = theodorsen_and_sears(k[block])
                if source == "leading_edge":
                    gust *= from_leading_edge(k[block])
                solved[-1, block] = lag if motion else gust
                solved[:-1, block] = close(k[block], lag, None if motion else gust)
            return solved

        solved = on_grid(solve, k)
        outputs, rigid = solved[:-1], solved[-1]
        outputs[:, np.flatnonzero(k == 0)] = steady[:, None]
        circulatory = None
        if motion:
            circulatory = rigid * outputs[Output.NORMALWASH]
            circulatory *= 2 * np.pi
        return Harmonic(outputs, circulatory, rigid)

    @property
    def eigenvalues(self) -> ComplexArray:
        return self._wake.roots if self.wing.membrane else np.empty(0, np.complex128)

    def growth_rates(self, roots: ComplexArray) -> FloatArray:
        """The paper's string needs no refining: only its lowest, resolved modes start to grow."""
        return roots.real if self._is_string else super().growth_rates(roots)

    def _transfer(self, motion: Motion | None, outputs: Outputs) -> Transfer:
        steady = self.steady[outputs].copy()
        if self.wing.membrane is None:
            return rigid_transfer(self._frozen, motion, outputs)
        if motion:
            return self._wake.from_motion(motion, outputs, steady)
        return self._wake.from_gust(outputs, steady)

    def _roots(self) -> Roots:
        return exact_roots(self._frozen, self._wake, damped=bool(self._tangent.damping.any()))

    def vacuum_modes(self, count: int) -> FloatArray:
        if not self._is_string:
            return super().vacuum_modes(count)
        first = float(self.discretisation.modes.first_mode @ self.tensions)
        return first * np.arange(1.0, count + 1) ** 2

    @property
    def is_stable(self) -> bool:
        membrane = self.wing.membrane
        if membrane and membrane.mass_ratio < TOO_LIGHT_TO_FLUTTER and self._is_string:
            return not self.diverges
        return super().is_stable

    def step(self, motion: Motion | None, outputs: Outputs, t: FloatArray) -> FloatArray:
        values = super().step(motion, outputs, t)
        if motion and self.wing.membrane is None:
            # At t = 0 a plate has C = ½ exactly, just as its frozen pencil does.
            values[:, t == 0] = self._frozen.from_motion(motion, outputs).steady[:, None]
        return values

    @cached_property
    def _is_bare(self) -> bool:
        """Whether the structure is the membrane and nothing else."""
        structure, membrane = self.undamped.structure, self.wing.membrane
        if membrane is None or len(structure.tensions.pretension) > 1:
            return False
        added_mass = structure.mass - membrane.mass_ratio * self.discretisation.modes.inertia
        return not any(map(np.count_nonzero, (structure.stiffness, structure.damping, added_mass)))

    @property
    def _is_string(self) -> bool:
        """Whether it is the paper's, which small motions do not stretch."""
        return self._is_bare and not self._bulges

    @property
    def _bulges(self) -> bool:
        return self.undamped.stretches and bool(self.shape.any())

    @cached_property
    def _tangent(self) -> Tangent:
        structure = self.system.structure
        return Tangent(
            self.tangent_stiffness, structure.total_damping, structure.mass, structure.chord_inertia
        )

    @cached_property
    def _symmetric(self) -> SymmetricPencil | None:
        """The half-size method needs the string without damping."""
        if not self._is_string or self.system is not self.undamped:
            return None
        pencil = SymmetricPencil(self._tangent, self.terms)
        return pencil if pencil.usable else None

    @cached_property
    def _frozen(self) -> FrozenPencil:
        return frozen_pencil(self._aerofoil, self._tangent)

    @cached_property
    def _wake(self) -> WakeLoop:
        return WakeLoop(self._frozen)


@lru_cache(maxsize=16)
def _steady_air(terms: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """With C(0) = 1: the forces and outputs of the shape, and the outputs of a radian."""
    aerofoil, shaped = thin_aerofoil(terms), frozen_deformation(terms, 1.0)
    rigid = aerofoil.chord_normalwash.outputs[0, :, 0] + aerofoil.circulation.outputs
    return shaped.forces[0], shaped.outputs[0], rigid


@cache
def _string_limit(terms: int) -> float:
    wing = Wing(Membrane(1, 0))
    models = (
        ExactWakeModel(
            wing, each.terms, each, System(each.airloads, each.modes.structure(wing.membrane))
        )
        for each in (section(terms, rigid=False), section(_CONVERGED_TERMS, rigid=False))
    )
    return max(model.divergence_tension for model in models) * DIVERGENCE_MARGIN
