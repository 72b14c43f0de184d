"""Warnings for a wing that is stable, but not by much."""

import math
from collections.abc import Iterator

import patagium_solver as solver
from patagium_jobs.models.results import OperatingPoint, ResultWarning
from patagium_jobs.models.wing import WingRequest

_SMALL_MARGIN = 0.1
"""A wing that would diverge, buckle or flutter within this share of its airspeed is warned."""
_SCREENING_TERMS = 12
"""A finite wing that is stable with these is not solved again."""
_NEAR_SNAP_THROUGH = 0.8
_FLAT_CAMBER = 0.01
"""In chords. With more, stretching has taken over, and buckling is no longer a sudden change."""


def small_margins(request: WingRequest, point: OperatingPoint) -> Iterator[ResultWarning]:
    wing, terms = request.wing(), request.margin_size()
    if wing.membrane is None:
        return
    diverging = None
    if not wing.stretches or abs(point.greatest_camber) < _FLAT_CAMBER:
        diverging = solver.divergence_airspeed_ratio(wing, terms=terms)
    if diverging and abs(diverging - 1) < _SMALL_MARGIN:
        yield _near_divergence(request, diverging)
    if request.may_flutter() and _flutters_soon(wing, terms, diverging):
        yield ResultWarning(
            code="near_flutter",
            message=f"This membrane flutters within {_SMALL_MARGIN:.0%} more airspeed, so "
            "disturbances die out slowly. The stability analysis gives the boundary. Raise the "
            "tension or the damping, or lower the mass.",
        )


def snap_through_angle(request: WingRequest) -> tuple[float | None, ResultWarning | None]:
    """Or why there is none to give, which is no reason to withhold the rest."""
    try:
        return solver.snap_through_angle(request.wing(), terms=request.size()), None
    except solver.AccuracyError as error:
        return None, ResultWarning(code="no_snap_through_angle", message=str(error))


def near_snap_through(request: WingRequest, point: OperatingPoint) -> Iterator[ResultWarning]:
    """This one holds for a membrane that flutters too."""
    limit, neutral = point.snap_through_angle, request.wing().neutral_angle
    if limit is None or limit == neutral:
        return
    if (request.angle_of_attack - neutral) / (limit - neutral) > _NEAR_SNAP_THROUGH:
        yield ResultWarning(
            code="near_snap_through",
            message=f"This bulge against the angle snaps through at {limit:.4g} rad "
            f"({math.degrees(limit):.3g}°), so a small gust may turn it over.",
        )


def near_pockets(point: OperatingPoint) -> Iterator[ResultWarning]:
    if point.added_tension_coefficient:
        yield ResultWarning(
            code="slack_pockets",
            message="A part of this skin is so slack that it may turn over as a pocket, which can "
            "lose much of the lift. These results are for one whole bulge, which added_tension "
            "holds. Raise the tension or the angle of attack.",
        )


def _near_divergence(request: WingRequest, ratio: float) -> ResultWarning:
    speed = f" ({ratio * request.flight.airspeed:.4g} m/s)" if request.flight else ""
    margin = f"{100 * abs(ratio - 1):.2g}% {'less' if ratio < 1 else 'more'}"
    fails, remedy = "diverges", "Raise the tension, or give the membrane's stiffness."
    if request.wing().stretches:
        fails, remedy = "buckles", "Its slopes hold only for tiny motions: use response."
    return ResultWarning(
        code="near_divergence",
        message=f"This membrane {fails} at {margin} airspeed{speed}, so "
        f"small angles give a large camber, and small errors in tension a large change. {remedy}",
    )


def _flutters_soon(wing: solver.Wing, terms: int, diverging: float | None) -> bool:
    ratio = 1 + _SMALL_MARGIN
    if diverging and not wing.stretches:
        # Flutter that comes just before divergence counts too.
        ratio = min(ratio, 0.9999 * diverging)
    sizes = (min(terms, _SCREENING_TERMS), terms) if wing.planform else (terms,)
    try:
        faster = solver.retrimmed(wing, ratio, terms)
        return ratio > 1 and not any(solver.is_stable(faster, terms=size) for size in sizes)
    except ValueError:  # At that speed the shape is gone, or past the solver's limits.
        return False
