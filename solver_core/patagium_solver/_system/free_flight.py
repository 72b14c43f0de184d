"""Free flight at constant airspeed, as one transformation of a held wing's system.

The aircraft adds two velocities: w, the angle of attack that its motion adds at the centre of
gravity, and the pitch rate θ'. That point sinks at w − θ. With Δ for the change from the trim,

    4 μ (w − θ)' = −ΔC_L − C_Lt
    16 I θ''     = 2 (ΔC_m + d ΔC_L − (arm − d) C_Lt)

and the momentum of the membrane's own motion joins the left of both. d is how far the centre of
gravity lies behind the quarter chord. The motions are the held wing's inputs, and its outputs are
their forces, so the apparent mass and anything nonlinear are solved with them. The tail's lift C_Lt
has lags of its own, and oscillators that carry the downwash to it.

No force depends on the two coordinates, ∫w and θ. Their roots are zero, and no instability.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from .._aerodynamics.thin_aerofoil import Output
from .._numerics.arrays import FloatArray
from .layout import (
    AIRSPEED,
    CHORD_NORMALWASH,
    CHORD_VELOCITY,
    GUST,
    INPUTS,
    TAIL_INCIDENCE,
    Layout,
)
from .linearisation import Linearisation
from .system import System
from .tail import tail_air
from .wing import Wing

MOTIONS = "path_angle_of_attack", "reduced_pitch_rate"
"""The last is only with a tail."""
OUTPUTS = "load_factor", *MOTIONS
_OWN_INPUTS = [GUST, TAIL_INCIDENCE]

Places = NDArray[np.intp]


class Airframe(NamedTuple):
    """All that an aircraft adds, which is linear in y = (its states, gust, incidence, ΔC_L, ΔC_m).

    Its states are its lags, coordinates and velocities. The rigid motions lead the last two.
    """

    lags: int
    modes: int
    rigid: int
    momentum: FloatArray
    residual: FloatArray
    """Both have a row for each state, and then for each output."""
    to_chord: FloatArray
    """(w₀, w₁) of each rigid motion."""
    to_inputs: FloatArray
    """The held wing's, from the states."""


