"""A skin's field of tension, reduced to a few tensions that hold in large motions.

The tensions are the means of the stress over bands of the wing: along the chord and, unless the
tips are free, along the span. The loads on the leading edge are two more. Each stands for the self-
balanced field of least energy that has that value and no other. The last are what the bulge adds
beyond those, here and in nearby flight. All are found with the skin's tangent at one equilibrium,
which makes them a Galerkin projection of its dual problem.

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
_MOST_NEARBY, _FAINT = 2, 1e-9
"""The tensions for nearby flight, and the share of the stress's energy that is worth one."""


def banded(
    skins: Sequence[Skin], material: Material, state: SkinState, count: int, changes: FloatArray
) -> tuple[Tensions, FloatArray]:
    """The tensions, and the stiffness of any stress that they lack. The symmetric skin is first.

    Each row of `changes` is that of the shape in some nearby flight.
    """
    skin, tangent = skins[0], material.tangent(state)
    relaxed = _Relaxation(skin, tangent)
    strains, tensions = _band_strains(relaxed, material, state, count)
    areas = skin.mesh.areas @ _membership(skin.mesh, count)[0]
    strains, tensions = _with_bulge(relaxed, strains, tensions, state.shape, changes[0])
    strains, tensions = _with_nearby(relaxed, strains, tensions, state.shape + changes, areas)
    axial = relaxed.work(strains, strains)
    fields = np.moveaxis(tangent @ strains @ np.linalg.inv(axial), -1, 0)
    stretched = np.einsum("p,jpc,pc->j", skin.weights, fields, skin.bulge_strain(state.shape))
    pretension = tensions - axial @ stretched

    def stiffness(stress: FloatArray) -> FloatArray:
        return linalg.block_diag(*(each.geometric_stiffness(stress) for each in skins))

    forms = np.array([stiffness(each) for each in fields])
    first_mode = forms[:, 0, 0].copy()
    shares = np.pad(areas, (0, len(forms) - count)) / (areas @ tensions[:count])
    of_load = np.clip(1 - shares @ pretension, 0, 1)
    forms += of_load * _evening(forms, tensions, shares, np.vstack([state.shape, changes]))
    forms += np.multiply.outer(shares, _left_out(skins, relaxed, strains, state.shape))

    measures = {name: skin.with_rods(each) for name, each in stress_measures(skin.mesh).items()}
    law = Tensions(
        readouts={name: np.tensordot(fields, each, 2) for name, each in measures.items()},
        geometric_stiffness=forms,
        strain_forms=forms,
        first_mode=first_mode,
        pretension=pretension,
        axial_stiffness=axial,
        viscosity=np.zeros(len(fields)),
        reference=tensions,
    )
    unheld = state.stresses - np.tensordot(tensions, fields, 1)
    if skin.rods or state.least_tension:
        law = _with_constants(law, {n: float(np.vdot(unheld, x)) for n, x in measures.items()})
    return law, stiffness(unheld)


class _Relaxation:
    """Takes strains, as (point, component, case), to what is left once (u, v) have given way."""

    def __init__(self, skin: Skin, tangent: FloatArray) -> None:
        self.skin, self.tangent = skin, tangent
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


# Each tension is the mean work of a strain on the stress. These give the strains and the tensions.


def _band_strains(
    relaxed: _Relaxation, material: Material, state: SkinState, count: int
) -> tuple[FloatArray, FloatArray]:
    skin, mesh = relaxed.skin, relaxed.skin.mesh
    bands = skin.with_rods(_bands(mesh, material, count))
    strains = relaxed(bands)
    for measure in stress_measures(mesh).values():
        band = skin.with_rods(measure / mesh.areas[:, None])[..., None]
        own = relaxed(band)
        new = relaxed.beyond(own, strains)
        taut = np.vdot(measure, state.stress) > 0
        if taut and relaxed.work(new, new) > _NEW * relaxed.work(own, own):
            bands, strains = np.dstack([bands, band]), np.dstack([strains, own])
    return strains, np.einsum("p,pcj,pc->j", skin.weights, bands, state.stresses)


