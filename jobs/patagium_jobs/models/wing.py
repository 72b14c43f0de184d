"""The membrane and the flight condition, which every analysis starts from."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, ValidationInfo, model_validator

import patagium_solver as solver
from patagium_jobs.models.base import Input, Output, Request
from patagium_jobs.models.fields import WHOLE, one_of, quantity, refuse
from patagium_solver import limits

MAX_TERMS = limits.MAX_TERMS // 2
"""The error estimate solves again with twice the terms."""

TEMPLATE = {"template": True}
"""A validation context for a sweep's request, whose values are judged case by case."""

NOMINAL: dict[str, Any] = {"tension_coefficient": 2.5, "mass_ratio": 1.0}
NOMINAL_SI: dict[str, Any] = {
    "membrane": {"tension": 30.0, "areal_density": 0.25},
    "flight": {"chord": 0.2, "airspeed": 10.0},
}

PitchAxis = Annotated[
    float,
    quantity(
        "The pitch axis, from the leading edge.",
        "chords",
        ge=-limits.MAX_PITCH_AXIS,
        le=limits.MAX_PITCH_AXIS,
    ),
]
ChordInertia = Annotated[
    bool,
    Field(
        description="Whether the chord's acceleration loads the membrane's own mass. "
        "A real wing feels this load; the paper leaves it out."
    ),
]


class Membrane(Input):
    """`tension_coefficient` and `mass_ratio`, or with `flight`, `tension` and `areal_density`."""

    tension_coefficient: Annotated[
        float | None,
        quantity(
            "C_T = T / (½ρU²c). The membrane diverges below about 1.73.",
            gt=0,
            le=limits.MAX_TENSION_COEFFICIENT,
        ),
    ] = None
    mass_ratio: Annotated[
        float | None, quantity("μ = (mass per area) / (ρc).", ge=0, le=limits.MAX_MASS_RATIO)
    ] = None
    tension: Annotated[float | None, quantity("Tension per span.", "N/m", gt=0, le=1e15)] = None
    areal_density: Annotated[float | None, quantity("Mass per area.", "kg/m²", ge=0, le=1e9)] = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        one_of(self, "tension_coefficient", "tension", required=True)
        one_of(self, "mass_ratio", "areal_density", required=True)
        return self


class Flight(Input):
    """The scales of the problem. With them, fields may be in SI and results carry SI twins."""

    chord: Annotated[float, quantity("The chord.", "m", ge=1e-6, le=1e4)]
    airspeed: Annotated[float, quantity("The true airspeed.", "m/s", ge=1e-6, le=1e4)]
    air_density: Annotated[float, quantity("The air's density.", "kg/m³", ge=1e-6, le=1e5)] = (
        limits.SEA_LEVEL_DENSITY
    )


class WingRequest(Request):
    """A question about one wing."""

    accepts_divergence: ClassVar[bool] = False

    membrane: Annotated[
        Membrane | None, Field(description="The membrane. Leave it out for a rigid plate.")
    ] = None
    flight: Annotated[
        Flight | None, Field(description="The flight condition, for input and results in SI.")
    ] = None
    terms: Annotated[
        int,
        quantity("N, the Fourier terms in the slope.", ge=limits.MIN_TERMS, le=MAX_TERMS),
        WHOLE,
    ] = limits.DEFAULT_TERMS

    def scales(self) -> solver.Flight | None:
        return solver.Flight(**dict(self.flight)) if self.flight else None

    def wing(self) -> solver.Membrane | None:
        return solver.Membrane(*self._reduced(self.membrane)) if self.membrane else None

    def parameters(self) -> dict[str, Any]:
        """The request with its defaults resolved, and the membrane in reduced units too."""
        resolved = self.model_dump(exclude_none=True)
        if wing := self.wing():
            resolved["membrane"] |= vars(wing)
        return resolved

    def setup_cost(self) -> float:
        return 0.002 + 0.1 * (self.terms / 100) ** 3

    def dimensional_fields(self) -> Iterator[str]:
        """The paths of the fields that are given in SI."""
        for name in ("tension", "areal_density"):
            if getattr(self.membrane, name, None) is not None:
                yield f"membrane.{name}"

    def check_values(self) -> None:
        """Refuse values that are out of range once they are in reduced units."""
        if self.membrane:
            self._check_membrane(self.membrane)

    @model_validator(mode="after")
    def _check(self, info: ValidationInfo) -> Self:
        if not self.flight and (field := next(self.dimensional_fields(), None)):
            refuse(
                field,
                "This field is in SI units, which need flight. "
                "Add flight with chord and airspeed, or use the field's reduced twin.",
            )
        if info.context != TEMPLATE:
            self.check_values()
        return self

    def _reduced(self, membrane: Membrane) -> tuple[float, float]:
        tension, mass = membrane.tension_coefficient or 0.0, membrane.mass_ratio or 0.0
        if scales := self.scales():
            tension += (membrane.tension or 0) / scales.force_scale
            mass += (membrane.areal_density or 0) / scales.areal_density_scale
        return tension, mass

    def _check_membrane(self, membrane: Membrane) -> None:
        tension, mass = self._reduced(membrane)
        field, value, said = "membrane.tension_coefficient", tension, f"{tension:.8g} is"
        if membrane.tension:
            field, value = "membrane.tension", membrane.tension
            said = f"{value:g} N/m gives a tension coefficient of {tension:.5g}, which is"
        limit = solver.divergence_limit(terms=self.terms)
        if tension <= limit and not self.accepts_divergence:
            speed = ""
            if membrane.tension and (scales := self.scales()):
                airspeed = scales.airspeed_at(tension=value, tension_coefficient=limit)
                speed = f" This membrane diverges at {airspeed:.4g} m/s."
            refuse(
                field,
                f"{said} at or below the divergence limit {limit:.5g}, where the membrane has no "
                f"stable shape.{speed} Raise the tension or lower the airspeed.",
                value,
            )
        lowest, highest = limits.MIN_TENSION_COEFFICIENT, limits.MAX_TENSION_COEFFICIENT
        if not lowest <= tension <= highest:
            refuse(
                field,
                f"{said} outside the range from {lowest:g} to {highest:g}. "
                "Check the units, or leave membrane out for a rigid plate.",
                value,
            )
        if mass > limits.MAX_MASS_RATIO:
            refuse(
                "membrane.areal_density",
                f"This gives a mass ratio of {mass:.5g}, past the limit of "
                f"{limits.MAX_MASS_RATIO:g}. Check the units.",
                membrane.areal_density,
            )


class Caveat(Output):
    """A reason to read the result with care."""

    code: Annotated[str, Field(description="A stable name, such as `unstable` or `unresolved`.")]
    message: Annotated[str, Field(description="What is the matter, and the remedy.")]


class Result(Output):
    """What every result states."""

    parameters: Annotated[
        dict[str, Any],
        Field(description="The request with its defaults resolved, and with both C_T and μ."),
    ]
    warnings: Annotated[list[Caveat], Field(description="Reasons to read the result with care.")]
    version: Annotated[str, Field(description="The version of Patagium that computed it.")]
