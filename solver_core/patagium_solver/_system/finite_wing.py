"""A wing of any flat planform: a skin on polynomial elements, under a vortex lattice.

Its motions are the same on both wings. With `rolls`, those that are opposite follow them, and the
outputs along the span are the right wing's.
"""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import linalg

from .._aerodynamics.airloads import Airloads, side_by_side
from .._aerodynamics.lattice_airloads import LatticeAir, lattice_air
from .._aerodynamics.stall import Stall
from .._aerodynamics.stall_matrices import stall_on
from .._aerodynamics.thin_aerofoil import SEPARATED, Output
from .._geometry.mesh import Mesh
from .._geometry.planform import Planform
from .._geometry.sizes import sizes_of
from .._numerics.arrays import FloatArray, NumberArray, kron
from .._structure.assumed_modes import AssumedModes
from .._structure.frame import RIGID, Supports
from .._structure.membrane import Membrane
from .._structure.skin import skin_on
from .layout import ROLL_RATE
from .spanwise import Spanwise
from .surfaces import lattice_surface

_ROOT_BENDING_MOMENT, _ROLLING_MOMENT, _MOMENTS = range(len(Output), len(Output) + 3)
"""After the outputs that every wing has. The lattice's moments are followed by the deflection."""
_SEARCH_TERMS = 12
"""They put a flutter boundary within a few per cent, at a third of the default's cost."""

_mesh = lru_cache(maxsize=8)(Mesh)


