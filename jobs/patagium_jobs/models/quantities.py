"""The table of outputs: each quantity that results give, with its label, units, scales and axes.

The schemas, the runners and the plots read it. The formats, the client and the page read the
schemas. A row here, and an attribute of that name on the solver's results, make a new load.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto

import patagium_solver as solver
from patagium_jobs.models.fields import DIMENSIONLESS

# An axis is named after the quantity that gives its points.
TIME, FREQUENCY = "reduced_time", "reduced_frequency"
CHORD, SPAN = "chord_fraction", "span_fraction"
TERM = "term"
"""Of a Fourier series. Its points are numbered."""

WITH_PLANFORM = "With `planform`."
_WITH_AIRCRAFT = "With `aircraft`."
_WITH_SKIN = "With `planform` and a membrane."
_SINCE_STALL = "Since version 0.4.0."


class Given(Flag):
    """Where results give a load, and the attribute of the solver's result that holds it."""

    NOWHERE = 0
    """For a quantity that the result's own model asks for by name."""
    STEADY = auto()
    """Every result's `operating_point`: `OperatingPoint.NAME`."""
    PER_RADIAN = auto()
    """The four functions, from `NAME`, and `static`, from `NAME_slope`."""
    HISTORY = auto()
    """`response`: `NAME` and `continuous[NAME]`."""
    SPECTRUM = auto()
    """`turbulence`: `NAME_spectrum` and `NAME_rms`."""
    INPUT = auto()
    """The `inputs` of a `response`: `angles[NAME]` or `NAME`, and `continuous[NAME]`."""
    EVERYWHERE = STEADY | PER_RADIAN | HISTORY | SPECTRUM


@dataclass(frozen=True)
class Scales:
    """What turns a wing's reduced units into SI."""

    flight: solver.Flight
    planform: solver.Planform | None = None

    @property
    def span(self) -> float:
        """In metres, from tip to tip."""
        assert self.planform
        return self.planform.aspect_ratio * self.flight.chord

    @property
    def shown_chord(self) -> float:
        """In metres, the chord whose shape and pressure results show."""
        return self.flight.chord * (self.planform.shown_chord if self.planform else 1)


@dataclass(frozen=True)
class Dimensional:
    """A quantity in SI. `scale` gives the SI value of one reduced unit."""

    name: str
    unit: str
    scale: Callable[[Scales], float]
    label: str | None = None
    """By default the quantity's own, less the word "coefficient"."""


@dataclass(frozen=True)
class Quantity:
    """A row of the table. Its name, label and unit are those of its reduced form."""

    name: str
    label: str
    description: str
    unit: str = DIMENSIONLESS
    si: Dimensional | None = None
    """With `flight`. A load is per metre of span."""
    whole_wing: Dimensional | None = None
    """With `flight` and `planform`."""
    axes: tuple[str, ...] = ()
    """Its own, which follow those of the part that holds it, such as time."""
    given: Given = Given.NOWHERE
    headline: Given = Given.NOWHERE
    """Where a sweep's plot and printed table show it, beside the figures that they always show."""
    rigid: bool = False
    """Whether the rigid wing's is given beside it, as `rigid_NAME`, in parts that compare them."""
    only: str | None = None
    """Which results have it, unless all do. Those that are already stored lack any new load."""
    reduced_name: str | None = None
    """Of its field in reduced units, where the solver's name is taken by its form in SI."""

    @property
    def field(self) -> str:
        """The name of its field in reduced units."""
        return self.reduced_name or self.name


