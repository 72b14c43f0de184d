"""A wing at its operating point: its system, its equilibrium, and its steady gains there."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from .._aerodynamics.thin_aerofoil import Output
from .._errors import DivergenceError, FrameError, ShapeError
from .._numerics.arrays import FloatArray
from .._structure.assumed_modes import damped
from .._structure.framing import RodLoads
from .._structure.stresses import Stresses
from .._system.assembly import stall_of
from .._system.discretisation import Discretisation
from .._system.finite_wing import FiniteWing
from .._system.layout import CHORD_NORMALWASH, steady_flight
from .._system.linearisation import Condensation, Linearisation
from .._system.system import System
from .._system.wing import Wing
from ..limits import MIN_TENSION_COEFFICIENT
from .equilibrium import EquilibriumBranch

DIVERGENCE_MARGIN = 1 + 1e-8
"""Any closer to divergence, rounding decides the answer."""


class SteadyModel:
    """Outputs are rows, which `Output` begins."""

    def __init__(
        self, wing: Wing, terms: int, discretisation: Discretisation, assembled: System
    ) -> None:
        self.wing = wing.damped(wing.damping_ratio)
        self.terms, self.discretisation = terms, discretisation
        self._assembled = assembled
        named = {**assembled.air.outputs, "mid_deflection": Output.MID_DEFLECTION}
        self.loads = dict(sorted(named.items(), key=lambda item: item[1]))
        """The outputs that results report, by the names of their fields."""

    @cached_property
    def undamped(self) -> System:
        return self._assembled

    @cached_property
    def system(self) -> System:
        membrane, system = self.wing.membrane, self.undamped
        if not (membrane and membrane.damping_ratio):
            return system
        return replace(system, structure=damped(system.structure, membrane, self.tensions))

    @cached_property
    def flown(self) -> System:
        """For flights at any angle: with drag and, if the wing stalls, with stall."""
        return replace(self.system, stall=stall_of(self.wing, self.discretisation))

    @cached_property
    def state(self) -> FloatArray:
        """At the operating point."""
        angle, system = self.wing.angle_of_attack, self.undamped
        if self._is_proportional:
            return system.steady_state(self.shape, steady_flight(1, angle))
        self._require_no_divergence()
        return self._branch.state(angle)

    @property
    def shape(self) -> FloatArray:
        """The coordinates q there."""
        if self._is_proportional:
            return self.wing.angle_of_attack * self._per_radian[0]
        return self.state[self.undamped.layout.coordinates]

    def shape_fault(self) -> ShapeError | None:
        """Why it has no shape there, unless that is for its diverging."""
        try:
            self.diverges or self.shape  # noqa: B018
        except ShapeError as error:
            return error
        return None

    def has_shape(self) -> bool:
        """Whether a skin has one there. A frame that fails is an error all the same."""
        if isinstance(fault := self.shape_fault(), FrameError):
            raise fault
        return fault is None

    @property
    def tensions(self) -> FloatArray:
        """The tension coefficients there. A membrane that diverges has them too."""
        if not self.undamped.stretches:
            return self.undamped.structure.tensions.pretension
        return self.state[self.undamped.layout.tensions]

    @property
    def tension(self) -> float:
        """Their mean along the chord, or 0 for a rigid wing."""
        row = self.undamped.structure.tensions.readouts.get("tension_coefficient")
        return 0.0 if row is None else float(row @ self.tensions)

    @cached_property
    def stresses(self) -> Stresses | None:
        """Of a finite wing's membrane."""
        if not (isinstance(self.discretisation, FiniteWing) and self.wing.membrane):
            return None
        mesh = self.discretisation.mesh
        stress = np.tile(self.wing.pretension, (len(mesh.areas), 1))
        return Stresses(mesh, stress, np.zeros(len(stress), bool))

    @cached_property
    def rod_loads(self) -> dict[str, RodLoads] | None:
        """Of a frame that bends."""
        return None

    @cached_property
    def tangent_stiffness(self) -> FloatArray:
        """The structure's, in a vacuum."""
        structure = self.undamped.structure
        shape = self.shape if self.undamped.stretches else np.zeros(len(structure.mass))
        return structure.tangent_stiffness(shape, self.tensions)

    def linearised(self, system: System) -> Linearisation:
        """About the operating point. A linear system needs none, and may diverge."""
        inputs = steady_flight(1, self.wing.angle_of_attack)
        if system.is_linear:
            return system.linearised(
                system.steady_state(np.zeros(system.layout.modes), inputs), inputs
            )
        return system.linearised(self.state, inputs)

    @cached_property
    def operating(self) -> FloatArray:
        """Every output at the operating point."""
        if self._is_proportional:
            return self.wing.angle_of_attack * self.steady
        inputs = steady_flight(1, self.wing.angle_of_attack)
        return self._with_shape(self.undamped.steady_outputs(self.state, inputs), self.shape)

    @property
    def normalwash(self) -> FloatArray:
        """What the air feels there."""
        system, inputs = self.undamped, steady_flight(1, self.wing.angle_of_attack)
        state = np.zeros(system.layout.size)
        state[system.layout.coordinates] = self.shape
        return system.normalwash(state, inputs)

    @cached_property
    def resistance(self) -> dict[str, float]:
        """The drag, the induced drag and the attached fraction there, by name."""
        return stall_of(self.wing, self.discretisation).steady_drag(self.normalwash)

    @property
    def steady(self) -> FloatArray:
        """Every output per radian more of steady incidence, be it from a gust, heave or pitch."""
        return self._per_radian[1]

    @property
    def lift_slope(self) -> float:
        return float(self.steady[Output.LIFT])

    @property
    def diverges(self) -> bool:
        """Whether the membrane has no stable shape. One that stretches always has."""
        membrane = self.wing.membrane
        if membrane is None or self.wing.stretches:
            return False
        return membrane.tension_coefficient <= self.divergence_limit

    @cached_property
    def divergence_tension(self) -> float:
        """The greatest C_T at which the flat membrane holds a shape at zero angle.

        All the stiffnesses keep their ratios, as they do when the airspeed changes. With much
        tension along the span, no shape may diverge at any C_T that the solver takes.
        """
        system, n = self._assembled.attached.named, self._assembled.layout.modes
        slack = system.linearised(np.zeros(system.layout.size), steady_flight(1, 0))
        air = Condensation(slack, np.zeros(1)).matrix[0, :n, :n] + system.structure.stiffness
        values = np.linalg.eigvals(np.linalg.solve(self._flat_stiffness, air))
        return float(values[values.imag == 0].real.max(initial=MIN_TENSION_COEFFICIENT / 2))

    @property
    def _flat_stiffness(self) -> FloatArray:
        """Of the flat membrane with no air, per unit of C_T."""
        structure = self._assembled.structure
        tensions = np.maximum(structure.tensions.pretension, 0)
        if not tensions[0]:
            tensions[:] = 1
        stiffness: FloatArray = structure.secant_stiffness(tensions) / tensions[0]
        return stiffness

    @property
    def divergence_limit(self) -> float:
        """The C_T that a flat membrane must exceed."""
        return self.divergence_tension * DIVERGENCE_MARGIN

    def snap_through_angle(self) -> float | None:
        """The angle at which the bulge snaps to the other side, if it has another side."""
        if not self.undamped.stretches:
            return None
        return EquilibriumBranch(self.flown, 1.0, self.wing.side).snap_through_angle()

    @cached_property
    def _branch(self) -> EquilibriumBranch:
        return EquilibriumBranch(self.undamped, 1.0, self.wing.side)

    @property
    def _is_proportional(self) -> bool:
        """A linear system's equilibrium is its steady gain times the angle, on the angle's side."""
        wing = self.wing
        untwisted = not self.undamped.is_twisted
        return self.undamped.is_linear and untwisted and wing.angle_of_attack * wing.side >= 0

    @cached_property
    def _per_radian(self) -> tuple[FloatArray, FloatArray]:
        self._require_no_divergence()
        return self._steady_gains()

    def _steady_gains(self) -> tuple[FloatArray, FloatArray]:
        """Of the shape, and of every output."""
        n = self.undamped.layout.modes
        gains = self.linearised(self.undamped).frequency_response(np.zeros(1))[0]
        per_radian = gains[:, CHORD_NORMALWASH.start]
        return per_radian[:n], self._with_shape(per_radian[n:], per_radian[:n])

    @property
    def outputs_of_shape(self) -> FloatArray:
        """What the system's coordinates add to every output."""
        return self.discretisation.outputs_of_shape

    @property
    def angle_of_outputs(self) -> FloatArray:
        """The row that gives what the wing's own motion adds to its angle. A held wing has none."""
        return np.zeros(len(self.outputs_of_shape))

    def _with_shape(self, outputs: FloatArray, shape: FloatArray) -> FloatArray:
        """From the system's outputs to those of the discretisation."""
        of_shape = self.discretisation.outputs_of_shape
        every = of_shape @ shape
        every[: self.undamped.layout.air_outputs] += outputs[: self.undamped.layout.air_outputs]
        return every

    def _require_no_divergence(self) -> None:
        if self.wing.membrane and self.diverges:
            raise DivergenceError(
                f"A tension coefficient of {self.wing.membrane.tension_coefficient:.8g} is at or "
                f"below the divergence limit {self.divergence_limit:.5g}, where the membrane has "
                "no stable shape. Raise the tension or lower the airspeed. If the membrane "
                "stretches, giving its stiffness may cure this."
            )
