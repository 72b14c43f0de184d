"""`response`."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import patagium_solver as solver
from patagium_jobs.models import signals
from patagium_jobs.models.histories import Sources
from patagium_jobs.models.parsing import require_output_within_limit
from patagium_jobs.models.response import ResponseRequest, ResponseResult
from patagium_jobs.models.results import ResultWarning
from patagium_jobs.models.signals import Role
from patagium_jobs.models.table_signal import TableSignal
from patagium_worker.runners import wing_warnings
from patagium_worker.runners.aircraft import rigid_twin
from patagium_worker.runners.clocks import clock_warnings
from patagium_worker.runners.context import Context
from patagium_worker.runners.convergence import checked, unconverged
from patagium_worker.runners.frame import in_flight
from patagium_worker.runners.header import result_header
from patagium_worker.runners.histories import history_fields
from patagium_worker.runners.large_motion import (
    beyond_the_theory,
    far_from_operating_point,
    stepping_of,
    tolerance_missed,
    unstable_when_fastest,
)
from patagium_worker.runners.roughness import infinite_loads, smoothing
from patagium_worker.runners.signals import (
    Floats,
    Record,
    formed_angle,
    met_at_airspeed,
    read_record,
)

_CHECKING_TOLERANCE = 2e-3
"""For the steps of the runs that check the terms. A result far coarser is not checked."""


def run_response(request: ResponseRequest, context: Context) -> ResponseResult:
    records: dict[Role, Record] = {
        role: read_record(request, role, signal, context)
        for role, signal in request.inputs().items()
        if isinstance(signal, signals.Samples | TableSignal)
    }
    t, seconds = _times(request, list(records.values()))
    angles, warnings = _angles(request, records, float(t.max()))
    warnings += clock_warnings(request, records, t)
    context.progress(0.1)
    wing = request.wing()
    solve = partial(
        solver.response,
        gust_angle=angles.get("gust"),
        heave_angle=angles.get("heave"),
        pitch_angle=angles.get("pitch"),
        roll_angle=angles.get("roll"),
        airspeed_change=angles.get("airspeed"),
        pitch_axis=request.pitch_axis,
        initial=request.initial,
        chord_inertia=request.chord_inertia,
        tolerance=request.tolerance,
        continuous=True,
    )
    flexible = solve(wing, t, terms=request.terms, progress=_part(context, 0.1, 0.5))
    request = request.with_terms(flexible.truncation.terms)
    context.progress(0.5)
    rigid, (twin, rebalanced) = flexible, rigid_twin(request)
    if request.membrane:
        rigid = solve(twin, t, terms=request.size(), progress=_part(context, 0.5, 0.6))
    context.progress(0.6)

    def again(*, terms: int) -> solver.TimeResponse:
        share = _part(context, 0.6, 0.7) if terms < request.size() else _part(context, 0.7, 0.95)
        return solve(wing, t, terms=terms, tolerance=_CHECKING_TOLERANCE, progress=share)

    stepping = stepping_of(request, flexible, rigid)
    warnings += _roughness(request, angles, records, again, flexible)
    warnings += [
        wing_warnings.unresolved(request, signal.k(request.scales(), role))
        for role, signal in request.inputs().items()
        if isinstance(signal, signals.Sinusoid) and not request.planform
    ]
    warnings += [
        tolerance_missed(request, stepping),
        *beyond_the_theory(request, flexible, angles.get("roll")),
        *in_flight(request, flexible),
        far_from_operating_point(flexible),
    ]
    unstable = wing_warnings.unstable(request) or unstable_when_fastest(request, flexible)
    header = result_header(request, unstable, *warnings, rebalanced)
    _resolve(header["parameters"], request, records)
    if stepping:  # Only the flight itself shows whether it stalls.
        header["parameters"]["tolerance"] = request.tolerance
    sources = {role: record.source for role, record in records.items() if record.source}
    return ResponseResult(
        reduced_time=t,
        time=seconds,
        sources=Sources.model_validate(sources) if sources else None,
        stepping=stepping,
        **history_fields(request, flexible, rigid),
        **header,
    )


def _part(context: Context, first: float, last: float) -> Callable[[float], None]:
    return lambda fraction: context.progress(first + (last - first) * fraction)


def _times(request: ResponseRequest, records: list[Record]) -> tuple[Floats, Floats | None]:
    if not request.follows_samples():
        return request.grid_points()
    in_seconds = [record.time for record in records if record.time is not None]
    if len(in_seconds) == len(records):
        seconds = np.unique(np.concatenate(in_seconds))
        t = seconds / request.scale()
    else:
        t = np.unique(np.concatenate([record.reduced_time for record in records]))
        seconds = t * request.scale()
    require_output_within_limit(len(t) * request.numbers_per_point(), "time")
    return t, seconds if request.flight else None


def _angles(
    request: ResponseRequest, records: dict[Role, Record], end: float
) -> tuple[dict[Role, solver.Signal], list[ResultWarning | None]]:
    angles: dict[Role, solver.Signal] = {}
    warnings: list[ResultWarning | None] = []
    for role, signal in request.inputs().items():
        if isinstance(signal, signals.Pulse | signals.RandomRecord):
            angles[role] = formed_angle(request, role, signal, end)
        else:
            angles[role] = records[role].angle
            warnings += records[role].warnings
    if "airspeed" in angles and isinstance(request.gust, signals.RandomRecord):
        angles["gust"] = met_at_airspeed(request, request.gust, angles["airspeed"], end)
    return angles, warnings


def _roughness(
    request: ResponseRequest,
    angles: dict[Role, solver.Signal],
    records: dict[Role, Record],
    solve: Callable[..., solver.TimeResponse],
    solved: solver.TimeResponse,
) -> list[ResultWarning | None]:
    changes = {
        role: angle.without_first_value()[1] if request.start_of(role) == "steady" else angle
        for role, angle in angles.items()
    }
    end = float(solved.reduced_time.max())
    if infinite := list(infinite_loads(request, changes, records, end)):
        return [*infinite]  # More terms would be no remedy.
    if not solved.stepping or solved.stepping.error <= 2 * _CHECKING_TOLERANCE:
        # With twice the terms, a finite wing's steps cost over ten times as much.
        solved = checked(request, solved, solve, costly=bool(request.planform and solved.stepping))
    return [unconverged(request, solved.truncation, smoothing(changes, end))]


def _resolve(
    parameters: dict[str, Any], request: ResponseRequest, records: dict[Role, Record]
) -> None:
    """Fill in the defaults that depend on the samples."""
    if request.follows_samples():
        del parameters["reduced_time"]
    for role, record in records.items():
        parameters[role]["interpolation"] = record.interpolation
        if record.source and role != "airspeed":
            parameters[role]["positive"] = record.positive
