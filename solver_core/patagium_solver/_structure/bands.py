"""A skin's field of tension, reduced to a few tensions that hold in large motions.

The tensions are the means of the stress over bands of the wing: along the chord and, unless the
tips are free, along the span. The loads on the leading edge are two more. Each stands for the self-
balanced field of least energy that has that value and no other. The last is what the bulge itself
adds beyond those. All are found with the skin's tangent at one equilibrium, which makes them a
Galerkin projection of its dual problem.

What they leave out of the tangent stiffness gives no force on the equilibrium's own shape. It is
shared among the bands along the chord, and so fades as they go slack. So the reduced skin has that
equilibrium and its mirror image exactly, and there it has the whole skin's small motions.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import linalg

from .._geometry.mesh import Mesh
from .._numerics.arrays import FloatArray
from .skin import Material, Skin, SkinState
from .stresses import stress_measures
from .tensions import Tensions

_NEW = 1e-3
"""A result with less than this share of its energy beyond the bands follows from them."""


def banded(
    skins: Sequence[Skin], material: Material, state: SkinState, count: int
) -> tuple[Tensions, FloatArray]:
    """The tensions, and the stiffness of any stress that they lack. The symmetric skin is first."""
    skin, mesh = skins[0], skins[0].mesh
    tangent = material.tangent(state)
    relaxed = _Relaxation(skin, tangent)
    bands = skin.with_rods(_bands(mesh, material, count))
    bulge = state.shape if state.shape.any() else np.eye(len(state.shape))[0]
    strains, measures = relaxed(bands), stress_measures(mesh)
    for measure in measures.values():
        band = skin.with_rods(measure / mesh.areas[:, None])[..., None]
        own = relaxed(band)
        new = relaxed.beyond(own, strains)
        taut = np.vdot(measure, state.stress) > 0
        if taut and relaxed.work(new, new) > _NEW * relaxed.work(own, own):
            bands, strains = np.dstack([bands, band]), np.dstack([strains, own])
    rest = relaxed.beyond(relaxed(skin.bulge_strain(bulge)[..., None]), strains)
    rest *= np.sqrt(relaxed.work(strains, strains).max() / relaxed.work(rest, rest))
    strains = np.concatenate([strains, rest], axis=-1)
    axial = relaxed.work(strains, strains)
    fields = np.moveaxis(tangent @ strains @ np.linalg.inv(axial), -1, 0)

    stretched = np.einsum("p,jpc,pc->j", skin.weights, fields, skin.bulge_strain(state.shape))
    tensions = np.einsum("p,pcj,pc->j", skin.weights, bands, state.stresses)
    tensions = np.append(tensions, axial[-1, -1] * stretched[-1])
    unheld, slope = state.stresses - np.tensordot(tensions, fields, 1), skin.slopes @ state.shape
    left_out = []
    for each in skins:
        half = relaxed if each is skin else _Relaxation(each, tangent)
        stretching = half(each.bulge_strains(slope))
        if each is skin:
            stretching = half.beyond(stretching, strains)
        left_out.append(half.work(stretching, stretching) / 2)

    forms = np.array(
        [linalg.block_diag(*(each.geometric_stiffness(f) for each in skins)) for f in fields]
    )
    first_mode = forms[:, 0, 0].copy()
    shares = (np.arange(len(forms)) < count) / tensions[:count].sum()
    forms += np.multiply.outer(shares, linalg.block_diag(*left_out))
    measures = {name: skin.with_rods(each) for name, each in measures.items()}
    law = Tensions(
        readouts={name: np.tensordot(fields, each, 2) for name, each in measures.items()},
        geometric_stiffness=forms,
        strain_forms=forms,
        first_mode=first_mode,
        pretension=tensions - axial @ stretched,
        axial_stiffness=axial,
        viscosity=np.zeros(len(fields)),
        reference=tensions,
    )
    law = _with_constants(law, {n: np.vdot(unheld, each) for n, each in measures.items()})
    return law, linalg.block_diag(*(each.geometric_stiffness(unheld) for each in skins))


def _with_constants(law: Tensions, readouts: Mapping[str, float]) -> Tensions:
    """One more tension, which stays at 1 and pulls on nothing, adds these to the readouts.

    They are those of the stress that no band holds, such as a cord's pretension gives.
    """
    forms = np.pad(law.strain_forms, ((0, 1), (0, 0), (0, 0)))
    return Tensions(
        readouts={name: np.append(row, readouts[name]) for name, row in law.readouts.items()},
        geometric_stiffness=forms,
        strain_forms=forms,
        first_mode=np.append(law.first_mode, 0),
        pretension=np.append(law.pretension, 1),
        axial_stiffness=linalg.block_diag(law.axial_stiffness, np.eye(1)),
        viscosity=np.zeros(len(forms)),
        reference=np.append(law.reference, 1),
    )


class _Relaxation:
    """Takes strains, as (point, component, case), to what is left once (u, v) have given way."""

    def __init__(self, skin: Skin, tangent: FloatArray) -> None:
        self._weighted = skin.weights[:, None, None] * tangent
        self._in_plane = skin.in_plane_strains
        self._factors = linalg.lu_factor(self.work(self._in_plane, self._in_plane))

    def __call__(self, strains: FloatArray) -> FloatArray:
        moves = linalg.lu_solve(self._factors, self.work(self._in_plane, strains))
        return strains - np.tensordot(self._in_plane, moves, 1)

    def work(self, virtual: FloatArray, strains: FloatArray) -> FloatArray:
        """The mean of each virtual strain times the stress of each other."""
        return np.tensordot(virtual, self._weighted @ strains, ([0, 1], [0, 1]))

    def beyond(self, strains: FloatArray, others: FloatArray) -> FloatArray:
        """Their parts that do no work on the others."""
        shares = np.linalg.solve(self.work(others, others), self.work(others, strains))
        return strains - np.tensordot(others, shares, 1)


def _bands(mesh: Mesh, material: Material, count: int) -> FloatArray:
    """Strains whose mean work on a stress is its mean in each band, as (point, component, band).

    They add up to the prestrain, so that slack cloth has no stress.
    """
    rows_and_columns = np.indices((len(mesh.span_points), len(mesh.chord_points))).reshape(2, -1)
    bands = []
    for lines, pattern in zip(rows_and_columns, material.patterns, strict=False):
        inside = (lines * count // (lines.max() + 1))[:, None] == np.arange(count)
        bands.append(pattern[..., None] * (inside / (mesh.areas @ inside))[:, None])
    return np.concatenate(bands, axis=-1)
