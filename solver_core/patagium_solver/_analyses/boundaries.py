"""Where flutter and divergence begin, as the mass or the airspeed rises."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import scipy

from .._errors import AircraftError, ShapeError, SolverError
from .._numerics.arrays import FloatArray
from .._solvers.linear_model import oscillatory
from .._solvers.selection import flying_model, linear_model
from .._structure.membrane import Membrane
from .._system.wing import AnyWing, Wing, as_wing
from ..limits import DEFAULT_TERMS, MAX_MASS_RATIO, MIN_STIFFNESS_COEFFICIENT
from .trim import retrimmed

_GREATEST_STRAIN = 0.1
"""A camber of a fifth of the chord. The search in airspeed ends there, far outside the theory."""
_INEXTENSIBLE = 1e6
"""A stiffness coefficient past which a slower flight no longer changes the shape or the modes."""
_FRAME_RANGE = 0.16, 9.0
"""Squared airspeeds. A frame may flutter however taut its skin is, so that sets no bound."""
_GREATEST_BEND = 0.3
"""The tip's deflection in semi-spans, at which the search ends too."""
_JUST_INSIDE = 1 + 1e-4
_FASTER = 1.1**2
_ROUGH, _PRECISE = 1e-3, 1e-10
"""Of an onset that a finer size will move, and of one that is the answer."""


@dataclass(frozen=True)
class FlutterSpeeds:
    """Airspeeds over the wing's own."""

    onset: float | None
    """For a stable wing, the next at which it flutters; for any other, the least. Zero for a slack
    membrane that flutters however slowly it flies."""
    window_below: tuple[float, float] | None
    """For a stable wing that flutters when slower: the least and the greatest at which it does."""
    searched_up_to: float
    """Where the membrane diverges, or stretches or bends far out of the theory's range."""


