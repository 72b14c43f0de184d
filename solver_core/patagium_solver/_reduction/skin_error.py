"""How far a skin's few bands of tension are from its own equilibria, across an envelope.

The bands are exact at the operating point at which they were taken, and approximate elsewhere.
"""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, replace

import numpy as np

from .._errors import AccuracyError, ShapeError
from .._numerics.arrays import FloatArray
from .._solvers.equilibrium import EquilibriumBranch
from .._solvers.selection import linear_model
from ..limits import GREATEST_LIFT_ERROR
from .envelope import Condition, Envelope, held, named, outputs_of, steady_errors, without_lags

_NEAR = 0.1
"""A centre within this share of the wing's own airspeed and angle would do no better."""
_RATIOS = "mid_deflection", "attached_fraction"
"""The outputs that do not scale with the dynamic pressure."""


@dataclass(frozen=True)
class SkinError:
    """Each output's greatest, over its peak at that airspeed, and where the lift's is."""

    errors: dict[str, float]
    airspeed_ratio: float
    angle_of_attack: float
    terms: int
    """Of the skin's own equilibria."""

    @property
    def worst_load(self) -> float:
        return max(self.errors[name] for name in ("lift", "drag", "moment", "root_bending_moment"))


def centred(own: Envelope, enough: float, terms: int) -> tuple[Envelope, SkinError | None]:
    """About the first of `_centres` whose lift is within `enough`, or one that halves its error.

    The skin's own equilibria are found with these terms.
    """
    if not own.whole.wing.has_skin:
        return own, None
    exact, best, error = own_outputs(own, _checked_points(own), terms), own, None
    for other in _centres(own):
        closer = _error(other, exact, terms)
        new, old = _of_lift(closer), _of_lift(error)
        if new < old / 2 or new <= GREATEST_LIFT_ERROR < old:
            best, error = other, closer
        if _of_lift(error) <= enough:
            break
    if (off := _of_lift(error)) > GREATEST_LIFT_ERROR:
        by = f"is off by {off:.0%} in steady lift" if error else "loses the skin's shape"
        raise AccuracyError(
            f"This skin's tension changes too much across the envelope for one model, which {by}. "
            "Raise the tension, or narrow the envelope."
        )
    return best, error


def _centres(own: Envelope) -> Iterator[Envelope]:
    """The wing's own, the middle, and that at the least airspeed, whence no tension has to fall."""
    wing, middle = own.whole.wing, (own.flattest + own.steepest) / 2
    there = replace(wing, angle_of_attack=middle, camber_side="with_lift")
    if own.holds_operating_point:
        yield own
    for u in dict.fromkeys([own.speeds[len(own.speeds) // 2], own.speeds[0]]):
        near = np.allclose([1, wing.angle_of_attack], [u, middle], rtol=_NEAR)
        if not (near and own.holds_operating_point):
            yield replace(
                own, whole=linear_model(there.at_airspeed_ratio(u), own.whole.terms), centre=u
            )


def _checked_points(envelope: Envelope) -> list[Condition]:
    """The envelope's corners, and any operating point inside it."""
    speeds, angles = envelope.speeds, {envelope.flattest, *envelope.angles}
    points = {envelope.with_lift(u, angle) for u in (speeds[0], speeds[-1]) for angle in angles}
    if envelope.holds_operating_point:
        points.add(envelope.operating)
    return sorted(points, key=astuple)


def own_outputs(
    envelope: Envelope, points: Iterable[Condition], terms: int
) -> dict[Condition, FloatArray]:
    """The whole skin's, as `static` gives them, wherever it has one smooth bulge."""
    names, found = outputs_of(envelope.wing), {}
    for at in points:
        wing = replace(
            envelope.whole.wing.at_airspeed_ratio(at.airspeed / envelope.centre),
            angle_of_attack=at.angle,
            camber_side="up" if at.side > 0 else "down",
        )
        if (model := linear_model(wing, terms)).has_shape():
            system, own = model.flown.named, replace(at, airspeed=1)
            state = held(system, own, model.shape, model.tensions)
            outputs = named(system, system.steady_outputs(state, own.inputs), names)
            found[at] = outputs * np.where(np.isin(names, _RATIOS), 1, at.airspeed**2)
    return found


def _error(envelope: Envelope, exact: dict[Condition, FloatArray], terms: int) -> SkinError | None:
    """`None` if the bands hold no stable shape somewhere."""
    try:
        rolling = without_lags(envelope.rolling)
        # The stress that no band holds stays as it is, so in slow flight it may buckle one wing.
        for at in (each for each in exact if each.airspeed == envelope.speeds[0]):
            state, layout = envelope.state(rolling, at), rolling.layout
            branch = EquilibriumBranch(rolling, at.airspeed, at.side)
            if branch.near(at.angle, state[layout.coordinates], state[layout.tensions]) is None:
                return None
        found = {at: envelope.outputs(at) for at in exact}
    except ShapeError:
        return None
    names = outputs_of(envelope.wing)
    errors = steady_errors(names, found, exact, share=1) or {
        envelope.operating: np.zeros(len(names))
    }
    worst = max(errors, key=lambda at: errors[at][0])
    greatest = dict(zip(names, np.max([*errors.values()], axis=0).tolist(), strict=True))
    return SkinError(greatest, worst.airspeed, worst.angle, terms)


def _of_lift(error: SkinError | None) -> float:
    return error.errors["lift"] if error else np.inf
