"""`stability`."""

from typing import Any

import numpy as np

import patagium_solver as solver
from patagium_jobs.models import grid
from patagium_jobs.models.stability import DivergenceMode, Mode, StabilityRequest, StabilityResult
from patagium_jobs.models.wing import Caveat
from patagium_worker.runners import caveats
from patagium_worker.runners.context import Context
from patagium_worker.runners.twins import frequency_fields


def run_stability(request: StabilityRequest, _: Context) -> StabilityResult:
    fractions, scales = grid.points(request.chord_fraction), request.scales()
    divergence = solver.divergence_tension_coefficient(terms=request.terms)
    fields: dict[str, Any] = {
        "chord_fraction": fractions,
        "divergence_tension_coefficient": divergence,
        "divergence_tension": divergence * scales.force_scale if scales else None,
    }
    if not (wing := request.wing()):
        fields |= caveats.stated(request)
        return StabilityResult(
            stable=True, instabilities=[], modes=[], divergence_modes=[], **fields
        )

    found = solver.stability(wing, terms=request.terms)
    modes = _modes(request, wing, found)
    diverging = zip(found.divergence_rates, found.divergence_modes.shape(fractions), strict=True)
    ways = {"divergence": found.diverges, "flutter": found.flutters}
    fields["instabilities"] = failing = [way for way, fails in ways.items() if fails]
    unstable = Caveat(code="unstable", message=f"This membrane fails by {' and '.join(failing)}.")
    if scales:
        fields |= _airspeeds(wing, scales, divergence, request.terms)
    return StabilityResult(
        stable=found.stable,
        modes=modes,
        divergence_modes=[
            DivergenceMode(shape=shape.real, **_growth(scales, rate)) for rate, shape in diverging
        ],
        added_mass_ratio=found.added_mass_ratio,
        peak_damping_ratio=found.peak_damping_ratio,
        flutter_mass_ratio=solver.flutter_mass_ratio(wing.tension_coefficient, terms=request.terms),
        **fields,
        **caveats.stated(
            request,
            unstable if failing else None,
            caveats.unresolved(request, max((mode.reduced_frequency for mode in modes), default=0)),
        ),
    )


def _modes(request: StabilityRequest, wing: solver.Membrane, found: solver.Stability) -> list[Mode]:
    scales, count = request.scales(), len(found.roots)
    shapes = found.modes.shape(grid.points(request.chord_fraction))
    in_vacuo = None
    if wing.mass_ratio:
        # Where fewer modes oscillate than there are terms, it is the lowest that have stopped.
        in_vacuo = solver.in_vacuo_frequencies(wing, count=max(count, request.terms))[-count:]
    modes = []
    for index in np.flatnonzero((np.arange(count) < request.mode_count) | (found.roots.real > 0)):
        dry = {} if in_vacuo is None else frequency_fields(scales, in_vacuo[index])
        modes.append(
            Mode(
                number=int(index) + 1,
                damping_ratio=found.damping_ratios[index],
                shape=shapes[index],
                **{f"in_vacuo_{name}": value for name, value in dry.items()},
                **frequency_fields(scales, found.roots[index].imag),
                **_growth(scales, found.roots[index].real),
            )
        )
    return modes


def _growth(scales: solver.Flight | None, rate: float) -> dict[str, Any]:
    return {"growth_rate": rate, "growth_per_second": rate / scales.time_scale if scales else None}


def _airspeeds(
    wing: solver.Membrane, scales: solver.Flight, divergence: float, terms: int
) -> dict[str, float]:
    """As the airspeed rises, μ stays and C_T falls."""
    tension = wing.tension_coefficient * scales.force_scale
    flutter = solver.flutter_tension_coefficient(wing.mass_ratio, terms=terms)
    return {
        name: scales.airspeed_at(tension=tension, tension_coefficient=boundary)
        for name, boundary in (("divergence_airspeed", divergence), ("flutter_airspeed", flutter))
        if boundary
    }