def airframe(wing: Wing) -> Airframe:
    aircraft = wing.aircraft
    assert aircraft
    tail, chord = aircraft.tail, wing.reference_chord
    air = tail_air(tail, wing.planform) if tail and wing.planform else None
    lags, rigid = (len(air.airloads.realisation) - 1, 2) if air else (0, 1)
    modes = rigid + (len(air.delay_poles) if air else 0)
    # Each variable is the row that picks it out of y.
    z, q, v, others = np.split(np.eye(lags + 2 * modes + 4), np.cumsum([lags, modes, modes]))
    gust, incidence, lift, moment = others
    behind = aircraft.behind_quarter_chord(chord)
    masses = np.array([[4 * aircraft.mass_ratio], [16 * (aircraft.inertia_ratio or 0)]])[:rigid]
    of_wing = np.array([-lift, 2 * (moment + behind * lift), lift / aircraft.weight_coefficient])
    to_chord = np.array([[1, chord / 2 - 2 * behind], [0, -chord]])[:, :rigid]
    inertial, loads, carried = v[:rigid].copy(), of_wing.copy(), of_wing.copy()
    lag_rates, delay_forces = z, v[rigid:]
    if tail and air and wing.planform:
        inertial[0] -= q[1]
        lever, own_chord = 2 * (tail.reduced_arm - behind), tail.chord(wing.planform)
        moved = np.array([v[0] + (lever + own_chord / 2) * v[1], -own_chord * v[1]])
        felt = np.vstack([z, moved[0] + incidence, moved[1], gust])
        lag_rates, tail_lift = np.split(air.airloads.realisation @ felt, [lags])
        tail_lift += air.from_delay[0] @ q[rigid:] + air.from_delay[1] @ v[rigid:]
        of_tail = np.array([[-1], [-lever], [1 / aircraft.weight_coefficient]])
        loads += of_tail * tail_lift
        carried -= of_tail * (air.airloads.carried @ moved)
        poles = air.delay_poles[..., None]
        delay_forces = (
            poles.prod(axis=1) * (lift - q[rigid:]) + poles.sum(axis=1) * v[rigid:]
        ).real
    to_inputs = np.zeros((INPUTS, len(gust)))
    to_inputs[CHORD_NORMALWASH] = to_chord @ v[:rigid]
    to_inputs[CHORD_VELOCITY] = to_chord @ inertial
    momenta = masses * inertial + carried[:rigid]
    return Airframe(
        lags,
        modes,
        rigid,
        momentum=np.vstack([z, q, momenta, v[rigid:], carried[-1], 0 * v[:rigid]]),
        residual=np.vstack([lag_rates, v, loads[:rigid], delay_forces, loads[-1], v[:rigid]]),
        to_chord=to_chord,
        to_inputs=to_inputs[:, : -len(others)],
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class FreeSystem(System):
    """`air` and `structure` are the held wing's. The inputs hold the trim's angle and airspeed."""

    held: System
    airframe: Airframe
    trim: FloatArray
    """The wing's lift, moment and angle of attack there."""

    @classmethod
    def of(cls, held: System, airframe: Airframe, trim: FloatArray) -> Self:
        parts = {each.name: getattr(held, each.name) for each in fields(System)}
        return cls(**parts, held=held, airframe=airframe, trim=trim)

    def momentum(self, state: FloatArray, inputs: FloatArray) -> FloatArray:
        of_wing = self.held.momentum(*self._as_held(state, inputs))
        rows = self._joined(of_wing, self.airframe.momentum, state, inputs)
        rows[..., self.rigid_velocities] += state @ self._reaction.T
        return rows

    def residual(self, state: FloatArray, inputs: FloatArray) -> FloatArray:
        of_wing = self.held.residual(*self._as_held(state, inputs))
        return self._joined(of_wing, self.airframe.residual, state, inputs) + self._constant

    def constraints(self, state: FloatArray) -> FloatArray:
        return self.held.constraints(state[..., self.wing_states])

    def border(self, state: FloatArray) -> tuple[FloatArray, FloatArray]:
        gradient, forces = self.held.border(state[..., self.wing_states])
        none = np.zeros((*gradient.shape[:-1], self.airframe.modes))
        return np.concatenate([gradient, none], axis=-1), np.concatenate([forces, none], axis=-1)

    def linearised(self, state: FloatArray, inputs: FloatArray) -> Linearisation:
        held, size = self.held.linearised(*self._as_held(state, inputs)), self.layout.size
        states, given = np.hsplit(np.eye(size + AIRSPEED), [size])

        def joined(of_wing: FloatArray, own: FloatArray) -> FloatArray:
            by_state, by_input = np.vsplit(of_wing.T, [held.layout.size])
            columns = np.vstack([np.zeros((size, len(of_wing))), by_input])
            columns[self.wing_states] = by_state
            columns[self.own_states] = self.airframe.to_inputs[:AIRSPEED].T @ by_input
            return self._joined(columns, own, states, given).T.copy()

        mass = joined(held.mass, self.airframe.momentum)
        mass[self.rigid_velocities, :size] += self._reaction
        jacobian = joined(held.jacobian, self.airframe.residual)
        return replace(held, layout=self.layout, mass=mass, jacobian=jacobian)

    def steady_state(self, shape: FloatArray, inputs: FloatArray) -> FloatArray:
        """The aircraft climbs with any steady gust, so the wing keeps the shape of its trim."""
        state, own = np.zeros(self.layout.size), self.airframe
        state[self.rigid_velocities[0]] = -inputs[GUST]
        on_wing = self._as_held(state, inputs)[1]
        state[self.wing_states] = self.held.steady_state(shape[: self.held.layout.modes], on_wing)
        lags = self.own_states[: own.lags]
        rates = own.residual[: own.lags, : own.lags]
        state[lags] = np.linalg.solve(-rates, self.residual(state, inputs)[lags])
        return state

    def consistent(self, state: FloatArray) -> FloatArray:
        state = state.copy()
        state[..., self.wing_states] = self.held.consistent(state[..., self.wing_states])
        return state

    def released(self, held_state: FloatArray) -> FloatArray:
        """The state in which the wing is let go."""
        state = np.zeros(self.layout.size)
        state[self.wing_states] = held_state
        return state

    @cached_property
    def named(self) -> Self:
        return self.of(self.held.named, self.airframe, self.trim)

    @cached_property
    def attached(self) -> Self:
        return self.of(self.held.attached, self.airframe, self.trim)

    @cached_property
    def layout(self) -> Layout:
        at, own, outputs = self.held.layout, self.airframe, len(self.own_outputs)
        return replace(
            at,
            lag_count=at.lag_count + own.lags,
            modes=at.modes + own.modes,
            air_outputs=at.air_outputs + outputs,
            outputs=at.outputs + outputs,
        )

    @property
    def outputs(self) -> tuple[str, ...]:
        held, first = self.held.outputs, self.held.named.layout.air_outputs
        return *held[:first], *OUTPUTS[: len(self.own_outputs)], *held[first:]

    @property
    def is_linear(self) -> bool:
        return self.held.is_linear

    def speeds(self, state: FloatArray, inputs: FloatArray) -> list[float]:
        return self.held.speeds(*self._as_held(state, inputs))

    def severities(self, shapes: FloatArray) -> FloatArray:
        return self.held.severities(shapes[..., : self.held.layout.modes])

    # Where the aircraft's parts lie. Each follows the wing's own.

    @cached_property
    def own_states(self) -> Places:
        at, own = self.layout, self.airframe
        parts = (at.lags, own.lags), (at.coordinates, own.modes), (at.velocities, own.modes)
        return np.concatenate([np.arange(part.stop - count, part.stop) for part, count in parts])

    @cached_property
    def wing_states(self) -> Places:
        return np.delete(np.arange(self.layout.size), self.own_states)

    @cached_property
    def rigid_velocities(self) -> Places:
        return self.own_states[-self.airframe.modes :][: self.airframe.rigid]

    @cached_property
    def own_outputs(self) -> Places:
        """They come before the many that have no name."""
        named = max(len(Output), *(row + 1 for row in self.air.outputs.values()))
        return min(named, self.held.layout.air_outputs) + np.arange(1 + self.airframe.rigid)

    @cached_property
    def _rows(self) -> tuple[Places, Places, list[int]]:
        """The wing's and the aircraft's, and among the held wing's those of its lift and moment."""
        at, own = self.layout, np.append(self.own_states, self.layout.size + self.own_outputs)
        loads = [self.held.layout.size + self.air.outputs[name] for name in ("lift", "moment")]
        return np.delete(np.arange(at.size + at.outputs), own), own, loads

    def _as_held(self, state: FloatArray, inputs: FloatArray) -> tuple[FloatArray, FloatArray]:
        moved = state[..., self.own_states] @ self.airframe.to_inputs.T
        return state[..., self.wing_states], inputs + moved

    def _joined(
        self, of_wing: FloatArray, own: FloatArray, state: FloatArray, inputs: FloatArray
    ) -> FloatArray:
        wing_rows, own_rows, loads = self._rows
        rows = np.empty((*state.shape[:-1], len(wing_rows) + len(own_rows)))
        count = own.shape[1] - 4
        rows[..., wing_rows] = of_wing
        rows[..., own_rows] = (
            state[..., self.own_states] @ own[:, :count].T
            + inputs[..., _OWN_INPUTS] @ own[:, count:-2].T
            + of_wing[..., loads] @ own[:, -2:].T
        )
        return rows

    @cached_property
    def _constant(self) -> FloatArray:
        """The weight and the tail's steady lift, which balance the trim's loads."""
        rows = np.zeros(self.layout.size + self.layout.outputs)
        rows[self._rows[1]] = -self.airframe.residual[:, -2:] @ self.trim[:2]
        rows[self.layout.size + self.own_outputs[:2]] += 1, self.trim[2]
        return rows

    @cached_property
    def _reaction(self) -> FloatArray:
        """The membrane's momentum in each rigid motion. Its forces do a quarter of ΔCp's work."""
        structure, rows = self.structure, np.zeros((self.airframe.rigid, self.layout.size))
        carried = structure.virtual_work @ structure.chord_inertia[:, :2] @ self.airframe.to_chord
        rows[:, self.wing_states[self.held.layout.velocities]] = -4 * carried.T
        return rows
