"""A skin's equilibrium, by a primal–dual interior-point method.

Newton's method on the displacements alone fails for slack cloth. So the stresses N and the wrinkle
strains P are unknowns too, kept positive by N P = μ I, and the barrier μ falls as the steps
converge. The steps have Nesterov and Todd's scaling, and Mehrotra's second-order correction.
Here N stands for what the stress has to spare, beyond its least.

The barrier takes up a skin's slack, and as it falls the air could buckle the skin into pockets. A
pressure that falls with it keeps the skin in one bulge, wherever that is stable.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from .._numerics.arrays import FloatArray, NumberArray
from .._numerics.plane_tensors import IDENTITY, greatest_fall, inverse, nesterov_todd, product
from .._structure.skin import Material, Skin, SkinState
from .._system.layout import AIRSPEED
from .._system.system import System

_LAST_BARRIER = 1e-7
"""Of the typical stress times the typical strain."""
_FALL, _SETTLED_FALL, _SETTLED = 0.4, 0.16, 0.05
"""The barrier's factor after a full step, and after one that moves the shape by less than that."""
_INFLATION = 4.0
"""That pressure's coefficient, at the typical stress times the typical strain."""
_JAMMED, _RISE = 0.3, 10
"""A pocket that turns over needs room. So after a step that is cut to this share, or is from an
unstable shape, the barrier rises by this factor."""
_CEILING, _CEILING_FALL = 1e-3, 0.85
"""How far it may rise. That falls each time, or the pocket could turn to and fro for ever."""
_TO_THE_BOUNDARY = 0.9
_LONGEST_MOVE = 0.75
"""Of the shape's size. A longer step could land on the other bulge."""
_PRECISION = 1e-6
"""Of the last step, whose own error is about its square."""
_MOST_ITERATIONS = 100

_Factors = tuple[FloatArray, NumberArray]


@dataclass(frozen=True)
class SkinProblem:
    """A skin under the steady forces of a system that has its coordinates, but no tension."""

    skin: Skin
    material: Material
    system: System
    inputs: FloatArray
    side: float = 0.0
    """Which way the skin is inflated: 1 for up, −1 for down, or 0."""

    def solve(
        self, state: SkinState, is_near: Callable[[FloatArray], bool] = lambda _: True
    ) -> SkinState | None:
        """The stable equilibrium that this guess falls into, unless its shape stops being near."""
        found = self.balanced(state, is_near)
        return found if found and self.holds(found) else None

    def balanced(
        self, state: SkinState, is_near: Callable[[FloatArray], bool] = lambda _: True
    ) -> SkinState | None:
        """The same, whether it is stable or not."""
        typical = self.material.typical_stress * self.material.typical_strain
        last, products = _LAST_BARRIER * typical, state.spare * state.wrinkles
        barrier = max(float(np.mean(products / self._shares)) * 3 / 2, last)
        ceiling = _CEILING * typical
        stiffness = self.system.steady_stiffness(state.shape, self.inputs)
        for _ in range(_MOST_ITERATIONS):
            pressure = self.side * _INFLATION * (barrier - last) / typical
            tangent = _Tangent(self.skin, self.material, state)
            factors, is_stable = tangent.factors(stiffness, self.system.structure.stiffness)
            step, fall = self._step(tangent, factors, barrier, pressure)
            size, moved = np.linalg.norm(state.shape), np.linalg.norm(step.shape)
            share = 1 / max(
                1, fall / _TO_THE_BOUNDARY, float(size and moved / size) / _LONGEST_MOVE
            )
            state = state.moved(step, share)
            if not (np.isfinite(moved) and is_near(state.shape)):
                return None
            if is_stable and barrier == last and fall < 1e-3 and moved <= _PRECISION * size:
                return state
            if not is_stable or share < _JAMMED:
                barrier = max(barrier, min(_RISE * barrier, ceiling))
                ceiling *= _CEILING_FALL
            elif share == 1:
                barrier = max(barrier * (_SETTLED_FALL if moved < _SETTLED * size else _FALL), last)
                if not self.system.is_linear:
                    stiffness = self.system.steady_stiffness(state.shape, self.inputs)
        return None

    def holds(self, state: SkinState) -> bool:
        """Whether the tangent stiffness, with (u, v) condensed, has no real eigenvalue below 0."""
        matrix, m = _Tangent(self.skin, self.material, state).matrix, len(state.in_plane)
        own = matrix[m:, m:] - matrix[m:, :m] @ np.linalg.solve(matrix[:m, :m], matrix[:m, m:])
        values = np.linalg.eigvals(own + self.system.steady_stiffness(state.shape, self.inputs))
        return bool((values[values.imag == 0].real > 0).all())

    def lift(self, state: SkinState) -> float:
        held = self.system.steady_state(state.shape, self.inputs)
        return float(self.system.steady_outputs(held, self.inputs)[0])

    def changes_of_shape(self, state: SkinState, others: FloatArray) -> FloatArray:
        """Roughly, from this equilibrium to those in each row of other inputs."""
        system, m = self.system, len(state.in_plane)
        stiffness = system.steady_stiffness(state.shape, self.inputs)
        matrix = _Tangent(self.skin, self.material, state).with_(stiffness)
        forces = system.steady_forces(np.tile(state.shape, (len(others), 1)), others)
        forces -= system.steady_forces(state.shape, self.inputs)
        moves = np.linalg.solve(matrix, np.pad(forces.T, ((m, 0), (0, 0))))[m:].T
        # The stiffness rises with the load.
        return np.asarray(moves / others[:, AIRSPEED, None] ** 2)

    def structural_stiffness(self, state: SkinState) -> FloatArray:
        """The tangent stiffness of (u, v) and w, with no air."""
        return _Tangent(self.skin, self.material, state).with_(self.system.structure.stiffness)

    @cached_property
    def _shares(self) -> FloatArray:
        """Of the barrier. A point that stands for little area needs more, or it jams the steps."""
        areas = self.skin.mesh.areas[:, None]
        return np.asarray(np.sqrt(areas.mean() / areas))

    def flat_and_taut(self) -> SkinState:
        """A first guess."""
        each, material = np.tile(IDENTITY, (self.skin.points, 1)), self.material
        stress = material.typical_stress * each
        wrinkles = material.typical_strain * self._shares * each
        still, flat = (np.zeros(b.shape[1]) for b in (self.skin.in_plane_basis, self.skin.basis))
        rods = np.outer(material.rods.tension, [1, 0, 0])
        return SkinState(still, flat, stress, wrinkles, rods)

    def _step(
        self, tangent: "_Tangent", factors: _Factors, barrier: float, pressure: float
    ) -> tuple[SkinState, float]:
        """With one over the share of it at which a stress or a wrinkle strain would be singular."""
        skin, state = self.skin, tangent.state
        compliant = inverse(state.spare)
        centred = barrier * self._shares * compliant
        strain = self.material.prestrain + skin.in_plane_strains @ state.in_plane
        strain += skin.bulge_strain(state.shape)
        forces = self.system.steady_forces(state.shape, self.inputs)
        forces += pressure / 4 * skin.mean_deflection
        step, fall = tangent.step(factors, strain, centred, forces)
        if fall < 0.1:
            return step, fall
        # Add the products of the changes, as far as the step can go.
        reach = min(1, 1 / fall)
        if state.shape.any():  # From flat, this product could turn the bulge against its load.
            forces = forces - reach * skin.geometric_stiffness(step.stresses) @ step.shape
        corrected = tangent.step(
            factors,
            strain + reach * skin.bulge_strain(step.shape),
            centred - reach * product(compliant, step.stress, step.wrinkles),
            forces,
        )
        return corrected if corrected[1] < max(fall, _TO_THE_BOUNDARY) else (step, fall)