class FiniteWing:
    """A `Discretisation`. A rigid wing has no coordinates."""

    def __init__(
        self, planform: Planform, terms: int, supports: Supports, *, rigid: bool, rolls: bool
    ) -> None:
        self._planform, self._terms, self._rolls = planform, terms, rolls
        self.sizes, self.search_terms = sizes_of(planform, terms), min(terms, _SEARCH_TERMS)
        self.mesh = _mesh(planform, self.sizes.chord_degree, self.sizes.span_degree)
        self._symmetries = (1, -1) if rolls else (1,)
        self.skins = [] if rigid else [skin_on(self.mesh, s, supports) for s in self._symmetries]
        self._air = lattice_air(planform, self.sizes, 1)
        self._strips = self._air.lattice.strips
        self._deflection = slice(_MOMENTS + self._air.lattice.control_x.size, None)
        self._shown = planform.shown_section

    @property
    def rigid(self) -> "FiniteWing":
        return finite_wing(self._planform, self._terms, RIGID, rigid=True, rolls=self._rolls)

    @cached_property
    def airloads(self) -> Airloads:
        outputs = {
            "lift": Output.LIFT,
            "moment": Output.MOMENT,
            "root_bending_moment": _ROOT_BENDING_MOMENT,
        } | ({"rolling_moment": _ROLLING_MOMENT} if self._rolls else {})
        return side_by_side(list(map(self._half, self._symmetries, self._couplings)), outputs)

    @cached_property
    def stall(self) -> Stall:
        air, lattice = self.airloads, self._air.lattice
        return stall_on(
            air, lattice_surface(self._planform, lattice, air, self._couplings, _MOMENTS)
        )

    @cached_property
    def modes(self) -> AssumedModes:
        count, areas = self._basis.shape[1], self.mesh.areas
        everywhere = np.ones((len(areas), 1))
        uniform = np.eye(3)[: bool(self.skins) * (1 + (self._planform.tips == "fixed"))]
        forms = np.reshape(
            [
                linalg.block_diag(
                    *(s.geometric_stiffness(s.with_rods(everywhere * each)) for s in self.skins)
                )
                for each in uniform
            ],
            (len(uniform), count, count),
        )
        carried = [
            skin.values.T * skin.with_rods(areas) @ velocities
            for skin, velocities in zip(self.skins, self.velocities, strict=True)
        ]
        middle = self.mesh.chord.at(np.array([0.5]))
        shown = self.mesh.span.at(self.mesh.along_span(np.array([self._shown])))
        return AssumedModes(
            inertia=np.eye(count),
            chord_inertia=np.vstack([np.empty((0, ROLL_RATE + 1)), *carried]),
            geometric_stiffness=forms,
            strain_forms=forms,
            first_mode=forms[:, :1, :1].ravel(),
            mid_deflection=kron(shown, middle)[0] @ self._basis,
            virtual_work=np.eye(count),
        )

    @cached_property
    def velocities(self) -> list[FloatArray]:
        """Downwards at each skin's points, per unit of w₀, w₁ and the roll rate."""
        return [
            self._rigid_normalwash(symmetry, skin.places[0], skin.places[1], 0)[:, : ROLL_RATE + 1]
            for skin, symmetry in zip(self.skins, self._symmetries, strict=False)
        ]

    @cached_property
    def outputs_of_shape(self) -> FloatArray:
        outputs = np.pad(self._basis, ((self._deflection.start, 0), (0, 0)))
        outputs[Output.MID_DEFLECTION] = self.modes.mid_deflection
        return outputs

    def resolved_frequency(self, membrane: Membrane | None, tension: float) -> float:
        """No size of skin is known to resolve a frequency until another agrees with it."""
        return min(self._air.gust_bandwidth, self.sizes.vortices / self._strips.chords.max())

    def distributions(self, outputs: NumberArray) -> dict[str, Any]:
        leading, mesh = outputs.shape[:-1], self.mesh
        moments = outputs[..., _MOMENTS : self._deflection.start]
        spanwise = Spanwise(
            mesh,
            self._strips,
            outputs[..., self._deflection].reshape(*leading, mesh.span.size, mesh.chord.size),
            moments.reshape(*leading, len(self._strips.chords), self.sizes.vortices),
            outputs[..., SEPARATED],
            self._terms,
        )
        return {"chordwise": spanwise.section(self._shown), "spanwise": spanwise}

    def induced_drag(self, outputs: FloatArray) -> float:
        lifts = outputs[_MOMENTS : self._deflection.start : self.sizes.vortices] / 2
        return self._strips.induced_drag(lifts)

    @cached_property
    def _basis(self) -> FloatArray:
        """The right wing's deflection on the mesh, as (function, coordinate)."""
        none = np.empty((self.mesh.span.size * self.mesh.chord.size, 0))
        return np.hstack([none, *(skin.basis for skin in self.skins)])

    @cached_property
    def _couplings(self) -> list[tuple[FloatArray, FloatArray]]:
        bases = [skin.basis for skin in self.skins] or [self._basis] * len(self._symmetries)
        return list(map(self._coupling, self._symmetries, bases))

    def _half(self, symmetry: int, coupling: tuple[FloatArray, FloatArray]) -> Airloads:
        """The air of the motions that have this symmetry."""
        normalwash, loads = coupling
        modes = len(loads) - self._deflection.start
        found = lattice_air(self._planform, self.sizes, symmetry).airloads(normalwash, modes, loads)
        # As on the section, the circulatory lift is all but that of the apparent mass.
        found.apparent_mass[modes + Output.CIRCULATORY_LIFT] = 0
        return found

    def _coupling(self, symmetry: int, basis: FloatArray) -> tuple[FloatArray, FloatArray]:
        """For these deflections: the lattice's normalwash, and the loads from its moments."""
        air = lattice_air(self._planform, self.sizes, symmetry)
        mesh, strips = self.mesh, self._strips
        lattice, chord = air.lattice, mesh.chord
        across = strips.means(lambda fraction: mesh.span.at(mesh.along_span(fraction)))
        slope = kron(across / strips.chords[:, None], chord.at(lattice.control_fractions, 1))
        shape = kron(across, chord.at(lattice.control_fractions))
        y, twist = (np.repeat(each, lattice.vortices) for each in (strips.stations, strips.twists))
        rigid = self._rigid_normalwash(symmetry, lattice.control_x.ravel(), y, twist)
        normalwash = np.hstack([-slope @ basis, -shape @ basis, rigid])

        # Each function of the chord is a sum of the cosines whose moments the lattice gives.
        series = np.linalg.solve(lattice.from_series(), chord.at(lattice.control_fractions))
        shares = strips.widths / (2 * self._planform.aspect_ratio)
        forces = basis.T @ kron(across.T * shares / 4, series.T)
        return normalwash, np.vstack([forces, self._outputs(air, symmetry)])

    def _outputs(self, air: LatticeAir, symmetry: int) -> FloatArray:
        """From the lattice's moments. A whole wing has no one Q, so that output stays empty."""
        strips, semi_span = self._strips, self._planform.aspect_ratio
        count = air.lattice.control_x.size
        outputs = np.eye(self._deflection.start, count, -_MOMENTS)
        shares, (lift, cosine) = strips.widths / (2 * semi_span), np.eye(2, self.sizes.vortices)
        outputs[_ROOT_BENDING_MOMENT] = kron(shares * strips.stations / semi_span, lift)
        if symmetry < 0:
            outputs[_ROLLING_MOMENT] = -outputs[_ROOT_BENDING_MOMENT] / 2
            return outputs
        outputs[Output.LIFT] = outputs[Output.CIRCULATORY_LIFT] = kron(shares, lift)
        ahead = self._planform.aerodynamic_chord_point(0.25) - strips.x(np.array([0.5]))[:, 0]
        outputs[Output.MOMENT] = kron(shares * ahead / 2, lift) + kron(
            shares * strips.chords / 4, cosine
        )
        return outputs

    def _rigid_normalwash(
        self, symmetry: int, x: FloatArray, y: FloatArray, twist: FloatArray | float
    ) -> FloatArray:
        """Of w₀, w₁, the roll rate and the twist at these places, for motions of this symmetry."""
        planform = self._planform
        ahead = (planform.aerodynamic_chord_point(0.5) - x) / planform.mean_aerodynamic_chord
        columns = np.column_stack(np.broadcast_arrays(1, ahead, y, twist))
        return np.where((np.arange(4) == ROLL_RATE) == (symmetry < 0), columns, 0.0)


finite_wing = lru_cache(maxsize=12)(FiniteWing)
