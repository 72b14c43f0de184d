"""What every result states, and the warnings that several analyses share."""

from importlib.metadata import version
from typing import Any

import patagium_solver as solver
from patagium_jobs.models.wing import MAX_TERMS, Caveat, WingRequest

VERSION = version("patagium")

LINEAR_ANGLE = 0.1745
"""Ten degrees, near which a thin section stalls."""
LINEAR_DEFLECTION = 0.2
"""In semichords: a camber of a tenth of the chord."""


def stated(request: WingRequest, *warnings: Caveat | None) -> dict[str, Any]:
    """The fields of `Result`."""
    return {
        "parameters": request.parameters(),
        "warnings": [warning for warning in warnings if warning],
        "version": VERSION,
    }


def unstable(request: WingRequest) -> Caveat | None:
    if solver.is_stable(request.wing(), terms=request.terms):
        return None
    return Caveat(
        code="unstable",
        message="This membrane flutters: any disturbance grows, and no steady oscillation is ever "
        "reached. The stability analysis gives the boundary. Raise the tension or lower the mass.",
    )


def unresolved(request: WingRequest, reduced_frequency: float) -> Caveat | None:
    wing = request.wing()
    limit = solver.resolved_frequency(wing, terms=request.terms) if wing else reduced_frequency
    if reduced_frequency <= limit:
        return None
    scales = request.scales()
    hertz = f" ({limit * scales.frequency_scale:.4g} Hz)" if scales else ""
    return Caveat(
        code="unresolved",
        message=f"{request.terms} terms resolve this membrane up to k = {limit:.4g}{hertz}, and "
        f"the result reaches k = {reduced_frequency:.4g}. Raise terms (up to {MAX_TERMS}), or do "
        "not rely on the values above that.",
    )


def nonlinear(angle: float, deflection: float) -> list[Caveat]:
    """Warnings for the greatest angle in radians and deflection in semichords."""
    warnings = []
    if angle > LINEAR_ANGLE:
        message = (
            f"The angle of attack reaches {angle:.3g} rad. Linear theory holds to about "
            f"{LINEAR_ANGLE} rad (10°), and knows nothing of stall. Check the input's units."
        )
        warnings.append(Caveat(code="large_angle", message=message))
    if deflection > LINEAR_DEFLECTION:
        message = (
            f"The camber reaches {deflection / 2:.3g} of the chord. Linear theory holds to about "
            f"{LINEAR_DEFLECTION / 2}; beyond it, stretching stiffens a real membrane."
        )
        warnings.append(Caveat(code="large_deflection", message=message))
    return warnings
