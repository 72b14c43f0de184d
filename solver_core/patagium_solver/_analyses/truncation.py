"""The error of cutting the series at N terms, and the choice of N that makes it small enough.

A result is compared with that of half the terms. The loads converge at first order or better, so
their difference bounds the error of the finer.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import takewhile
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from .._errors import AccuracyError, SolverError
from .._numerics.arrays import NumberArray, leading
from .._solvers.linear_model import LinearModel
from .._solvers.selection import flying_model, linear_model
from .._system.motions import Motion, heave, pitch
from .._system.section import chordwise_resolution
from .._system.wing import AnyWing, GustReference, Wing, as_wing
from ..limits import (
    CHOSEN_TERMS,
    DEFAULT_TERMS,
    GREATEST_LIFT_ERROR,
    LIFT_TOLERANCE,
    MIN_TERMS,
    QUARTER_CHORD,
    STEADY_TOLERANCE,
)

_ROUNDING = 1e-9
_FLOORS = {
    "moment": (0.25, "lift"),
    "tip_deflection": (1, "mid_deflection"),
    "tip_twist": (1, "mid_deflection"),
}
_MOST_FAILURES = 2
"""A wing that has no shape at two sizes has none at a third, where the search is costly."""
_NEAR_MISS = 2
"""Times a tolerance. After a sudden input, a finite wing's errors only halve with each size."""
_LIGHT_LOAD = 0.02
"""In radians. The errors of a lightly loaded wing are measured against the lift of this angle."""
_COMPARED_FREQUENCIES = 600
_MARGIN = 0.8
"""Of the tolerances, since a result has other frequencies than those compared."""


@dataclass(frozen=True)
class Truncation:
    """The terms that a result has, and what is known of their error."""

    terms: int
    compared_with: int | None = None
    """The terms of the solution that measured `errors`, if one did."""
    errors: Mapping[str, float] = field(default_factory=dict)
    """The greatest difference in each load, over its peak."""
    unconverged: str | None = None
    """The load that is furthest past its tolerance, if any is."""
    excess: float = 0.0
    """The greatest error over its tolerance."""


@dataclass(frozen=True, kw_only=True)
class Truncated(ABC):
    """A result whose accuracy depends on `terms`."""

    truncation: Truncation
    _tolerance: ClassVar[float] = 2 * LIFT_TOLERANCE
    """Of the loads other than the lift. The moment converges several times more slowly."""

    def compared_with(self, other: Self) -> Self:
        """With the `truncation` that the same question at another size shows."""
        own, others = self._compared(), other._compared()
        peaks = {name: float(np.abs(values).max(initial=0)) for name, values in own.items()}
        least = _ROUNDING * max(peaks.values()) or 1
        peaks = _with_floors(peaks)
        errors = {
            name: float(np.abs(values - others[name]).max(initial=0)) / max(peaks[name], least)
            for name, values in own.items()
        }
        tolerances = {name: _tolerance_of(name, self._tolerance) for name in errors}
        sizes = self.truncation.terms, other.truncation.terms
        return replace(self, truncation=_judged(*sizes, errors, tolerances))

    @abstractmethod
    def _compared(self) -> Mapping[str, NumberArray]:
        """The values that should converge, by the names of their loads."""

    def _is_repeatable(self) -> bool:
        """False where no two sizes would agree, as in chaos."""
        return True

    def _is_brief(self) -> bool:
        """False where one more size would take many minutes."""
        return True


Result = TypeVar("Result", bound=Truncated)


