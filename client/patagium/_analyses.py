# Written by `python -m client.generator` from openapi/openapi.json. Do not edit.
# mypy: disable-error-code="empty-body"
"""The signature of each analysis. `Analysis` turns it into the call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from patagium._calls import Analysis
from patagium._generated.inputs import (
    Aircraft,
    Envelope,
    Flight,
    Frame,
    Grid,
    Membrane,
    OneMinusCosine,
    Planform,
    RandomRecord,
    Samples,
    SharpEdged,
    Sinusoid,
    TableSignal,
)
from patagium._result_types import (
    FlappingResult,
    HarmonicResult,
    ResponseResult,
    SimulatorResult,
    StabilityResult,
    StateSpaceResult,
    StaticResult,
    StepResult,
    TurbulenceResult,
)
from patagium._sweep import SweepResult


class Analyses:
    """The calls of both clients."""

    @Analysis
    def theodorsen(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_frequency: Grid | None = None,
        frequency: Grid | None = None,
        chord_fraction: Grid | None = None,
        span_fraction: Grid | None = None,
        include: Sequence[
            Literal["shape", "pressure", "coefficients", "features", "error_estimate", "span"]
        ]
        | None = None,
        motion: Literal["heave", "pitch"] = "heave",
        pitch_axis: float = 0.25,
        chord_inertia: bool | None = None,
    ) -> HarmonicResult:
        """Lift in harmonic motion.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_frequency: A grid of k = ωb/U, up to 1e+06. The default is 351 linear points
            from 0 to 3.5; for turbulence, 400 log points from 0.001 to 5. Either ends where
            the wing is resolved. Dimensionless.
        frequency: A grid in place of `reduced_frequency`, with `flight`. Unit: Hz.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        span_fraction: With `planform`: up to 10,000 places from 0 at the root to 1 at a tip.
            The default is 41 linear points from 0 to 1. Unit: semi-spans.
        include: Extras to add to the result.
        motion: Heave, per α₀ = ikh₀ and positive down, or nose-up pitch.
        pitch_axis: The pitch axis, from the leading edge. A finite wing's is on its mean
            aerodynamic chord. Unit: chords.
        chord_inertia: Whether the chord's acceleration loads the membrane's own mass. By
            default it is on if the wing stretches or has a planform, and else off.
        """

    @Analysis
    def sears(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_frequency: Grid | None = None,
        frequency: Grid | None = None,
        chord_fraction: Grid | None = None,
        span_fraction: Grid | None = None,
        include: Sequence[
            Literal["shape", "pressure", "coefficients", "features", "error_estimate", "span"]
        ]
        | None = None,
        gust_reference: Literal["leading_edge", "mid_chord"] = "leading_edge",
    ) -> HarmonicResult:
        """Lift in a sinusoidal gust.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_frequency: A grid of k = ωb/U, up to 1e+06. The default is 351 linear points
            from 0 to 3.5; for turbulence, 400 log points from 0.001 to 5. Either ends where
            the wing is resolved. Dimensionless.
        frequency: A grid in place of `reduced_frequency`, with `flight`. Unit: Hz.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        span_fraction: With `planform`: up to 10,000 places from 0 at the root to 1 at a tip.
            The default is 41 linear points from 0 to 1. Unit: semi-spans.
        include: Extras to add to the result.
        gust_reference: Where on the chord the gust's phase is taken.
        """

    @Analysis
    def wagner(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_time: Grid | None = None,
        time: Grid | None = None,
        chord_fraction: Grid | None = None,
        span_fraction: Grid | None = None,
        include: Sequence[
            Literal[
                "shape",
                "pressure",
                "coefficients",
                "features",
                "error_estimate",
                "span",
                "exponentials",
            ]
        ]
        | None = None,
        apparent_mass_impulse: bool | None = None,
        chord_inertia: bool | None = None,
    ) -> StepResult:
        """Lift after a step in angle of attack.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_time: A grid of the distance travelled, up to 1e+12. The default is 501
            linear points from 0 to 50; for a response, the samples' own times, or else
            enough to show the inputs. Unit: semichords.
        time: A grid in place of `reduced_time`, with `flight`. Unit: s.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        span_fraction: With `planform`: up to 10,000 places from 0 at the root to 1 at a tip.
            The default is 41 linear points from 0 to 1. Unit: semi-spans.
        include: Extras to add to the result.
        apparent_mass_impulse: Whether the step's impulsive load starts the membrane moving.
            With this and `chord_inertia`, which acts only through it, the function is the
            kernel to convolve with. By default it is on if the wing stretches or has a
            planform, and else off.
        chord_inertia: Whether the chord's acceleration loads the membrane's own mass. By
            default it is on if the wing stretches or has a planform, and else off.
        """

    @Analysis
    def kussner(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_time: Grid | None = None,
        time: Grid | None = None,
        chord_fraction: Grid | None = None,
        span_fraction: Grid | None = None,
        include: Sequence[
            Literal[
                "shape",
                "pressure",
                "coefficients",
                "features",
                "error_estimate",
                "span",
                "exponentials",
            ]
        ]
        | None = None,
    ) -> StepResult:
        """Lift in a sharp-edged gust.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_time: A grid of the distance travelled, up to 1e+12. The default is 501
            linear points from 0 to 50; for a response, the samples' own times, or else
            enough to show the inputs. Unit: semichords.
        time: A grid in place of `reduced_time`, with `flight`. Unit: s.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        span_fraction: With `planform`: up to 10,000 places from 0 at the root to 1 at a tip.
            The default is 41 linear points from 0 to 1. Unit: semi-spans.
        include: Extras to add to the result.
        """

    @Analysis
    def static(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        chord_fraction: Grid | None = None,
        span_fraction: Grid | None = None,
    ) -> StaticResult:
        """Steady loads and shape.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        span_fraction: With `planform`: up to 10,000 places from 0 at the root to 1 at a tip.
            The default is 41 linear points from 0 to 1. Unit: semi-spans.
        """

    @Analysis
    def stability(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        chord_fraction: Grid | None = None,
        mode_count: int | None = None,
    ) -> StabilityResult:
        """Modes, divergence and flutter.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        chord_fraction: Up to 10,000 places for shapes and pressures, from 0 at the leading
            edge to 1. The default is 51, evenly spaced. Unit: chords.
        mode_count: How many of the lowest modes to list. The default is 6, or as many as are
            resolved. Every unstable mode is listed besides. Dimensionless.
        """

    @Analysis
    def response(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_time: Grid | None = None,
        time: Grid | None = None,
        gust: SharpEdged
        | OneMinusCosine
        | Sinusoid
        | RandomRecord
        | Samples
        | TableSignal
        | None = None,
        heave: SharpEdged
        | OneMinusCosine
        | Sinusoid
        | RandomRecord
        | Samples
        | TableSignal
        | None = None,
        pitch: SharpEdged
        | OneMinusCosine
        | Sinusoid
        | RandomRecord
        | Samples
        | TableSignal
        | None = None,
        roll: SharpEdged
        | OneMinusCosine
        | Sinusoid
        | RandomRecord
        | Samples
        | TableSignal
        | None = None,
        airspeed: SharpEdged
        | OneMinusCosine
        | Sinusoid
        | RandomRecord
        | Samples
        | TableSignal
        | None = None,
        pitch_axis: float = 0.25,
        initial: Literal["rest", "steady", "auto"] = "auto",
        chord_inertia: bool = True,
        tolerance: float = 0.001,
        include: Sequence[Literal["curves"]] | None = None,
    ) -> ResponseResult:
        """Loads in any gust or motion.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_time: A grid of the distance travelled, up to 1e+12. The default is 501
            linear points from 0 to 50; for a response, the samples' own times, or else
            enough to show the inputs. Unit: semichords.
        time: A grid in place of `reduced_time`, with `flight`. Unit: s.
        gust: At the root's leading edge, positive up.
        heave: Of the pitch axis, positive down.
        pitch: Positive nose up.
        roll: With `planform`: about the flight path, positive right wing down. The
            deflection, the root's bending moment and the skin's pull are then the right
            wing's, and the tension is the mean of both.
        airspeed: Samples are the whole airspeed, and a peak adds to `flight.airspeed`.
            Coefficients and reduced time stay scaled with `flight.airspeed`.
        pitch_axis: The pitch axis, from the leading edge. A finite wing's is on its mean
            aerodynamic chord. Unit: chords.
        initial: Before it starts, each input is zero (`rest`), or has long had its first
            value (`steady`). With `auto`, sampled pitch, roll and airspeed start steady, and
            all else from rest. At rest the airspeed is `flight.airspeed`.
        chord_inertia: Whether the chord's acceleration loads the membrane's own mass. A real
            wing feels this load; the paper leaves it out.
        tolerance: Where the tension or the airspeed changes, or the wing stalls: the error
            allowed to the time steps, as a fraction of each output's peak. Dimensionless.
        include: Extras to add to the result.
        """

    @Analysis
    def turbulence(
        self,
        *,
        spectrum: Literal["dryden", "von_karman"] = "von_karman",
        reduced_intensity: float | None = None,
        intensity: float | None = None,
        reduced_length_scale: float | None = None,
        length_scale: float | None = None,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_frequency: Grid | None = None,
        frequency: Grid | None = None,
    ) -> TurbulenceResult:
        """Spectra and RMS loads.

        spectrum: The spectrum's form.
        reduced_intensity: The RMS angle. Unit: rad.
        intensity: The RMS velocity. Unit: m/s.
        reduced_length_scale: The length scale L. Unit: semichords.
        length_scale: The length scale L. Unit: m.
        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_frequency: A grid of k = ωb/U, up to 1e+06. The default is 351 linear points
            from 0 to 3.5; for turbulence, 400 log points from 0.001 to 5. Either ends where
            the wing is resolved. Dimensionless.
        frequency: A grid in place of `reduced_frequency`, with `flight`. Unit: Hz.
        """

    @Analysis
    def flapping(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        reduced_frequency: Grid | None = None,
        frequency: Grid | None = None,
        reduced_heave_amplitude: float | None = None,
        heave_amplitude: float | None = None,
        pitch_amplitude: float = 0.0,
        pitch_phase: float = 0.0,
        pitch_axis: float = 0.25,
    ) -> FlappingResult:
        """Thrust and power in flapping.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        reduced_frequency: A grid of k = ωb/U, up to 1e+06. The default is 351 linear points
            from 0 to 3.5; for turbulence, 400 log points from 0.001 to 5. Either ends where
            the wing is resolved. Dimensionless.
        frequency: A grid in place of `reduced_frequency`, with `flight`. Unit: Hz.
        reduced_heave_amplitude: h, of the pitch axis. Unit: semichords.
        heave_amplitude: The same. Unit: m.
        pitch_amplitude: α, nose up. Unit: rad.
        pitch_phase: By how much the pitch leads the heave. Unit: rad.
        pitch_axis: The pitch axis, from the leading edge. A finite wing's is on its mean
            aerodynamic chord. Unit: chords.
        """

    @Analysis
    def state_space(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        max_reduced_frequency: float | None = None,
        tolerance: float = 0.01,
        pitch_axis: float = 0.25,
        chord_inertia: bool = True,
        sample_time: float | None = None,
    ) -> StateSpaceResult:
        """A linear model for control design.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        max_reduced_frequency: The model is accurate from k = 0 to this. The default is 3, or
            as far as the wing is resolved. Dimensionless.
        tolerance: The error allowed, as a fraction of each channel's peak. Dimensionless.
        pitch_axis: The pitch axis, from the leading edge. A finite wing's is on its mean
            aerodynamic chord. Unit: chords.
        chord_inertia: Whether the chord's acceleration loads the membrane's own mass. A real
            wing feels this load; the paper leaves it out.
        sample_time: Adds the discrete model with this step. Unit: semichords, or s with
            flight.
        """

    @Analysis
    def simulator(
        self,
        *,
        membrane: Membrane | None = None,
        flight: Flight | None = None,
        terms: int | None = None,
        angle_of_attack: float = 0.0,
        camber_side: Literal["with_lift", "up", "down"] = "with_lift",
        planform: Planform | None = None,
        frame: Frame | None = None,
        stall: bool = True,
        aircraft: Aircraft | None = None,
        envelope: Envelope,
        pitch_axis: float = 0.25,
        tolerance: float = 0.01,
    ) -> SimulatorResult:
        """A model for a flight envelope.

        membrane: The membrane. Leave it out for a rigid plate.
        flight: The flight condition, for input and results in SI.
        terms: N, the Fourier terms in a section's slope. It scales every size of a finite
            wing. If it is left out, the wing gets enough for its lift to hold to 1% of its
            peak. Dimensionless.
        angle_of_attack: The steady angle, about which the analysis is made. Leave it out
            with `aircraft`. Unit: rad.
        camber_side: Which way a membrane with two stable shapes bulges. At zero angle
            `with_lift` is up.
        planform: A wing of finite span. Leave it out for a two-dimensional section.
        frame: A spar, battens and cords that bend. It needs `flight`, `planform` and a
            membrane that stretches. Leave it out for a rigid frame.
        stall: Whether the flow separates past 6°. False keeps the air linear.
        aircraft: What the wing carries, which trims it and frees it. It needs `flight` and
            `planform`. Without it the wing is held, as in a wind tunnel.
        envelope: Where the model must hold.
        pitch_axis: The pitch axis, from the leading edge. A finite wing's is on its mean
            aerodynamic chord. Unit: chords.
        tolerance: The error allowed against `response`, as a fraction of each output's peak.
            Dimensionless.
        """

    @Analysis
    def sweep(
        self,
        analysis: Literal[
            "theodorsen",
            "sears",
            "wagner",
            "kussner",
            "static",
            "stability",
            "response",
            "turbulence",
            "flapping",
            "state-space",
            "simulator",
        ],
        *,
        request: Mapping[str, Any] | None = None,
        vary: Mapping[str, Grid],
    ) -> SweepResult:
        """Any analysis over a grid of wings.

        analysis: The analysis to repeat.
        request: That analysis's request. The fields that vary may be left out.
        vary: A grid for each number that varies, in its unit and named by its path in
            `request`, such as `angle_of_attack` or `gust.length`. These need no path:
            tension_coefficient, mass_ratio, tension, areal_density, airspeed. The last
            varies fastest. At most 1,000,000 cases.
        """
