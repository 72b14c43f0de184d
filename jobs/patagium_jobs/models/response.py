"""`response`."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, WithJsonSchema, model_validator

from patagium_jobs.models import grid, signals
from patagium_jobs.models.axes import TimeRequest, TimeResult
from patagium_jobs.models.fields import refuse
from patagium_jobs.models.grid import Grid, Range
from patagium_jobs.models.histories import CURVE_NUMBERS, Curves, Inputs, PeakTimes, Sources
from patagium_jobs.models.loads import HISTORIES, LoadLevels
from patagium_jobs.models.outputs import with_fields
from patagium_jobs.models.quantities import TIME
from patagium_jobs.models.signals import AnySignal, Role, Signal
from patagium_jobs.models.stepping import Stepping, Tolerance
from patagium_jobs.models.table_signal import Sampled, TableSignal
from patagium_jobs.models.wing import NOMINAL_SI, ChordInertia, PitchAxis
from patagium_solver import Initial, limits

# As a list of choices, like every other `include`, and not as a constant.
_Extra = Annotated[Literal["curves"], WithJsonSchema({"type": "string", "enum": ["curves"]})]
_SETTLING = 50
_TURBULENT_RUN = 1000
_SIZES = (
    ("peak_angle", "peak_velocity", 1),
    ("angle", "velocity", 1),
    ("reduced_intensity", "intensity", 3),
)
"""The fields that say how far a signal goes, and the factor that gives its peak."""


class ResponseRequest(TimeRequest):
    """Any mix of gust, heave, pitch, roll and airspeed, by default at the samples' times."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    **NOMINAL_SI,
                    "gust": {"kind": "one_minus_cosine", "peak_velocity": 0.5, "length": 1.0},
                }
            ]
        }
    )

    flies_freely = True

    gust: Annotated[
        Signal | None, Field(description="At the root's leading edge, positive up.")
    ] = None
    heave: Annotated[Signal | None, Field(description="Of the pitch axis, positive down.")] = None
    pitch: Annotated[Signal | None, Field(description="Positive nose up.")] = None
    roll: Annotated[
        Signal | None,
        Field(
            description="With `planform`: about the flight path, positive right wing down. The "
            "deflection, the root's bending moment and the skin's pull are then the right wing's, "
            "and the tension is the mean of both."
        ),
    ] = None
    airspeed: Annotated[
        Signal | None,
        Field(
            description="Samples are the whole airspeed, and a peak adds to `flight.airspeed`. "
            "Coefficients and reduced time stay scaled with `flight.airspeed`."
        ),
    ] = None
    pitch_axis: PitchAxis = limits.QUARTER_CHORD
    initial: Annotated[
        Initial,
        Field(
            description="Before it starts, each input is zero (`rest`), or has long had its first "
            "value (`steady`). With `auto`, sampled pitch, roll and airspeed start steady, and "
            "all else from rest. At rest the airspeed is `flight.airspeed`."
        ),
    ] = "auto"
    chord_inertia: ChordInertia = True
    tolerance: Tolerance = limits.DEFAULT_STEP_TOLERANCE
    include: Annotated[
        list[_Extra], Field(description="Extras to add to the result.", max_length=20)
    ] = Field(default_factory=list)

    def inputs(self) -> dict[Role, AnySignal]:
        given: dict[Role, AnySignal | None] = {
            "gust": self.gust,
            "heave": self.heave,
            "pitch": self.pitch,
            "roll": self.roll,
            "airspeed": self.airspeed,
        }
        return {role: signal for role, signal in given.items() if signal}

    def start_of(self, role: Role) -> Initial:
        """`rest` or `steady`, for one input."""
        if self.initial != "auto":
            return self.initial
        sampled = role in (*signals.ROTATIONS, "airspeed") and not isinstance(
            getattr(self, role), signals.Pulse
        )
        return "steady" if sampled else "rest"

    def parameters(self) -> dict[str, Any]:
        starts = {self.start_of(role) for role in self.inputs()}
        resolved = super().parameters() | {"initial": starts.pop() if len(starts) == 1 else "auto"}
        if not self.is_stepped():
            del resolved["tolerance"]
        return resolved | self.support()

    def is_stepped(self) -> bool:
        """Whether the tension or the airspeed changes. Any other is exact unless it stalls."""
        return bool(self.airspeed or self._stretches)

    def airspeed_fault(self, airspeed: float) -> str | None:
        """Why this whole airspeed, in m/s, cannot be flown."""
        assert self.flight
        reaches = f"The airspeed reaches {airspeed:.6g} m/s"
        if airspeed < 0:
            return f"{reaches}. Flight backwards is not modelled: keep it at 0 or above."
        if airspeed > limits.MAX_AIRSPEED_RATIO * self.flight.airspeed:
            return (
                f"{reaches}, over {limits.MAX_AIRSPEED_RATIO:g} times flight.airspeed. Check its "
                "unit, or raise flight.airspeed."
            )
        return None

    def tables(self) -> dict[str, str]:
        return {
            f"{role}.table": signal.table
            for role, signal in self.inputs().items()
            if isinstance(signal, TableSignal)
        }

    def follows_samples(self) -> bool:
        """Whether the result's times are those of the samples."""
        sampled = any(isinstance(each, Sampled) for each in self.inputs().values())
        return sampled and not self.given_grid()

    def default_grid(self) -> Grid:
        """Long enough to show every signal of a set form, and the settling after it."""
        stop = float(_SETTLING)
        for role, signal in self.inputs().items():
            if isinstance(signal, signals.OneMinusCosine):
                stop = max(stop, signal.semichords(self.scales(), role) + _SETTLING)
            elif isinstance(signal, signals.Sinusoid):
                stop = max(stop, 10 * math.pi / signal.k(self.scales(), role))
            elif isinstance(signal, signals.RandomRecord):
                stop = max(stop, _TURBULENT_RUN)
        return Range(start=0, stop=stop, count=self._default_count())

    def point_count(self) -> int:
        # Not through `default_grid`, which judges values: a sweep sizes a request of stand-ins.
        return grid.size(given) if (given := self.given_grid()) else self._default_count()

    def dimensional_fields(self) -> Iterator[str]:
        yield from super().dimensional_fields()
        for role, signal in self.inputs().items():
            yield from (f"{role}.{name}" for name in signals.dimensional_fields(signal))

    def check_values(self) -> None:
        super().check_values()
        self.default_grid()
        for role, signal in self.inputs().items():
            if isinstance(signal, signals.RandomRecord):
                signal.turbulence(self.scales(), f"{role}.")
            elif isinstance(signal, signals.Samples):
                clock, scale = ("time", self.scale()) if signal.time else ("reduced_time", 1)
                limit = self.reduced_limit * scale
                grid.require_at_most(f"{role}.{clock}", signal.times()[-1:], limit)
        for field, airspeed in self._extreme_airspeeds():
            if fault := self.airspeed_fault(airspeed):
                refuse(f"airspeed.{field}", fault)
        if self.is_stepped():
            self._require_few_enough_steps()

    def _require_few_enough_steps(self) -> None:
        end, clock = self._last_time(), "time" if self.time else "reduced_time"
        for role, signal in self.inputs().items():
            if (steps := end * self._steps_per_semichord(role, signal)) > limits.MAX_STEPS:
                longest = 0.99 * end * limits.MAX_STEPS / steps
                until = f"{longest * self.scale():.3g} s" if self.time else f"{longest:.3g}"
                remedy = f"lower {role}'s frequency"
                if isinstance(signal, signals.RandomRecord):
                    remedy = f"raise {role}.reduced_step. The turbulence analysis gives RMS loads"
                refuse(
                    clock,
                    f"Following this {role} takes about {steps:,.0f} steps, and "
                    f"{limits.MAX_STEPS:,} are allowed. End {clock} by {until}, or {remedy}.",
                )

    def _steps_per_semichord(self, role: Role, signal: AnySignal) -> float:
        """In one pass, for a signal that never dies out. Others are not known before the flight."""
        if isinstance(signal, signals.RandomRecord):
            step = signal.reduced_step or signal.turbulence(self.scales()).default_step
            return limits.STEPS_PER_NOISY_SAMPLE / step
        if isinstance(signal, signals.Sinusoid):
            return signal.k(self.scales(), role) / (2 * math.pi)
        return 0

    def _last_time(self) -> float:
        """In semichords. Where a table sets it, this is only a guess."""
        if given := self.given_grid():
            return grid.greatest(given) / (self.scale() if self.time else 1)
        if not self.follows_samples():
            return grid.greatest(self.default_grid())
        ends = (
            each.times()[-1] / (self.scale() if each.time else 1)
            for each in self.inputs().values()
            if isinstance(each, signals.Samples)
        )
        return max(ends, default=_TURBULENT_RUN)

    def _extreme_airspeeds(self) -> Iterator[tuple[str, float]]:
        """With the fields that give them. Those of a table are known only to the worker."""
        signal = self.airspeed
        if isinstance(signal, signals.Samples) and (values := signal.velocity):
            for value in min(values), max(values):
                yield f"velocity.{values.index(value)}", value
        elif isinstance(signal, signals.Pulse) and self.flight and (peak := signal.peak_velocity):
            yield "peak_velocity", self.flight.airspeed + peak
            if isinstance(signal, signals.Sinusoid):
                yield "peak_velocity", self.flight.airspeed - peak

    def numbers_per_point(self) -> int:
        tensions = self._stretches * (
            1 + self._fixed_tips + 2 * bool(self.planform) + 2 * bool(self.frame)
        )
        more = len(self.inputs()) + tensions + 2 * bool(self.roll) + 3 * bool(self.aircraft)
        return 17 + 2 * more if self.flight else 10 + more

    def output_numbers(self) -> int:
        # The size of a table is not known here; the worker checks it.
        samples = self._sample_counts()
        points = max(samples, default=1) if self.follows_samples() else self.point_count()
        curves = CURVE_NUMBERS * self.numbers_per_point() if self.include else 0
        return points * self.numbers_per_point() + 2 * sum(samples) + curves

    def cost(self) -> float:
        # A record of turbulence has samples of its own, however few times are asked for.
        records = self._random_records()
        # It is solved again at another size, and searched for peaks between its times.
        seconds = 0.03 + 3 * self.setup_cost() + 2e-6 * self.output_numbers() + 2 * records
        return seconds + (self._stepping_cost() if self.is_stepped() or self._may_stall() else 0)

    def _may_stall(self) -> bool:
        """As far as the angles and velocities in the request itself show."""
        angle = abs(self.angle_of_attack)
        per_velocity = 1 / self.flight.airspeed if self.flight else 0
        for signal in filter(None, (self.gust, self.heave, self.pitch)):
            for in_radians, in_si, factor in _SIZES:
                for name, scale in (in_radians, 1), (in_si, per_velocity):
                    if (values := getattr(signal, name, None)) is not None:
                        angle += factor * scale * float(np.abs(values).max())
        return self.stall and angle > limits.LINEAR_ANGLE

    def _stepping_cost(self) -> float:
        """Of all passes and sizes. Of a table, only that it is likely to be rough is known here."""
        rough = sum(self._steps_per_semichord(*each) for each in self.inputs().items())
        # A quiet flight of any length ends in long steps.
        flown = self._last_time() if rough else min(self._last_time(), _TURBULENT_RUN)
        steps = 80 + flown * (0.3 + rough + 3 * len(self.tables())) + 3 * sum(self._sample_counts())
        return steps * (2e-3 + 0.01 * self.setup_cost())

    def _default_count(self) -> int:
        return 5001 if self._random_records() else 1001

    def _random_records(self) -> int:
        return sum(isinstance(each, signals.RandomRecord) for each in self.inputs().values())

    def _sample_counts(self) -> list[int]:
        given = self.inputs().values()
        return [len(each.times()) for each in given if isinstance(each, signals.Samples)]

    @model_validator(mode="after")
    def _signals_suit_their_roles(self) -> Self:
        if not self.inputs():
            refuse(
                "gust",
                "There is no input. Give at least one of gust, heave, pitch, roll and airspeed.",
            )
        if self.roll and not self.planform:
            refuse("roll", "A section cannot roll. Add planform, or remove this.")
        for role, signal in self.inputs().items():
            if self.aircraft and role != "gust":
                refuse(
                    role,
                    f"An aircraft moves freely at constant airspeed, so its {role} cannot be "
                    f"prescribed. Leave out {role}, or else aircraft.",
                )
            signals.require_to_suit(role, signal)
        return self


@with_fields(HISTORIES.fields(TIME))
class ResponseResult(TimeResult):
    """Loads and deflection over time, beside the rigid plate's."""

    inputs: Annotated[Inputs, Field(description="The inputs as they were understood.")]
    sources: Annotated[Sources | None, Field(description="What was read from tables.")] = None
    peaks: Annotated[
        LoadLevels,
        Field(
            description="The signed value of greatest modulus from the start to the last time, "
            "between the result's times too."
        ),
    ]
    minima: Annotated[
        LoadLevels | None, Field(description="Each load's least value over the same span.")
    ] = None
    maxima: Annotated[
        LoadLevels | None, Field(description="Each load's greatest value over the same span.")
    ] = None
    rms: Annotated[LoadLevels, Field(description="The root mean square over the same span.")]
    peak_times: Annotated[PeakTimes | None, Field(description="When the peaks come.")] = None
    stepping: Annotated[
        Stepping | None,
        Field(description="If it was stepped in time. Otherwise it is exact."),
    ] = None
    curves: Annotated[
        Curves | None, Field(description="With `include`: the same span as curves to draw.")
    ] = None
