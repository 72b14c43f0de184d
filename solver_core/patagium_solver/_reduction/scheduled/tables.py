"""From samples of steady flight to tables that hold under linear interpolation."""

import math
from itertools import pairwise

import numpy as np
import scipy
from numpy.typing import NDArray

from ..._aerodynamics.stall import SEPARATION_LAG
from ..._errors import ShapeError
from ..._numerics.arrays import FloatArray
from ..._system.system import System
from ..candidates import Projection
from ..envelope import Envelope, SteadyOutputs, outputs_of
from .sampling import Samples, first_roots
from .wing import LOADS, REACH, SEPARATION, SHAPE, ScheduledWing

_SPEED_RATIO, _LIFT_RATIO = 1.16, 1.1
"""The greatest between neighbouring samples in the envelope."""
_SLOWER, _FASTER = np.array([0.7, 0.45, 0.2, 0.05]), np.array([1.25, 1.6])
_MOST_HALVINGS, _SUBDIVISIONS = 6, 8
_LITTLE, _SPREAD = 0.05, 1.5
_LEAST_RISE = 0.03
"""Of the bulge per radian, over its greatest. Where it has none, the key would jump."""
_OUTSIDE = 1e-2
"""The error allowed to linear interpolation beyond the envelope."""


def sample_speeds(
    system: System, projection: Projection, fineness: int
) -> tuple[FloatArray, FloatArray]:
    """With their `first_roots`. They are closer where the lift changes faster.

    A membrane that cannot stretch gets none above the envelope, where it may diverge.
    """
    envelope = projection.envelope
    least, greatest, neutral = envelope.speeds[0], envelope.speeds[-1], envelope.neutral
    count = fineness * math.ceil(math.log(greatest / least) / math.log(_SPEED_RATIO)) + 1
    inside = np.geomspace(least, greatest, count).tolist()
    at = envelope.with_lift(inside[count // 2], neutral + envelope.lifting_side * REACH)
    shape, tensions = projection.equilibrium(at)
    near = np.array([[neutral + x * REACH, *(x * at.side * shape), *tensions] for x in (-1, 1)])
    first = first_roots(system, at.airspeed, near)
    found = {at.airspeed: first} if first else {}

    def reaches(start: float, speed: float, halvings: int) -> bool:
        there = first_roots(system, speed, found[start][0])
        smooth = there and abs(math.log(there[1] / found[start][1])) < math.log(_LIFT_RATIO)
        if there and (smooth or not halvings or not least <= speed <= greatest):
            found[speed] = there
            return True
        middle = math.sqrt(start * speed)
        halves = pairwise([start, middle, speed])
        return bool(halvings) and all(reaches(*half, halvings - 1) for half in halves)

    faster = (greatest * _FASTER).tolist() if system.stretches else []
    for run in inside[count // 2 :: -1] + (least * _SLOWER).tolist(), inside[count // 2 :] + faster:
        for start, speed in pairwise(run):
            if not (first and reaches(start, speed, _MOST_HALVINGS)):
                break
    if not {*inside} <= found.keys():
        raise ShapeError("The membrane does not hold one smooth bulge each way at every airspeed.")
    speeds = sorted(found)
    return np.array(speeds), np.stack([found[u][0] for u in speeds], axis=1)


def _coefficients(samples: Samples, neutral: float) -> dict[str, FloatArray]:
    """The tables at the samples' own points, with the loads over the dynamic pressure."""
    found, speeds, keys = samples.values, samples.speeds, samples.keys
    tables = {name: found[name] for name in ("angle", "attached_fraction")}
    outer = np.abs(keys) > REACH + samples.key_reach + 1e-6
    separated = 1 - found["attached_fraction"]
    # Separation flattens the membrane, which separates the flow further, and so takes longer.
    slowing = (-found["attached_fraction" + SEPARATION]).clip(0.3, 5)
    for name in (name for name in (*LOADS, "drag", *SHAPE, "bulge") if name in found):
        scale = speeds[:, None] ** 2 if name in (*LOADS, "drag") else 1
        tables[name] = found[name] / scale
        # Where much has separated, the line runs to the attached flow's value.
        secant = (samples.attached[name] - found[name]) / np.maximum(separated, _LITTLE)
        most = np.nanmax(np.abs(found[name]), axis=1, keepdims=True)  # A fold has no limit.
        tangent = (found[name + SEPARATION] / -slowing).clip(-most, most)
        is_far = (separated > _LITTLE) & np.isfinite(secant)
        tables[name + SEPARATION] = np.where(is_far, secant, tangent) / scale
    tables["separation_rate"] = 1 / (SEPARATION_LAG * slowing)
    if "rolling_moment" in found:
        tables["roll_damping"] = found["rolling_moment_per_roll"] / speeds[:, None]
    # The membrane lags behind the attached flow. The stall has a lag of its own.
    tables["bulge"] += separated * outer * tables.pop("bulge" + SEPARATION)
    for table in tables.values():
        # Far out, a missing state is most like its neighbours in speed. Near a fold, it is not.
        for column in np.flatnonzero(outer & np.isfinite(table).any(axis=0)):
            table[:, column] = _filled(speeds, table[:, column])
        table[:] = [_filled(keys, row) for row in table]
    tables["angle"][:, outer] = (neutral + keys - np.sign(keys) * samples.key_reach)[outer]
    return tables


def _calibrate(
    tables: dict[str, FloatArray], speeds: FloatArray, envelope: Envelope, exact: SteadyOutputs
) -> None:
    """Adds what a skin's bands miss of these loads on the envelope's grid, fading away from it.

    The radial basis functions are of the airspeed, the angle and the lift, which tells the bulge.
    """
    names, points = outputs_of(envelope.wing), [at for at in exact if at in envelope.states]
    u, angles = np.transpose([(at.airspeed, at.angle) for at in points])
    own, wanted = (
        [of(at) for at in points] / u[:, None] ** 2 for of in (envelope.outputs, exact.__getitem__)
    )
    known = np.column_stack([np.log(u), angles, own[:, 0]])
    scales = _SPREAD * np.ptp(known, axis=0).clip(0.01)
    misses = scipy.interpolate.RBFInterpolator(
        known / scales,
        wanted - own,
        kernel="inverse_multiquadric",
        epsilon=1,
        degree=-1,
        smoothing=1e-6,
    )
    places = np.dstack(
        np.broadcast_arrays(np.log(speeds)[:, None], tables["angle"], tables["lift"])
    )
    for name, more in zip(names, misses(places.reshape(-1, 3) / scales).T, strict=True):
        if name in (*LOADS, "drag"):
            tables[name] += more.reshape(len(speeds), -1)


def tabulated(
    samples: Samples, envelope: Envelope, exact: SteadyOutputs, allowed_inside: float
) -> ScheduledWing:
    """A wing yet to be fitted: splines through the samples, at as few knots as will do."""
    least, greatest, angles = envelope.speeds[0], envelope.speeds[-1], envelope.angles
    tables, reach = _coefficients(samples, envelope.neutral), REACH + samples.key_reach
    _calibrate(tables, samples.speeds, envelope, exact)
    keys, values = _subdivided(samples.keys, np.array([*tables.values()]), (-reach, reach), 2)
    speeds, values = _subdivided(samples.speeds, values, (least, greatest), 1)
    tables = dict(zip(tables, values, strict=True))
    stable = _straightened(tables, keys)

    within = (speeds > 0.999 * least) & (speeds < 1.001 * greatest)
    angle = tables["angle"]
    inside = within[:, None] & stable & (angle > angles[0] - 0.005) & (angle < angles[1] + 0.005)
    judged = [name for name in ("angle", *LOADS, "drag", *SHAPE) if name in tables]
    values = np.array([tables[name] for name in judged])
    # Near its zero, each is held to a share of its greatest in attached flow at that speed.
    typical = np.abs(values[..., np.abs(keys) < 1.001 * reach]).max(axis=2)
    typical[2] = np.maximum(typical[2], 0.2 * typical[1])
    typical = np.maximum(typical, typical[:, within.argmax(), None])[..., None] + 1e-12
    least_sizes = 0.1 * np.abs(values * inside).max(axis=2)[..., None].clip(0.1 * typical, typical)
    shares = np.array([1 if name in ("angle", *LOADS) else 3 for name in judged])[:, None, None]
    allowed = shares * np.where(
        inside,
        allowed_inside * np.maximum(np.abs(values), least_sizes),
        np.where(stable, _OUTSIDE, 10 * _OUTSIDE) * np.maximum(np.abs(values), typical),
    )
    rows = _thinned(speeds, values.swapaxes(1, 2), allowed.swapaxes(1, 2))
    columns = _thinned(keys, values[:, rows], allowed[:, rows])
    # The key is scaled so that the angle has no sharp bend at `REACH`, which would ring the bulge.
    edge = np.abs(keys - reach).argmin()
    slope = np.median(np.diff(angle[within])[:, edge - 1]) / np.diff(keys)[edge - 1]
    inner = float(np.clip(slope * reach, REACH, reach))
    keys = envelope.neutral + keys - (keys / reach).clip(-1, 1) * (reach - inner)
    assert envelope.wing.stall
    return ScheduledWing(
        speeds=speeds[rows],
        keys=keys[columns],
        tables={name: each[np.ix_(rows, columns)] for name, each in tables.items()},
        key_reach=inner - REACH,
        neutral_angle=envelope.neutral,
        reference_chord=envelope.whole.wing.reference_chord,
        lift_slope=envelope.wing.stall.lift_slope,
    )


def _straightened(tables: dict[str, FloatArray], keys: FloatArray) -> NDArray[np.bool_]:
    """Leaves two folds at most, and no fall in the bulge. Gives the stable states."""
    least = _LEAST_RISE * np.outer(np.abs(tables["bulge"]).max(axis=1), keys)
    down, up = np.hsplit(rest := tables["bulge"] - least, [len(keys) // 2])
    down[:, ::-1] = np.minimum.accumulate(down[:, ::-1], axis=1)
    up[:] = np.maximum.accumulate(up, axis=1)
    tables["bulge"] = rest + least
    stable = np.ones(tables["angle"].shape, bool)
    for angles, holds in zip(tables["angle"], stable, strict=True):
        if len(falls := np.flatnonzero(np.diff(angles) < 0)):
            first, last = falls[0], falls[-1] + 1
            angles[first:last] = np.minimum.accumulate(angles[first:last]).clip(angles[last])
            holds[first + 1 : last] = False
    return stable


def _filled(keys: FloatArray, row: FloatArray) -> FloatArray:
    """Gaps are bridged with no overshoot. They lie between the folds, where no state is stable."""
    known = np.isfinite(row)
    if known.all() or known.sum() == 1:
        return np.where(known, row, row[known][0])
    bridge = scipy.interpolate.PchipInterpolator(keys[known], row[known])
    return np.asarray(bridge(keys.clip(*keys[known][[0, -1]])))


def _subdivided(
    knots: FloatArray, values: FloatArray, corners: tuple[float, float], axis: int
) -> tuple[FloatArray, FloatArray]:
    """By a cubic spline from each corner to the next. At far speeds, that could overshoot."""
    places, parts = [knots[:1]], [values.take([0], axis)]
    ends = {0, *(int(np.abs(knots - each).argmin()) for each in corners), len(knots) - 1}
    for first, last in pairwise(sorted(ends)):
        piece = np.arange(first, last + 1)
        finer = first + np.arange(1, _SUBDIVISIONS * (last - first) + 1) / _SUBDIVISIONS
        places.append(np.interp(finer, piece, knots[piece]))
        is_far = axis == 1 and not corners[0] < knots[piece].mean() < corners[1]
        curve = scipy.interpolate.PchipInterpolator if is_far else scipy.interpolate.CubicSpline
        parts.append(curve(knots[piece], values.take(piece, axis), axis=axis)(places[-1]))
    return np.concatenate(places), np.concatenate(parts, axis)


def _thinned(knots: FloatArray, values: FloatArray, allowed: FloatArray) -> list[int]:
    """Places on the last axis, each as far from the last as a straight line may go."""
    kept = [0]
    for end in range(2, len(knots)):
        span = slice(kept[-1], end + 1)
        shares = (knots[span] - knots[span][0]) / np.ptp(knots[span])
        line = values[..., kept[-1], None] * (1 - shares) + values[..., end, None] * shares
        if (np.abs(line - values[..., span]) > allowed[..., span]).any():
            kept.append(end - 1)
    return [*kept, len(knots) - 1]
