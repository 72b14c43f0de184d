"""`static`."""

import patagium_solver as solver
from patagium_jobs.models.extras import StaticPressure, StaticShape
from patagium_jobs.models.static import StaticRequest, StaticResult
from patagium_worker.runners import caveats
from patagium_worker.runners.context import Context
from patagium_worker.runners.extras import pressure_fields, shape_fields
from patagium_worker.runners.twins import load_twins


def run_static(request: StaticRequest, _: Context) -> StaticResult:
    solution = solver.static(request.wing(), terms=request.terms)
    shape = StaticShape(**shape_fields(request, solution.chordwise))
    return StaticResult(
        lift_slope=solution.lift_slope,
        moment_slope=solution.moment_slope,
        greatest_camber=shape.greatest_deflection / 2,
        greatest_camber_at=shape.greatest_at,
        shape=shape,
        pressure=StaticPressure(**pressure_fields(request, solution.chordwise)),
        coefficients=solution.chordwise.slope_coefficients,
        **load_twins(request.scales(), lift=solution.lift_slope, moment=solution.moment_slope),
        **caveats.stated(request, caveats.unstable(request)),
    )
