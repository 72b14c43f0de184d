"""Unsteady aerodynamics of membrane wings, after Tiomkin & Jaworski.

    wing = Membrane(tension_coefficient=2.5, mass_ratio=1.0)
    theodorsen(wing, [0.1, 0.8, 2.0]).function

Lengths are in semichords and time in semichords travelled; `Flight` holds the SI scales.
docs/conventions.md gives the signs. Only the names listed here are public.
"""

from . import limits
from ._analyses.boundaries import (
    FlutterSpeeds,
    critical_mass_ratio,
    divergence_airspeed_ratio,
    flutter_airspeed_ratio,
    flutter_mass_ratio,
    flutter_speeds,
    flutter_tension_coefficient,
)
from ._analyses.features import FrequencyFeatures, frequency_features, overtaking_time
from ._analyses.flapping import Flapping, flapping
from ._analyses.harmonic import (
    FrequencyResponse,
    MotionName,
    sears,
    theodorsen,
)
from ._analyses.indicial import StepResponse, kussner, wagner
from ._analyses.large_motion import Stepping
from ._analyses.response import Initial, TimeResponse, response
from ._analyses.scheduled import ScheduledModel, scheduled_model
from ._analyses.simulator import SimulatorModel, Trial, simulator
from ._analyses.snap_through import snap_through_angle
from ._analyses.stability import (
    Stability,
    is_stable,
    resolved_modes,
    resonance_frequencies,
    short_period,
    stability,
)
from ._analyses.state_space import MODEL_INPUTS, StateSpace, state_space
from ._analyses.static import (
    OperatingPoint,
    StaticSolution,
    divergence_limit,
    divergence_tension_coefficient,
    operating_point,
    static,
)
from ._analyses.trim import Trim, retrimmed, stall_airspeed_ratio, static_margin, trim
from ._analyses.truncation import (
    Truncated,
    Truncation,
    resolved_frequency,
    resolving_terms,
    steady_truncation,
)
from ._analyses.turbulence import Spectrum, Turbulence, TurbulenceResponse, turbulence_response
from ._errors import (
    AccuracyError,
    AircraftError,
    DivergenceError,
    FlutterError,
    FrameError,
    SeparationError,
    ShapeError,
    SolverError,
    StallError,
)
from ._geometry.planform import (
    Planform,
    PlanformShape,
    Root,
    Station,
    Tips,
    mean_chord,
    station_fault,
)
from ._numerics.exponential_fit import Exponentials
from ._numerics.traces import Trace
from ._reduction.equations import SimulatorEquations
from ._reduction.manoeuvres import ManoeuvreName
from ._reduction.scheduled.wing import Airflow, ScheduledWing
from ._structure.frame import Batten, Frame, Rod, frame_fault, rod_scales, round_rod
from ._structure.framing import RodLoads
from ._structure.membrane import Flight, Membrane, in_vacuo_frequencies
from ._structure.stresses import Stresses
from ._system.aircraft import Aircraft, Tail
from ._system.chordwise import Chordwise
from ._system.signals import Interpolation, Signal, one_minus_cosine, samples, sharp_edged, sinusoid
from ._system.spanwise import Spanwise
from ._system.wing import CamberSide, GustReference, Wing

__all__ = [
    "MODEL_INPUTS",
    "AccuracyError",
    "Aircraft",
    "AircraftError",
    "Airflow",
    "Batten",
    "CamberSide",
    "Chordwise",
    "DivergenceError",
    "Exponentials",
    "Flapping",
    "Flight",
    "FlutterError",
    "FlutterSpeeds",
    "Frame",
    "FrameError",
    "FrequencyFeatures",
    "FrequencyResponse",
    "GustReference",
    "Initial",
    "Interpolation",
    "ManoeuvreName",
    "Membrane",
    "MotionName",
    "OperatingPoint",
    "Planform",
    "PlanformShape",
    "Rod",
    "RodLoads",
    "Root",
    "ScheduledModel",
    "ScheduledWing",
    "SeparationError",
    "ShapeError",
    "Signal",
    "SimulatorEquations",
    "SimulatorModel",
    "SolverError",
    "Spanwise",
    "Spectrum",
    "Stability",
    "StallError",
    "StateSpace",
    "StaticSolution",
    "Station",
    "StepResponse",
    "Stepping",
    "Stresses",
    "Tail",
    "TimeResponse",
    "Tips",
    "Trace",
    "Trial",
    "Trim",
    "Truncated",
    "Truncation",
    "Turbulence",
    "TurbulenceResponse",
    "Wing",
    "critical_mass_ratio",
    "divergence_airspeed_ratio",
    "divergence_limit",
    "divergence_tension_coefficient",
    "flapping",
    "flutter_airspeed_ratio",
    "flutter_mass_ratio",
    "flutter_speeds",
    "flutter_tension_coefficient",
    "frame_fault",
    "frequency_features",
    "in_vacuo_frequencies",
    "is_stable",
    "kussner",
    "limits",
    "mean_chord",
    "one_minus_cosine",
    "operating_point",
    "overtaking_time",
    "resolved_frequency",
    "resolved_modes",
    "resolving_terms",
    "resonance_frequencies",
    "response",
    "retrimmed",
    "rod_scales",
    "round_rod",
    "samples",
    "scheduled_model",
    "sears",
    "sharp_edged",
    "short_period",
    "simulator",
    "sinusoid",
    "snap_through_angle",
    "stability",
    "stall_airspeed_ratio",
    "state_space",
    "static",
    "static_margin",
    "station_fault",
    "steady_truncation",
    "theodorsen",
    "trim",
    "turbulence_response",
    "wagner",
]
