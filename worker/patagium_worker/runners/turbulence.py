"""`turbulence`."""

from dataclasses import replace

import patagium_solver as solver
from patagium_jobs.models.loads import LoadLevels
from patagium_jobs.models.turbulence import Spectra, TurbulenceRequest, TurbulenceResult
from patagium_worker.runners import caveats
from patagium_worker.runners.context import Context
from patagium_worker.runners.twins import load_twins

_PEAK_FACTOR = 3
"""The linear range is judged at this many standard deviations."""


def run_turbulence(request: TurbulenceRequest, _: Context) -> TurbulenceResult:
    (k, hertz), scales, wing = request.grid_points(), request.scales(), request.wing()
    turbulence = request.turbulence(scales)
    # Solving for unit intensity keeps the ratios defined in calm air.
    unit, intensity = replace(turbulence, reduced_intensity=1), turbulence.reduced_intensity
    flexible = solver.turbulence_response(wing, k, unit, terms=request.terms)
    rigid = solver.turbulence_response(None, k, unit)
    spectra, rms = {}, {}
    for prefix, solved, names in (
        ("", flexible, ("lift", "moment", "mid_deflection")),
        ("rigid_", rigid, ("lift", "moment")),
    ):
        for name in names:
            spectra[prefix + name] = getattr(solved, f"{name}_spectrum") * intensity**2
            rms[prefix + name] = getattr(solved, f"{name}_rms") * intensity
    gust = turbulence.density(k)
    if scales:
        twins = load_twins(scales, 2, **spectra) | {"gust_velocity": gust * scales.airspeed**2}
        spectra |= {name: values / scales.frequency_scale for name, values in twins.items()}
    slope = solver.static(wing, terms=request.terms).lift_slope
    return TurbulenceResult(
        reduced_frequency=k,
        frequency=hertz,
        spectra=Spectra(gust_angle=gust, **spectra),
        rms=LoadLevels(**rms, **load_twins(scales, **rms)),
        lift_ratio=flexible.lift_rms / rigid.lift_rms,
        alleviation_factor=flexible.lift_rms / slope,
        rigid_alleviation_factor=rigid.lift_rms / solver.static(None).lift_slope,
        static_lift_slope=slope,
        **caveats.stated(
            request,
            caveats.unresolved(request, k.max()),
            *caveats.nonlinear(_PEAK_FACTOR * intensity, _PEAK_FACTOR * rms["mid_deflection"]),
        ),
    )
