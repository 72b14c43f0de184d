"""The same figures as series_figures.py, each found on several lattices and extrapolated."""

from functools import cache, partial, wraps

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from tests.validation.vortex.extrapolation import extrapolate, extrapolate_in_time
from tests.validation.vortex.laplace import divergence_tensions, harmonic
from tests.validation.vortex.lattice import lattice
from tests.validation.vortex.marching import march, step
from tests.validation.vortex.roots import flutter_point, root

_PLACES = np.linspace(0, 1, 4001)
_STEPS = {
    "step": {"heave": step, "impulse": False},
    "step with impulse": {"heave": step},
    "gust": {"gust": step},
}


def _in_the_limit(figure, **how):
    """Turn `figure(panels, …)` into its limit, a function of the other arguments."""

    @cache
    @wraps(figure)
    def limit(*arguments):
        return extrapolate(lambda panels: figure(panels, *arguments), **how).value

    return limit


_searched = partial(_in_the_limit, panels=(16, 32, 64, 128))


@_in_the_limit
def divergence_tension(panels):
    return divergence_tensions(panels)[0]


@cache
def _lift_slope(panels, tension):
    return harmonic(panels, tension, 0, 0, "heave").lift.real


def _function(panels, source, tension, mass, k):
    found = harmonic(panels, tension, mass, k, source)
    lift = found.lift if source == "gust" else found.circulatory_lift
    return lift / _lift_slope(panels, tension)


def _coefficients(panels, source, tension, mass, k):
    """|F₀|…|F₇|, from the integral of the string's slope against cos nθ."""
    x = np.r_[-1, lattice(panels).nodes, 1]
    y = np.r_[0, harmonic(panels, tension, mass, k, source).deflection, 0]
    angles, n = np.arccos(-x), np.arange(8)[:, None]
    weights = np.diff(angles * np.sinc(n * angles / np.pi))
    return abs(weights @ (np.diff(y) / np.diff(x))) * 2 / np.pi


@cache
def _root(panels, tension, mass, mode):
    """The nth root, followed from a coarse lattice. It starts at a tight string's frequency."""
    if panels > 16:
        guess = _root(panels // 2, tension, mass, mode)
    else:
        guess = 1j * mode * np.pi * np.sqrt((tension - 1.4 / mode) / (8 * mass + 6 / mode))
    return root(panels, tension, mass, guess)[0]


def _least(curve, low, high):
    found = minimize_scalar(curve, bounds=(low, high), options={"xatol": 1e-8})
    return np.array([found.x, found.fun])


@cache
def _first_peak(panels, source, tension, mass):
    first = _root(panels, tension, mass, 1)
    low, high = first.imag + 0.9 * first.real, first.imag
    return abs(_least(lambda k: -abs(_function(panels, source, tension, mass, k)), low, high))


lift_slope = _in_the_limit(_lift_slope)
function = _in_the_limit(_function)
first_peak = _searched(_first_peak)
# The slope varies as √x at the leading edge, which costs these integrals one order.
coefficients = _in_the_limit(_coefficients, orders=(1, 1.5, 2, 2))


@cache
def flutter(tension):
    def onset(panels):
        return flutter_point(panels, lambda mass: (tension, mass), 20, resonance(tension, 20, 2))

    mass, k = extrapolate(onset, (32, 64, 128, 256)).value
    return mass, 1 + np.argmin([abs(resonance(tension, mass, n) - k) for n in (1, 2, 3)]), k


@_in_the_limit
def resonance(panels, tension, mass, mode):
    return _root(panels, tension, mass, mode).imag


@partial(_in_the_limit, panels=(128, 256, 512))
def camber(panels, source, tension, mass, k):
    amplitude = abs(harmonic(panels, tension, mass, k, source, places=_PLACES).shape)
    return amplitude.max(), _PLACES[amplitude.argmax()]


@_searched
def first_band(panels, source, tension, mass):
    def excess(k):
        membrane, rigid = (_function(panels, source, each, mass, k) for each in (tension, None))
        return abs(membrane) - abs(rigid)

    peak = _first_peak(panels, source, tension, mass)[0]
    return brentq(excess, peak / 2, peak), brentq(excess, peak, 2 * peak)


@partial(_in_the_limit, panels=(16, 32, 64, 128), orders=(1, 1.5, 2))
def first_inflection(panels, source, tension, mass):
    high = 0.8 * _root(panels, tension, mass, 1).imag
    return _least(lambda k: _coefficients(panels, source, tension, mass, k)[1], 0.05, high)[0]


@_searched
def first_mode(panels, tension, mass):
    first = _root(panels, tension, mass, 1)
    peak, height = _first_peak(panels, "heave", tension, mass)
    added_mass = tension / 8 * (np.pi / first.imag) ** 2 - mass
    return added_mass, np.sqrt((1 - (peak / first.imag) ** 2) / 2), -first.real, height


@cache
def _start(source, tension, mass):
    """The first moments, on one fine lattice."""
    return march(256, tension, mass, 2, places=_PLACES[::4], **_STEPS[source])


@cache
def indicial(source, tension, mass, t):
    def value(panels):
        found = march(panels, tension, mass, t + 1, **_STEPS[source])
        lift = found.lift(t) - (source != "gust") * found.non_circulatory_lift(t)
        return lift / _lift_slope(panels, tension)

    return extrapolate_in_time(value, (128, 256) if t < 10 else (32, 64)).value


def deformation_lift(source, tension, mass, t):
    found = _start(source, tension, mass)
    added = found.lift(t) - _start(source, None, 0).lift(t)
    return added - found.non_circulatory_lift(t), found.non_circulatory_lift(t)


def camber_place_in_gust(tension, mass, t):
    return _PLACES[::4][_start("gust", tension, mass).shape(t).argmax()]


def overtaking_time(source, tension, mass):
    return brentq(lambda t: sum(deformation_lift(source, tension, mass, t)), 0.2, 2)
