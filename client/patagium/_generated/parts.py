# Written by `python -m client.generator` from openapi/openapi.json. Do not edit.
"""The parts of a result."""

from dataclasses import dataclass
from typing import Annotated, Literal

from patagium._records import Complexes, Quantity, Reals, Record


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResultWarning(Record):
    """A reason to read the result with care."""

    code: str
    """A stable name, such as `unstable` or `unresolved`."""
    message: str
    """What is the matter, and the remedy."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RodLoads(Record):
    """The greatest steady loads along one rod."""

    name: str
    """Its field in `frame`, such as `battens.0`."""
    force: Annotated[float, Quantity(unit="N")]
    """Along it. It is negative in compression. Unit: N."""
    bending_moment: Annotated[float, Quantity(unit="N·m")]
    """The resultant of both planes. Unit: N·m."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OperatingPoint(Record):
    """The steady loads and shape at `angle_of_attack`."""

    lift: float
    """The lift coefficient. Dimensionless."""
    moment: float
    """The moment coefficient about a quarter of the mean aerodynamic chord, nose up.
    Dimensionless.
    """
    greatest_camber: Annotated[float, Quantity(unit="chords")]
    """The greatest deflection from any chord line, up. Unit: chords."""
    mid_deflection: Annotated[float, Quantity(unit="semichords")]
    """The deflection at mid-chord, up. Unit: semichords."""
    lift_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="lift")] = None
    """`lift`, in SI. With `flight`. Unit: N/m."""
    moment_per_span: Annotated[float | None, Quantity(unit="N·m/m", reduced="moment")] = None
    """`moment`, in SI. With `flight`. Unit: N·m/m."""
    greatest_displacement: Annotated[
        float | None, Quantity(unit="m", reduced="greatest_camber")
    ] = None
    """`greatest_camber`, in SI. With `flight`. Unit: m."""
    mid_displacement: Annotated[float | None, Quantity(unit="m", reduced="mid_deflection")] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m."""
    root_bending_moment: Annotated[float | None, Quantity(headline=True)] = None
    """The air's bending moment at the root, over ½ρU², half the area and the semi-span. With
    `planform`. Dimensionless.
    """
    induced_drag: float | None = None
    """The coefficient of induced drag. With `planform`. Dimensionless."""
    lift_force: Annotated[float | None, Quantity(unit="N", reduced="lift")] = None
    """`lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    pitching_moment: Annotated[float | None, Quantity(unit="N·m", reduced="moment")] = None
    """`moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: N·m."""
    bending_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="root_bending_moment", headline=True)
    ] = None
    """`root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit:
    N·m.
    """
    induced_drag_force: Annotated[float | None, Quantity(unit="N", reduced="induced_drag")] = None
    """`induced_drag` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    tension_coefficient: float | None = None
    """C_T in flight, along the chord. A finite wing's is its mean. With a membrane, and as a
    history only if it stretches. Dimensionless.
    """
    tension: Annotated[float | None, Quantity(unit="N/m", reduced="tension_coefficient")] = None
    """`tension_coefficient`, in SI. With `flight`. With a membrane, and as a history only if it
    stretches. Unit: N/m.
    """
    spanwise_tension_coefficient: float | None = None
    """C_T along the span. With fixed tips, and as a history only if the membrane stretches.
    Dimensionless.
    """
    spanwise_tension: Annotated[
        float | None, Quantity(unit="N/m", reduced="spanwise_tension_coefficient")
    ] = None
    """`spanwise_tension_coefficient`, in SI. With `flight`. With fixed tips, and as a history
    only if the membrane stretches. Unit: N/m.
    """
    greatest_tension_coefficient: float | None = None
    """The greatest principal tension over ½ρU²c, as a mean over a tenth of the chord. With
    `planform` and a membrane. Dimensionless.
    """
    wrinkled_fraction: float | None = None
    """The share of the area that is wrinkled. With `planform` and a membrane. Dimensionless."""
    greatest_tension: Annotated[
        float | None, Quantity(unit="N/m", reduced="greatest_tension_coefficient")
    ] = None
    """`greatest_tension_coefficient`, in SI. With `flight`. With `planform` and a membrane.
    Unit: N/m.
    """
    added_tension_coefficient: float | None = None
    """The least tension along the chord. It keeps slack parts from turning over. Only where the
    skin would not keep one bulge without it. Dimensionless.
    """
    added_tension: Annotated[
        float | None, Quantity(unit="N/m", reduced="added_tension_coefficient")
    ] = None
    """`added_tension_coefficient`, in SI. With `flight`. Only where the skin would not keep one
    bulge without it. Unit: N/m.
    """
    edge_force_coefficient: float | None = None
    """The skin's pull aft on one half of the leading edge, over ½ρU² and half the area. With
    `planform` and a membrane, and as a history only if it stretches. Dimensionless.
    """
    edge_bending_moment_coefficient: float | None = None
    """The moment about the root, in the wing's plane, of the skin's pull on one half of the
    leading edge, over ½ρU², half the area and the semi-span. With `planform` and a membrane,
    and as a history only if it stretches. Dimensionless.
    """
    edge_force: Annotated[float | None, Quantity(unit="N", reduced="edge_force_coefficient")] = None
    """`edge_force_coefficient` of the whole wing, in SI. With `flight`. With `planform` and a
    membrane, and as a history only if it stretches. Unit: N.
    """
    edge_bending_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="edge_bending_moment_coefficient")
    ] = None
    """`edge_bending_moment_coefficient` of the whole wing, in SI. With `flight`. With
    `planform` and a membrane, and as a history only if it stretches. Unit: N·m.
    """
    tip_deflection: Annotated[float | None, Quantity(unit="semichords")] = None
    """The mean rise of the tip's two corners. With `frame`. Unit: semichords."""
    tip_twist: Annotated[float | None, Quantity(unit="rad")] = None
    """What the load adds to the tip's angle, nose up. An ellipse's is at 90% of the span. With
    `frame`. Unit: rad.
    """
    tip_displacement: Annotated[float | None, Quantity(unit="m", reduced="tip_deflection")] = None
    """`tip_deflection`, in SI. With `flight`. With `frame`. Unit: m."""
    drag: Annotated[float | None, Quantity(headline=True)] = None
    """All the drag, along the relative wind. It has skin friction only with `flight`. Since
    version 0.4.0. Dimensionless.
    """
    lift_to_drag: Annotated[float | None, Quantity(headline=True)] = None
    """The lift over the drag. It is 0 where there is no drag. Since version 0.4.0.
    Dimensionless.
    """
    attached_fraction: float | None = None
    """1 in attached flow, falling to 0 in deep stall. Since version 0.4.0. Dimensionless."""
    drag_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="drag", headline=True)] = (
        None
    )
    """`drag`, in SI. With `flight`. Since version 0.4.0. Unit: N/m."""
    drag_force: Annotated[float | None, Quantity(unit="N", reduced="drag", headline=True)] = None
    """`drag` of the whole wing, in SI. With `flight`. Since version 0.4.0. Unit: N."""
    strain: float | None = None
    """Of the material along the chord, prestrain included. Dimensionless."""
    snap_through_angle: Annotated[float | None, Quantity(unit="rad")] = None
    """The angle at which the bulge snaps to the other side, if it has one. Unit: rad."""
    rods: list[RodLoads] | None = None
    """With `frame`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Trim(Record):
    """Level flight at `flight.airspeed`, in which the lift carries the weight."""

    angle_of_attack: Annotated[float, Quantity(unit="rad")]
    """The wing's. Every analysis starts here. Unit: rad."""
    glide_ratio: float
    """The aircraft's lift over its drag. Dimensionless."""
    sink_rate: Annotated[float, Quantity(unit="m/s")]
    """With no thrust: airspeed over glide ratio. Unit: m/s."""
    stall_airspeed: Annotated[float | None, Quantity(unit="m/s")] = None
    """In `static`: the least at which the first maximum of the lift carries the weight, if
    there is one below 45°. The shape follows the speed. Unit: m/s.
    """
    tail_incidence: Annotated[float | None, Quantity(unit="rad")] = None
    """With a tail: its angle to the wing's root chord, nose up. Unit: rad."""
    static_margin: float | None = None
    """With a tail: how far the neutral point lies behind the centre of gravity, in mean
    aerodynamic chords. Dimensionless.
    """


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicShape(Record):
    """The deflection's complex amplitude, positive up, per radian: one row for each frequency."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    deflection: Annotated[
        Complexes, Quantity(unit="semichords/rad", axes=("reduced_frequency", "chord_fraction"))
    ]
    """From the chord line, up. Unit: semichords/rad."""
    displacement: Annotated[
        Complexes | None,
        Quantity(unit="m/rad", axes=("reduced_frequency", "chord_fraction"), reduced="deflection"),
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_deflection: Annotated[
        Reals, Quantity(unit="semichords/rad", axes=("reduced_frequency",))
    ]
    """The deflection's greatest modulus anywhere on the chord. Unit: semichords/rad."""
    greatest_displacement: Annotated[
        Reals | None,
        Quantity(unit="m/rad", axes=("reduced_frequency",), reduced="greatest_deflection"),
    ] = None
    """`greatest_deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_at: Annotated[Reals, Quantity(unit="chords", axes=("reduced_frequency",))]
    """Where the deflection is greatest, from the leading edge. Unit: chords."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicPressure(Record):
    """The load at each frequency, per radian. The infinite one at the leading edge is left out."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    coefficient: Annotated[
        Complexes, Quantity(unit="1/rad", axes=("reduced_frequency", "chord_fraction"))
    ]
    """ΔCp, lower side minus upper. Unit: 1/rad."""
    difference: Annotated[
        Complexes | None,
        Quantity(
            unit="Pa/rad", axes=("reduced_frequency", "chord_fraction"), reduced="coefficient"
        ),
    ] = None
    """`coefficient`, in SI. With `flight`. Unit: Pa/rad."""
    leading_edge_strength: Annotated[Complexes, Quantity(unit="1/rad", axes=("reduced_frequency",))]
    """a₀ in the singular term 4 a₀ cot(θ/2). Near the edge, ΔCp is 4 a₀ / √`chord_fraction`.
    Unit: 1/rad.
    """


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Landmark(Record):
    """A frequency of note."""

    reduced_frequency: float
    """k = ωb/U. Dimensionless."""
    frequency: Annotated[float | None, Quantity(unit="Hz", reduced="reduced_frequency")] = None
    """`reduced_frequency`, in SI. With `flight`. Unit: Hz."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LiftPeak(Record):
    """A local maximum of the function's modulus."""

    reduced_frequency: float
    """k = ωb/U. Dimensionless."""
    frequency: Annotated[float | None, Quantity(unit="Hz", reduced="reduced_frequency")] = None
    """`reduced_frequency`, in SI. With `flight`. Unit: Hz."""
    magnitude: float
    """The modulus there. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Band(Record):
    """Frequencies between which the function's modulus exceeds the rigid plate's."""

    start: Landmark
    """The lower end."""
    stop: Landmark
    """The upper end, or the end of the search."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicFeatures(Record):
    """Landmarks, found whatever the request's grid. A rigid plate has none."""

    resonances: list[Landmark]
    """The fluid-loaded resonances that the terms resolve."""
    inflections: list[Landmark]
    """The first local minimum of |F₁|, then where |Fₙ₊₁| overtakes |Fₙ|."""
    peaks: list[LiftPeak]
    """The local maxima of |function|."""
    bands: list[Band]
    """Where |function| exceeds |rigid|."""
    searched_up_to: Landmark | None = None
    """The highest frequency that the terms resolve."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicErrorEstimate(Record):
    """The distance from a result with twice the terms, and a finer span, at each frequency."""

    terms: int
    """Of the other solution: twice the result's or, failing that, half. Dimensionless."""
    function: Annotated[Reals, Quantity(axes=("reduced_frequency",))]
    """The modulus of the difference in `function`. Dimensionless."""
    lift: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_frequency",))]
    """The modulus of the difference in `lift`. Unit: 1/rad."""
    moment: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_frequency",))]
    """The modulus of the difference in `moment`. Unit: 1/rad."""
    greatest: float
    """The greatest in `function`. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicSpan(Record):
    """Each section's complex amplitudes along the span, per radian: one row for each frequency."""

    span_fraction: Annotated[Reals, Quantity(unit="semi-spans", axes=("span_fraction",))]
    """Places from the root to a tip. Unit: semi-spans."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="span_fraction")
    ] = None
    """`span_fraction`, in SI. With `flight`. Unit: m."""
    lift: Annotated[Complexes, Quantity(unit="1/rad", axes=("reduced_frequency", "span_fraction"))]
    """The lift coefficient. Unit: 1/rad."""
    lift_per_span: Annotated[
        Complexes | None,
        Quantity(unit="N/m/rad", axes=("reduced_frequency", "span_fraction"), reduced="lift"),
    ] = None
    """`lift`, in SI. With `flight`. Unit: N/m/rad."""
    mid_deflection: Annotated[
        Complexes, Quantity(unit="semichords/rad", axes=("reduced_frequency", "span_fraction"))
    ]
    """The deflection at mid-chord, up. Unit: semichords/rad."""
    mid_displacement: Annotated[
        Complexes | None,
        Quantity(
            unit="m/rad", axes=("reduced_frequency", "span_fraction"), reduced="mid_deflection"
        ),
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m/rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepShape(Record):
    """The deflection, positive up, per radian: one row for each time."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    deflection: Annotated[
        Reals, Quantity(unit="semichords/rad", axes=("reduced_time", "chord_fraction"))
    ]
    """From the chord line, up. Unit: semichords/rad."""
    displacement: Annotated[
        Reals | None,
        Quantity(unit="m/rad", axes=("reduced_time", "chord_fraction"), reduced="deflection"),
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_deflection: Annotated[Reals, Quantity(unit="semichords/rad", axes=("reduced_time",))]
    """The deflection's greatest modulus anywhere on the chord. Unit: semichords/rad."""
    greatest_displacement: Annotated[
        Reals | None, Quantity(unit="m/rad", axes=("reduced_time",), reduced="greatest_deflection")
    ] = None
    """`greatest_deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_at: Annotated[Reals, Quantity(unit="chords", axes=("reduced_time",))]
    """Where the deflection is greatest, from the leading edge. Unit: chords."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepPressure(Record):
    """The load at each time, per radian. The leading edge, where it is infinite, is left out."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    coefficient: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_time", "chord_fraction"))]
    """ΔCp, lower side minus upper. Unit: 1/rad."""
    difference: Annotated[
        Reals | None,
        Quantity(unit="Pa/rad", axes=("reduced_time", "chord_fraction"), reduced="coefficient"),
    ] = None
    """`coefficient`, in SI. With `flight`. Unit: Pa/rad."""
    leading_edge_strength: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_time",))]
    """a₀ in the singular term 4 a₀ cot(θ/2). Near the edge, ΔCp is 4 a₀ / √`chord_fraction`.
    Unit: 1/rad.
    """


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepFeatures(Record):
    """Landmarks, found whatever the request's grid. A rigid plate has none."""

    resonances: list[Landmark]
    """The fluid-loaded resonances that the terms resolve."""
    overtaking_reduced_time: Annotated[float | None, Quantity(unit="semichords")] = None
    """When `lift` first rises past `rigid_lift`, if it does. Unit: semichords."""
    overtaking_time: Annotated[float | None, Quantity(unit="s")] = None
    """The same, with `flight`. Unit: s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Exponentials(Record):
    """`function` as 1 + Σ amplitude × e^(pole × reduced time): the shortest stable sum found
    within 0.01 of it. Both poles of each conjugate pair are listed.
    """

    poles: Annotated[Complexes, Quantity(unit="1/semichord", axes=("exponential",))]
    """From the slowest up. Unit: 1/semichord."""
    amplitudes: Annotated[Complexes, Quantity(axes=("exponential",))]
    """Of each pole. Dimensionless."""
    error: float
    """The greatest difference from `function`, at any time. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepErrorEstimate(Record):
    """The distance from a result with twice the terms, and a finer span, at each time."""

    terms: int
    """Of the other solution: twice the result's or, failing that, half. Dimensionless."""
    function: Annotated[Reals, Quantity(axes=("reduced_time",))]
    """The modulus of the difference in `function`. Dimensionless."""
    lift: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_time",))]
    """The modulus of the difference in `lift`. Unit: 1/rad."""
    moment: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_time",))]
    """The modulus of the difference in `moment`. Unit: 1/rad."""
    greatest: float
    """The greatest in `function`. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepSpan(Record):
    """Each section along the span, per radian: one row for each time."""

    span_fraction: Annotated[Reals, Quantity(unit="semi-spans", axes=("span_fraction",))]
    """Places from the root to a tip. Unit: semi-spans."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="span_fraction")
    ] = None
    """`span_fraction`, in SI. With `flight`. Unit: m."""
    lift: Annotated[Reals, Quantity(unit="1/rad", axes=("reduced_time", "span_fraction"))]
    """The lift coefficient. Unit: 1/rad."""
    lift_per_span: Annotated[
        Reals | None,
        Quantity(unit="N/m/rad", axes=("reduced_time", "span_fraction"), reduced="lift"),
    ] = None
    """`lift`, in SI. With `flight`. Unit: N/m/rad."""
    mid_deflection: Annotated[
        Reals, Quantity(unit="semichords/rad", axes=("reduced_time", "span_fraction"))
    ]
    """The deflection at mid-chord, up. Unit: semichords/rad."""
    mid_displacement: Annotated[
        Reals | None,
        Quantity(unit="m/rad", axes=("reduced_time", "span_fraction"), reduced="mid_deflection"),
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m/rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StaticShape(Record):
    """The steady deflection, positive up, per radian."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    deflection: Annotated[Reals, Quantity(unit="semichords/rad", axes=("chord_fraction",))]
    """From the chord line, up. Unit: semichords/rad."""
    displacement: Annotated[
        Reals | None, Quantity(unit="m/rad", axes=("chord_fraction",), reduced="deflection")
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_deflection: Annotated[float, Quantity(unit="semichords/rad")]
    """The deflection's greatest modulus anywhere on the chord. Unit: semichords/rad."""
    greatest_displacement: Annotated[
        float | None, Quantity(unit="m/rad", reduced="greatest_deflection")
    ] = None
    """`greatest_deflection`, in SI. With `flight`. Unit: m/rad."""
    greatest_at: Annotated[float, Quantity(unit="chords")]
    """Where the deflection is greatest, from the leading edge. Unit: chords."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StaticPressure(Record):
    """The steady load, per radian. The leading edge, where it is infinite, is left out."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    coefficient: Annotated[Reals, Quantity(unit="1/rad", axes=("chord_fraction",))]
    """ΔCp, lower side minus upper. Unit: 1/rad."""
    difference: Annotated[
        Reals | None, Quantity(unit="Pa/rad", axes=("chord_fraction",), reduced="coefficient")
    ] = None
    """`coefficient`, in SI. With `flight`. Unit: Pa/rad."""
    leading_edge_strength: Annotated[float, Quantity(unit="1/rad")]
    """a₀ in the singular term 4 a₀ cot(θ/2). Near the edge, ΔCp is 4 a₀ / √`chord_fraction`.
    Unit: 1/rad.
    """


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StaticSpan(Record):
    """Each section's steady lift, and the surface at the request's `chord_fraction`, per
    radian.
    """

    span_fraction: Annotated[Reals, Quantity(unit="semi-spans", axes=("span_fraction",))]
    """Places from the root to a tip. Unit: semi-spans."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="span_fraction")
    ] = None
    """`span_fraction`, in SI. With `flight`. Unit: m."""
    lift: Annotated[Reals, Quantity(unit="1/rad", axes=("span_fraction",))]
    """The lift coefficient. Unit: 1/rad."""
    lift_per_span: Annotated[
        Reals | None, Quantity(unit="N/m/rad", axes=("span_fraction",), reduced="lift")
    ] = None
    """`lift`, in SI. With `flight`. Unit: N/m/rad."""
    mid_deflection: Annotated[Reals, Quantity(unit="semichords/rad", axes=("span_fraction",))]
    """The deflection at mid-chord, up. Unit: semichords/rad."""
    mid_displacement: Annotated[
        Reals | None, Quantity(unit="m/rad", axes=("span_fraction",), reduced="mid_deflection")
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m/rad."""
    deflection: Annotated[
        Reals, Quantity(unit="semichords/rad", axes=("span_fraction", "chord_fraction"))
    ]
    """From the chord line, up. Unit: semichords/rad."""
    displacement: Annotated[
        Reals | None,
        Quantity(unit="m/rad", axes=("span_fraction", "chord_fraction"), reduced="deflection"),
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m/rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OperatingShape(Record):
    """The deflection from the chord line at the operating point, positive up."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    deflection: Annotated[Reals, Quantity(unit="semichords", axes=("chord_fraction",))]
    """From the chord line, up. Unit: semichords."""
    displacement: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="deflection")
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m."""
    greatest_at: Annotated[float, Quantity(unit="chords")]
    """Where the deflection is greatest, from the leading edge. Unit: chords."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OperatingPressure(Record):
    """The load at the operating point. The leading edge, where it is infinite, is left out."""

    chord_fraction: Annotated[Reals, Quantity(unit="chords", axes=("chord_fraction",))]
    """Places from the leading edge. Unit: chords."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("chord_fraction",), reduced="chord_fraction")
    ] = None
    """`chord_fraction`, in SI. With `flight`. Unit: m."""
    coefficient: Annotated[Reals, Quantity(axes=("chord_fraction",))]
    """ΔCp, lower side minus upper. Dimensionless."""
    difference: Annotated[
        Reals | None, Quantity(unit="Pa", axes=("chord_fraction",), reduced="coefficient")
    ] = None
    """`coefficient`, in SI. With `flight`. Unit: Pa."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OperatingSpan(Record):
    """Each section's lift, and the skin at the request's `chord_fraction`, in steady flight."""

    span_fraction: Annotated[Reals, Quantity(unit="semi-spans", axes=("span_fraction",))]
    """Places from the root to a tip. Unit: semi-spans."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="span_fraction")
    ] = None
    """`span_fraction`, in SI. With `flight`. Unit: m."""
    lift: Annotated[Reals, Quantity(axes=("span_fraction",))]
    """The lift coefficient. Dimensionless."""
    lift_per_span: Annotated[
        Reals | None, Quantity(unit="N/m", axes=("span_fraction",), reduced="lift")
    ] = None
    """`lift`, in SI. With `flight`. Unit: N/m."""
    mid_deflection: Annotated[Reals, Quantity(unit="semichords", axes=("span_fraction",))]
    """The deflection at mid-chord, up. Unit: semichords."""
    mid_displacement: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="mid_deflection")
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m."""
    deflection: Annotated[
        Reals, Quantity(unit="semichords", axes=("span_fraction", "chord_fraction"))
    ]
    """From the chord line, up. Unit: semichords."""
    displacement: Annotated[
        Reals | None,
        Quantity(unit="m", axes=("span_fraction", "chord_fraction"), reduced="deflection"),
    ] = None
    """`deflection`, in SI. With `flight`. Unit: m."""
    principal_tension_coefficient: Annotated[
        Reals | None, Quantity(axes=("span_fraction", "chord_fraction"))
    ] = None
    """The greater principal tension, over ½ρU²c. With `planform` and a membrane. Dimensionless."""
    principal_tension: Annotated[
        Reals | None,
        Quantity(
            unit="N/m",
            axes=("span_fraction", "chord_fraction"),
            reduced="principal_tension_coefficient",
        ),
    ] = None
    """`principal_tension_coefficient`, in SI. With `flight`. With `planform` and a membrane.
    Unit: N/m.
    """
    wrinkled: Annotated[Reals | None, Quantity(axes=("span_fraction", "chord_fraction"))] = None
    """1 where the skin is wrinkled, and else 0. With `planform` and a membrane. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Outline(Record):
    """The right wing from above. A `chord_fraction` of the surface is one of each local chord."""

    span_fraction: Annotated[Reals, Quantity(unit="semi-spans", axes=("span_fraction",))]
    """Places from the root to a tip. Unit: semi-spans."""
    position: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="span_fraction")
    ] = None
    """`span_fraction`, in SI. With `flight`. Unit: m."""
    reduced_leading_edge: Annotated[Reals, Quantity(unit="semichords", axes=("span_fraction",))]
    """How far aft of the root's the leading edge lies. Unit: semichords."""
    leading_edge: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="reduced_leading_edge")
    ] = None
    """`reduced_leading_edge`, in SI. With `flight`. Unit: m."""
    reduced_chord: Annotated[Reals, Quantity(unit="semichords", axes=("span_fraction",))]
    """The local chord. Unit: semichords."""
    chord: Annotated[
        Reals | None, Quantity(unit="m", axes=("span_fraction",), reduced="reduced_chord")
    ] = None
    """`reduced_chord`, in SI. With `flight`. Unit: m."""
    twist: Annotated[Reals, Quantity(unit="rad", axes=("span_fraction",))]
    """Added to the angle of attack. Unit: rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Mode(Record):
    """An oscillation e^{st}, with s = `growth_rate` + i `reduced_frequency`."""

    reduced_frequency: float
    """k = ωb/U. Dimensionless."""
    frequency: Annotated[float | None, Quantity(unit="Hz", reduced="reduced_frequency")] = None
    """`reduced_frequency`, in SI. With `flight`. Unit: Hz."""
    number: int
    """Its place by rising frequency, from 1. Dimensionless."""
    growth_rate: Annotated[float, Quantity(unit="1/semichord")]
    """The root's real part; positive grows. Unit: 1/semichord."""
    growth_per_second: Annotated[float | None, Quantity(unit="1/s", reduced="growth_rate")] = None
    """`growth_rate`, in SI. With `flight`. Unit: 1/s."""
    damping_ratio: float
    """−Re s / |s|. Dimensionless."""
    in_vacuo_reduced_frequency: float | None = None
    """With no air: nπ √(C_T / 8μ) for a flat section. None without mass. Dimensionless."""
    in_vacuo_frequency: Annotated[float | None, Quantity(unit="Hz")] = None
    """The same, with `flight`. Unit: Hz."""
    antisymmetric: bool | None = None
    """With `planform`: whether the two halves move oppositely."""
    shape: Annotated[Complexes, Quantity(axes=("chord_fraction",))]
    """Along the chord that moves most, scaled to a greatest value of 1. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DivergenceMode(Record):
    """A shape that grows without oscillating."""

    growth_rate: Annotated[float, Quantity(unit="1/semichord")]
    """The root's real part; positive grows. Unit: 1/semichord."""
    growth_per_second: Annotated[float | None, Quantity(unit="1/s", reduced="growth_rate")] = None
    """`growth_rate`, in SI. With `flight`. Unit: 1/s."""
    shape: Annotated[Reals, Quantity(axes=("chord_fraction",))]
    """Along the chord that moves most, scaled to a greatest value of 1. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShortPeriod(Record):
    """The aircraft's pitching. A light one's is dead-beat, and this is then its slower root."""

    reduced_frequency: float
    """k = ωb/U. Dimensionless."""
    frequency: Annotated[float | None, Quantity(unit="Hz", reduced="reduced_frequency")] = None
    """`reduced_frequency`, in SI. With `flight`. Unit: Hz."""
    growth_rate: Annotated[float, Quantity(unit="1/semichord")]
    """The root's real part; positive grows. Unit: 1/semichord."""
    growth_per_second: Annotated[float | None, Quantity(unit="1/s", reduced="growth_rate")] = None
    """`growth_rate`, in SI. With `flight`. Unit: 1/s."""
    damping_ratio: float
    """−Re s / |s|, which is 1 if it is dead-beat. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Inputs(Record):
    """The inputs as they were understood, at the result's times."""

    gust_angle: Annotated[Reals | None, Quantity(unit="rad", axes=("reduced_time",))] = None
    """The gust's upward velocity, over the airspeed. With `gust`. Unit: rad."""
    gust_velocity: Annotated[
        Reals | None, Quantity(unit="m/s", axes=("reduced_time",), reduced="gust_angle")
    ] = None
    """`gust_angle`, in SI. With `flight`. With `gust`. Unit: m/s."""
    heave_angle: Annotated[Reals | None, Quantity(unit="rad", axes=("reduced_time",))] = None
    """The wing's downward velocity, over the airspeed. With `heave`. Unit: rad."""
    heave_velocity: Annotated[
        Reals | None, Quantity(unit="m/s", axes=("reduced_time",), reduced="heave_angle")
    ] = None
    """`heave_angle`, in SI. With `flight`. With `heave`. Unit: m/s."""
    pitch_angle: Annotated[Reals | None, Quantity(unit="rad", axes=("reduced_time",))] = None
    """Nose up. With `pitch`. Unit: rad."""
    roll_angle: Annotated[Reals | None, Quantity(unit="rad", axes=("reduced_time",))] = None
    """Right wing down. With `roll`. Unit: rad."""
    airspeed_ratio: Annotated[Reals | None, Quantity(axes=("reduced_time",))] = None
    """The whole airspeed, over `flight.airspeed`. With `airspeed`. Dimensionless."""
    airspeed: Annotated[
        Reals | None, Quantity(unit="m/s", axes=("reduced_time",), reduced="airspeed_ratio")
    ] = None
    """`airspeed_ratio`, in SI. With `flight`. With `airspeed`. Unit: m/s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TableSource(Record):
    """The columns, units and rows of a table that a signal was read from."""

    time_column: str
    """The time column's name; empty with `sample_rate`."""
    time_column_number: int
    """Its place, counted from 1; 0 with `sample_rate`."""
    time_unit: str
    """The unit it was read in; `s` for dates and clock times."""
    time_origin: str
    """The time that counts as 0, in the file's own form."""
    value_column: str
    """The name of the value column."""
    value_column_number: int
    """Its place, counted from 1."""
    value_unit: str
    """The unit it was read in, before conversion to SI."""
    rows: int
    """The number of rows used."""
    first_line: int
    """The file's line, or sheet's row, of the first of them."""
    last_line: int
    """The file's line, or sheet's row, of the last of them."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sources(Record):
    """The columns, units and rows that were read from tables."""

    gust: TableSource | None = None
    """For the gust."""
    heave: TableSource | None = None
    """For the heave."""
    pitch: TableSource | None = None
    """For the pitch."""
    roll: TableSource | None = None
    """For the roll."""
    airspeed: TableSource | None = None
    """For the airspeed."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LoadLevels(Record):
    """One figure for each load."""

    lift: Annotated[float, Quantity(headline=True)]
    """The lift coefficient. Dimensionless."""
    rigid_lift: float
    """The rigid wing's `lift`. Dimensionless."""
    moment: float
    """The moment coefficient about a quarter of the mean aerodynamic chord, nose up.
    Dimensionless.
    """
    rigid_moment: float
    """The rigid wing's `moment`. Dimensionless."""
    mid_deflection: Annotated[float, Quantity(unit="semichords", headline=True)]
    """The deflection at mid-chord, up. Unit: semichords."""
    lift_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="lift", headline=True)] = (
        None
    )
    """`lift`, in SI. With `flight`. Unit: N/m."""
    rigid_lift_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="rigid_lift")] = None
    """`rigid_lift`, in SI. With `flight`. Unit: N/m."""
    moment_per_span: Annotated[float | None, Quantity(unit="N·m/m", reduced="moment")] = None
    """`moment`, in SI. With `flight`. Unit: N·m/m."""
    rigid_moment_per_span: Annotated[
        float | None, Quantity(unit="N·m/m", reduced="rigid_moment")
    ] = None
    """`rigid_moment`, in SI. With `flight`. Unit: N·m/m."""
    mid_displacement: Annotated[
        float | None, Quantity(unit="m", reduced="mid_deflection", headline=True)
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m."""
    root_bending_moment: Annotated[float | None, Quantity(headline=True)] = None
    """The air's bending moment at the root, over ½ρU², half the area and the semi-span. With
    `planform`. Dimensionless.
    """
    rigid_root_bending_moment: float | None = None
    """The rigid wing's `root_bending_moment`. With `planform`. Dimensionless."""
    lift_force: Annotated[float | None, Quantity(unit="N", reduced="lift", headline=True)] = None
    """`lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    rigid_lift_force: Annotated[float | None, Quantity(unit="N", reduced="rigid_lift")] = None
    """`rigid_lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    pitching_moment: Annotated[float | None, Quantity(unit="N·m", reduced="moment")] = None
    """`moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: N·m."""
    rigid_pitching_moment: Annotated[float | None, Quantity(unit="N·m", reduced="rigid_moment")] = (
        None
    )
    """`rigid_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: N·m."""
    bending_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="root_bending_moment", headline=True)
    ] = None
    """`root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit:
    N·m.
    """
    rigid_bending_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="rigid_root_bending_moment")
    ] = None
    """`rigid_root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`.
    Unit: N·m.
    """
    tension_coefficient: Annotated[float | None, Quantity(headline=True)] = None
    """C_T in flight, along the chord. A finite wing's is its mean. With a membrane, and as a
    history only if it stretches. Dimensionless.
    """
    tension: Annotated[
        float | None, Quantity(unit="N/m", reduced="tension_coefficient", headline=True)
    ] = None
    """`tension_coefficient`, in SI. With `flight`. With a membrane, and as a history only if it
    stretches. Unit: N/m.
    """
    spanwise_tension_coefficient: float | None = None
    """C_T along the span. With fixed tips, and as a history only if the membrane stretches.
    Dimensionless.
    """
    spanwise_tension: Annotated[
        float | None, Quantity(unit="N/m", reduced="spanwise_tension_coefficient")
    ] = None
    """`spanwise_tension_coefficient`, in SI. With `flight`. With fixed tips, and as a history
    only if the membrane stretches. Unit: N/m.
    """
    edge_force_coefficient: float | None = None
    """The skin's pull aft on one half of the leading edge, over ½ρU² and half the area. With
    `planform` and a membrane, and as a history only if it stretches. Dimensionless.
    """
    edge_bending_moment_coefficient: float | None = None
    """The moment about the root, in the wing's plane, of the skin's pull on one half of the
    leading edge, over ½ρU², half the area and the semi-span. With `planform` and a membrane,
    and as a history only if it stretches. Dimensionless.
    """
    edge_force: Annotated[float | None, Quantity(unit="N", reduced="edge_force_coefficient")] = None
    """`edge_force_coefficient` of the whole wing, in SI. With `flight`. With `planform` and a
    membrane, and as a history only if it stretches. Unit: N.
    """
    edge_bending_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="edge_bending_moment_coefficient")
    ] = None
    """`edge_bending_moment_coefficient` of the whole wing, in SI. With `flight`. With
    `planform` and a membrane, and as a history only if it stretches. Unit: N·m.
    """
    tip_deflection: Annotated[float | None, Quantity(unit="semichords")] = None
    """The mean rise of the tip's two corners. With `frame`. Unit: semichords."""
    tip_twist: Annotated[float | None, Quantity(unit="rad")] = None
    """What the load adds to the tip's angle, nose up. An ellipse's is at 90% of the span. With
    `frame`. Unit: rad.
    """
    tip_displacement: Annotated[float | None, Quantity(unit="m", reduced="tip_deflection")] = None
    """`tip_deflection`, in SI. With `flight`. With `frame`. Unit: m."""
    rolling_moment_coefficient: Annotated[float | None, Quantity(headline=True)] = None
    """The air's rolling moment, right wing down, over ½ρU², the area and the span. With `roll`.
    Dimensionless.
    """
    rigid_rolling_moment_coefficient: float | None = None
    """The rigid wing's `rolling_moment_coefficient`. With `roll`. Dimensionless."""
    rolling_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="rolling_moment_coefficient", headline=True)
    ] = None
    """`rolling_moment_coefficient` of the whole wing, in SI. With `flight`. With `roll`. Unit:
    N·m.
    """
    rigid_rolling_moment: Annotated[
        float | None, Quantity(unit="N·m", reduced="rigid_rolling_moment_coefficient")
    ] = None
    """`rigid_rolling_moment_coefficient` of the whole wing, in SI. With `flight`. With `roll`.
    Unit: N·m.
    """
    drag: float | None = None
    """All the drag, along the relative wind. It has skin friction only with `flight`. Since
    version 0.4.0. Dimensionless.
    """
    rigid_drag: float | None = None
    """The rigid wing's `drag`. Since version 0.4.0. Dimensionless."""
    attached_fraction: float | None = None
    """1 in attached flow, falling to 0 in deep stall. Since version 0.4.0. Dimensionless."""
    drag_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="drag")] = None
    """`drag`, in SI. With `flight`. Since version 0.4.0. Unit: N/m."""
    rigid_drag_per_span: Annotated[float | None, Quantity(unit="N/m", reduced="rigid_drag")] = None
    """`rigid_drag`, in SI. With `flight`. Since version 0.4.0. Unit: N/m."""
    drag_force: Annotated[float | None, Quantity(unit="N", reduced="drag")] = None
    """`drag` of the whole wing, in SI. With `flight`. Since version 0.4.0. Unit: N."""
    rigid_drag_force: Annotated[float | None, Quantity(unit="N", reduced="rigid_drag")] = None
    """`rigid_drag` of the whole wing, in SI. With `flight`. Since version 0.4.0. Unit: N."""
    load_factor: Annotated[float | None, Quantity(headline=True)] = None
    """The lift of the wing and of any tail, over the weight. With `aircraft`. Dimensionless."""
    rigid_load_factor: float | None = None
    """The rigid wing's `load_factor`. With `aircraft`. Dimensionless."""
    path_angle_of_attack: Annotated[float | None, Quantity(unit="rad")] = None
    """Of the chord to the path of the centre of gravity. The gust's angle adds to it. With
    `aircraft`. Unit: rad.
    """
    reduced_pitch_rate: Annotated[float | None, Quantity(unit="rad/semichord")] = None
    """The aircraft's, nose up. With `aircraft` and its `tail`. Unit: rad/semichord."""
    pitch_rate: Annotated[float | None, Quantity(unit="rad/s", reduced="reduced_pitch_rate")] = None
    """`reduced_pitch_rate`, in SI. With `flight`. With `aircraft` and its `tail`. Unit: rad/s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Instant(Record):
    """A time."""

    reduced_time: Annotated[float, Quantity(unit="semichords")]
    """The distance travelled. Unit: semichords."""
    time: Annotated[float | None, Quantity(unit="s", reduced="reduced_time")] = None
    """`reduced_time`, in SI. With `flight`. Unit: s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PeakTimes(Record):
    """When each load has its peak."""

    lift: Instant
    """Of `lift`."""
    rigid_lift: Instant
    """Of `rigid_lift`."""
    moment: Instant
    """Of `moment`."""
    rigid_moment: Instant
    """Of `rigid_moment`."""
    mid_deflection: Instant
    """Of `mid_deflection`."""
    root_bending_moment: Instant | None = None
    """Of `root_bending_moment`. With `planform`."""
    rigid_root_bending_moment: Instant | None = None
    """Of `rigid_root_bending_moment`. With `planform`."""
    tension_coefficient: Instant | None = None
    """Of `tension_coefficient`. With a membrane, and as a history only if it stretches."""
    spanwise_tension_coefficient: Instant | None = None
    """Of `spanwise_tension_coefficient`. With fixed tips, and as a history only if the membrane
    stretches.
    """
    edge_force_coefficient: Instant | None = None
    """Of `edge_force_coefficient`. With `planform` and a membrane, and as a history only if it
    stretches.
    """
    edge_bending_moment_coefficient: Instant | None = None
    """Of `edge_bending_moment_coefficient`. With `planform` and a membrane, and as a history
    only if it stretches.
    """
    tip_deflection: Instant | None = None
    """Of `tip_deflection`. With `frame`."""
    tip_twist: Instant | None = None
    """Of `tip_twist`. With `frame`."""
    rolling_moment_coefficient: Instant | None = None
    """Of `rolling_moment_coefficient`. With `roll`."""
    rigid_rolling_moment_coefficient: Instant | None = None
    """Of `rigid_rolling_moment_coefficient`. With `roll`."""
    drag: Instant | None = None
    """Of `drag`. Since version 0.4.0."""
    rigid_drag: Instant | None = None
    """Of `rigid_drag`. Since version 0.4.0."""
    attached_fraction: Instant | None = None
    """Of `attached_fraction`. Since version 0.4.0."""
    load_factor: Instant | None = None
    """Of `load_factor`. With `aircraft`."""
    rigid_load_factor: Instant | None = None
    """Of `rigid_load_factor`. With `aircraft`."""
    path_angle_of_attack: Instant | None = None
    """Of `path_angle_of_attack`. With `aircraft`."""
    reduced_pitch_rate: Instant | None = None
    """Of `reduced_pitch_rate`. With `aircraft` and its `tail`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stepping(Record):
    """How well the time steps followed the motion."""

    error: float
    """The greatest error that the steps leave in any output, over that output's peak.
    Dimensionless.
    """
    holds_until: Instant | None = None
    """When the error first exceeds `tolerance`, if it does."""
    steps: int
    """How many were tried. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Curve(Record):
    """Enough points to draw one quantity, with its extremes. Its times never fall."""

    reduced_time: Annotated[Reals | None, Quantity(unit="semichords", axes=("point",))] = None
    """For a quantity in reduced units. Unit: semichords."""
    time: Annotated[Reals | None, Quantity(unit="s", axes=("point",))] = None
    """For a curve in SI. Unit: s."""
    values: Annotated[Reals, Quantity(axes=("point",))]
    """In the unit of the quantity."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Curves(Record):
    """The loads and the inputs as smooth curves, each on times of its own."""

    lift: Annotated[Curve, Quantity(headline=True)]
    """The lift coefficient. Dimensionless."""
    rigid_lift: Curve
    """The rigid wing's `lift`. Dimensionless."""
    moment: Curve
    """The moment coefficient about a quarter of the mean aerodynamic chord, nose up.
    Dimensionless.
    """
    rigid_moment: Curve
    """The rigid wing's `moment`. Dimensionless."""
    mid_deflection: Annotated[Curve, Quantity(unit="semichords", headline=True)]
    """The deflection at mid-chord, up. Unit: semichords."""
    lift_per_span: Annotated[Curve | None, Quantity(unit="N/m", reduced="lift", headline=True)] = (
        None
    )
    """`lift`, in SI. With `flight`. Unit: N/m."""
    rigid_lift_per_span: Annotated[Curve | None, Quantity(unit="N/m", reduced="rigid_lift")] = None
    """`rigid_lift`, in SI. With `flight`. Unit: N/m."""
    moment_per_span: Annotated[Curve | None, Quantity(unit="N·m/m", reduced="moment")] = None
    """`moment`, in SI. With `flight`. Unit: N·m/m."""
    rigid_moment_per_span: Annotated[
        Curve | None, Quantity(unit="N·m/m", reduced="rigid_moment")
    ] = None
    """`rigid_moment`, in SI. With `flight`. Unit: N·m/m."""
    mid_displacement: Annotated[
        Curve | None, Quantity(unit="m", reduced="mid_deflection", headline=True)
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m."""
    root_bending_moment: Annotated[Curve | None, Quantity(headline=True)] = None
    """The air's bending moment at the root, over ½ρU², half the area and the semi-span. With
    `planform`. Dimensionless.
    """
    rigid_root_bending_moment: Curve | None = None
    """The rigid wing's `root_bending_moment`. With `planform`. Dimensionless."""
    lift_force: Annotated[Curve | None, Quantity(unit="N", reduced="lift", headline=True)] = None
    """`lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    rigid_lift_force: Annotated[Curve | None, Quantity(unit="N", reduced="rigid_lift")] = None
    """`rigid_lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N."""
    pitching_moment: Annotated[Curve | None, Quantity(unit="N·m", reduced="moment")] = None
    """`moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: N·m."""
    rigid_pitching_moment: Annotated[Curve | None, Quantity(unit="N·m", reduced="rigid_moment")] = (
        None
    )
    """`rigid_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: N·m."""
    bending_moment: Annotated[
        Curve | None, Quantity(unit="N·m", reduced="root_bending_moment", headline=True)
    ] = None
    """`root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit:
    N·m.
    """
    rigid_bending_moment: Annotated[
        Curve | None, Quantity(unit="N·m", reduced="rigid_root_bending_moment")
    ] = None
    """`rigid_root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`.
    Unit: N·m.
    """
    tension_coefficient: Annotated[Curve | None, Quantity(headline=True)] = None
    """C_T in flight, along the chord. A finite wing's is its mean. With a membrane, and as a
    history only if it stretches. Dimensionless.
    """
    tension: Annotated[
        Curve | None, Quantity(unit="N/m", reduced="tension_coefficient", headline=True)
    ] = None
    """`tension_coefficient`, in SI. With `flight`. With a membrane, and as a history only if it
    stretches. Unit: N/m.
    """
    spanwise_tension_coefficient: Curve | None = None
    """C_T along the span. With fixed tips, and as a history only if the membrane stretches.
    Dimensionless.
    """
    spanwise_tension: Annotated[
        Curve | None, Quantity(unit="N/m", reduced="spanwise_tension_coefficient")
    ] = None
    """`spanwise_tension_coefficient`, in SI. With `flight`. With fixed tips, and as a history
    only if the membrane stretches. Unit: N/m.
    """
    edge_force_coefficient: Curve | None = None
    """The skin's pull aft on one half of the leading edge, over ½ρU² and half the area. With
    `planform` and a membrane, and as a history only if it stretches. Dimensionless.
    """
    edge_bending_moment_coefficient: Curve | None = None
    """The moment about the root, in the wing's plane, of the skin's pull on one half of the
    leading edge, over ½ρU², half the area and the semi-span. With `planform` and a membrane,
    and as a history only if it stretches. Dimensionless.
    """
    edge_force: Annotated[Curve | None, Quantity(unit="N", reduced="edge_force_coefficient")] = None
    """`edge_force_coefficient` of the whole wing, in SI. With `flight`. With `planform` and a
    membrane, and as a history only if it stretches. Unit: N.
    """
    edge_bending_moment: Annotated[
        Curve | None, Quantity(unit="N·m", reduced="edge_bending_moment_coefficient")
    ] = None
    """`edge_bending_moment_coefficient` of the whole wing, in SI. With `flight`. With
    `planform` and a membrane, and as a history only if it stretches. Unit: N·m.
    """
    tip_deflection: Annotated[Curve | None, Quantity(unit="semichords")] = None
    """The mean rise of the tip's two corners. With `frame`. Unit: semichords."""
    tip_twist: Annotated[Curve | None, Quantity(unit="rad")] = None
    """What the load adds to the tip's angle, nose up. An ellipse's is at 90% of the span. With
    `frame`. Unit: rad.
    """
    tip_displacement: Annotated[Curve | None, Quantity(unit="m", reduced="tip_deflection")] = None
    """`tip_deflection`, in SI. With `flight`. With `frame`. Unit: m."""
    rolling_moment_coefficient: Annotated[Curve | None, Quantity(headline=True)] = None
    """The air's rolling moment, right wing down, over ½ρU², the area and the span. With `roll`.
    Dimensionless.
    """
    rigid_rolling_moment_coefficient: Curve | None = None
    """The rigid wing's `rolling_moment_coefficient`. With `roll`. Dimensionless."""
    rolling_moment: Annotated[
        Curve | None, Quantity(unit="N·m", reduced="rolling_moment_coefficient", headline=True)
    ] = None
    """`rolling_moment_coefficient` of the whole wing, in SI. With `flight`. With `roll`. Unit:
    N·m.
    """
    rigid_rolling_moment: Annotated[
        Curve | None, Quantity(unit="N·m", reduced="rigid_rolling_moment_coefficient")
    ] = None
    """`rigid_rolling_moment_coefficient` of the whole wing, in SI. With `flight`. With `roll`.
    Unit: N·m.
    """
    drag: Curve | None = None
    """All the drag, along the relative wind. It has skin friction only with `flight`. Since
    version 0.4.0. Dimensionless.
    """
    rigid_drag: Curve | None = None
    """The rigid wing's `drag`. Since version 0.4.0. Dimensionless."""
    attached_fraction: Curve | None = None
    """1 in attached flow, falling to 0 in deep stall. Since version 0.4.0. Dimensionless."""
    drag_per_span: Annotated[Curve | None, Quantity(unit="N/m", reduced="drag")] = None
    """`drag`, in SI. With `flight`. Since version 0.4.0. Unit: N/m."""
    rigid_drag_per_span: Annotated[Curve | None, Quantity(unit="N/m", reduced="rigid_drag")] = None
    """`rigid_drag`, in SI. With `flight`. Since version 0.4.0. Unit: N/m."""
    drag_force: Annotated[Curve | None, Quantity(unit="N", reduced="drag")] = None
    """`drag` of the whole wing, in SI. With `flight`. Since version 0.4.0. Unit: N."""
    rigid_drag_force: Annotated[Curve | None, Quantity(unit="N", reduced="rigid_drag")] = None
    """`rigid_drag` of the whole wing, in SI. With `flight`. Since version 0.4.0. Unit: N."""
    load_factor: Annotated[Curve | None, Quantity(headline=True)] = None
    """The lift of the wing and of any tail, over the weight. With `aircraft`. Dimensionless."""
    rigid_load_factor: Curve | None = None
    """The rigid wing's `load_factor`. With `aircraft`. Dimensionless."""
    path_angle_of_attack: Annotated[Curve | None, Quantity(unit="rad")] = None
    """Of the chord to the path of the centre of gravity. The gust's angle adds to it. With
    `aircraft`. Unit: rad.
    """
    reduced_pitch_rate: Annotated[Curve | None, Quantity(unit="rad/semichord")] = None
    """The aircraft's, nose up. With `aircraft` and its `tail`. Unit: rad/semichord."""
    pitch_rate: Annotated[Curve | None, Quantity(unit="rad/s", reduced="reduced_pitch_rate")] = None
    """`reduced_pitch_rate`, in SI. With `flight`. With `aircraft` and its `tail`. Unit: rad/s."""
    gust_angle: Annotated[Curve | None, Quantity(unit="rad")] = None
    """The gust's upward velocity, over the airspeed. With `gust`. Unit: rad."""
    gust_velocity: Annotated[Curve | None, Quantity(unit="m/s", reduced="gust_angle")] = None
    """`gust_angle`, in SI. With `flight`. With `gust`. Unit: m/s."""
    heave_angle: Annotated[Curve | None, Quantity(unit="rad")] = None
    """The wing's downward velocity, over the airspeed. With `heave`. Unit: rad."""
    heave_velocity: Annotated[Curve | None, Quantity(unit="m/s", reduced="heave_angle")] = None
    """`heave_angle`, in SI. With `flight`. With `heave`. Unit: m/s."""
    pitch_angle: Annotated[Curve | None, Quantity(unit="rad")] = None
    """Nose up. With `pitch`. Unit: rad."""
    roll_angle: Annotated[Curve | None, Quantity(unit="rad")] = None
    """Right wing down. With `roll`. Unit: rad."""
    airspeed_ratio: Curve | None = None
    """The whole airspeed, over `flight.airspeed`. With `airspeed`. Dimensionless."""
    airspeed: Annotated[Curve | None, Quantity(unit="m/s", reduced="airspeed_ratio")] = None
    """`airspeed_ratio`, in SI. With `flight`. With `airspeed`. Unit: m/s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Spectra(Record):
    """One-sided spectra: reduced ones per unit of k, and with `flight`, SI ones per hertz."""

    gust_angle: Annotated[Reals, Quantity(unit="rad²", axes=("reduced_frequency",))]
    """The gust's upward velocity, over the airspeed. Unit: rad²."""
    lift: Annotated[Reals, Quantity(axes=("reduced_frequency",), headline=True)]
    """The lift coefficient. Dimensionless."""
    rigid_lift: Annotated[Reals, Quantity(axes=("reduced_frequency",))]
    """The rigid wing's `lift`. Dimensionless."""
    moment: Annotated[Reals, Quantity(axes=("reduced_frequency",))]
    """The moment coefficient about a quarter of the mean aerodynamic chord, nose up.
    Dimensionless.
    """
    rigid_moment: Annotated[Reals, Quantity(axes=("reduced_frequency",))]
    """The rigid wing's `moment`. Dimensionless."""
    mid_deflection: Annotated[Reals, Quantity(unit="semichords²", axes=("reduced_frequency",))]
    """The deflection at mid-chord, up. Unit: semichords²."""
    gust_velocity: Annotated[
        Reals | None, Quantity(unit="(m/s)²/Hz", axes=("reduced_frequency",), reduced="gust_angle")
    ] = None
    """`gust_angle`, in SI. With `flight`. Unit: (m/s)²/Hz."""
    lift_per_span: Annotated[
        Reals | None,
        Quantity(unit="(N/m)²/Hz", axes=("reduced_frequency",), reduced="lift", headline=True),
    ] = None
    """`lift`, in SI. With `flight`. Unit: (N/m)²/Hz."""
    rigid_lift_per_span: Annotated[
        Reals | None, Quantity(unit="(N/m)²/Hz", axes=("reduced_frequency",), reduced="rigid_lift")
    ] = None
    """`rigid_lift`, in SI. With `flight`. Unit: (N/m)²/Hz."""
    moment_per_span: Annotated[
        Reals | None, Quantity(unit="(N·m/m)²/Hz", axes=("reduced_frequency",), reduced="moment")
    ] = None
    """`moment`, in SI. With `flight`. Unit: (N·m/m)²/Hz."""
    rigid_moment_per_span: Annotated[
        Reals | None,
        Quantity(unit="(N·m/m)²/Hz", axes=("reduced_frequency",), reduced="rigid_moment"),
    ] = None
    """`rigid_moment`, in SI. With `flight`. Unit: (N·m/m)²/Hz."""
    mid_displacement: Annotated[
        Reals | None, Quantity(unit="m²/Hz", axes=("reduced_frequency",), reduced="mid_deflection")
    ] = None
    """`mid_deflection`, in SI. With `flight`. Unit: m²/Hz."""
    root_bending_moment: Annotated[
        Reals | None, Quantity(axes=("reduced_frequency",), headline=True)
    ] = None
    """The air's bending moment at the root, over ½ρU², half the area and the semi-span. With
    `planform`. Dimensionless.
    """
    rigid_root_bending_moment: Annotated[Reals | None, Quantity(axes=("reduced_frequency",))] = None
    """The rigid wing's `root_bending_moment`. With `planform`. Dimensionless."""
    lift_force: Annotated[
        Reals | None,
        Quantity(unit="N²/Hz", axes=("reduced_frequency",), reduced="lift", headline=True),
    ] = None
    """`lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N²/Hz."""
    rigid_lift_force: Annotated[
        Reals | None, Quantity(unit="N²/Hz", axes=("reduced_frequency",), reduced="rigid_lift")
    ] = None
    """`rigid_lift` of the whole wing, in SI. With `flight`. With `planform`. Unit: N²/Hz."""
    pitching_moment: Annotated[
        Reals | None, Quantity(unit="(N·m)²/Hz", axes=("reduced_frequency",), reduced="moment")
    ] = None
    """`moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: (N·m)²/Hz."""
    rigid_pitching_moment: Annotated[
        Reals | None,
        Quantity(unit="(N·m)²/Hz", axes=("reduced_frequency",), reduced="rigid_moment"),
    ] = None
    """`rigid_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit: (N·m)²/Hz."""
    bending_moment: Annotated[
        Reals | None,
        Quantity(
            unit="(N·m)²/Hz",
            axes=("reduced_frequency",),
            reduced="root_bending_moment",
            headline=True,
        ),
    ] = None
    """`root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`. Unit:
    (N·m)²/Hz.
    """
    rigid_bending_moment: Annotated[
        Reals | None,
        Quantity(
            unit="(N·m)²/Hz", axes=("reduced_frequency",), reduced="rigid_root_bending_moment"
        ),
    ] = None
    """`rigid_root_bending_moment` of the whole wing, in SI. With `flight`. With `planform`.
    Unit: (N·m)²/Hz.
    """
    load_factor: Annotated[Reals | None, Quantity(axes=("reduced_frequency",), headline=True)] = (
        None
    )
    """The lift of the wing and of any tail, over the weight. With `aircraft`. Dimensionless."""
    rigid_load_factor: Annotated[Reals | None, Quantity(axes=("reduced_frequency",))] = None
    """The rigid wing's `load_factor`. With `aircraft`. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Port(Record):
    """An input or an output."""

    name: str
    """What it is."""
    unit: str
    """Its unit; `1` for a coefficient."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiscreteModel(Record):
    """x[n+1] = a x[n] + b u[n] and y[n] = c x[n] + d u[n], for inputs held over each step."""

    a: Annotated[Reals, Quantity(axes=("state", "from_state"))]
    """States by states, block diagonal."""
    b: Annotated[Reals, Quantity(axes=("state", "input"))]
    """States by inputs."""
    c: Annotated[Reals, Quantity(axes=("output", "state"))]
    """Outputs by states."""
    d: Annotated[Reals, Quantity(axes=("output", "input"))]
    """Outputs by inputs."""
    sample_time: Annotated[float, Quantity(unit="semichords, or s with flight")]
    """The step. Unit: semichords, or s with flight."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SkinError(Record):
    """Of a skin's few bands of tension against `static`, at the envelope's corners."""

    output: str
    """Its name in reduced units."""
    error: float
    """The greatest, over the output's peak at that airspeed. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Trial(Record):
    """One flight of the model beside `response`, from steady flight."""

    manoeuvre: Literal["gust", "pull_up", "speed_change", "snap_through", "roll"]
    """What is flown."""
    airspeed: Annotated[float, Quantity(unit="m/s")]
    """At the start. Unit: m/s."""
    angle_of_attack: Annotated[float, Quantity(unit="rad")]
    """At the start. Unit: rad."""
    error: float
    """The greatest in any output, over that output's peak. Dimensionless."""
    worst_output: str
    """The output that has this error."""
    time: Annotated[Reals, Quantity(unit="s", axes=("trials.point",))]
    """From the start. Unit: s."""
    lift_per_span: Annotated[Reals, Quantity(unit="N/m", axes=("trials.point",))]
    """By `response`. Unit: N/m."""
    model_lift_per_span: Annotated[Reals, Quantity(unit="N/m", axes=("trials.point",))]
    """By the model. Unit: N/m."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MembraneEquations(Record):
    """mass q'' + damping q' + linear_stiffness q + Σ Cⱼ strainsⱼ q = forces + chord_inertia c'.

    C = pretension + stiffness (ε + slack), with εⱼ = qᵀ strainsⱼ q. Each tension Cⱼ and its
    slack
    are at least zero, and one is zero. c' is (w' − u' α − u r, r') and, with a roll rate,
    p'.
    """

    mass: Reals
    """Modes by modes."""
    damping: Reals
    """Modes by modes."""
    linear_stiffness: Reals
    """Modes by modes."""
    strains: Reals
    """Modes by modes, one under another."""
    pretension: Reals
    """A coefficient for each tension."""
    stiffness: Reals
    """Tensions by strains."""
    chord_inertia: Reals
    """Modes by c'."""
    mid_deflection: Reals
    """Of each mode, in semichords."""
    mean_tensions: Reals
    """From C: along the chord and, between fixed tips, along the span."""
    flat_tensions: Reals
    """Those of the flat membrane, as given."""
    per_flat_tension: Reals
    """The rise in `pretension` with each of those, as rows."""
    greatest_strain: float
    """The greatest along the chord in any trial. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StallEquations(Record):
    """The model of stall and drag, as the manual's theory states it.

    It changes the loads that are not of the apparent mass. y is v without the gust, and n is
    the
    sine of the angle followed by y times its cosine over u.
    """

    separates: bool
    """Without it there is drag, but no stall."""
    friction: float
    """The drag coefficient of friction at u = 1. Dimensionless."""
    lift_slope: float
    """Of the rigid wing. Dimensionless."""
    stall_edge: float
    """The edge's strength at which half the flow separates. Dimensionless."""
    broadside: float
    """The force coefficient square to the flow. Dimensionless."""
    linear_angle: Annotated[float, Quantity(unit="rad")]
    """Up to which the air is linear. Unit: rad."""
    nonlinear_angle: Annotated[float, Quantity(unit="rad")]
    """From which the model holds alone. Unit: rad."""
    last_attached: Annotated[float, Quantity(unit="rad")]
    """From which attached flow fades out. Unit: rad."""
    gust_lag: float
    """Of the angle in a gust, in semichords flown. Dimensionless."""
    separation_lag: float
    """In semichords flown. Dimensionless."""
    bubble_force: float
    """The separated force that small angles tend to. Dimensionless."""
    camber_force: float
    """The separated force per unit of camber. Dimensionless."""
    forward_load: float
    """How far the separated load leans forward. Dimensionless."""
    separated_damping: float
    """The factor of `damping`. Dimensionless."""
    held_suction: float
    """The edge's strength that loses half its suction. Dimensionless."""
    angle: Reals
    """Gives the mean incidence from y."""
    camber: Reals
    """Gives the mean camber from y."""
    tilt: Reals
    """Gives the incidence that q adds, from y."""
    edge: Reals
    """Gives the leading edge's strength from n."""
    uniform: Reals
    """The loads of an even pressure."""
    tilted: Reals
    """The loads of one that falls along the chord."""
    induced: Reals
    """By n. Their squares sum to the induced drag."""
    suction: Reals
    """By n. Their squares sum to the suction."""
    tips: Reals
    """By n: the circulation along a side edge."""
    tip_loads: Reals
    """Loads by the signed squares of those."""
    cambered: Reals
    """Loads by y: of camber and twist."""
    damping: Reals
    """Loads by y: of the surface's velocity."""
    convected: Reals
    """Loads by y: of the moving slope."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Equations(Record):
    """The air's lags z and loads, and the membrane that they move.

    z' = u (lag_rates z + lag_inputs v); loads = u (lag_loads z + direct_loads v) +
    apparent_mass v'

    All is in the reduced units of `flight`, and u is the airspeed over its own. v = (u q,
    q', the
    `inputs`) holds the membrane's modes q, the pitch rate r, the normal velocity
    w = u α + reference_chord (1 − 2 pitch_axis) r, any roll rate p, and the gust's velocity.
    The
    loads are the forces on q and then the `outputs`, and are in proportion to the air's
    density.
    """

    format: int
    """The form that was stored: 2, or 1, which is read as a case of it."""
    inputs: list[str]
    """The end of v."""
    outputs: list[str]
    """The loads that follow the forces."""
    reference_chord: float
    """The mean aerodynamic chord, in mean chords. Dimensionless."""
    lag_rates: Reals
    """Lags by lags, block diagonal."""
    lag_inputs: Reals
    """Lags by v."""
    lag_loads: Reals
    """Loads by lags."""
    direct_loads: Reals
    """Loads by v."""
    apparent_mass: Reals
    """Loads by v."""
    membrane: MembraneEquations | None = None
    """Unless the wing is rigid."""
    stall: StallEquations | None = None
    """Format 1 has none."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class JsbsimTrial(Record):
    """One of the result's `trials`, flown by the JSBSim model. A snap ends before its fold."""

    manoeuvre: Literal["gust", "pull_up", "speed_change", "snap_through", "roll"]
    """What is flown."""
    airspeed: Annotated[float, Quantity(unit="m/s")]
    """At the start. Unit: m/s."""
    angle_of_attack: Annotated[float, Quantity(unit="rad")]
    """At the start. Unit: rad."""
    lift_error: float
    """The greatest against `response`, over its peak. Dimensionless."""
    moment_error: float
    """Likewise, of the moment. Dimensionless."""
    membrane_error: float
    """Likewise, of the deflection or the tension. Dimensionless."""
    rolling_moment_error: float | None = None
    """Likewise, in a roll. Dimensionless."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class JsbsimModel(Record):
    """Tables of steady flight, and one equation for the angle β at which they are read.

    mass b'' + damping u b' = u s (w − u β − unfelt gust) − u f wake + drive · (u r, w', a),
    in the
    reduced units of `flight`. b is the bulge, w and a the normal velocity and the
    acceleration at
    mid-chord, r the pitch rate, and f the attached fraction, with which s falls from 1.
    """

    format: int
    """The version of this form, which is 2. Format 1 had other fields."""
    span: Annotated[float | None, Quantity(unit="m")] = None
    """Of a finite wing. Unit: m."""
    reference_chord: float
    """The mean aerodynamic chord, in mean chords. Dimensionless."""
    neutral_angle: Annotated[float, Quantity(unit="rad")]
    """At which the mean incidence is zero. Unit: rad."""
    speeds: Reals
    """Equivalent airspeeds, over the flight's."""
    keys: Reals
    """Places along the branch of steady states."""
    key_reach: Annotated[float, Quantity(unit="rad")]
    """What a key has beyond its angle, past 0.1 rad. Unit: rad."""
    table_names: list[str]
    """What each of `tables` gives."""
    tables: Reals
    """Each is speeds by keys, one under another."""
    lift_slope: float
    """Of the flat wing. Dimensionless."""
    camber_angle: Annotated[float, Quantity(unit="rad")]
    """What the circulation gains per unit of b. Unit: rad."""
    stalled_slope: float
    """s in separated flow. Dimensionless."""
    mass: float
    """Of the bulge. Dimensionless."""
    damping: float
    """Of the bulge. Dimensionless."""
    drive: Reals
    """Of u r, w' and a."""
    wake_rates: Reals
    """Of the circulation's lags, per semichord."""
    wake_gains: Reals
    """Of each of those."""
    gust_rates: Reals
    """Of the gust's lags, per semichord."""
    gust_gains: Reals
    """Of each of those."""
    separation_gains: Reals
    """Of b' and a gust's lag, on the stall."""
    ringing_per_tension: float
    """A second mode's ω², per unit of tension. Dimensionless."""
    ringing_per_pressure: float
    """Likewise, per unit of u². Dimensionless."""
    ringing_damping_ratio: float
    """Of that mode. Dimensionless."""
    loads: list[str]
    """The rows of `gains`."""
    gains: Reals
    """Of each load, on the terms of the equation."""
    roll_gains: Reals
    """The lagging share of damping, and inertia."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Jsbsim(Record):
    """The model in the `jsbsim` format, and its own errors. It is coarser than the FMU's."""

    error: float
    """The greatest in lift or moment in any trial, over its peak. Dimensionless."""
    steady_error: float
    """The greatest in lift or moment against `static`, over its value. Dimensionless."""
    trials: list[JsbsimTrial]
    """The flights that measured the error."""
    model: JsbsimModel | None = None
    """The model itself, unless its file is refused."""
