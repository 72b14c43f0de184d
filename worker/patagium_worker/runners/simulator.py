"""`simulator`."""

from collections.abc import Iterator

import numpy as np

import patagium_solver as solver
from patagium_jobs.models.equations import EQUATIONS_FORMAT, Equations, MembraneEquations
from patagium_jobs.models.problems import FieldError, ProblemError
from patagium_jobs.models.results import ResultWarning
from patagium_jobs.models.simulator import SimulatorRequest, SimulatorResult, SkinError, Trial
from patagium_worker.runners import wing_warnings
from patagium_worker.runners.context import Context
from patagium_worker.runners.header import result_header
from patagium_worker.runners.jsbsim import jsbsim_of

_TENSION = "tension_coefficient"


def run_simulator(request: SimulatorRequest, context: Context) -> SimulatorResult:
    scales, (least, greatest) = request.scales(), request.envelope.angle_of_attack
    assert scales
    if message := request.divergence_in_envelope():
        raise ProblemError.invalid(FieldError(field="envelope.airspeed", message=message))
    model = solver.simulator(
        request.wing(),
        airspeed_ratios=request.airspeed_ratios(),
        angles_of_attack=(least, greatest),
        pitch_axis=request.pitch_axis,
        tolerance=request.tolerance,
        terms=request.terms,
        progress=context.progress,
    )
    modes, lags = len(model.equations.mass), len(model.equations.lag_rates)
    jsbsim, of_jsbsim = jsbsim_of(request, model)
    warnings = *_warnings(request, model, scales), *of_jsbsim
    skin = model.skin_error.errors if model.skin_error else {}
    return SimulatorResult(
        error=model.error,
        steady_error=model.steady_error,
        skin_errors=[SkinError(output=name, error=each) for name, each in skin.items()] or None,
        modes=modes,
        lags=lags,
        states=2 * modes + lags,
        trials=[_trial(each, scales) for each in model.trials],
        equations=_equations(model),
        jsbsim=jsbsim,
        **result_header(request, *warnings),
    )


def _trial(trial: solver.Trial, scales: solver.Flight) -> Trial:
    return Trial(
        manoeuvre=trial.manoeuvre,
        airspeed=trial.inputs["airspeed_ratio"][0] * scales.airspeed,
        angle_of_attack=trial.inputs["angle_of_attack"][0],
        error=trial.error,
        worst_output=max(trial.errors, key=trial.errors.__getitem__),
        time=trial.reduced_time * scales.time_scale,
        lift_per_span=trial.reference["lift"] * scales.force_scale,
        model_lift_per_span=trial.model["lift"] * scales.force_scale,
    )


def _equations(model: solver.SimulatorModel) -> Equations:
    found, membrane = vars(model.equations), None
    if modes := len(model.equations.mass):
        strains = found["strains"].reshape(-1, modes)
        fields = found | {"strains": strains, "greatest_strain": model.greatest_strain}
        membrane = MembraneEquations.model_validate(fields)
    return Equations.model_validate(found | {"format": EQUATIONS_FORMAT, "membrane": membrane})


def _warnings(
    request: SimulatorRequest, model: solver.SimulatorModel, scales: solver.Flight
) -> Iterator[ResultWarning]:
    if model.flutters_at:
        ratio, angle = model.flutters_at
        yield ResultWarning(
            code="unstable",
            message=f"The envelope reaches flutter, as at {ratio * scales.airspeed:.4g} m/s and "
            f"{angle:.3g} rad, where a disturbance does not die out, in the model or on the wing. "
            "The stability analysis gives the boundary. Lower the greatest airspeed or the mass, "
            "or raise the tension or the damping.",
        )
    if short := next((trial for trial in model.trials if trial.cut_short), None):
        yield ResultWarning(
            code="chaotic",
            message=f"The wing's motion in a {short.manoeuvre.replace('_', ' ')} turns chaotic "
            f"after {short.reduced_time[-1] * scales.time_scale:.3g} s, so the error was measured "
            "only until then. Give the membrane some damping.",
        )
    if any(trial.ends_at_fold for trial in model.trials):
        yield ResultWarning(
            code="snap_spike",
            message="This membrane can snap through within the envelope. The spike as it catches "
            "converges in no small model, and for slack cloth in none at all, so the stated error "
            "holds only until the snap. Do not rely on the loads from then until the membrane has "
            "settled, or narrow the envelope's angles.",
        )
    skin = model.skin_error
    if skin and skin.worst_load > request.tolerance:
        yield ResultWarning(
            code="skin_inexact",
            message=f"This skin's tension is followed in a few bands, which are exact at "
            f"{model.centre[0] * scales.airspeed:.4g} m/s and {model.centre[1]:.3g} rad. At "
            f"{skin.airspeed_ratio * scales.airspeed:.4g} m/s and {skin.angle_of_attack:.3g} rad "
            f"the steady lift is off by {skin.errors['lift']:.1%} of its peak, and the worst load "
            f"in skin_errors by {skin.worst_load:.1%}. Narrow the envelope.",
        )
    # The trials' own gusts go past the envelope, so only the start of each counts.
    flown = [
        {name: y[:1] if each.manoeuvre == "gust" else y for name, y in each.reference.items()}
        for each in model.trials
    ]
    strains = [
        request.strain(each[_TENSION].max(), each.get(f"spanwise_{_TENSION}", np.zeros(1)).max())
        for each in flown
        if _TENSION in each
    ]
    yield from wing_warnings.nonlinear(
        request,
        max(map(abs, request.envelope.angle_of_attack)),
        max(np.abs(each["mid_deflection"]).max() for each in flown),
        max(filter(None, strains), default=None),
    )
