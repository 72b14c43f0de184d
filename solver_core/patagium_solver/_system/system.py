"""The aeroelastic system: a wing's equations of motion, stated once.

The state is x = (z, q, v, C): the air's lags, the structure's coordinates, their velocities and
the tensions. The equations are in descriptor form, with a momentum p that is linear in x:

    d/dt p(x, inputs) = r(x, inputs)

    p                                           r
    z                                           u × the lags' rates
    q                                           v
    mass v − chord_inertia c − apparent_mass w  u × the air's forces − the structure's forces
    0                                           the tension law's imbalance

No input is differentiated, and p stays continuous when one jumps. The last row is a
complementarity condition: it holds where the membrane is taut, and otherwise C = 0 and r < 0.
The outputs follow as further rows of both, and are r − dp/dt. Stall adds two states to z, makes the
air's forces in r nonlinear, and gives two more outputs.

The equilibrium is the root of r, the linear model its Jacobian there, a flight its integral, and
a reduced-order model its projection. Those solvers rely only on the structure in `Layout`.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from scipy import linalg

from .._aerodynamics.airloads import Airloads
from .._aerodynamics.stall import OUTPUTS, STATES, Stall, Terms
from .._numerics.arrays import FloatArray, NumberArray
from .._structure.structure import Structure
from .layout import AIRSPEED, CHORD_VELOCITY, GUST, Layout, steady_flight
from .linearisation import Condensation, Linearisation

_FLUTTER_BELOW = 1.5
"""The reduced frequency under which the air can feed an oscillation."""
_COMPLEX_STEP = 1e-40
_INSTANT = 1e-4
"""What damping does within this reduced time of a jump is part of its impulse."""


@dataclass(frozen=True, eq=False)
class System:
    """The equations take any number of states and inputs, along leading axes."""

    air: Airloads
    structure: Structure
    stall: Stall | None = None
    """Without it the air is linear, and there is no drag."""

    # The equations.

    def momentum(self, state: FloatArray, inputs: FloatArray) -> FloatArray:
        """p, whose derivative in the state is the mass matrix."""
        at, structure = self.layout, self.structure
        rows = _air_momentum(self.air, at, state, inputs)
        rows[..., : at.velocities.start] = state[..., : at.velocities.start]
        rows[..., at.velocities] += state[..., at.velocities] @ structure.mass.T
        rows[..., at.velocities] -= inputs[..., self._carried_inputs] @ structure.chord_inertia.T
        return rows

    def residual(self, state: FloatArray, inputs: FloatArray) -> FloatArray:
        """r, which is zero in steady flight but for the rows of the outputs."""
        at, rows = self.layout, _air_residual(self.air, self.layout, state, inputs)
        if stall := self.stall:
            point = self.normalwash(state, inputs), state[..., :STATES], inputs[..., AIRSPEED]
            self._separate(rows, stall.linear_terms(*point) or stall.terms(*point))
        q, v, tensions = (state[..., part] for part in (at.coordinates, at.velocities, at.tensions))
        rows[..., at.coordinates] = v
        rows[..., at.velocities] -= self.structure.forces(q, v, tensions)
        rows[..., at.tensions] = self.constraints(state)
        rows[..., at.structural_outputs] = state @ self._readout.T
        return rows

    def constraints(self, state: FloatArray) -> FloatArray:
        """The rows of r that have no momentum."""
        at = self.layout
        return self.structure.tensions.imbalance(
            state[..., at.coordinates], state[..., at.tensions]
        )

    @property
    def constraint_matrix(self) -> FloatArray:
        """−∂`constraints`/∂C."""
        return self.structure.tensions.coupling

    def border(self, state: FloatArray) -> tuple[FloatArray, FloatArray]:
        """∂`constraints`/∂q, and ∂r/∂C of the forces, each as (…, tension, coordinate)."""
        law, shape = self.structure.tensions, state[..., self.layout.coordinates]
        return law.gradient(shape), -law.unit_forces(shape)

    def linearised(self, state: FloatArray, inputs: FloatArray) -> Linearisation:
        """The mass matrix ∂p/∂x and the Jacobian ∂r/∂x at one state, with the airspeed held."""
        at, structure = self.layout, self.structure
        z, q, v, tensions = at.lags, at.coordinates, at.velocities, at.tensions
        mass, jacobian = (each.copy() for each in _air_matrices(self.air, at, inputs[AIRSPEED]))
        if self.stall:
            self._separate_jacobian(jacobian, state, inputs)
        gradient, unit_forces = self.border(state)
        mass[z, z], mass[q, q] = np.eye(z.stop), np.eye(at.modes)
        mass[v, v] += structure.mass
        mass[v, at.size :][:, self._carried_inputs] -= structure.chord_inertia
        jacobian[q, v] = np.eye(at.modes)
        jacobian[v, q] -= structure.secant_stiffness(state[tensions])
        jacobian[v, v] -= structure.total_damping
        jacobian[v, tensions] = unit_forces.T
        jacobian[tensions, q], jacobian[tensions, tensions] = gradient, -self.constraint_matrix
        jacobian[at.structural_outputs, : at.size] = self._readout
        return Linearisation(at, mass, jacobian, taut=state[tensions] > 0)

    def _separate(self, rows: NumberArray, terms: Terms) -> None:
        """Turns the rows of the linear air into those with stall."""
        at = self.layout
        rows[..., at.load_rows] = terms.gains * rows[..., at.load_rows] + terms.added
        rows[..., :STATES], rows[..., at.stall_output_rows] = terms.rates, terms.outputs

    def _separate_jacobian(
        self, jacobian: FloatArray, state: FloatArray, inputs: FloatArray
    ) -> None:
        """The same for their Jacobian, by the complex step (Squire & Trapp, 1998)."""
        at = self.layout
        read = np.r_[:STATES, at.lag_count : at.tensions.start, at.size : at.size + GUST + 1]
        points = np.tile(np.append(state, inputs) + 0j, (len(read), 1))
        points[np.arange(len(read)), read] += 1j * _COMPLEX_STEP
        rows = np.tile(_air_residual(self.air, at, state, inputs) + 0j, (len(read), 1))
        assert self.stall
        felt = self.normalwash(points[:, : at.size], points[:, at.size :])
        terms = self.stall.terms(felt, points[:, :STATES], inputs[AIRSPEED, None])
        self._separate(rows, terms)
        jacobian[at.load_rows] *= terms.gains[0, :, None].real
        jacobian[:, read] += rows.imag.T / _COMPLEX_STEP

    def normalwash(self, state: NumberArray, inputs: NumberArray) -> NumberArray:
        """What the air feels of the wing and the gust: (u q, v, the rigid normalwashes, g)."""
        at = self.layout
        return _felt(self.air, at, state, inputs)[..., at.lag_count - at.stall_states :]

    # The states that they single out.

    def steady_state(self, shape: FloatArray, inputs: FloatArray) -> FloatArray:
        """The state that has long been held in this shape and these inputs."""
        at = self.layout
        state = np.zeros((*shape.shape[:-1], at.size))
        state[..., at.coordinates] = shape
        felt = self.normalwash(state, inputs)
        state[..., at.air_lags] = felt @ self.air.steady_lags.T
        if self.stall:
            state[..., :STATES] = self.stall.steady_states(felt, inputs[..., AIRSPEED])
        return self.consistent(state)

    def consistent(self, state: FloatArray) -> FloatArray:
        """The same with each tension on its law."""
        at, state = self.layout, state.copy()
        state[..., at.tensions] = self.structure.tensions(state[..., at.coordinates])
        return state

    def steady_forces(self, shape: FloatArray, inputs: FloatArray) -> FloatArray:
        """The net forces on a shape that has long been held in these inputs."""
        return self.residual(self.steady_state(shape, inputs), inputs)[..., self.layout.velocities]

    def steady_stiffness(self, shape: FloatArray, inputs: FloatArray) -> FloatArray:
        """Minus their derivative in the shape, with the tensions held."""
        linearised, n = self.linearised(self.steady_state(shape, inputs), inputs), len(shape)
        return -Condensation(linearised, np.zeros(1)).matrix[0, :n, :n]

    def steady_outputs(self, state: FloatArray, inputs: FloatArray) -> FloatArray:
        return self.residual(state, inputs)[..., self.layout.size :]

    def after_jump(
        self, state: FloatArray, before: FloatArray, after: FloatArray, impulse: FloatArray | None
    ) -> FloatArray:
        """The one state just after the inputs jump. An `impulse` in them moves the shape too."""
        at, state = self.layout, state.copy()
        if self.stall:  # An instant is too short for the flow to separate or to attach.
            state[STATES:] = self.attached.after_jump(state[STATES:], before, after, impulse)
            return state
        momentum, v = self.momentum(state, before), at.velocities
        if impulse is not None:
            sudden = np.zeros(at.size)
            sudden[v] = -self._inverse_mass @ self.momentum(sudden, impulse)[v]
            momentum += self.residual(sudden, impulse)
            state[: v.start] = momentum[: v.start]
            state = self.consistent(state)
        state[v] += self._jump_mobility @ (momentum - self.momentum(state, after))[v]
        return state

    # Other systems.

    @cached_property
    def named(self) -> Self:
        """Without the outputs that have no name."""
        kept, felt = self.air.named_loads, np.eye(self.air.carried.shape[1])
        stall = self.stall and self.stall.transformed(felt, kept)
        return replace(self, air=self.air.named, stall=stall)

    @cached_property
    def attached(self) -> Self:
        """In linear air, and without drag. Its state lacks the first two."""
        return replace(self, stall=None) if self.stall else self

    def projected(self, basis: FloatArray) -> Self:
        """Galerkin's projection, with q = basis × the new coordinates."""
        work = basis.T @ self.structure.virtual_work
        felt = linalg.block_diag(basis, basis, np.eye(self.air.chord_normalwash.shape[1]))
        loads = linalg.block_diag(work, np.eye(self.layout.air_outputs))
        return replace(
            self,
            air=self.air.projected(basis, work),
            structure=self.structure.projected(basis),
            stall=self.stall and self.stall.transformed(felt, loads),
        )

    # What it declares to solvers.

    @cached_property
    def layout(self) -> Layout:
        loads, modes = len(self.air.from_normalwash), len(self.structure.mass)
        states, outputs = STATES * bool(self.stall), len(self._stall_outputs)
        return Layout(
            lag_count=states + len(self.air.realisation) - loads,
            modes=modes,
            tension_count=len(self.structure.tensions.pretension),
            air_outputs=loads - modes,
            outputs=loads - modes + outputs + len(self._structural_outputs),
            stall_states=states,
            stall_outputs=outputs,
        )

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the outputs of `named`. The lift and the moment come first."""
        return *self.air.outputs, *self._stall_outputs, *self._structural_outputs

    @property
    def is_linear(self) -> bool:
        """Whether, at one airspeed, all the forces are linear in the motion and the inputs."""
        return not (self.stretches or self.stalls)

    @property
    def stretches(self) -> bool:
        return self.structure.tensions.stretch

    @property
    def stalls(self) -> bool:
        return bool(self.stall and self.stall.separates)

    def is_attached(self, inputs: FloatArray) -> bool:
        """Whether the air is exactly linear in all of these inputs."""
        flat = np.zeros((*inputs.shape[:-1], self.layout.size))
        felt = self.normalwash(flat, inputs)
        return not (self.stall and self.stall.blend(felt, inputs[..., AIRSPEED]).any())

    @cached_property
    def is_twisted(self) -> bool:
        """Whether the flat wing has any load at zero angle."""
        inputs = steady_flight(1, 0)
        flat = self.steady_state(np.zeros(self.layout.modes), inputs)
        return bool(self.steady_outputs(flat, inputs)[: self.layout.air_outputs].any())

    @cached_property
    def output_bounds(self) -> tuple[FloatArray, FloatArray]:
        """The least and the greatest that each can be."""
        at, fraction = self.layout, self.layout.air_outputs + 1
        least, greatest = np.full((2, at.outputs), [[-np.inf], [np.inf]])
        least[at.structural_outputs.start - at.size + len(self.structure.readouts) :] = 0
        if self.stall:
            least[fraction - 1 : fraction + 1], greatest[fraction] = 0, 1
        return least, greatest

    @cached_property
    def reference_stiffness(self) -> FloatArray:
        """A positive stiffness, against which to measure others."""
        return self.structure.secant_stiffness(self.structure.tensions.reference)

    def speeds(self, state: FloatArray, inputs: FloatArray) -> list[float]:
        """Of the air and of the membrane's waves: all that the frozen Jacobian depends on."""
        u, tensions = float(inputs[AIRSPEED]), state[self.layout.tensions]
        # A skin's tensions rise and fall together. One far under the air's pressure hardly matters.
        tension = float(tensions.sum()) / max(len(tensions), 1)
        speeds = [u, math.sqrt(tension + 0.3 * max(tension, u * u))]
        if self.stall:  # The air is the slower for being separated.
            speeds.append(u * max(1.2 - float(state[STATES - 1]), 0.2) ** 0.5)
        return speeds

    def flutter_band(self, inputs: FloatArray) -> float:
        """The frequency under which a small motion may grow."""
        return _FLUTTER_BELOW * float(inputs[AIRSPEED]) if self.layout.modes else 0.0

    def severities(self, shapes: FloatArray) -> FloatArray:
        """The strain along the chord and the deflection at mid-chord, along a new last axis."""
        deflection = np.abs(shapes @ self.structure.mid_deflection)
        return np.stack([self.structure.strain(shapes), deflection], axis=-1)

    @property
    def _stall_outputs(self) -> tuple[str, ...]:
        return OUTPUTS if self.stall else ()

    @property
    def _structural_outputs(self) -> tuple[str, ...]:
        law = self.structure.tensions
        return *self.structure.readouts, *(law.readouts if law.stretch else ())

    @cached_property
    def _readout(self) -> FloatArray:
        """Gives those from the state."""
        at, structure = self.layout, self.structure
        rows = np.zeros((len(self._structural_outputs), at.size))
        for row, name in zip(rows, self._structural_outputs, strict=True):
            if name in structure.readouts:
                row[at.coordinates] = structure.readouts[name]
            else:
                row[at.tensions] = structure.tensions.readouts[name]
        return rows

    @property
    def _carried_inputs(self) -> slice:
        """The velocities with which the frame carries the structure."""
        first = CHORD_VELOCITY.start
        return slice(first, first + self.structure.chord_inertia.shape[1])

    @cached_property
    def _inverse_mass(self) -> FloatArray:
        """Of the structure with the air that it carries."""
        v = self.layout.velocities
        momenta = self.momentum(np.eye(self.layout.size)[v], steady_flight(0, 0))
        return np.linalg.inv(momenta[:, v].T).astype(np.float64)

    @cached_property
    def _jump_mobility(self) -> FloatArray:
        """The velocities that a jump in momentum leaves. Damping stops a stiff rod's at once."""
        damping = np.pad(self.structure.damping, (0, self.layout.modes - len(self.structure.mass)))
        return np.asarray(
            linalg.expm(-_INSTANT * self._inverse_mass @ damping) @ self._inverse_mass
        )


