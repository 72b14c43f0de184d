"""The paper's figures, from the product's public functions at the default N."""

from functools import cache

import numpy as np

import patagium_solver as solver
from tests.validation import cases

_FUNCTIONS = {"heave": solver.theodorsen, "gust": solver.sears}
_STEPS = {
    "step": solver.wagner,
    "step with impulse": lambda *given, **options: solver.wagner(
        *given, apparent_mass_impulse=True, **options
    ),
    "gust": solver.kussner,
}

divergence_tension = solver.divergence_tension_coefficient


def lift_slope(tension):
    return solver.static(solver.Membrane(tension, 1)).lift_slope


@cache
def flutter(tension):
    """The mass ratio at the onset, the mode's number and its frequency."""
    mass = solver.flutter_mass_ratio(tension)
    roots = solver.stability(solver.Membrane(tension, mass)).roots
    return mass, roots.real.argmax() + 1, roots[roots.real.argmax()].imag


def function(source, tension, mass, k):
    wing = tension and solver.Membrane(tension, mass)
    return _FUNCTIONS[source](wing, k).function[0]


def coefficients(source, tension, mass, k):
    found = cases.series_harmonic(24, tension, mass, k, source)
    return abs(found.chordwise.slope_coefficients[0, :8])


def camber(source, tension, mass, k):
    """The greatest amplitude, and its chord fraction."""
    found = cases.series_harmonic(24, tension, mass, k, source)
    return np.ravel(found.chordwise.greatest_deflection())


@cache
def _features(source, tension, mass):
    return solver.frequency_features(_FUNCTIONS[source], solver.Membrane(tension, mass))


def first_band(source, tension, mass):
    return _features(source, tension, mass).bands[0]


def first_inflection(source, tension, mass):
    return _features(source, tension, mass).inflections[0]


def first_peak(source, tension, mass):
    found = _features(source, tension, mass)
    return found.peaks[0], found.peak_magnitudes[0]


def resonance(tension, mass, mode):
    return solver.resonance_frequencies(solver.Membrane(tension, mass))[mode - 1]


def first_mode(tension, mass):
    """The added mass ratio, ζ by the paper's peak formula, the decay rate and the peak's height."""
    found = solver.stability(solver.Membrane(tension, mass))
    height = first_peak("heave", tension, mass)[1]
    return found.added_mass_ratio, found.peak_damping_ratio, -found.roots[0].real, height


def indicial(source, tension, mass, t):
    return _STEPS[source](tension and solver.Membrane(tension, mass), t).function[0]


def deformation_lift(source, tension, mass, t):
    """What the deformation adds: the circulatory lift, and the non-circulatory."""
    found = _STEPS[source](solver.Membrane(tension, mass), t)
    return found.circulatory_lift[0], found.non_circulatory_lift[0]


def camber_place_in_gust(tension, mass, t):
    found = solver.kussner(solver.Membrane(tension, mass), t, chordwise=True)
    return found.chordwise.greatest_deflection()[1][0]


def overtaking_time(source, tension, mass, terms=24):
    return solver.overtaking_time(_STEPS[source], solver.Membrane(tension, mass), terms=terms)
