"""Whether a skin's few bands of tension hold in one flight.

They are exact at the operating point, and rods stay as stiff in the plane as they are there. So the
flight's extremes, held steady, are compared with the whole skin's own equilibria.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import linalg

from .._errors import AccuracyError, FrameError
from .._numerics.traces import probe_times
from .._solvers.equilibrium import EquilibriumBranch
from .._solvers.linear_model import LinearModel
from .._solvers.selection import linear_model
from .._system.forcing import Forcing
from .._system.layout import AIRSPEED, CHORD_NORMALWASH, GUST, steady_flight
from .._system.wing import Wing
from ..limits import DEFAULT_TERMS, GREATEST_LIFT_ERROR, MAX_ANGLE_OF_ATTACK

_TERMS = DEFAULT_TERMS // 2
"""The coarsest size that a result is compared with. Finer ones have more tensions."""
_SLOWEST = 0.2
"""Any slower, the loads are too small to matter."""
_REMEDY = (
    "Ask for smaller inputs, or an angle of attack and an airspeed in the middle of theirs; or "
    "raise the skin's tension. The analyses of small motions have no such limit."
)

_Condition = tuple[float, float]
"""The airspeed over U₀, and the angle of attack."""


def band_error(wing: Wing, forcing: Forcing, end: float) -> float | None:
    """The greatest error in steady lift or shape, over its peak. One too great is refused.

    It is infinite where there is no equilibrium to compare, which only a frame is refused for.
    """
    if not wing.has_skin:
        return None
    extremes = _extremes(wing, forcing, end)
    require_flat_shape(wing, [angle for _, angle in extremes])
    error = _confirmed_error(wing.held(), extremes)
    if error > GREATEST_LIFT_ERROR and (wing.frame or np.isfinite(error)):
        by = f"is off by {error:.0%}" if np.isfinite(error) else "loses the skin's shape"
        raise AccuracyError(
            "This flight takes the skin too far from its operating point: at the extremes, the "
            f"model of large motions {by}. {_REMEDY}"
        )
    return error


def _confirmed_error(wing: Wing, extremes: tuple[_Condition, ...]) -> float:
    """An error that is too great, or a frame that fails, counts only at the usual size."""
    with suppress(FrameError):
        if not GREATEST_LIFT_ERROR < (error := _error(wing, extremes, _TERMS)) < np.inf:
            return error
    try:
        return _error(wing, extremes, DEFAULT_TERMS)
    except FrameError as failure:
        raise FrameError(f"{failure} That is at this flight's extremes.") from failure


def _extremes(wing: Wing, forcing: Forcing, end: float) -> tuple[_Condition, ...]:
    """Of the airspeed and of the load."""
    channels = forcing.airspeed, forcing.gust, forcing.heave, forcing.pitch
    knots = np.unique(np.concatenate([[0, end], *(each.knots() for each in channels)]).clip(0, end))
    t = np.concatenate([knots, (knots[1:] + knots[:-1]) / 2, probe_times(0, end)])
    inputs = np.vstack([steady_flight(1, wing.angle_of_attack), forcing.before(), forcing.at(t)])
    u = inputs[:, AIRSPEED].clip(_SLOWEST)
    angle = (inputs[:, CHORD_NORMALWASH.start] + inputs[:, GUST]) / u
    angle = angle.clip(-MAX_ANGLE_OF_ATTACK, MAX_ANGLE_OF_ATTACK)
    load = u**2 * (angle - wing.neutral_angle)
    places = np.array([0, u.argmin(), u.argmax(), load.argmin(), load.argmax()])
    return tuple(sorted({(float(u[each]), float(angle[each])) for each in places}))


@lru_cache(maxsize=4)
def _error(wing: Wing, conditions: tuple[_Condition, ...], terms: int) -> float:
    system, lifts, shapes = linear_model(wing, terms).flown.named, [], []
    for u, angle in conditions:
        if (whole := _steady_model(wing, u, angle, terms)) is None:
            return np.inf
        state = EquilibriumBranch(system, u, whole.wing.side).near(angle, whole.shape)
        if state is None:
            return np.inf
        lift = system.steady_outputs(state, steady_flight(u, angle))[0]
        lifts.append([[lift], [u**2 * whole.operating[whole.loads["lift"]]]])
        shapes.append([state[system.layout.coordinates], whole.shape])
    errors = []
    for reduced, exact in (np.swapaxes(each, 0, 1) for each in (lifts, shapes)):
        off, peak = np.linalg.norm([reduced - exact, exact], axis=-1).max(axis=1)
        errors.append(float(off / (peak or 1)))
    return max(errors)


def _steady_model(wing: Wing, airspeed: float, angle: float, terms: int) -> LinearModel | None:
    """The whole skin, on the side that it started on unless it has snapped through."""
    held = replace(wing.at_airspeed_ratio(airspeed), angle_of_attack=angle)
    own = replace(held, camber_side="up" if wing.side > 0 else "down")
    models = (linear_model(each, terms) for each in (own, replace(held, camber_side="with_lift")))
    return next(filter(LinearModel.has_shape, models), None)


def require_flat_shape(wing: Wing, angles: Sequence[float]) -> None:
    """A real skin has no compression as it passes through its plane, and so is stable there.

    Each mode's stiffness there is measured against its own at the operating point.
    """
    if not (wing.frame and min(angles) < wing.neutral_angle < max(angles)):
        return
    system = linear_model(wing, DEFAULT_TERMS).undamped
    structure = system.structure
    flat = structure.secant_stiffness(structure.tensions(np.zeros(system.layout.modes)))
    if linalg.eigvals(flat, system.reference_stiffness).real.min() < -GREATEST_LIFT_ERROR:
        raise AccuracyError(
            "This flight turns the load over, and the model of large motions cannot follow a skin "
            f"that goes slack on a frame that bends. {_REMEDY}"
        )
