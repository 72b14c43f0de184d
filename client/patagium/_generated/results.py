# Written by `python -m client.generator` from openapi/openapi.json. Do not edit.
"""The result of each analysis."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from patagium._generated.parts import (
    Caveat,
    DiscreteModel,
    DivergenceMode,
    ErrorEstimate,
    HarmonicFeatures,
    HarmonicPressure,
    HarmonicShape,
    Inputs,
    LoadLevels,
    Mode,
    Port,
    Sources,
    Spectra,
    StaticPressure,
    StaticShape,
    StepFeatures,
    StepPressure,
    StepShape,
)
from patagium._records import Complexes, Reals, Result


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HarmonicResult(Result):
    """Complex amplitudes of e^{ikt}, per radian of input."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    reduced_frequency: Reals
    """k = ωb/U, in the order of the request. Dimensionless."""
    frequency: Annotated[Reals | None, "Hz"] = None
    """The same, with `flight`. Unit: Hz."""
    function: Complexes
    """The membrane's Theodorsen or Sears function; 1 at k = 0. Dimensionless."""
    rigid: Complexes
    """The rigid plate's function. Dimensionless."""
    lift: Annotated[Complexes, "1/rad"]
    """The total lift coefficient. Unit: 1/rad."""
    moment: Annotated[Complexes, "1/rad"]
    """The moment coefficient about the quarter chord, nose up. Unit: 1/rad."""
    lift_per_span: Annotated[Complexes | None, "N/m/rad"] = None
    """With `flight`. Unit: N/m/rad."""
    moment_per_span: Annotated[Complexes | None, "N·m/m/rad"] = None
    """With `flight`. Unit: N·m/m/rad."""
    static_lift_slope: Annotated[float, "1/rad"]
    """The steady lift coefficient. Unit: 1/rad."""
    shape: HarmonicShape | None = None
    """If included."""
    pressure: HarmonicPressure | None = None
    """If included."""
    coefficients: Annotated[Complexes | None, "1/rad"] = None
    """If included: F₀…F_N at each frequency. Unit: 1/rad."""
    features: HarmonicFeatures | None = None
    """If included."""
    error_estimate: ErrorEstimate | None = None
    """If included."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepResult(Result):
    """The response to a step of one radian; t = 0 means just after it.

    `lift` is the sum of `rigid_lift`, `circulatory_lift` and `non_circulatory_lift`.
    """

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    reduced_time: Annotated[Reals, "semichords"]
    """The distance travelled, in the request's order. Unit: semichords."""
    time: Annotated[Reals | None, "s"] = None
    """The same, with `flight`. Unit: s."""
    function: Reals
    """The membrane's Wagner or Küssner function; it tends to 1. Dimensionless."""
    rigid: Reals
    """The rigid plate's function. Dimensionless."""
    lift: Annotated[Reals, "1/rad"]
    """The total lift coefficient. Unit: 1/rad."""
    moment: Annotated[Reals, "1/rad"]
    """The moment coefficient about the quarter chord, nose up. Unit: 1/rad."""
    rigid_lift: Annotated[Reals, "1/rad"]
    """The rigid plate's lift coefficient. Unit: 1/rad."""
    circulatory_lift: Annotated[Reals, "1/rad"]
    """The circulatory lift that the deformation adds. Unit: 1/rad."""
    non_circulatory_lift: Annotated[Reals, "1/rad"]
    """The non-circulatory lift that the deformation adds. Unit: 1/rad."""
    lift_per_span: Annotated[Reals | None, "N/m/rad"] = None
    """With `flight`. Unit: N/m/rad."""
    moment_per_span: Annotated[Reals | None, "N·m/m/rad"] = None
    """With `flight`. Unit: N·m/m/rad."""
    static_lift_slope: Annotated[float, "1/rad"]
    """The steady lift coefficient. Unit: 1/rad."""
    shape: StepShape | None = None
    """If included."""
    pressure: StepPressure | None = None
    """If included."""
    coefficients: Annotated[Reals | None, "1/rad"] = None
    """If included: F₀…F_N at each time. Unit: 1/rad."""
    features: StepFeatures | None = None
    """If included."""
    error_estimate: ErrorEstimate | None = None
    """If included."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StaticResult(Result):
    """The steady loads and shape, per radian of angle of attack."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    lift_slope: Annotated[float, "1/rad"]
    """The lift coefficient. Unit: 1/rad."""
    moment_slope: Annotated[float, "1/rad"]
    """The moment coefficient about the quarter chord, nose up. Unit: 1/rad."""
    lift_per_span: Annotated[float | None, "N/m/rad"] = None
    """With `flight`. Unit: N/m/rad."""
    moment_per_span: Annotated[float | None, "N·m/m/rad"] = None
    """With `flight`. Unit: N·m/m/rad."""
    greatest_camber: Annotated[float, "chords/rad"]
    """The greatest deflection. Unit: chords/rad."""
    greatest_camber_at: Annotated[float, "chords"]
    """Its place, from the leading edge. Unit: chords."""
    shape: StaticShape
    """The deflection along the chord."""
    pressure: StaticPressure
    """The load along the chord."""
    coefficients: Annotated[Reals, "1/rad"]
    """F₀…F_N of the slope. Unit: 1/rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StabilityResult(Result):
    """The roots, and the boundaries of stability. What does not exist is left out."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    stable: bool
    """Whether every disturbance dies out."""
    instabilities: list[Literal["divergence", "flutter"]]
    """The ways in which it fails."""
    chord_fraction: Annotated[Reals, "chords"]
    """Places from the leading edge. Unit: chords."""
    modes: list[Mode]
    """The oscillations, by rising frequency."""
    divergence_modes: list[DivergenceMode]
    """The real unstable roots, fastest first."""
    added_mass_ratio: float | None = None
    """μ_add in ω_r1 = π √(C_T / 8(μ + μ_add)), unless it diverges. Dimensionless."""
    peak_damping_ratio: float | None = None
    """ζ in k / ω_r1 = √(1 − 2ζ²) at the peak of |C_m|, if there is one. Dimensionless."""
    divergence_tension_coefficient: float
    """The C_T below which it diverges. Dimensionless."""
    divergence_tension: Annotated[float | None, "N/m"] = None
    """The same, with `flight`. Unit: N/m."""
    flutter_mass_ratio: float | None = None
    """The least μ that flutters at this C_T, if any to 10000 does. Dimensionless."""
    divergence_airspeed: Annotated[float | None, "m/s"] = None
    """With `flight`: where this tension diverges. Unit: m/s."""
    flutter_airspeed: Annotated[float | None, "m/s"] = None
    """With `flight`: where it starts to flutter, if that is before it diverges. Unit: m/s."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResponseResult(Result):
    """Loads and deflection over time, beside the rigid plate's."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    reduced_time: Annotated[Reals, "semichords"]
    """The distance travelled, in the request's order. Unit: semichords."""
    time: Annotated[Reals | None, "s"] = None
    """The same, with `flight`. Unit: s."""
    lift: Reals
    """The lift coefficient. Dimensionless."""
    rigid_lift: Reals
    """The rigid plate's lift coefficient. Dimensionless."""
    moment: Reals
    """The moment coefficient about the quarter chord, nose up. Dimensionless."""
    rigid_moment: Reals
    """The rigid plate's moment coefficient. Dimensionless."""
    mid_deflection: Annotated[Reals, "semichords"]
    """The deflection at mid-chord, up. Unit: semichords."""
    lift_per_span: Annotated[Reals | None, "N/m"] = None
    """With `flight`. Unit: N/m."""
    rigid_lift_per_span: Annotated[Reals | None, "N/m"] = None
    """With `flight`. Unit: N/m."""
    moment_per_span: Annotated[Reals | None, "N·m/m"] = None
    """With `flight`. Unit: N·m/m."""
    rigid_moment_per_span: Annotated[Reals | None, "N·m/m"] = None
    """With `flight`. Unit: N·m/m."""
    mid_displacement: Annotated[Reals | None, "m"] = None
    """With `flight`. Unit: m."""
    inputs: Inputs
    """The inputs as they were understood."""
    sources: Sources | None = None
    """What was read from tables."""
    peaks: LoadLevels
    """The signed value of greatest modulus at the result's times."""
    rms: LoadLevels
    """The root mean square over the result's times."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TurbulenceResult(Result):
    """The stationary loads, beside the rigid plate's."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    reduced_frequency: Reals
    """k = ωb/U, in the order of the request. Dimensionless."""
    frequency: Annotated[Reals | None, "Hz"] = None
    """The same, with `flight`. Unit: Hz."""
    spectra: Spectra
    """At each frequency of the grid."""
    rms: LoadLevels
    """Over all frequencies, whatever the grid."""
    lift_ratio: float
    """The RMS lift over the rigid plate's. Dimensionless."""
    alleviation_factor: float
    """The RMS lift over the static lift at the RMS gust angle. Dimensionless."""
    rigid_alleviation_factor: float
    """The same for the rigid plate. Dimensionless."""
    static_lift_slope: Annotated[float, "1/rad"]
    """The steady lift coefficient. Unit: 1/rad."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StateSpaceResult(Result):
    """x' = a x + b u and y = c x + d u. Rates and accelerations must be those of one motion."""

    parameters: dict[str, Any]
    """The request with its defaults resolved, and with both C_T and μ."""
    warnings: list[Caveat]
    """Reasons to read the result with care."""
    version: str
    """The version of Patagium that computed it."""
    a: Reals
    """States by states, block diagonal."""
    b: Reals
    """States by inputs."""
    c: Reals
    """Outputs by states."""
    d: Reals
    """Outputs by inputs."""
    inputs: list[Port]
    """The columns of `b` and `d`."""
    outputs: list[Port]
    """The rows of `c` and `d`."""
    time_unit: str
    """`semichords`, or `s` with `flight`."""
    states: int
    """The number of states. Dimensionless."""
    error: float
    """The greatest error measured in the band, over its channel's peak. Dimensionless."""
    channel_errors: Reals
    """The same for each output (rows), from gust, heave and pitch. Dimensionless."""
    discrete: DiscreteModel | None = None
    """With `sample_time`."""


RESULTS: dict[str, type[Result]] = {
    "theodorsen": HarmonicResult,
    "sears": HarmonicResult,
    "wagner": StepResult,
    "kussner": StepResult,
    "static": StaticResult,
    "stability": StabilityResult,
    "response": ResponseResult,
    "turbulence": TurbulenceResult,
    "state-space": StateSpaceResult,
}