def _with_bulge(
    relaxed: _Relaxation,
    strains: FloatArray,
    tensions: FloatArray,
    shape: FloatArray,
    if_flat: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    own, bulge = (
        relaxed(relaxed.skin.bulge_strain(each)[..., None])
        for each in (shape, shape if shape.any() else if_flat)
    )
    rest = relaxed.beyond(bulge, strains)
    rest *= np.sqrt(relaxed.work(strains, strains).max() / relaxed.work(rest, rest))
    return np.dstack([strains, rest]), np.append(tensions, relaxed.work(rest, own))


def _with_nearby(
    relaxed: _Relaxation,
    strains: FloatArray,
    tensions: FloatArray,
    shapes: FloatArray,
    areas: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """The principal components of what these shapes strain beyond the others.

    They may act either way, so each is measured from the mean tension: that of the first bands,
    which have these `areas`. It is made as stiff as that, since a stiffer one would go slack alone.
    """
    own, mean = relaxed.work(strains, strains), strains[..., : len(areas)] @ areas[:, None]
    rest = relaxed.beyond(relaxed(np.dstack([*map(relaxed.skin.bulge_strain, shapes)])), strains)
    energies, mixes = np.linalg.eigh(relaxed.work(rest, rest))
    kept = np.flatnonzero(energies > _FAINT * tensions @ np.linalg.solve(own, tensions))
    kept = kept[-_MOST_NEARBY:]
    more = mean + rest @ mixes[:, kept] * np.sqrt(relaxed.work(mean, mean) / energies[kept])
    held = [areas @ tensions[: len(areas)]] * len(kept)
    return np.dstack([strains, more]), np.append(tensions, held)


def _bands(mesh: Mesh, material: Material, count: int) -> FloatArray:
    """Strains whose mean work on a stress is its mean in each band, as (point, component, band).

    They add up to the prestrain, so that slack cloth has no stress.
    """
    bands = [
        pattern[..., None] * (inside / (mesh.areas @ inside))[:, None]
        for inside, pattern in zip(_membership(mesh, count), material.patterns, strict=False)
    ]
    return np.concatenate(bands, axis=-1)


def _membership(mesh: Mesh, count: int) -> FloatArray:
    """1 where a point is in a band, as (along the chord or the span, point, band)."""
    lines = np.indices((len(mesh.span_points), len(mesh.chord_points))).reshape(2, -1)
    return np.eye(count)[lines * count // (lines.max(axis=1, keepdims=True) + 1)]


# What they do to the shape.


def _evening(
    forms: FloatArray, tensions: FloatArray, shares: FloatArray, shapes: FloatArray
) -> FloatArray:
    """A sum of the fields may push where the skin would wrinkle, and so buckle it falsely.

    With this added to the forms, motions unlike these shapes and the first antisymmetric mode feel
    only the equilibrium's own stress, in proportion to the bands. A pretension needs none of it.
    """
    size, symmetric = forms.shape[-1], shapes.shape[-1]
    followed = linalg.block_diag(linalg.orth(shapes.T, 1e-6), np.eye(size - symmetric, 1))
    others = np.eye(size) - followed @ followed.T
    even = np.multiply.outer(shares, np.tensordot(tensions, forms, 1))
    return np.asarray(others @ (even - forms) @ others)


def _left_out(
    skins: Sequence[Skin], relaxed: _Relaxation, strains: FloatArray, shape: FloatArray
) -> FloatArray:
    """The stiffness of all the stretching that these strains do not follow."""
    slope, parts = skins[0].slopes @ shape, []
    for skin in skins:
        half = relaxed if skin is relaxed.skin else _Relaxation(skin, relaxed.tangent)
        stretching = half(skin.bulge_strains(slope))
        if half is relaxed:
            stretching = half.beyond(stretching, strains)
        parts.append(half.work(stretching, stretching) / 2)
    return linalg.block_diag(*parts)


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