def with_enough_terms(
    membrane: AnyWing,
    terms: int | None,
    solve: Callable[[int], Result],
    *,
    frequency: float = 0.0,
    broadband: bool = False,
    most: int = CHOSEN_TERMS[-1],
    must_converge: Callable[[Result], bool] = lambda _: True,
) -> Result:
    """What `solve` gives with these terms or, with `None`, the fewest that hold.

    The size must resolve `frequency`. A `broadband` input has others too, without limit. Where
    the theory itself has no converged answer, `must_converge` spares a result its refusal. Sizes
    past `most` are tried to avoid one, and the first of them also after a near miss.
    """
    wing = as_wing(membrane)
    if terms is not None or not (wing.planform or wing.membrane):
        return solve(DEFAULT_TERMS if terms is None else terms)
    least = resolving_terms(wing, frequency)
    if wing.planform:  # Its steady lift may ask for a size at which a flight would take hours.
        least = min(least, most)
    sizes = [size for size in CHOSEN_TERMS if size >= least]
    most = max(min(most, _usual(wing)[-1]), least)
    published = sizes[0] == DEFAULT_TERMS and not wing.is_real
    if published and not broadband:
        return solve(DEFAULT_TERMS)
    solve = cache(solve)
    best = solve(sizes[0])

    def is_refused(result: Result) -> bool:
        return _is_wrong(result.truncation) and must_converge(result) and _settles(wing)

    def is_worth(size: int) -> bool:
        found = best.truncation
        if size <= most or (found.terms == most and best._is_brief() and _is_near_miss(found)):
            return True
        return is_refused(best) and _may_mend(found)

    for size in takewhile(is_worth, sizes):
        try:
            result = solve(size)
        except SolverError:  # A finer size that fails leaves the answer that there is.
            break
        if not result._is_repeatable():
            return result
        with suppress(SolverError):  # A check that fails may pass at the next size.
            other = 2 * size if published and size == DEFAULT_TERMS else size // 2
            best = result.compared_with(solve(other))
            if not best.truncation.unconverged:
                return best
    if is_refused(best):
        raise _refusal(
            best.truncation,
            "of its peak. Ask for lower frequencies or smoother inputs, or raise the membrane's "
            "damping_ratio.",
        )
    return best


def resolving_terms(wing: AnyWing, reduced_frequency: float) -> int:
    """The fewest that resolve this frequency, or else the most.

    They hold in steady flight too. Motions cost far more at the largest sizes, so those are
    halved where that keeps the steady lift within a motion's own tolerance.
    """
    flown, found = as_wing(wing), steady_truncation(wing)
    halved = found.terms > CHOSEN_TERMS[1] and found.errors["lift"] <= LIFT_TOLERANCE
    steady = CHOSEN_TERMS[CHOSEN_TERMS.index(found.terms) - halved]
    sizes = [steady, *(size for size in _usual(flown) if size > steady)]
    if not (reduced_frequency and (flown.planform or flown.membrane)):
        return steady
    tension = linear_model(wing, DEFAULT_TERMS).tension

    def resolved(terms: int) -> float:
        if flown.planform:
            return resolved_frequency(flown, terms=terms)
        return chordwise_resolution(terms, flown.membrane, tension)

    return next((size for size in sizes[:-1] if resolved(size) >= reduced_frequency), sizes[-1])


def resolved_frequency(membrane: AnyWing, *, terms: int = DEFAULT_TERMS) -> float:
    """The reduced frequency up to which these terms resolve the waves on the membrane.

    A finite wing's is measured: it is where half the terms stop agreeing with them.
    """
    wing = as_wing(membrane)
    return (
        _agreement(wing.held(), terms)
        if wing.planform
        else linear_model(wing, terms).resolved_frequency
    )


def steady_truncation(wing: AnyWing) -> Truncation:
    """The fewest terms with which a finite wing's steady loads hold. A section has the usual."""
    flown = as_wing(wing)
    found = _steady_truncation(flown.held()) if flown.planform else Truncation(DEFAULT_TERMS)
    if _is_wrong(found):
        raise _refusal(
            found,
            "in steady flight. The skin buckles into waves too short to resolve. Raise its "
            "tension, or lower the airspeed.",
        )
    return found


