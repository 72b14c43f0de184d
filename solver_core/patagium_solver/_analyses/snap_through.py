"""The angle at which a bulge that is held against its load turns over."""

from contextlib import suppress

from .._errors import AccuracyError, ShapeError
from .._solvers.selection import linear_model
from .._system.wing import AnyWing, as_wing
from ..limits import DEFAULT_TERMS

_SIZES = DEFAULT_TERMS // 2, DEFAULT_TERMS, 2 * DEFAULT_TERMS
_AGREEMENT, _PRECISION = 0.05, 1e-3
"""Between two sizes: a share of the way from the angle of no load, or else radians."""


def snap_through_angle(wing: AnyWing, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The angle of attack at which the bulge snaps to the other side.

    `None` for a membrane that is flat at zero angle, and so has only one shape. From the default
    `terms` up, a finite wing's is the first on which two sizes agree, and without one it raises
    `AccuracyError`.
    """
    flown = as_wing(wing)
    if not flown.has_skin or terms < DEFAULT_TERMS:
        return linear_model(flown, terms).snap_through_angle()
    neutral = flown.neutral_angle
    margins: list[float] = []
    for size in _SIZES:
        with suppress(ShapeError):
            fold = linear_model(flown, size).snap_through_angle()
            margin = 0.0 if fold is None else fold - neutral
            if margins and abs(margin - margins[-1]) <= max(_AGREEMENT * abs(margin), _PRECISION):
                return fold
            margins.append(margin)
    found = ", ".join(f"{neutral + each:.3g} rad" for each in margins) or "none"
    raise AccuracyError(
        "This skin turns over pocket by pocket, at no one angle: rising numbers of terms give "
        f"{found}. Keep it clear of those, or raise its tension."
    )
