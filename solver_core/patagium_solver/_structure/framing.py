"""What a frame's rods add to a skin's structure, and the loads that they carry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from .._geometry.mesh import Mesh
from .._numerics.arrays import FloatArray, kron
from .frame import Frame
from .skin import Skin, SkinState
from .structure import Structure

_ELLIPSE_TIP = 0.9
"""The span fraction at which a pointed wing's twist is measured."""


@dataclass(frozen=True)
class RodLoads:
    """The greatest along one rod, in the units of its own fields."""

    force: float
    """Along it. It is negative in compression."""
    bending_moment: float
    """The resultant of both planes."""


def framed(
    structure: Structure, skins: Sequence[Skin], frame: Frame, velocities: Sequence[FloatArray]
) -> Structure:
    """With the rods' bending and mass. `velocities` are the chord's, at each skin's points."""
    masses = np.pad(skins[0].on_rods(frame, "mass_per_length"), (skins[0].points, 0))
    momenta = [skin.values.T * (masses * skin.weights) for skin in skins]
    mass = linalg.block_diag(*map(np.matmul, momenta, (skin.values for skin in skins)))
    basis = np.hstack([skin.basis for skin in skins])
    return replace(
        structure,
        mass=structure.mass + mass,
        stiffness=structure.stiffness + _bending_stiffness(skins, frame),
        chord_inertia=structure.chord_inertia + np.vstack([*map(np.matmul, momenta, velocities)]),
        readouts={name: row @ basis for name, row in _tip_readouts(skins[0].mesh).items()}
        | dict(structure.readouts),
    )


def skin_damping(
    structure: Structure, skins: Sequence[Skin], frame: Frame, state: SkinState, ratio: float
) -> FloatArray:
    """In proportion to the bending and the tensions, of this ratio in their first mode.

    A rod's compression has no part in it, so that it never feeds a motion.
    """
    pulls = replace(state, rod_stress=np.maximum(state.rod_stress, 0)).stresses
    stiffness = _bending_stiffness(skins, frame)
    stiffness += linalg.block_diag(*(skin.geometric_stiffness(pulls) for skin in skins))
    # On a rigid frame the first coordinate stands for that mode, which a limp corner would else be.
    symmetric = (slice(len(state.shape) if frame.rods else 1),) * 2
    slowest = linalg.eigvalsh(structure.mass[symmetric], stiffness[symmetric])[-1]
    damping: FloatArray = 2 * ratio * np.sqrt(slowest) * stiffness
    return damping


def rod_loads(skin: Skin, frame: Frame, state: SkinState) -> dict[str, RodLoads]:
    """By the names of the rods."""
    deflection, displacement = skin.basis @ state.shape, skin.in_plane_basis @ state.in_plane
    loads = {}
    for elements, rod, forces in zip(
        skin.rods, frame.rods.values(), skin.by_rod(state.rod_stress[:, 0]), strict=True
    ):
        moments = rod.in_plane_bending_stiffness * elements.in_plane(elements.probes)[:, 1]
        moments = moments @ displacement
        if rod.bending_stiffness:
            across = rod.bending_stiffness * elements.bending(rod, elements.probes)[0] @ deflection
            moments = np.hypot(moments, across)
        greatest = float(forces[np.abs(forces).argmax()]), float(np.abs(moments).max())
        loads[elements.member.name] = RodLoads(*greatest)
    return loads


def _bending_stiffness(skins: Sequence[Skin], frame: Frame) -> FloatArray:
    return linalg.block_diag(
        *(skin.bending_stiffness(list(frame.rods.values()), skin.basis) for skin in skins)
    )


def _tip_readouts(mesh: Mesh) -> dict[str, FloatArray]:
    """The middle and the angle of the straight line that joins the tip's two corners."""
    turned = _ELLIPSE_TIP if mesh.planform.shape == "ellipse" else 1.0
    span = mesh.span.at(mesh.along_span(np.array([1, turned])))
    front, back = mesh.chord.at(np.array([0.0, 1.0]))
    return {
        "tip_deflection": kron(span[0], front + back) / 2,
        "tip_twist": kron(span[1], front - back) / mesh.planform.outline(turned).chord,
    }