@lru_cache(maxsize=16)
def _steady_truncation(wing: Wing) -> Truncation:
    best, failures = Truncation(DEFAULT_TERMS), 0
    for size in CHOSEN_TERMS:
        wanted = size in _usual(wing) or (_is_wrong(best) and _may_mend(best))
        if failures == _MOST_FAILURES or not wanted:
            break
        try:
            best = _steady_errors(linear_model(wing, size), linear_model(wing, size // 2))
        except SolverError:  # A check that fails may pass at the next size.
            failures += 1
            continue
        if not (best.unconverged or _agrees_by_chance(wing, size)):
            break
    usual = linear_model(wing, DEFAULT_TERMS)
    if not (best.compared_with or usual.diverges or usual.shape_fault()):
        raise AccuracyError(
            f"This wing has a steady shape with {DEFAULT_TERMS} terms, but none with half or twice "
            "as many, so it is on the verge of losing it. Raise the tension or the angle of "
            "attack. To accept that shape, give terms."
        )
    return best


def _agrees_by_chance(wing: Wing, terms: int) -> bool:
    """Two coarse sizes may both miss where a slack skin buckles, so a fine one is asked too."""
    fine = CHOSEN_TERMS[1 if wing.frame else 2]  # A frame costs more, and is allowed more error.
    if wing.has_skin and wing.pretension[0] <= 0 and terms < fine:
        with suppress(SolverError):
            models = linear_model(wing, fine), linear_model(wing, terms)
            return _steady_errors(*models).unconverged is not None
    return False


def _steady_errors(fine: LinearModel, coarse: LinearModel) -> Truncation:
    wing, rows = fine.wing, list(fine.forces.values())
    # The slope passes through zero at the stall, so it is measured against the flat wing's.
    slope = fine.lift_slope if wing.in_linear_air else fine.discretisation.stall.lift_slope
    scale = np.abs([*fine.operating[rows], _LIGHT_LOAD * slope]).max()
    errors = {
        name: float(abs(fine.operating[row] - coarse.operating[row]) / scale)
        for name, row in fine.forces.items()
    }
    errors["lift_slope"] = abs((coarse.lift_slope - fine.lift_slope) / slope)
    # The skin creases along each batten, and so converges slowly.
    allowed = LIFT_TOLERANCE if wing.frame else STEADY_TOLERANCE
    tolerances = dict.fromkeys(errors, allowed) | {"lift_slope": LIFT_TOLERANCE}
    return _judged(fine.terms, coarse.terms, errors, tolerances)


@lru_cache(maxsize=16)
def _agreement(wing: Wing, terms: int) -> float:
    fine = linear_model(wing, terms)
    k = np.linspace(0, fine.resolved_frequency, _COMPARED_FREQUENCIES)
    sources: list[Motion | GustReference] = ["leading_edge", heave(chord_inertia=True)]
    sources.append(pitch(QUARTER_CHORD, chord_inertia=True, chord=wing.reference_chord))
    coarse, agrees = linear_model(wing, max(terms // 2, MIN_TERMS)), np.ones(len(k), bool)
    for source in sources:
        own = fine.harmonic(k, source, count := max(fine.forces.values()) + 1).outputs
        try:
            other = coarse.harmonic(k, source, count).outputs
        except SolverError:  # With nothing to compare, only the lattice's own limit is known.
            return fine.resolved_frequency
        peaks = {name: np.maximum.accumulate(np.abs(own[row])) for name, row in fine.forces.items()}
        for name, peak in _with_floors(peaks).items():
            allowed, row = _MARGIN * _tolerance_of(name, Truncated._tolerance), fine.forces[name]
            agrees &= np.abs(own[row] - other[row]) <= allowed * peak
    return float(k[max(leading(agrees) - 1, 1)])


def _usual(wing: Wing) -> tuple[int, ...]:
    """The sizes that are tried whatever the error of the one before."""
    return CHOSEN_TERMS[:-1] if wing.planform else CHOSEN_TERMS


def _is_wrong(truncation: Truncation) -> bool:
    return truncation.errors.get("lift", 0) > GREATEST_LIFT_ERROR


def _may_mend(truncation: Truncation) -> bool:
    """Whether the most terms could spare it a refusal, were its error to fall at second order."""
    fall = (truncation.terms / CHOSEN_TERMS[-1]) ** 2
    return truncation.errors["lift"] * fall <= GREATEST_LIFT_ERROR


def _is_near_miss(truncation: Truncation) -> bool:
    """Whether one more size is likely to bring every load within its tolerance, or the lift."""
    of_lift = truncation.errors.get("lift", 0) / LIFT_TOLERANCE
    return any(1 < excess <= _NEAR_MISS for excess in (truncation.excess, of_lift))


def _refusal(truncation: Truncation, remedy: str) -> AccuracyError:
    return AccuracyError(
        f"With {truncation.terms} terms, the lift is uncertain by "
        f"{truncation.errors['lift']:.1%} {remedy} To accept that error, give terms."
    )


def _with_floors(peaks: Mapping[str, Any]) -> dict[str, Any]:
    """A finite wing's outputs that may be next to nothing are measured against another."""
    if "root_bending_moment" not in peaks:
        return dict(peaks)
    return dict(peaks) | {
        name: np.maximum(peaks[name], share * peaks[other])
        for name, (share, other) in _FLOORS.items()
        if name in peaks and other in peaks
    }


def _tolerance_of(name: str, otherwise: float) -> float:
    return LIFT_TOLERANCE if name in ("lift", "function") else otherwise


def _judged(
    terms: int, other: int, errors: Mapping[str, float], tolerances: Mapping[str, float]
) -> Truncation:
    worst = max(errors, key=lambda name: errors[name] / tolerances[name])
    excess = errors[worst] / tolerances[worst]
    return Truncation(terms, other, errors, worst if excess > 1 else None, excess)


def _settles(wing: Wing) -> bool:
    """A wing that flutters has no peak to be accurate to."""
    return flying_model(wing, DEFAULT_TERMS).is_stable
