"""The equilibria that a frame cannot hold: a rod buckles, or a cord goes slack."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from .._errors import FrameError
from .._numerics.arrays import FloatArray
from .._structure.frame import Frame, Member, Rod
from .._structure.skin import SkinState
from ..limits import MAX_ROD_COEFFICIENT
from .interior_point import SkinProblem

_SLACK = 0.02
"""A cord's compression over this share of the skin's pull on a semichord is no rounding."""
_STIFF = 1e3


def require_no_buckling(problem: SkinProblem, state: SkinState) -> None:
    """Compression takes RᵀR from the stiffness K, and buckles the rods if R K⁻¹ Rᵀ passes 1."""
    skin = problem.skin
    rows = _compression(problem, state)
    if not rows.any():
        return
    matrix = problem.structural_stiffness(state) + rows.T @ rows
    factors, modes = np.linalg.eigh(rows @ np.linalg.solve(matrix, rows.T))
    if factors[-1] < 1:
        return
    across, in_plane = (
        np.array([part.sum() for part in skin.by_rod(each**2)])
        for each in np.split(modes[:, -1], 2)
    )
    worst = int((across + in_plane).argmax())
    field = "in_plane_bending_stiffness" if in_plane[worst] > across[worst] else "bending_stiffness"
    raise _buckled(skin.rods[worst].member, field)


def require_taut_cords(problem: SkinProblem, state: SkinState) -> None:
    skin = problem.skin
    least = -_SLACK * float(skin.mesh.areas @ state.stress[:, 0])
    for rod, forces in zip(skin.rods, skin.by_rod(state.rod_stress[:, 0]), strict=True):
        if not rod.member.bends and forces.min() < least:
            raise _slack(rod.member)


def cause_of_collapse(frame: Frame, load: float, holds: Callable[[Frame], bool]) -> FrameError:
    """Where no equilibrium is found: the first rod that fails even with all the others stiff.

    Failing that, a cord in whose place a stiff rod would hold. `load` is the skin's pull times the
    fourth power of the wing's size.
    """
    much = min(_STIFF * load, MAX_ROD_COEFFICIENT)
    stiff = Rod(axial_stiffness=much, bending_stiffness=much, in_plane_bending_stiffness=much)
    stiff, rods = replace(stiff, torsional_stiffness=much), frame.rods
    others = dict.fromkeys(rods, stiff)
    alone = (each for each in rods if not holds(frame._with(others | {each: rods[each]})))
    cured = (each for each in rods if not each.bends and holds(frame._with(rods | {each: stiff})))
    is_to_blame = not holds(frame) and holds(frame._with(others))
    if is_to_blame and (member := next(chain(alone, cured), None)):
        stiffnesses = "in_plane_bending_stiffness, bending_stiffness or axial_stiffness"
        return _buckled(member, stiffnesses)
    return FrameError(
        "frame and skin have no stable shape that could be found. Stiffen the frame, or raise the "
        "tension of its cords or of the skin."
    )


def _buckled(member: Member, field: str) -> FrameError:
    if not member.bends:
        return _slack(member)
    return FrameError(
        f"frame.{member.name} buckles under the skin's pull. Raise its {field}, or lower the "
        "tension of the skin and of any cord."
    )


def _slack(member: Member) -> FrameError:
    return FrameError(
        f"frame.{member.name} is a cord, and goes slack as the skin and the frame draw in. Raise "
        "its tension, or give it a bending_stiffness."
    )


def _compression(problem: SkinProblem, state: SkinState) -> FloatArray:
    """R: the rods' turns out of the plane, and then in it."""
    skin, count = problem.skin, len(state.in_plane)
    rods = slice(skin.points, None)
    roots = np.sqrt(np.maximum(-state.rod_stress[:, 0], 0) * skin.weights[rods] / 2)[:, None]
    across = np.pad(skin.slopes[0, rods], ((0, 0), (count, 0)))
    in_plane = np.pad(skin.in_plane_strains[rods, 2], ((0, 0), (0, len(state.shape))))
    return np.vstack([roots * across, roots * in_plane])
