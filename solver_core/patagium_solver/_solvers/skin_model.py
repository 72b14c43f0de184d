"""The linear model of a finite wing that stretches, whose system is built at its equilibrium."""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
from scipy import linalg

from .._errors import FlutterError, ShapeError
from .._numerics.arrays import FloatArray
from .._numerics.plane_tensors import principal_values
from .._structure.bands import Bands
from .._structure.frame import Frame
from .._structure.framing import RodLoads, rod_loads, skin_damping
from .._structure.skin import Material, SkinState
from .._structure.stresses import Stresses
from .._system.assembly import assemble, discretised
from .._system.finite_wing import FiniteWing
from .._system.layout import steady_flight
from .._system.system import System
from .._system.wing import Wing
from ..limits import CHOSEN_TERMS
from .frame_failure import cause_of_collapse, require_no_buckling, require_taut_cords
from .rational_model import RationalModel
from .skin_branch import SkinBranch

_FEWEST_TERMS = 12
_NEARBY = (1.3, 0.05), (1.3, -0.05), (0.7, 0.05), (0.7, -0.05)
"""Airspeed ratios and changes of angle, for which large motions get tensions of their own."""
_WRINKLED, _FAINT = 10, 0.05
"""Times the elastic strains across a wrinkle and along it. Less is only a trace of the barrier."""


class SkinModel(RationalModel):
    discretisation: FiniteWing

    @cached_property
    def undamped(self) -> System:
        structure, bands = self._assembled.structure, self._bands()
        stiffness = structure.stiffness + bands.unheld_stiffness()
        structure = replace(structure, tensions=bands.shared(), stiffness=stiffness)
        return replace(self._assembled, structure=structure)

    @cached_property
    def system(self) -> System:
        frame = self.wing.frame or Frame()
        if frame.supports.bare:
            raise FlutterError(
                "A trailing edge with nothing in it flutters at ever finer scales, so this wing "
                "has steady loads only. Give frame.trailing_edge a cord, with some tension."
            )
        structure, skins = self.undamped.structure, self.discretisation.skins
        damping = skin_damping(structure, skins, frame, self._skin, self.wing.damping_ratio)
        structure = replace(structure, damping=structure.damping + damping)
        return replace(self.undamped, structure=structure)

    @cached_property
    def flown(self) -> System:
        """If it rolls, each wing has its own tensions."""
        system = super().flown
        if len(self.discretisation.skins) == 1:
            return system
        return replace(system, structure=replace(system.structure, tensions=self._bands().sided()))

    @cached_property
    def rod_loads(self) -> dict[str, RodLoads] | None:
        frame = self.wing.frame
        return rod_loads(self.discretisation.skins[0], frame, self._skin) if frame else None

    @cached_property
    def state(self) -> FloatArray:
        system, symmetric = self.undamped, self._skin.shape
        shape = np.pad(symmetric, (0, system.layout.modes - len(symmetric)))
        state = system.steady_state(shape, steady_flight(1, self.wing.angle_of_attack))
        state[system.layout.tensions] = system.structure.tensions.reference
        return state

    @cached_property
    def stresses(self) -> Stresses:
        state, compliance = self._skin, self._material.compliance[0, 0]
        along, across = principal_values(compliance * state.spare)
        wrinkled = principal_values(state.wrinkles)[0] > _WRINKLED * across + _FAINT * along
        return Stresses(self.discretisation.mesh, state.stress, wrinkled, state.least_tension)

    def snap_through_angle(self) -> float | None:
        """Each step towards it is an equilibrium of its own."""
        wing, terms = self.wing, self.terms
        fold = _branch(*_steady(replace(wing, stall=False)), terms).snap_through_angle
        if fold is None or (there := replace(wing, angle_of_attack=fold)).in_linear_air:
            return fold
        return _branch(_steady(there)[0], wing.side, terms).snap_through_angle

    def _bands(self) -> Bands:
        halves, angle = self.discretisation, self.wing.angle_of_attack
        problem = _branch(*_steady(self.wing), self.terms).problem(angle)
        nearby = np.array([steady_flight(u, angle + more) for u, more in _NEARBY])
        changes = problem.changes_of_shape(self._skin, nearby)
        return Bands(halves.skins, self._material, self._skin, halves.sizes.bands, changes)

    @property
    def _flat_stiffness(self) -> FloatArray:
        """A frame gives way to the pretension, which is then no longer even."""
        assert self.wing.membrane
        tension = self.wing.membrane.tension_coefficient
        if not (self.wing.frame and tension > 0):
            return super()._flat_stiffness
        if (state := _branch(*_steady(self.wing), self.terms).at_rest) is None:
            return super()._flat_stiffness
        pulls = (skin.geometric_stiffness(state.stresses) for skin in self.discretisation.skins)
        return (self._assembled.structure.stiffness + linalg.block_diag(*pulls)) / tension

    @property
    def _of_rigid_wing(self) -> type[RationalModel]:
        return RationalModel

    @cached_property
    def _material(self) -> Material:
        return _material_of(self.wing, self.discretisation)

    @property
    def _skin(self) -> SkinState:
        return _equilibrium(*_steady(self.wing), self.terms, self.wing.angle_of_attack)


def _steady(wing: Wing) -> tuple[Wing, float]:
    """All that a branch depends on, so that wings of other angles or masses share it."""
    assert wing.membrane
    membrane = replace(wing.membrane, mass_ratio=0, damping_ratio=0)
    level = replace(wing, membrane=membrane, angle_of_attack=0, camber_side="with_lift")
    return replace(level, stall=not wing.in_linear_air, reynolds_number=None), wing.side


@lru_cache(maxsize=32)
def _equilibrium(wing: Wing, side: float, terms: int, angle: float) -> SkinState:
    branch = _branch(wing, side, terms)
    if wing.frame is None:
        return branch.state(angle)
    # In flight a rod that has buckled may find a stable bow, so it is first tried at rest.
    coarse = _branch(wing, side, min(terms, _FEWEST_TERMS))
    if coarse.at_rest:
        require_no_buckling(coarse.problem(0), coarse.at_rest)

    def holds(frame: Frame) -> bool:
        return bool(_branch(replace(wing, frame=frame), side, _FEWEST_TERMS).inflated(angle))

    try:
        state = branch.state(angle)
    except ShapeError as error:
        if (angle - wing.neutral_angle) * side < 0:  # It was asked to bulge against the load.
            raise
        assert wing.planform
        pull = branch.problem(angle).material.typical_stress
        raise cause_of_collapse(wing.frame, pull * wing.planform.aspect_ratio**4, holds) from error
    require_taut_cords(branch.problem(angle), state)
    require_no_buckling(branch.problem(angle), state)
    return state


@lru_cache(maxsize=8)
def _branch(wing: Wing, side: float, terms: int) -> SkinBranch:
    half = discretised(wing, terms)
    assert isinstance(half, FiniteWing)
    system = replace(assemble(wing, half), stall=half.stall if wing.stall else None)
    none = np.zeros(len(system.structure.tensions.pretension))
    slack = replace(system.structure.tensions, pretension=none)
    system = replace(system, structure=replace(system.structure, tensions=slack))
    fewer = [each for each in (_FEWEST_TERMS, *CHOSEN_TERMS) if each < terms]
    coarser = _branch(wing, side, fewer[-1]) if fewer else None
    material = _material_of(wing, half)
    return SkinBranch(half.skins[0], material, system, side, wing.neutral_angle, coarser)


def _material_of(wing: Wing, halves: FiniteWing) -> Material:
    assert wing.membrane
    return Material.of(wing.membrane, halves.skins[0], wing.frame or Frame())
