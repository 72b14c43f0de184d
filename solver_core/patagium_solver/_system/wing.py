"""A wing as it is flown: its membrane, and the steady angle about which it moves."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal, Self, get_args

import numpy as np

from .._geometry.planform import Planform
from .._numerics.arrays import FloatArray, require_choice, require_positive, require_within
from .._structure.frame import Frame, frame_fault
from .._structure.membrane import Membrane
from ..limits import DEFAULT_DAMPING_RATIO, LINEAR_ANGLE, MAX_ANGLE_OF_ATTACK
from .aircraft import Aircraft

CamberSide = Literal["with_lift", "up", "down"]
GustReference = Literal["leading_edge", "mid_chord"]


@dataclass(frozen=True)
class Wing:
    """A membrane, or with `None` a rigid plate, at a steady angle of attack in radians."""

    membrane: Membrane | None
    _: KW_ONLY
    angle_of_attack: float = 0.0
    camber_side: CamberSide = "with_lift"
    """Which way a membrane with two stable shapes bulges. At zero angle `with_lift` is up."""
    planform: Planform | None = None
    """`None` for a two-dimensional section."""
    frame: Frame | None = None
    """`None` for one that is rigid all round."""
    stall: bool = True
    """Whether the flow separates past 6°. Without, the air is linear at any angle."""
    reynolds_number: float | None = None
    """On the mean chord. Without it, the drag has no friction."""
    aircraft: Aircraft | None = None
    """What it carries in free flight, as `trim` sets it along with the angle. `None` is held."""

    def __post_init__(self) -> None:
        limit = MAX_ANGLE_OF_ATTACK
        require_within("angle_of_attack", self.angle_of_attack, -limit, limit)
        require_choice("camber_side", self.camber_side, get_args(CamberSide))
        if self.reynolds_number is not None:
            require_positive("reynolds_number", self.reynolds_number)
        if self.frame:
            if not (self.planform and self.stretches):
                raise ValueError("A frame needs a planform, and a membrane that stretches.")
            if fault := frame_fault(self.frame, self.planform):
                raise ValueError(f"frame.{fault[0]}: {fault[1]}")
        if (membrane := self.membrane) is None:
            return
        if not (self.planform and self.planform.tips == "fixed"):
            if membrane.spanwise_tension_coefficient is not None:
                raise ValueError(
                    "spanwise_tension_coefficient needs a planform with fixed tips, since nothing "
                    "else holds that tension. Fix the tips, or leave it out."
                )
        elif self.stretches and membrane.poisson_ratio is None:
            raise ValueError(
                "poisson_ratio is needed for a membrane that stretches between fixed tips. "
                "Rubber has 0.5, and most films 0.3 to 0.4."
            )

    @property
    def stretches(self) -> bool:
        """Whether the tension follows the membrane's length."""
        return bool(self.membrane and self.membrane.stiffness_coefficient)

    @property
    def has_skin(self) -> bool:
        """Whether it is a finite wing that stretches, whose tension is a field to be solved for."""
        return self.stretches and self.planform is not None

    @property
    def is_real(self) -> bool:
        """Whether the wing stretches or has a planform, which decides its defaults.

        A real wing has some damping, and both modelling switches on. The paper's wing, a section
        at constant tension, has none of these, so that its functions are the published ones.
        """
        return self.stretches or self.planform is not None

    @property
    def damping_ratio(self) -> float:
        """The membrane's own, or else the default."""
        if self.membrane is None:
            return 0.0
        given = self.membrane.damping_ratio
        return DEFAULT_DAMPING_RATIO * self.is_real if given is None else given

    def switch(self, given: bool | None) -> bool:
        """The setting of a modelling switch: the one given, or else the default."""
        return self.is_real if given is None else given

    def damped(self, damping_ratio: float) -> Self:
        """The same wing with this damping."""
        membrane = self.membrane and replace(self.membrane, damping_ratio=damping_ratio)
        return replace(self, membrane=membrane)

    @property
    def pretension(self) -> FloatArray:
        """The membrane's stress before it flies, as a plane tensor."""
        along, across = self.membrane.pretensions if self.membrane else (0, 0)
        return np.array(
            [along, across * bool(self.planform and self.planform.tips == "fixed"), 0.0]
        )

    @property
    def reference_chord(self) -> float:
        """The mean aerodynamic chord, of which `pitch_axis` is a fraction, in mean chords."""
        return self.planform.mean_aerodynamic_chord if self.planform else 1.0

    def gust_lead(self, reference: GustReference = "leading_edge") -> float:
        """How many semichords sooner than this point of its root the wing first meets a gust."""
        if self.planform is None:
            return float(reference == "mid_chord")
        middle = float(self.planform.outline(0).chord) / 2
        return middle * (reference == "mid_chord") - self.planform.extent[0]

    @property
    def neutral_angle(self) -> float:
        """The angle of attack at which the wing's mean incidence is zero."""
        return -self.planform.mean_twist if self.planform else 0.0

    @property
    def in_linear_air(self) -> bool:
        """Whether the air is exactly linear at the wing's own angle."""
        return not self.stall or abs(self.angle_of_attack - self.neutral_angle) <= LINEAR_ANGLE

    @property
    def side(self) -> float:
        """1 for a bulge upwards, and −1 for one downwards."""
        if self.camber_side == "with_lift":
            return -1.0 if self.angle_of_attack < self.neutral_angle else 1.0
        return 1.0 if self.camber_side == "up" else -1.0

    def rigid(self) -> Self:
        """The flat, rigid wing of the same outline at the same angle."""
        return replace(self, membrane=None, frame=None, camber_side="with_lift")

    def at_airspeed_ratio(self, ratio: float) -> Self:
        """The same wing flown this many times as fast, in the coefficients of that speed."""
        return replace(
            self,
            membrane=self.membrane and self.membrane._at_airspeed_ratio(ratio),
            frame=self.frame and self.frame._at_airspeed_ratio(ratio),
            aircraft=self.aircraft and self.aircraft.at_airspeed_ratio(ratio),
            reynolds_number=self.reynolds_number and self.reynolds_number * ratio,
        )

    def held(self) -> Self:
        """The same wing at the same angle, as in a wind tunnel."""
        return replace(self, aircraft=None) if self.aircraft else self


AnyWing = Wing | Membrane | None
"""What an analysis takes. A bare membrane, or `None` for the rigid plate, is at zero angle,
and never stalls."""


def as_wing(wing: AnyWing) -> Wing:
    return wing if isinstance(wing, Wing) else Wing(wing, stall=False)
