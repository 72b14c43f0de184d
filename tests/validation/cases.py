"""The same questions put to both solvers, with answers as (quantity, point)."""

import numpy as np

import patagium_solver as solver
from tests.validation.vortex.laplace import harmonic
from tests.validation.vortex.marching import march, step

COSINE_GUST_LENGTH = 10


def series_harmonic(terms, tension, mass, k, source, *, axis=0.25, chord_inertia=False):
    wing = solver.Membrane(tension, mass)
    if source == "gust":
        return solver.sears(wing, k, terms=terms, chordwise=True)
    options = {"motion": source, "pitch_axis": axis, "chord_inertia": chord_inertia}
    return solver.theodorsen(wing, k, terms=terms, chordwise=True, **options)


def _arguments(row):
    return row["tension"], row["mass"], row["k"], row["source"]


def series_harmonic_loads(terms, rows):
    """Lift over 2π, moment and mid-chord deflection, at stored rows."""
    found = [series_harmonic(terms, *_arguments(r), chord_inertia=r["chord_inertia"]) for r in rows]
    return np.transpose(
        [(f.lift[0] / (2 * np.pi), f.moment[0], f.chordwise.shape([0.5])[0, 0]) for f in found]
    )


def vortex_harmonic_loads(panels, rows):
    found = [harmonic(panels, *_arguments(r), chord_inertia=r["chord_inertia"]) for r in rows]
    return np.transpose([(f.lift / (2 * np.pi), f.moment, f.shape[0]) for f in found])


def one_minus_cosine(time, length=COSINE_GUST_LENGTH):
    return np.sin(np.pi * np.clip(time / length, 0, 1)) ** 2


def series_history(terms, tension, mass, source, times):
    """Lift, moment and mid-chord deflection, for a source of the stored rows."""
    wing = solver.Membrane(tension, mass)
    if source == "cos_gust":
        gust = solver.one_minus_cosine(1, reduced_length=COSINE_GUST_LENGTH)
        found = solver.response(wing, times, gust_angle=gust, terms=terms)
        return np.array([found.lift, found.moment, found.mid_deflection])
    if source == "step":
        found = solver.wagner(wing, times, apparent_mass_impulse=True, terms=terms, chordwise=True)
    else:
        found = solver.kussner(wing, times, terms=terms, chordwise=True)
    return np.array([found.lift, found.moment, found.chordwise.shape([0.5])[:, 0]])


def vortex_history(panels, tension, mass, source, times):
    inputs = {
        "step": {"heave": step},
        "sharp_gust": {"gust": step},
        "cos_gust": {"gust": one_minus_cosine},
    }
    return marched_loads(march(panels, tension, mass, max(times), **inputs[source]), times)


def marched_loads(history, times):
    return np.array([history.lift(times), history.moment(times), history.shape(times)[:, 0]])