_LOADS = (
    Quantity(
        "lift",
        "Lift coefficient",
        "The lift coefficient.",
        si=Dimensional("lift_per_span", "N/m", lambda s: s.flight.force_scale),
        whole_wing=Dimensional("lift_force", "N", lambda s: s.flight.force_scale * s.span),
        given=Given.EVERYWHERE,
        headline=Given.HISTORY | Given.SPECTRUM,
        rigid=True,
    ),
    Quantity(
        "moment",
        "Moment coefficient",
        "The moment coefficient about a quarter of the mean aerodynamic chord, nose up.",
        si=Dimensional("moment_per_span", "N·m/m", lambda s: s.flight.moment_scale),
        whole_wing=Dimensional("pitching_moment", "N·m", lambda s: s.flight.moment_scale * s.span),
        given=Given.EVERYWHERE,
        rigid=True,
    ),
    Quantity(
        "greatest_camber",
        "Greatest camber",
        "The greatest deflection from any chord line, up.",
        "chords",
        si=Dimensional("greatest_displacement", "m", lambda s: s.flight.chord),
        given=Given.STEADY,
    ),
    Quantity(
        "mid_deflection",
        "Mid-chord deflection",
        "The deflection at mid-chord, up.",
        "semichords",
        si=Dimensional("mid_displacement", "m", lambda s: s.flight.semichord),
        given=Given.STEADY | Given.HISTORY | Given.SPECTRUM,
        headline=Given.HISTORY,
    ),
    Quantity(
        "root_bending_moment",
        "Root bending moment coefficient",
        "The air's bending moment at the root, over ½ρU², half the area and the semi-span.",
        whole_wing=Dimensional(
            "bending_moment", "N·m", lambda s: s.flight.force_scale * (s.span / 2) ** 2
        ),
        given=Given.EVERYWHERE,
        headline=Given.EVERYWHERE,
        rigid=True,
        only=WITH_PLANFORM,
    ),
    Quantity(
        "induced_drag",
        "Induced drag coefficient",
        "The coefficient of induced drag.",
        whole_wing=Dimensional("induced_drag_force", "N", lambda s: s.flight.force_scale * s.span),
        given=Given.STEADY,
        only=WITH_PLANFORM,
    ),
    Quantity(
        "tension_coefficient",
        "Tension coefficient",
        "C_T in flight, along the chord. A finite wing's is its mean.",
        si=Dimensional("tension", "N/m", lambda s: s.flight.force_scale),
        given=Given.STEADY | Given.HISTORY,
        headline=Given.HISTORY,
        only="With a membrane, and as a history only if it stretches.",
    ),
    Quantity(
        "spanwise_tension_coefficient",
        "Spanwise tension coefficient",
        "C_T along the span.",
        si=Dimensional("spanwise_tension", "N/m", lambda s: s.flight.force_scale),
        given=Given.STEADY | Given.HISTORY,
        only="With fixed tips, and as a history only if the membrane stretches.",
    ),
    Quantity(
        "greatest_tension_coefficient",
        "Greatest tension coefficient",
        "The greatest principal tension over ½ρU²c, as a mean over a tenth of the chord.",
        si=Dimensional("greatest_tension", "N/m", lambda s: s.flight.force_scale),
        given=Given.STEADY,
        only=_WITH_SKIN,
    ),
    Quantity(
        "added_tension_coefficient",
        "Added tension coefficient",
        "The least tension along the chord. It keeps slack parts from turning over.",
        si=Dimensional("added_tension", "N/m", lambda s: s.flight.force_scale),
        given=Given.STEADY,
        only="Only where the skin would not keep one bulge without it.",
    ),
    Quantity(
        "wrinkled_fraction",
        "Wrinkled fraction",
        "The share of the area that is wrinkled.",
        given=Given.STEADY,
        only=_WITH_SKIN,
    ),
    Quantity(
        "edge_force_coefficient",
        "Edge force coefficient",
        "The skin's pull aft on one half of the leading edge, over ½ρU² and half the area.",
        whole_wing=Dimensional("edge_force", "N", lambda s: s.flight.force_scale * s.span / 2),
        given=Given.STEADY | Given.HISTORY,
        only="With `planform` and a membrane, and as a history only if it stretches.",
    ),
    Quantity(
        "edge_bending_moment_coefficient",
        "Edge bending moment coefficient",
        "The moment about the root, in the wing's plane, of the skin's pull on one half of the "
        "leading edge, over ½ρU², half the area and the semi-span.",
        whole_wing=Dimensional(
            "edge_bending_moment", "N·m", lambda s: s.flight.force_scale * (s.span / 2) ** 2
        ),
        given=Given.STEADY | Given.HISTORY,
        only="With `planform` and a membrane, and as a history only if it stretches.",
    ),
    Quantity(
        "tip_deflection",
        "Tip deflection",
        "The mean rise of the tip's two corners.",
        "semichords",
        si=Dimensional("tip_displacement", "m", lambda s: s.flight.semichord),
        given=Given.STEADY | Given.HISTORY,
        only="With `frame`.",
    ),
    Quantity(
        "tip_twist",
        "Tip twist",
        "What the load adds to the tip's angle, nose up. An ellipse's is at 90% of the span.",
        "rad",
        given=Given.STEADY | Given.HISTORY,
        only="With `frame`.",
    ),
    Quantity(
        "rolling_moment",
        "Rolling moment coefficient",
        "The air's rolling moment, right wing down, over ½ρU², the area and the span.",
        whole_wing=Dimensional("rolling_moment", "N·m", lambda s: s.flight.force_scale * s.span**2),
        given=Given.HISTORY,
        headline=Given.HISTORY,
        rigid=True,
        only="With `roll`.",
        reduced_name="rolling_moment_coefficient",
    ),
    Quantity(
        "drag",
        "Drag coefficient",
        "All the drag, along the relative wind. It has skin friction only with `flight`.",
        si=Dimensional("drag_per_span", "N/m", lambda s: s.flight.force_scale),
        whole_wing=Dimensional("drag_force", "N", lambda s: s.flight.force_scale * s.span),
        given=Given.STEADY | Given.HISTORY,
        headline=Given.STEADY,
        rigid=True,
        only=_SINCE_STALL,
    ),
    Quantity(
        "lift_to_drag",
        "Lift over drag",
        "The lift over the drag. It is 0 where there is no drag.",
        given=Given.STEADY,
        headline=Given.STEADY,
        only=_SINCE_STALL,
    ),
    Quantity(
        "attached_fraction",
        "Attached fraction",
        "1 in attached flow, falling to 0 in deep stall.",
        given=Given.STEADY | Given.HISTORY,
        only=_SINCE_STALL,
    ),
    Quantity(
        "load_factor",
        "Load factor",
        "The lift of the wing and of any tail, over the weight.",
        given=Given.HISTORY | Given.SPECTRUM,
        headline=Given.HISTORY | Given.SPECTRUM,
        rigid=True,
        only=_WITH_AIRCRAFT,
    ),
    Quantity(
        "path_angle_of_attack",
        "Angle to the flight path",
        "Of the chord to the path of the centre of gravity. The gust's angle adds to it.",
        "rad",
        given=Given.HISTORY,
        only=_WITH_AIRCRAFT,
    ),
    Quantity(
        "reduced_pitch_rate",
        "Pitch rate",
        "The aircraft's, nose up.",
        "rad/semichord",
        si=Dimensional("pitch_rate", "rad/s", lambda s: 1 / s.flight.time_scale),
        given=Given.HISTORY,
        only="With `aircraft` and its `tail`.",
    ),
)

