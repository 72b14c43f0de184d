"""The wing in steady flight, and the tension at which it diverges."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._solvers.selection import linear_model
from .._structure.framing import RodLoads
from .._structure.membrane import Membrane
from .._structure.stresses import Stresses
from .._system.chordwise import Chordwise
from .._system.layout import ROLL_RATE
from .._system.spanwise import Spanwise
from .._system.wing import AnyWing, Wing, as_wing
from ..limits import DEFAULT_TERMS, QUARTER_CHORD
from .loads import OptionalLoads, OptionalSlopes
from .truncation import steady_truncation

_ROUNDING = 1e-30


@dataclass(frozen=True)
class OperatingPoint(OptionalLoads[float]):
    """The loads and shape at the wing's angle of attack."""

    lift: float
    moment: float
    drag: float
    """All of it. There is friction only with the wing's `reynolds_number`."""
    attached_fraction: float
    """1 in attached flow, falling to 0 in deep stall."""
    mid_deflection: float
    """In semichords."""
    chordwise: Chordwise
    tension_coefficient: float | None
    """`None` for a rigid wing."""
    strain: float
    """The length along the chord over the chord, less one. Both are a finite wing's means."""
    spanwise_tension_coefficient: float | None = None
    """With fixed tips."""
    induced_drag: float | None = None
    """Of a finite wing, like `spanwise`. Its `chordwise` is the root's or, where the root is fixed,
    that halfway to the tip."""
    spanwise: Spanwise | None = None
    stresses: Stresses | None = None
    """Of a finite wing's membrane, like the next two."""
    greatest_tension_coefficient: float | None = None
    """The greatest principal tension, as a mean over a tenth of the chord."""
    wrinkled_fraction: float | None = None
    added_tension_coefficient: float | None = None
    """The least tension along the chord, where a slack part would otherwise turn over."""
    rods: dict[str, RodLoads] | None = None
    """With a frame that bends, by names such as `tip` and `battens.0`."""

    @property
    def lift_to_drag(self) -> float:
        """0 where there is no drag."""
        return self.lift / self.drag if self.drag > _ROUNDING else 0.0

    @cached_property
    def greatest_camber(self) -> float:
        """The greatest deflection from any chord, in mean chords and positive up."""
        if not self.strain:
            return 0.0
        if self.spanwise:
            return float(self.spanwise.cambers().greatest_deflection()[0]) / 2
        _, place = self.chordwise.greatest_deflection()
        return float(self.chordwise.shape(place)[0]) / 2


@dataclass(frozen=True)
class StaticSolution(OptionalSlopes):
    """How the steady loads and shape change with the angle of attack, per radian."""

    lift_slope: float
    moment_slope: float
    chordwise: Chordwise
    induced_drag_factor: float | None = None
    """The induced drag over the square of the lift, for the load that the angle adds. It has
    no meaning in separated flow."""
    spanwise: Spanwise | None = None
    roll_damping: float | None = None
    """The rolling moment per unit of roll rate × semi-span / U. All three are a finite wing's."""
    _reference_chord: float = field(default=1.0, repr=False)

    @property
    def aerodynamic_centre(self) -> float:
        """The point about which the moment has no slope, as a fraction of the reference chord."""
        return QUARTER_CHORD - self.moment_slope / self.lift_slope / self._reference_chord


def operating_point(wing: AnyWing, *, terms: int | None = None) -> OperatingPoint:
    """The equilibrium about which every other analysis is made."""
    model = linear_model(wing, steady_truncation(wing).terms if terms is None else terms)
    outputs = model.operating + 0.0
    fields: dict[str, Any] = {name: float(outputs[row]) for name, row in model.loads.items()}
    structure = model.undamped.structure
    for name, row in structure.readouts.items():
        fields.setdefault(name, float(row @ model.shape))
    fields["tension_coefficient"] = model.tension if model.wing.membrane else None
    fields |= model.resistance | (model.stresses.figures() if model.stresses else {})
    if not model.wing.planform:
        del fields["induced_drag"]
    return OperatingPoint(
        strain=float(structure.strain(model.shape)),
        rods=model.rod_loads,
        stresses=model.stresses,
        **fields,
        **model.discretisation.distributions(outputs),
    )


def static(membrane: AnyWing, *, terms: int | None = None) -> StaticSolution:
    """The slopes at the operating point. Without stretching they are the same up to 6°."""
    model = linear_model(membrane, steady_truncation(membrane).terms if terms is None else terms)
    drag = model.discretisation.induced_drag(model.steady) if model.wing.in_linear_air else None
    slopes: dict[str, Any] = {
        f"{name}_slope": float(model.steady[row]) for name, row in model.forces.items()
    }
    return StaticSolution(
        induced_drag_factor=drag and drag / model.lift_slope**2,
        roll_damping=_roll_damping(model.wing, model.terms),
        _reference_chord=model.wing.reference_chord,
        **slopes,
        **model.discretisation.distributions(model.steady.copy()),
    )


def _roll_damping(wing: Wing, terms: int) -> float | None:
    if wing.planform is None:
        return None
    model = linear_model(wing, terms, rolls=True)
    system = model.undamped.named
    gains = model.linearised(system).frequency_response(np.zeros(1))[0]
    row = system.layout.modes + system.outputs.index("rolling_moment")
    return float(gains[row, ROLL_RATE]) / wing.planform.aspect_ratio


def divergence_tension_coefficient(wing: AnyWing = None, *, terms: int = DEFAULT_TERMS) -> float:
    """The greatest C_T at which the membrane holds a shape at zero incidence.

    Below it a membrane of constant tension diverges, and one that stretches buckles.
    """
    return linear_model(_with_membrane(wing), terms).divergence_tension


def divergence_limit(wing: AnyWing = None, *, terms: int = DEFAULT_TERMS) -> float:
    """The C_T above which both the true membrane and its N terms have a stable flat shape."""
    return linear_model(_with_membrane(wing), terms).divergence_limit


def _with_membrane(wing: AnyWing) -> Wing:
    """A rigid wing stands for its outline, with a membrane that is equally taut both ways."""
    wing = as_wing(wing)
    return wing if wing.membrane else replace(wing, membrane=Membrane(1, 0))
