"""The response of a wing that stretches, stalls or changes speed, which the integrator follows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from .._errors import ShapeError
from .._numerics.arrays import FloatArray
from .._numerics.traces import Trace
from .._solvers.equilibrium import EquilibriumBranch, Known
from .._solvers.integrator.integration import Progress
from .._solvers.integrator.refinement import integrate
from .._solvers.linear_model import LinearModel
from .._system.channels import Channel, FixedInTheAir
from .._system.forcing import Forcing
from .._system.layout import STILL_AIR
from .._system.signals import Waves
from .._system.wing import Wing
from ..limits import MAX_AIRSPEED_RATIO


@dataclass(frozen=True)
class Stepping:
    """How far a stepped response can be trusted."""

    error: float
    """A cautious estimate of the steps' error in any output, as a fraction of that output's peak.

    It exceeds `tolerance` where no step would do, as in chaos. The error of `terms` is not in it.
    """
    holds_until: float | None
    """The reduced time at which the error first exceeds `tolerance`, if it does."""
    steps: int
    """All that were tried."""
    greatest_strain: float
    greatest_camber: float
    """In chords and without its sign, at the greatest strain or deflection at mid-chord."""


def as_met(inputs: Mapping[str, Channel], airspeed: Channel) -> dict[str, Channel]:
    """A gust with a shape stands in the air, and is met sooner by a faster wing."""
    gust = inputs.get("gust_angle")
    if gust and isinstance(gust.signal, Waves) and airspeed.signal:
        return {**inputs, "gust_angle": FixedInTheAir(gust.held, gust.signal, airspeed=airspeed)}
    return dict(inputs)


def forcing_of(
    wing: Wing,
    angles: Mapping[str, Channel],
    airspeed: Channel,
    pitch_axis: float,
    *,
    chord_inertia: bool,
) -> Forcing:
    """From the inputs by the names of `response`'s arguments, about the wing's own angle."""
    gust, heave, pitch, roll = (
        angles.get(f"{name}_angle", Channel()) for name in ("gust", "heave", "pitch", "roll")
    )
    return Forcing(
        airspeed=airspeed,
        gust=gust.advanced(wing.gust_lead()),
        roll=roll,
        reference_chord=wing.reference_chord,
        heave=heave,
        pitch=replace(pitch, held=pitch.held + wing.angle_of_attack),
        pitch_axis=pitch_axis,
        chord_inertia=chord_inertia,
    )


def large_motion(
    model: LinearModel,
    t: FloatArray,
    forcing: Forcing,
    start: float,
    tolerance: float,
    progress: Progress,
    *,
    traced: bool,
) -> tuple[dict[str, FloatArray], dict[str, Trace], Stepping]:
    """The outputs at the times and, if `traced`, throughout, by name."""
    _require_forward_flight(forcing.airspeed, float(t.max(initial=start)))
    system, state = model.flown.named, _first_state(model, forcing)
    flown = integrate(
        system,
        state,
        forcing,
        t,
        start=start,
        tolerance=tolerance,
        progress=progress,
        traced=traced,
    )
    names, discretisation = system.outputs, model.discretisation
    of_shape = discretisation.outputs_of_shape.T
    shapes = discretisation.distributions(flown.extremes[:, : len(of_shape)] @ of_shape)
    surfaces = shapes["spanwise"].cambers() if "spanwise" in shapes else shapes["chordwise"]
    cambers = np.abs(surfaces.greatest_deflection()[0])
    stepping = Stepping(
        error=flown.error,
        holds_until=flown.holds_until,
        steps=flown.steps,
        greatest_strain=float(system.severities(flown.extremes[0])[0]),
        greatest_camber=float(cambers.max()) / 2,
    )
    return (
        dict(zip(names, flown.values, strict=True)),
        dict(zip(names, flown.traces, strict=False)),
        stepping,
    )


def _require_forward_flight(airspeed: Channel, end: float) -> None:
    least, greatest = airspeed.extremes(end)
    if least < -1e-9 or greatest > MAX_AIRSPEED_RATIO:
        raise ValueError(
            f"airspeed_change reaches {(least if least < -1e-9 else greatest) - 1:.6g}. Keep it "
            f"from -1, which is still air, to {MAX_AIRSPEED_RATIO - 1:g}."
        )


def _first_state(model: LinearModel, forcing: Forcing) -> FloatArray:
    """The equilibrium in the inputs that have long held."""
    wing, system, u = model.wing, model.flown, forcing.airspeed.held
    angle, upwash = forcing.pitch.held, forcing.gust.held + forcing.heave.held
    shape, tensions = model.shape, system.structure.tensions.on_each_wing(model.tensions)
    # An aircraft has long climbed with any steady gust.
    if (u, angle, upwash) != (1, wing.angle_of_attack, 0) and not wing.aircraft:
        airspeed = max(u, STILL_AIR)
        incidence = u * (u * angle + upwash) / airspeed**2
        with_lift = -1.0 if angle + upwash / airspeed < wing.neutral_angle else 1.0
        side = with_lift if wing.camber_side == "with_lift" else wing.side
        known = Known(wing.angle_of_attack, wing.side, shape, tensions)
        try:
            state = EquilibriumBranch(system, airspeed, side, known).state(incidence)
        except ShapeError:  # The first values have snapped it through.
            state = EquilibriumBranch(system, airspeed, with_lift, known).state(incidence)
        shape, tensions = state[system.layout.coordinates], state[system.layout.tensions]
    held = system.steady_state(shape, forcing.before())
    held[system.layout.tensions] = tensions
    return held
