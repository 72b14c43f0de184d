"""One smooth mix of gust, heave and pitch, for `response` and for the exported models alike."""

import numpy as np

from tests.support.downloads import computed
from tests.support.jobs import MEMBRANE

FLIGHT = {"chord": 0.3, "airspeed": 12.0}
UNIT_FLIGHT = {"chord": 2.0, "airspeed": 1.0}
WING = {"membrane": MEMBRANE, "pitch_axis": 0.4}
LIFT_SLOPE = 14.073585
TOLERANCE = 0.01
MODEL = WING | {"tolerance": TOLERANCE}
OUTPUTS = ("lift", "moment", "mid_deflection")


def _pulse(time, centre, width):
    """A Gaussian, and its first two derivatives."""
    x = (time - centre) / width
    value = np.exp(-(x**2))
    return value, -2 * x * value / width, (4 * x**2 - 2) * value / width**2


def manoeuvre(flight, points=801):
    """The times, the heave, and the models' six inputs, over 40 semichords, in SI."""
    semichord = flight["chord"] / 2
    unit = semichord / flight["airspeed"]
    time = np.linspace(0, 40 * unit, points)
    gust = 0.02 * _pulse(time, 8 * unit, 2 * unit)[0]
    heave = 0.04 * semichord * np.array(_pulse(time, 16 * unit, 2.5 * unit))
    pitch = 0.015 * np.array(_pulse(time, 24 * unit, 2.5 * unit))
    names = ["gust_angle", "heave_velocity", "heave_acceleration"]
    names += ["pitch_angle", "pitch_rate", "pitch_acceleration"]
    return time, heave[0], dict(zip(names, [gust, *heave[1:], *pitch], strict=True))


def exact_loads(http, flight):
    """The outputs by the `response` analysis, one row each, at the manoeuvre's 801 times."""
    time, heave, inputs = manoeuvre(flight)
    samples = {"kind": "samples", "time": time.tolist()}
    signals = {
        "gust": samples | {"angle": inputs["gust_angle"].tolist()},
        "heave": samples | {"displacement": heave.tolist()},
        "pitch": samples | {"angle": inputs["pitch_angle"].tolist()},
    }
    result = computed(http, "response", WING | signals | {"flight": flight})
    return np.array([result[name] for name in OUTPUTS])


def assert_within_tolerance(outputs, exact):
    """The model's tolerance is of each channel's peak gain; twice it allows for three at once."""
    errors = np.abs(outputs - exact).max(axis=1) / np.abs(exact).max(axis=1)
    assert (errors < 2 * TOLERANCE).all(), errors
