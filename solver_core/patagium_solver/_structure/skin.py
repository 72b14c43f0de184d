"""A Föppl membrane on the mesh of a half wing, which carries no compression.

With displacements (u, v) in the plane and a deflection w, each Gauss point has

    ε = prestrain + sym ∇(u, v) + ½ ∇w ∇wᵀ      ε + P = S N      N ≥ N₀, P ≥ 0, (N − N₀) P = 0

for a stress N, a wrinkle strain P and Hooke's compliance S. That is tension-field theory, in which
the least tension N₀ is zero. Stresses are tension coefficients, and a force is half the mean over
the wing of the virtual work N : δε.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy import linalg

from .._geometry.mesh import Mesh
from .._numerics.arrays import FloatArray, kron
from .._numerics.plane_tensors import ROOT_TWO, nesterov_todd, symmetric_product
from .frame import Frame, Rod, Supports
from .membrane import Membrane
from .rod import RodLaw, rods_on

_ALONG_CHORD = np.array([1.0, 0.0, 0.0])
_FLOW_TENSION = 2.0
"""About the least tension coefficient that a bulge has in flight."""
_USUAL_ROD = Rod(bending_stiffness=10, torsional_stiffness=10)
"""It only puts a framed skin's coordinates in order."""


@dataclass(frozen=True, eq=False)
class Material:
    compliance: FloatArray
    prestrain: FloatArray
    """At each point."""
    patterns: tuple[FloatArray, ...]
    """Strains of which the prestrain is made: along the chord and, with fixed tips, the span."""
    typical_stress: float
    typical_strain: float
    rods: RodLaw

    @classmethod
    def of(cls, membrane: Membrane, skin: "Skin", frame: Frame) -> "Material":
        """With free tips, a taut skin is pulled along the chord, and narrows as it stretches.

        A slack one is cut with longer chords, but fits the leading and the trailing edge. On a
        swept wing, slack along x alone would leave it taut on a diagonal.
        """
        mesh = skin.mesh
        nu, stiffness = membrane.poisson_ratio or 0.0, membrane.stiffness_coefficient
        compliance = np.array([[1, -nu, 0], [-nu, 1, 0], [0, 0, 1 + nu]]) / stiffness
        (along, across), everywhere = membrane.pretensions, np.ones((len(mesh.areas), 1))
        if mesh.planform.tips == "fixed":
            patterns = tuple(everywhere * each for each in np.eye(2, 3))
            sizes = compliance[:2, :2] @ [along, across]
        else:
            normal = np.array([everywhere[:, 0], -mesh.tangents[0] / mesh.tangents[1]])
            pulled = everywhere * stiffness * compliance[0]
            patterns = (symmetric_product(normal, normal) if along < 0 else pulled,)
            sizes, across = np.array([along / stiffness]), 0
        stress = max(along, across, _FLOW_TENSION)
        prestrain = np.tensordot(sizes, patterns, 1)
        strain = stress / stiffness + np.abs(sizes).max()
        rods = RodLaw(
            **{name: skin.on_rods(frame, name) for name in RodLaw._fields[:-1]},
            turns=skin.in_plane_strains[skin.points :, 2],
        )
        return cls(compliance, skin.with_rods(prestrain), patterns, stress, strain, rods)

    def tangent(self, state: "SkinState") -> FloatArray:
        """∂N/∂ε at each point, with (N − N₀) P held. Wrinkles give way across themselves."""
        compliance = self.compliance + nesterov_todd(state.spare, state.wrinkles)
        of_rods = self.rods.tangent(state.in_plane, state.rod_stress)
        return np.concatenate([np.linalg.inv(compliance), of_rods], dtype=np.float64)


@dataclass(frozen=True, eq=False)
class SkinState:
    in_plane: FloatArray
    shape: FloatArray
    """The coordinates of (u, v), and those of w."""
    stress: FloatArray
    wrinkles: FloatArray
    """N and P at each Gauss point."""
    rod_stress: FloatArray
    least_tension: float = 0.0
    """N₀, along the chord. It stills the waves whose wavenumber is over 2 / N₀."""

    @property
    def spare(self) -> FloatArray:
        """N − N₀."""
        return np.asarray(self.stress - self.least_tension * _ALONG_CHORD)

    @property
    def stresses(self) -> FloatArray:
        """Of the skin and then of the rods."""
        return np.vstack([self.stress, self.rod_stress])

    def with_least_tension(self, tension: float) -> "SkinState":
        """A guess that has as much to spare."""
        return replace(self, stress=self.spare + tension * _ALONG_CHORD, least_tension=tension)

    def moved(self, step: "SkinState", share: float) -> "SkinState":
        return SkinState(
            **{name: own + share * vars(step)[name] for name, own in vars(self).items()}
        )


