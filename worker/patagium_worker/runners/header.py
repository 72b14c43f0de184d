"""What every result states: its parameters, its operating point and its warnings."""

from typing import Any

import patagium_solver as solver
from patagium_jobs.models.loads import (
    STEADY_LOADS,
)
from patagium_jobs.models.quantities import Given
from patagium_jobs.models.results import OperatingPoint, ResultWarning
from patagium_jobs.models.wing import WingRequest
from patagium_solver.version import VERSION
from patagium_worker.runners import wing_warnings
from patagium_worker.runners.aircraft import statically_unstable, trim_of
from patagium_worker.runners.convergence import unconverged_when_steady
from patagium_worker.runners.dimensional import loads_of, scales_of
from patagium_worker.runners.frame import frame_warnings, rod_loads
from patagium_worker.runners.margins import (
    near_pockets,
    near_snap_through,
    small_margins,
    snap_through_angle,
)
from patagium_worker.runners.separation import SMALL_MOTIONS


def result_header(
    request: WingRequest, *warnings: ResultWarning | None, swing: tuple[float, float] = (0, 0)
) -> dict[str, Any]:
    """The fields of `WingResult`. Of two warnings with one code, the analysis's own is kept.

    `swing` is how far the angle and the deflection move from the operating point.
    """
    own = [warning for warning in warnings if warning]
    codes = {warning.code for warning in own}
    point: OperatingPoint | None = None
    shared: list[ResultWarning | None] = []
    try:
        point, doubt = _operating_point(request)
    except solver.DivergenceError:
        if not request.accepts_divergence:
            raise
    if point:
        angle = wing_warnings.steepest(request, request.angle_of_attack)
        deflection = 2 * abs(point.greatest_camber)
        shared = [
            unconverged_when_steady(request),
            statically_unstable(request),
            *(() if "unstable" in codes else small_margins(request, point)),
            *near_snap_through(request, point),
            doubt,
            *near_pockets(point),
            *frame_warnings(request, point.tip_deflection),
            *wing_warnings.nonlinear(
                request,
                angle + swing[0],
                deflection + swing[1],
                point.strain,
                attached=point.attached_fraction,
                caveat=SMALL_MOTIONS if swing[0] else "",
            ),
        ]
    return {
        "parameters": request.parameters(),
        "warnings": own + [warning for warning in shared if warning and warning.code not in codes],
        "version": VERSION,
        "operating_point": point,
        "trim": trim_of(request),
    }


def _operating_point(request: WingRequest) -> tuple[OperatingPoint, ResultWarning | None]:
    found, (fold, doubt) = request.operating_point(), snap_through_angle(request)
    point = OperatingPoint(
        strain=request.strain(found.tension_coefficient, found.spanwise_tension_coefficient),
        snap_through_angle=fold,
        rods=rod_loads(request, found),
        **STEADY_LOADS.values(scales_of(request), loads_of(found, Given.STEADY)),
    )
    return point, doubt