class _Tangent:
    """The equations about one state, with N and P eliminated. (u, v) come before w."""

    def __init__(self, skin: Skin, material: Material, state: SkinState) -> None:
        self.state, self._across = state, slice(len(state.in_plane), None)
        self._material, self._moduli = material, material.tangent(state)
        self._scaling = nesterov_todd(state.spare, state.wrinkles)
        strains = np.dstack([skin.in_plane_strains, skin.bulge_strains(skin.slopes @ state.shape)])
        self._stresses, count = self._moduli @ strains, strains.shape[-1]
        self._work = (skin.weights[:, None, None] / 2 * strains).reshape(-1, count).T
        self.matrix = self._work @ self._stresses.reshape(-1, count)
        self.matrix[self._across, self._across] += skin.geometric_stiffness(state.stresses)

    def with_(self, stiffness: FloatArray) -> FloatArray:
        """The matrix with this stiffness of w added."""
        matrix: FloatArray = self.matrix.copy()
        matrix[self._across, self._across] += stiffness
        return matrix

    def factors(self, stiffness: FloatArray, dry: FloatArray) -> tuple[_Factors, bool]:
        """With the other forces' stiffness, and whether its determinant is positive.

        If not, Newton's method would seek an unstable shape. So the air's part is cut until the
        worst mode is as stable as it was unstable, and the step then falls away from that shape.
        """
        lu, pivots, _ = lapack.dgetrf(self.with_(stiffness))
        if not ((lu.diagonal() <= 0).sum() + (pivots != np.arange(len(pivots))).sum()) % 2:
            return (lu, pivots), True
        air = dry - stiffness
        moves = np.linalg.solve(self.with_(dry), np.pad(air, ((self._across.start, 0), (0, 0))))
        gains = np.linalg.eigvals(moves[self._across])
        gain = gains.real[gains.imag == 0].max(initial=1)
        lu, pivots, _ = lapack.dgetrf(self.with_(dry - max(2 - gain, 0.5) / gain * air))
        return (lu, pivots), gain == 1

    def step(
        self,
        factors: _Factors,
        strain: FloatArray,
        wrinkles: FloatArray,
        forces: FloatArray,
    ) -> tuple[SkinState, float]:
        """Towards balancing these forces, from this strain, with the `wrinkles` that N asks for."""
        state, material, points = self.state, self._material, len(wrinkles)
        elastic = strain[:points] + wrinkles - state.stress @ material.compliance
        of_rods = material.rods.stress(strain[points:]) - state.rod_stress
        unmoved = np.vstack([np.matvec(self._moduli[:points], elastic), of_rods])
        residual = -self._work @ (state.stresses + unmoved).ravel()
        residual[self._across] += forces
        move = lapack.dgetrs(*factors, residual)[0]
        rise, of_rods = np.split(unmoved + self._stresses @ move, [points])
        eased = wrinkles - state.wrinkles - np.matvec(self._scaling, rise)
        fall = max(greatest_fall(state.spare, rise), greatest_fall(state.wrinkles, eased))
        in_plane, shape = np.split(move, [self._across.start])
        return SkinState(in_plane, shape, rise, eased, of_rods), fall


def loosened(state: SkinState, share: float) -> SkinState:
    """A guess from a nearby equilibrium. On the cone's very edge, steps could only be tiny."""
    stress, wrinkles = (
        each + share * (each @ IDENTITY).mean() * IDENTITY
        for each in (state.stress, state.wrinkles)
    )
    return replace(state, stress=stress, wrinkles=wrinkles)