def _felt(air: Airloads, at: Layout, state: NumberArray, inputs: NumberArray) -> NumberArray:
    """What the air feels: (z, u q, v, the rigid normalwashes, g)."""
    own, rigid = state[..., at.stall_states : at.velocities.stop], air.chord_normalwash.shape[1]
    moving = own.shape[-1]
    felt = np.empty((*state.shape[:-1], moving + rigid + 1), state.dtype)
    felt[..., :moving], felt[..., moving:-1] = own, inputs[..., :rigid]
    felt[..., -1] = inputs[..., GUST]
    felt[..., moving - 2 * at.modes : moving - at.modes] *= inputs[..., AIRSPEED, None]
    return felt


def _air_momentum(air: Airloads, at: Layout, state: FloatArray, inputs: FloatArray) -> FloatArray:
    lags = at.lag_count - at.stall_states
    return _rows(at, -(_felt(air, at, state, inputs)[..., lags:-1] @ air.carried.T))


def _air_residual(air: Airloads, at: Layout, state: FloatArray, inputs: FloatArray) -> FloatArray:
    rates = inputs[..., AIRSPEED, None] * (_felt(air, at, state, inputs) @ air.realisation.T)
    lags = at.lag_count - at.stall_states
    rows = _rows(at, rates[..., lags:])
    rows[..., at.air_lags] = rates[..., :lags]
    return rows


def _rows(at: Layout, loads: FloatArray) -> FloatArray:
    """All the rows, with the air's forces and outputs in their places."""
    rows = np.zeros((*loads.shape[:-1], at.size + at.outputs))
    rows[..., at.velocities] = loads[..., : at.modes]
    rows[..., at.air_output_rows] = loads[..., at.modes :]
    return rows


@lru_cache(maxsize=2)
def _air_matrices(air: Airloads, at: Layout, airspeed: float) -> tuple[FloatArray, FloatArray]:
    """At one airspeed the air is linear, so its matrices are its answers to unit vectors."""
    units = np.eye(at.size + AIRSPEED, at.size + AIRSPEED + 1)
    units[:, -1] = airspeed
    state, inputs = np.hsplit(units, [at.size])
    mass, jacobian = (
        each(air, at, state, inputs).T.copy() for each in (_air_momentum, _air_residual)
    )
    return mass, jacobian