_INPUTS = (
    Quantity(
        "gust_angle",
        "Gust angle",
        "The gust's upward velocity, over the airspeed.",
        "rad",
        si=Dimensional("gust_velocity", "m/s", lambda s: s.flight.airspeed, "Gust velocity"),
        given=Given.INPUT,
        only="With `gust`.",
    ),
    Quantity(
        "heave_angle",
        "Heave angle",
        "The wing's downward velocity, over the airspeed.",
        "rad",
        si=Dimensional("heave_velocity", "m/s", lambda s: s.flight.airspeed, "Heave velocity"),
        given=Given.INPUT,
        only="With `heave`.",
    ),
    Quantity(
        "pitch_angle", "Pitch angle", "Nose up.", "rad", given=Given.INPUT, only="With `pitch`."
    ),
    Quantity(
        "roll_angle",
        "Roll angle",
        "Right wing down.",
        "rad",
        given=Given.INPUT,
        only="With `roll`.",
    ),
    Quantity(
        "airspeed_ratio",
        "Airspeed ratio",
        "The whole airspeed, over `flight.airspeed`.",
        si=Dimensional("airspeed", "m/s", lambda s: s.flight.airspeed, "Airspeed"),
        given=Given.INPUT,
        only="With `airspeed`.",
    ),
)

_MEANS_OVER_A_CYCLE = (
    Quantity(
        "thrust",
        "Thrust coefficient",
        "The thrust over ½ρU²c. It is negative for a drag.",
        si=Dimensional("thrust_per_span", "N/m", lambda s: s.flight.force_scale),
        rigid=True,
    ),
    Quantity(
        "power",
        "Power coefficient",
        "What the driver pays, damping included, over ½ρU³c.",
        si=Dimensional("power_per_span", "W/m", lambda s: s.flight.force_scale * s.flight.airspeed),
        rigid=True,
    ),
    Quantity(
        "efficiency",
        "Efficiency",
        "Thrust over power. It is 0 where there is no thrust.",
        rigid=True,
    ),
)

