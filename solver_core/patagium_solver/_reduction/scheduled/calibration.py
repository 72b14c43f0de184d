"""Samples of a skin's bands, brought to the whole skin's own steady loads."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import scipy

from ..._numerics.arrays import FloatArray
from ..envelope import Condition, Envelope, outputs_of
from .sampling import Samples
from .wing import LOADS

_REACH = 1.5
"""Of each point's correction, in spreads of all the points. It fades beyond them."""


def calibrated(
    samples: Samples, envelope: Envelope, exact: Mapping[Condition, FloatArray]
) -> Samples:
    """By radial basis functions of the airspeed, the angle and the lift, which tells bulges apart.

    Only the points of the envelope's grid are used, so that any others can check the result.
    """
    names = outputs_of(envelope.wing)
    points = [at for at in exact if at in envelope.states]
    u, angles = np.transpose([(at.airspeed, at.angle) for at in points])
    banded = np.array([envelope.outputs(at) for at in points]) / u[:, None] ** 2
    misses = np.array([exact[at] for at in points]) / u[:, None] ** 2 - banded
    known = np.column_stack([np.log(u), angles, banded[:, 0]])
    scales = _REACH * np.ptp(known, axis=0).clip(0.01) / 2
    curve = scipy.interpolate.RBFInterpolator(
        known / scales, misses, kernel="inverse_multiquadric", epsilon=1, degree=-1, smoothing=1e-6
    )
    speeds, found = samples.speeds[:, None], samples.values
    places = np.dstack(
        np.broadcast_arrays(np.log(speeds), found["angle"], found["lift"] / speeds**2)
    )
    gains = curve(places.reshape(-1, 3) / scales).T.reshape(-1, *places.shape[:2]) * speeds**2
    more = {name: gains[names.index(name)] for name in (*LOADS, "drag")}
    values, attached = (
        each | {name: each[name] + gain for name, gain in more.items()}
        for each in (found, samples.attached)
    )
    return replace(samples, values=values, attached=attached)