def flutter_mass_ratio(tension_coefficient: float, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The least μ that flutters at this C_T, or `None` if none up to the limit on μ does."""
    return critical_mass_ratio(Membrane(tension_coefficient, 0), terms=terms)


def flutter_tension_coefficient(mass_ratio: float, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The greatest C_T that flutters at this μ, or `None` if divergence comes first."""
    ratio = flutter_airspeed_ratio(Membrane(1, mass_ratio), terms=terms)
    return ratio and ratio**-2


def critical_mass_ratio(wing: AnyWing, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The least μ at which this wing would flutter if held, or `None` if none to the limit does."""
    flown = as_wing(wing).held()
    if (membrane := flown.membrane) is None:
        return None
    return _onset(
        lambda mass_ratio: replace(flown, membrane=replace(membrane, mass_ratio=mass_ratio)),
        np.concatenate([[0], np.geomspace(1, MAX_MASS_RATIO, 24)]),
        membrane.mass_ratio,
        terms,
    )


def divergence_airspeed_ratio(wing: AnyWing, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The airspeed at which the flat membrane diverges or buckles, over the wing's own.

    `None` for a rigid wing, and for a membrane that is slack at any speed.
    """
    membrane = as_wing(wing).membrane
    if membrane is None or membrane.tension_coefficient <= 0:
        return None
    return math.sqrt(membrane.tension_coefficient / linear_model(wing, terms).divergence_limit)


def flutter_airspeed_ratio(wing: AnyWing, *, terms: int = DEFAULT_TERMS) -> float | None:
    """The `onset` of `flutter_speeds`."""
    flown = as_wing(wing)
    return flutter_speeds(flown, terms=terms).onset if flown.membrane else None


def flutter_speeds(wing: Wing | Membrane, *, terms: int = DEFAULT_TERMS) -> FlutterSpeeds:
    """Where the wing flutters as its airspeed changes. The shape and any trim follow the speed."""
    flown = as_wing(wing)
    slowest, fastest = _squared_range(flown, terms)
    coarse, ends = linear_model(flown, terms).discretisation.search_terms, [fastest]

    def flown_at(squared: float) -> Wing:
        try:
            faster = retrimmed(flown, math.sqrt(squared), terms)
        except (AircraftError, ShapeError):  # Near its snap-through, a trim comes and goes.
            ends.append(squared)
            raise
        # A bulge that has snapped through is followed, unless it should carry an aircraft.
        may_snap = faster.camber_side != "with_lift" and not (faster.aircraft and squared > 1)
        if may_snap and linear_model(faster, terms).shape_fault():
            faster = replace(faster, camber_side="with_lift")
        if squared > 1 and linear_model(faster, coarse).shape_fault():
            ends.append(squared)
        return faster

    def speeds(onset: float | None, window: tuple[float, float] | None = None) -> FlutterSpeeds:
        return FlutterSpeeds(onset, window, max(math.sqrt(min(ends)), onset or 0))

    def onset(wing_at: Callable[[float], Wing], start: float, stop: float) -> float | None:
        if stop <= start:
            return None
        count = min(int(8 * math.log(stop / start)) + 2, 72)
        return _onset(wing_at, np.geomspace(start, stop, count), 1.0, terms)

    if (first := onset(flown_at, slowest, fastest)) is None:
        return speeds(None)
    slack = flown.membrane and flown.membrane.tension_coefficient <= 0
    least = 0.0 if first == slowest and slack else math.sqrt(first)
    if not (first <= 1 <= fastest and _growth(flown_at, terms)(1.0) <= 0):
        return speeds(least)
    # The wing flies above a window of flutter. Its end is the onset as the wing slows down.
    slowing = onset(lambda inverse: flown_at(1 / inverse), 1, 1 / first / _JUST_INSIDE)
    above = onset(flown_at, 1, fastest)
    window = least, slowing**-0.5 if slowing else math.sqrt(first)
    return speeds(above and math.sqrt(above), window)


def _squared_range(wing: Wing, terms: int) -> tuple[float, float]:
    """The squares of the airspeed ratios to search between. They divide each force coefficient."""
    if (membrane := wing.membrane) is None:
        raise ValueError("A rigid wing does not flutter. Give it a membrane.")
    tension, stiffness = membrane.tension_coefficient, membrane.stiffness_coefficient
    diverging = linear_model(wing, terms).divergence_tension * (1 + 1e-6)
    # Flutter needs waves on the membrane that are slower than the flow, √(C_T / 2μ) < 1.
    too_taut = 2 * (diverging + 2 * membrane.mass_ratio)
    slowest = max(tension / too_taut, min(stiffness / _INEXTENSIBLE, 1))
    fastest = (max(tension, 0) + stiffness * _GREATEST_STRAIN) / diverging
    if stiffness:
        fastest = max(min(fastest, 0.999 * stiffness / MIN_STIFFNESS_COEFFICIENT), 1)
    if wing.frame:
        slowest, fastest = (_frame_limit(wing, limit, terms) for limit in _FRAME_RANGE)
    return slowest, _flown_level(wing, fastest, terms) if wing.aircraft else fastest


def _frame_limit(wing: Wing, limit: float, terms: int) -> float:
    """How far towards this squared airspeed a frame holds, and bends no more than it may."""
    assert wing.planform
    reached, coarse = 1.0, linear_model(wing, terms).discretisation.search_terms
    with suppress(SolverError):
        for squared in np.geomspace(1, limit, math.ceil(2 * abs(math.log(limit))) + 1)[1:]:
            model = linear_model(retrimmed(wing, math.sqrt(squared), terms), coarse)
            bend = model.undamped.structure.readouts["tip_deflection"] @ model.shape
            if abs(bend) > _GREATEST_BEND * wing.planform.aspect_ratio:
                break
            reached = float(squared)
    return reached


def _flown_level(wing: Wing, fastest: float, terms: int) -> float:
    """The greatest square up to this at which it trims. Any faster, its bulge lifts too much."""
    reached = min(1.0, fastest)
    with suppress(SolverError):
        while reached < fastest:
            retrimmed(wing, math.sqrt(trial := min(_FASTER * reached, fastest)), terms)
            reached = trial
    return reached


def _onset(
    wing_at: Callable[[float], Wing], path: FloatArray, own: float, terms: int
) -> float | None:
    """Where along the rising path an oscillating root first starts to grow.

    A window of flutter can slip between the steps, but never one that holds the wing's `own` value.
    """
    coarse = linear_model(wing_at(path[0]), terms).discretisation.search_terms
    growth = _growth(wing_at, terms)
    found = _scan(_growth(wing_at, coarse), path, _PRECISE if coarse == terms else _ROUGH)
    if found is not None and coarse != terms:
        near = np.clip(found * np.array([1.01, 1.04, 1.15, 0.96, 1.5]), path[0], path[-1])
        growing = next((value for value in near if growth(value) > 0), None)
        if growing is None:
            found = _scan(growth, path, _PRECISE)
        else:
            found = _onset_below(growth, growing, path[0])
    if path[0] <= own <= (path[-1] if found is None else found) and growth(own) > 0:
        return _onset_below(growth, own, path[0])
    return found


def _growth(wing_at: Callable[[float], Wing], terms: int) -> Callable[[float], float]:
    @cache
    def growth(value: float) -> float:
        try:
            model = flying_model(wing_at(value), terms, rolls=True)
            found = model.eigenvalues
        except (AircraftError, ShapeError):  # There is no root, and the search goes on past it.
            return -1.0
        found = found[oscillatory(found) & (found.imag > 0.1 * found.real)]
        # The weight keeps the barely damped high modes from hiding a low one on its way to zero.
        return float((model.growth_rates(found) * np.abs(found)).max(initial=-np.inf))

    return growth


def _onset_below(growth: Callable[[float], float], growing: float, lowest: float) -> float:
    """Where the flutter that is found at `growing` began."""
    for step in 2.0 ** np.arange(-5, 6):
        below = max(growing * math.exp(-step), lowest)
        if growth(below) <= 0:
            return float(scipy.optimize.brentq(growth, below, growing, rtol=1e-7))
        growing = below
    return float(lowest)


def _scan(growth: Callable[[float], float], path: FloatArray, rtol: float) -> float | None:
    values: list[float] = []
    for index, here in enumerate(path):
        values.append(growth(here))
        if values[-1] > 0:
            return float(
                scipy.optimize.brentq(growth, path[index - 1], here, rtol=rtol) if index else here
            )
        # A window of flutter can be narrower than a step, so each hump is climbed to its top.
        if index > 1 and values[-3] < values[-2] > values[-1]:
            bounds = sorted((path[index - 2], here))
            top = scipy.optimize.minimize_scalar(
                lambda value: -growth(value), bounds=(bounds[0], bounds[1])
            )
            if top.fun < 0:
                return float(scipy.optimize.brentq(growth, path[index - 2], top.x, rtol=rtol))
    return None
