"""A skin's field of tension, reduced to a few tensions that hold in large motions.

The tensions are the means of the stress over bands of the wing: along the chord and, unless the
tips are free, along the span. The loads on the leading edge are two more. Each stands for the self-
balanced field of least energy that has that value and no other. The last are what the bulge adds
beyond those, here and in nearby flight. All are found with the skin's tangent at one equilibrium,
which makes them a Galerkin projection of its dual problem.

What they leave out of the tangent stiffness gives no force on the equilibrium's own shape. It goes
with the mean tension along the chord, and so fades as that goes slack. So the reduced skin has that
equilibrium and its mirror image exactly, and there it has the whole skin's small motions.

A roll loads one wing more than the other. Half the difference of their tensions has fields of its
own, which the antisymmetric skin balances.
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


class Bands:
    """The symmetric skin is first. Each row of `changes` is that of the shape in nearby flight."""

    def __init__(
        self,
        skins: Sequence[Skin],
        material: Material,
        state: SkinState,
        count: int,
        changes: FloatArray,
    ) -> None:
        self._skins, self._state, self._changes = skins, state, changes
        skin, tangent = skins[0], material.tangent(state)
        self._halves = [_Relaxation(each, tangent) for each in skins]
        relaxed, areas = self._halves[0], skin.mesh.areas @ _membership(skin.mesh, count)[0]
        strains, tensions = _band_strains(relaxed, material, state, count)
        strains, tensions = _with_bulge(relaxed, strains, tensions, state.shape, changes[0])
        strains, tensions = _with_nearby(relaxed, strains, tensions, state.shape + changes, areas)
        self._strains, self._tensions = strains, tensions
        self._axial, self._fields = relaxed.work(strains, strains), relaxed.fields(strains)
        bulge = skin.weights[:, None] * skin.bulge_strain(state.shape)
        self._pretension = tensions - self._axial @ np.tensordot(self._fields, bulge)
        self._shares = np.pad(areas, (0, len(tensions) - count)) / (areas @ tensions[:count])
        self._held = np.tensordot(tensions, self._fields, 1)
        self._unheld = state.stresses - self._held
        self._measures = {n: skin.with_rods(x) for n, x in stress_measures(skin.mesh).items()}

    def unheld_stiffness(self) -> FloatArray:
        """Of any stress that the tensions lack."""
        return self._stiffness(self._unheld)

    def shared(self) -> Tensions:
        """The law in which both wings have the same tensions. Any small motion may take it."""
        forms = np.array([self._stiffness(each) for each in self._fields])
        missed = self._missed([self._strains])
        left_out = linalg.block_diag(*(self._halves[0].work(each, each) for each in missed))
        return self._law(forms, self._stiffness(self._held), left_out / 2)

    def sided(self) -> Tensions:
        """The law in which each wing has its own, as it needs to roll."""
        even, odd = self._halves
        strains = odd(self._strains)
        fields, missed = odd.fields(strains), np.dstack(self._missed([self._strains, strains]))
        forms = np.array([*map(self._on_the_right, self._fields, fields)])
        held = self._on_the_right(self._held, self._held)
        right = self._law(forms, held, even.work(missed, missed) / 2)
        # The mean tensions stay those of the whole wing.
        edges = {n: np.tensordot(fields, x) for n, x in self._measures.items() if "edge" in n}
        return right.mirrored(len(self._state.shape), odd.work(strains, strains), edges)

    def _law(self, forms: FloatArray, held: FloatArray, left_out: FloatArray) -> Tensions:
        """From the stiffnesses of each field, of the stress that they hold, and of the rest."""
        shares, shapes = self._shares, np.vstack([self._state.shape, self._changes])
        first_mode, of_load = forms[:, 0, 0].copy(), np.clip(1 - shares @ self._pretension, 0, 1)
        forms += of_load * _evening(forms, np.multiply.outer(shares, held), shapes)
        forms += np.multiply.outer(shares, left_out)
        law = Tensions(
            readouts={name: np.tensordot(self._fields, x) for name, x in self._measures.items()},
            geometric_stiffness=forms,
            strain_forms=forms,
            first_mode=first_mode,
            pretension=self._pretension,
            axial_stiffness=self._axial,
            viscosity=np.zeros(len(forms)),
            reference=self._tensions,
        )
        if not (self._skins[0].rods or self._state.least_tension):
            return law
        unheld = {name: float(np.vdot(self._unheld, x)) for name, x in self._measures.items()}
        return _with_constants(law, unheld)

    def _stiffness(self, stress: FloatArray) -> FloatArray:
        return linalg.block_diag(*(each.geometric_stiffness(stress) for each in self._skins))

    def _on_the_right(self, even: FloatArray, odd: FloatArray) -> FloatArray:
        """The same with a stress that is opposite on the wings, and so joins the two symmetries."""
        (symmetric, antisymmetric), size = self._skins, len(self._state.shape)
        stiffness, joining = (
            self._stiffness(even),
            symmetric.geometric_stiffness(odd, antisymmetric),
        )
        stiffness[:size, size:], stiffness[size:, :size] = joining, joining.T
        return stiffness

    def _missed(self, followed: Sequence[FloatArray]) -> list[FloatArray]:
        """Each skin's stretching in its coordinates, less what any strains given for it follow."""
        slope = self._skins[0].slopes @ self._state.shape
        missed = [half(half.skin.bulge_strains(slope)) for half in self._halves]
        for index, strains in enumerate(followed):
            missed[index] = self._halves[index].beyond(missed[index], strains)
        return missed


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

    def fields(self, strains: FloatArray) -> FloatArray:
        """The stresses on which one of these does a unit of work, and the others none."""
        compliance = np.linalg.inv(self.work(strains, strains))
        return np.moveaxis(self.tangent @ strains @ compliance, -1, 0)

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
    return np.asarray(np.eye(count)[lines * count // (lines.max(axis=1, keepdims=True) + 1)])


# What they do to the shape.


def _evening(forms: FloatArray, even: FloatArray, shapes: FloatArray) -> FloatArray:
    """A sum of the fields may push where the skin would wrinkle, and so buckle it falsely.

    With this added to the forms, motions unlike these shapes and the first antisymmetric mode feel
    only the `even` forms, of the equilibrium's own stress. A pretension needs none of it.
    """
    size, symmetric = forms.shape[-1], shapes.shape[-1]
    followed = linalg.block_diag(linalg.orth(shapes.T, 1e-6), np.eye(size - symmetric, 1))
    others = np.eye(size) - followed @ followed.T
    return np.asarray(others @ (even - forms) @ others)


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
