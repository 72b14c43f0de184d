"""`static`."""

from typing import Annotated

from pydantic import ConfigDict, Field

from patagium_jobs.models import grid
from patagium_jobs.models.extras import ChordRequest, StaticPressure, StaticShape
from patagium_jobs.models.fields import Reals, quantity
from patagium_jobs.models.wing import NOMINAL, Result


class StaticRequest(ChordRequest):
    """A steady angle of attack."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"membrane": {**NOMINAL}}]})

    def output_numbers(self) -> int:
        return grid.size(self.chord_fraction) * (8 if self.flight else 4) + self.terms

    def cost(self) -> float:
        return 0.002


class StaticResult(Result):
    """The steady loads and shape, per radian of angle of attack."""

    lift_slope: Annotated[float, quantity("The lift coefficient.", "1/rad")]
    moment_slope: Annotated[
        float, quantity("The moment coefficient about the quarter chord, nose up.", "1/rad")
    ]
    lift_per_span: Annotated[float | None, quantity("With `flight`.", "N/m/rad")] = None
    moment_per_span: Annotated[float | None, quantity("With `flight`.", "N·m/m/rad")] = None
    greatest_camber: Annotated[float, quantity("The greatest deflection.", "chords/rad")]
    greatest_camber_at: Annotated[float, quantity("Its place, from the leading edge.", "chords")]
    shape: Annotated[StaticShape, Field(description="The deflection along the chord.")]
    pressure: Annotated[StaticPressure, Field(description="The load along the chord.")]
    coefficients: Annotated[Reals, quantity("F₀…F_N of the slope.", "1/rad")]