class Skin:
    """In motions that are the same on both wings (`symmetry` 1), or opposite (−1).

    The coordinates of w are the modes of an evenly taut skin, each with a mean square of one. The
    rods' Gauss points follow the skin's own `points`. Their x lies along the rod, and their strains
    and stresses are those of `RodLaw`.
    """

    def __init__(self, mesh: Mesh, symmetry: int, supports: Supports) -> None:
        self.mesh, self._symmetry, self.supports = mesh, symmetry, supports
        self.points, self.rods = len(mesh.areas), rods_on(mesh, supports)
        self.weights = np.concatenate([mesh.areas, *(rod.weights for rod in self.rods)])
        self.places = np.hstack([mesh.places, *(rod.points.places for rod in self.rods)])
        joints = [row for rod in self.rods for row in rod.constraints()]
        free = _constrained(self._free(raised=False, even=True), joints)
        along = [rod.deflection(rod.points) for rod in self.rods]
        values = np.vstack([mesh.values(mesh.chord, mesh.span), *(w for w, _, _ in along)]) @ free
        slopes = [
            mesh.gradients(mesh.chord, mesh.span),
            *(np.array([w, 0 * w]) for _, w, _ in along),
        ]
        slopes_of_free = np.concatenate(slopes, axis=1) @ free
        evenly_taut = (slopes_of_free.mT * self.weights @ slopes_of_free).sum(axis=0)
        evenly_taut += self.bending_stiffness([_USUAL_ROD] * len(self.rods), free)
        own = values[: self.points]
        modes = linalg.eigh(evenly_taut, own.T * mesh.areas @ own)[1]
        modes *= np.copysign(1, mesh.areas @ own @ modes)
        self.basis = free @ modes
        """The coefficients of w on the mesh, as (function, coordinate)."""
        self.values, self.slopes = values @ modes, slopes_of_free @ modes
        self.mean_deflection: FloatArray = mesh.areas @ self.values[: self.points]
        """The row that gives it."""

    @cached_property
    def in_plane_basis(self) -> FloatArray:
        """The same of u and then v. They are a degree higher, or a stiff skin would lock."""
        free = linalg.block_diag(*(self._free(raised=True, even=even) for even in (True, False)))
        return _constrained(free, [row for rod in self.rods for row in rod.in_plane_constraints()])

    @cached_property
    def in_plane_strains(self) -> FloatArray:
        """sym ∇(u, v), as (point, component, coordinate)."""
        gradients = self.mesh.gradients(self.mesh.chord.raised(), self.mesh.span.raised())
        u, v = (gradients @ each for each in np.split(self.in_plane_basis, 2))
        own = np.stack([u[0], v[1], (u[1] + v[0]) / ROOT_TWO], axis=1)
        return np.vstack([own, *(r.in_plane(r.points) @ self.in_plane_basis for r in self.rods)])

    def bulge_strain(self, shape: FloatArray) -> FloatArray:
        """½ ∇w ∇wᵀ."""
        slope = self.slopes @ shape
        return symmetric_product(slope, slope) / 2

    def bulge_strains(self, slope: FloatArray) -> FloatArray:
        """Its derivative, as (point, component, coordinate), where ∇w is this."""
        return symmetric_product(slope[..., None], self.slopes, axis=1)

    def geometric_stiffness(self, stress: FloatArray, moved: "Skin | None" = None) -> FloatArray:
        """Of any number of stress fields, along leading axes. Its columns may be another skin's."""
        xx, yy, xy = np.moveaxis(stress * self.weights[:, None] / 2, -1, 0)[..., None]
        (along, across), (x, y), shear = self.slopes, (moved or self).slopes, xy / ROOT_TWO
        return np.asarray(along.T @ (xx * x + shear * y) + across.T @ (yy * y + shear * x))

    def bending_stiffness(self, rods: Sequence[Rod], basis: FloatArray) -> FloatArray:
        """That of these rods' bending and torsion, for these columns of the mesh's coefficients."""
        stiffness = np.zeros((basis.shape[1],) * 2)
        for elements, rod in zip(self.rods, rods, strict=True):
            if elements.member.bends:
                strains = elements.bending(rod) @ basis
                moduli = np.outer(
                    [rod.bending_stiffness, rod.torsional_stiffness], elements.weights
                )
                stiffness += (strains.mT * moduli[:, None] / 2 @ strains).sum(axis=0)
        return stiffness

    def with_rods(self, field: FloatArray) -> FloatArray:
        """A field on the skin, as (point, …), that is zero on the rods."""
        return np.concatenate(
            [field, np.zeros((len(self.weights) - self.points, *field.shape[1:]))]
        )

    def on_rods(self, frame: Frame, name: str) -> FloatArray:
        """This field of each rod, at its points."""
        values = [getattr(rod, name) for rod in frame.rods.values()]
        return np.repeat(np.array(values, float), [len(rod.weights) for rod in self.rods])

    def by_rod(self, values: FloatArray) -> list[FloatArray]:
        """Values at the rods' points, one rod after another."""
        return np.split(values, np.cumsum([len(rod.weights) for rod in self.rods], dtype=int))[:-1]

    def _free(self, *, raised: bool, even: bool) -> FloatArray:
        """The functions that the frame leaves to a field, which is `even` if the motion is."""
        planform, supports = self.mesh.planform, self.supports
        chord, span = (
            each.raised() if raised else each for each in (self.mesh.chord, self.mesh.span)
        )
        front = bool(supports.member("leading_edge"))
        back = supports.bare or bool(supports.member("trailing_edge"))
        along = chord.free(start=front, stop=back)
        parts = [kron(span.free(start=False, stop=False), along)]
        root, tip = np.eye(span.size)[[0, len(span.degrees)], :, None]
        if planform.root == "open" and even == (self._symmetry > 0):
            parts.append(kron(root, chord.free(start=False, stop=supports.bare)))
        if planform.shape == "ellipse":
            # Its tip is one point, which either edge can hold.
            whole = np.eye(chord.size, 2).sum(axis=1, keepdims=True)
            parts += [kron(tip, whole)] * (front and back)
        elif planform.tips == "free" or supports.member("tip"):
            parts.append(kron(tip, along))
        return np.hstack(parts)


skin_on = lru_cache(maxsize=8)(Skin)


def _constrained(functions: FloatArray, rows: Sequence[FloatArray]) -> FloatArray:
    """The sums of these columns of which the rows leave nothing."""
    if not rows:
        return functions
    return functions @ linalg.null_space(np.vstack(rows) @ functions, rcond=1e-10)