_ALONG_THE_CHORD = (
    Quantity(
        "deflection",
        "Deflection",
        "From the chord line, up.",
        "semichords",
        si=Dimensional("displacement", "m", lambda s: s.flight.semichord),
        axes=(CHORD,),
    ),
    Quantity(
        "greatest_deflection",
        "Greatest deflection",
        "The deflection's greatest modulus anywhere on the chord.",
        "semichords",
        si=Dimensional("greatest_displacement", "m", lambda s: s.flight.semichord),
    ),
    Quantity(
        "greatest_at",
        "Place of the greatest deflection",
        "Where the deflection is greatest, from the leading edge.",
        "chords",
    ),
    Quantity(
        "coefficient",
        "Pressure difference",
        "ΔCp, lower side minus upper.",
        si=Dimensional("difference", "Pa", lambda s: s.flight.dynamic_pressure),
        axes=(CHORD,),
    ),
    Quantity(
        "leading_edge_strength",
        "Leading-edge strength",
        "a₀ in the singular term 4 a₀ cot(θ/2). Near the edge, ΔCp is 4 a₀ / √`chord_fraction`.",
    ),
)

_OF_THE_PLANFORM = (
    Quantity(
        "roll_damping",
        "Roll damping",
        "The rolling moment over ½ρU² × area × span, per unit of roll rate × semi-span / U.",
        only=WITH_PLANFORM,
    ),
    Quantity(
        "aerodynamic_centre",
        "Aerodynamic centre",
        "The point of the mean aerodynamic chord about which the moment has no slope.",
        "chords",
        only=WITH_PLANFORM,
    ),
    Quantity(
        "aerodynamic_chord_ratio",
        "Mean aerodynamic chord",
        "The mean aerodynamic chord, over the mean chord.",
        si=Dimensional("mean_aerodynamic_chord", "m", lambda s: s.flight.chord),
        only=WITH_PLANFORM,
    ),
    Quantity(
        "reduced_leading_edge",
        "Leading edge",
        "How far aft of the root's the leading edge lies.",
        "semichords",
        si=Dimensional("leading_edge", "m", lambda s: s.flight.semichord),
        axes=(SPAN,),
    ),
    Quantity(
        "reduced_chord",
        "Chord",
        "The local chord.",
        "semichords",
        si=Dimensional("chord", "m", lambda s: s.flight.semichord),
        axes=(SPAN,),
    ),
    Quantity("twist", "Twist", "Added to the angle of attack.", "rad", axes=(SPAN,)),
    Quantity(
        "principal_tension_coefficient",
        "Principal tension coefficient",
        "The greater principal tension, over ½ρU²c.",
        si=Dimensional("principal_tension", "N/m", lambda s: s.flight.force_scale),
        axes=(CHORD,),
        only=_WITH_SKIN,
    ),
    Quantity(
        "wrinkled",
        "Wrinkled",
        "1 where the skin is wrinkled, and else 0.",
        axes=(CHORD,),
        only=_WITH_SKIN,
    ),
)

_COORDINATES = (
    Quantity(
        TIME,
        "Distance travelled",
        "The distance travelled.",
        "semichords",
        si=Dimensional("time", "s", lambda s: s.flight.time_scale, "Time"),
    ),
    Quantity(
        FREQUENCY,
        "Reduced frequency",
        "k = ωb/U.",
        si=Dimensional("frequency", "Hz", lambda s: s.flight.frequency_scale, "Frequency"),
    ),
    Quantity(
        "growth_rate",
        "Growth rate",
        "The root's real part; positive grows.",
        "1/semichord",
        si=Dimensional("growth_per_second", "1/s", lambda s: 1 / s.flight.time_scale),
    ),
    Quantity(
        CHORD,
        "Distance from the leading edge",
        "Places from the leading edge.",
        "chords",
        si=Dimensional("position", "m", lambda s: s.shown_chord),
    ),
    Quantity(
        SPAN,
        "Distance from the root",
        "Places from the root to a tip.",
        "semi-spans",
        si=Dimensional("position", "m", lambda s: s.span / 2),
    ),
)

QUANTITIES = {
    quantity.name: quantity
    for rows in (
        _LOADS,
        _INPUTS,
        _MEANS_OVER_A_CYCLE,
        _ALONG_THE_CHORD,
        _OF_THE_PLANFORM,
        _COORDINATES,
    )
    for quantity in rows
}


def names(given: Given) -> list[str]:
    """The quantities that are given in any of these places, in the table's order."""
    return [name for name, quantity in QUANTITIES.items() if given & quantity.given]
