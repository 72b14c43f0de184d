"""The warning for a result in separated flow, with the error that was measured there."""

import math

from patagium_jobs.models.results import ResultWarning
from patagium_jobs.models.wing import WingRequest

SEPARATED_ANGLE = 0.1746
"""Ten degrees, however rounded, near which a thin section stalls."""
_ATTACHED = 0.95
_UNLIKELY_ANGLE = 1.6
"""Past a right angle, degrees were more likely given for radians."""
MEASURED_ERRORS = (
    (15.5, "from 9° to 15°", 0.16, 0.09),
    (30.5, "from 16° to 30°", 0.15, 0.07),
    (math.inf, "past 30°", 0.04, 0.16),
)
"""Up to each angle: the greatest RMS error in lift or normal force of any set of sections, and of
finite wings, in docs/validation.md."""
RAMP_ERRORS = 0.3, 1.6
"""Of the lift, in the slow and in the fast ramp there."""


def large_angle(
    request: WingRequest, angle: float, attached: float, caveat: str = ""
) -> ResultWarning | None:
    """From the greatest angle of attack and the least attached fraction."""
    if angle <= SEPARATED_ANGLE and attached >= _ATTACHED:
        return None
    reaches = f"The angle of attack reaches {angle:.3g} rad ({math.degrees(angle):.3g}°)."
    units = " Check the input's units." * bool(angle > _UNLIKELY_ANGLE)
    if not request.stall:
        message = f"{reaches} Linear air holds to about 10°, and stall is off.{units}"
        return ResultWarning(code="large_angle", message=message)
    _, span, *errors = next(row for row in MEASURED_ERRORS if math.degrees(angle) <= row[0])
    kind, error = ("rectangles", errors[1]) if request.planform else ("sections", errors[0])
    whole = ", and the same all along the span" if request.planform else ""
    return ResultWarning(
        code="separated_flow",
        message=f"{reaches} The model of separated flow is empirical{whole}. Against "
        f"measured {kind} {span}, its steady lift coefficient is off by up to {error} RMS."
        f"{caveat}{units}",
    )


IN_TIME = " Its lag is rough: {} in a slow ramp to 45°, and {} in a fast one.".format(*RAMP_ERRORS)
SMALL_MOTIONS = (
    " This analysis is linear about the steady flight, and only response follows a stall."
)
