"""The drag in an exact response. It is not linear, but a function of a few outputs that are."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._aerodynamics.stall import GUST_LAG, Stall
from .._numerics.arrays import FloatArray, blocks
from .._numerics.traces import RunningStatistics, Trace
from .._numerics.transfer import Transfer
from .._solvers.convolution import outputs_at
from .._solvers.linear_model import LinearModel
from .._solvers.peak_search import search_peaks
from .._system.assembly import stall_of
from .._system.motions import Motion
from .exact_response import Excitation

_SNAPSHOTS = 1j * np.append(0, np.geomspace(0.02, 20, 31))
_FAINT = 1e-3
"""A pattern that the inputs drive this much less than the strongest is left out."""
_TIMES_AT_ONCE = 16_384
_LEAST_POINTS = 2048


def exact_drag(
    model: LinearModel, t: FloatArray, excitations: Sequence[Excitation], traced_from: float | None
) -> tuple[dict[str, FloatArray], dict[str, Trace]]:
    """As `exact_response`, for the outputs of stall, in a flight that leaves the air linear."""
    stall = stall_of(model.wing, model.discretisation)
    # Like the rest of the drag, its probes see only what is the same on both wings.
    even = [each for each in excitations if not (each.motion and each.motion.roll)]
    inputs = [(_probed(model, stall, each.motion), each.change) for each in even]
    held = sum(each.held for each in even)
    before = stall.probed(model.normalwash) + (held * inputs[0][0].steady if held else 0)
    drag = _Drag(stall, before, _patterns([transfer for transfer, _ in inputs], len(before)))
    inputs = [(transfer.combined(drag.patterns.T), change) for transfer, change in inputs]
    none = np.zeros(drag.patterns.shape[1])
    changes = sum((outputs_at(*each, t) for each in inputs), np.outer(none, t))
    values = {"drag": drag(changes), "attached_fraction": np.ones(len(t))}
    if traced_from is None:
        return values, {}
    statistics, order = _Statistics(drag, traced_from, float(t.max())), t.argsort(kind="stable")
    statistics.add_points(t[order], changes[:, order])
    search_peaks(inputs, none, statistics)
    ends = np.array([traced_from, t.max()])
    attached = Trace(1.0, traced_from, 1.0, ends, np.ones(2))
    return values, {"drag": statistics.of_drag.traces()[0], "attached_fraction": attached}


@dataclass(frozen=True)
class _Drag:
    stall: Stall
    before: FloatArray
    patterns: FloatArray

    def __call__(self, changes: FloatArray) -> FloatArray:
        """From how much of each pattern (first axis) is added to the probes."""
        each = changes.reshape(len(changes), -1).T
        drag = np.empty(len(each))
        for block in blocks(len(each), _TIMES_AT_ONCE):
            drag[block] = self.stall.attached_drag(self.before + each[block] @ self.patterns.T)
        return drag.reshape(changes.shape[1:])


class _Statistics(RunningStatistics):
    """Of the patterns, which guide the search, and of the drag that they give."""

    def __init__(self, drag: _Drag, start: float, end: float) -> None:
        super().__init__(drag.patterns.shape[1], start, end)
        self._drag, self.of_drag = drag, RunningStatistics(1, start, end)

    def peak_time(self, index: int) -> float:
        """The search looks closely there, and only the drag's peak is wanted."""
        return self.of_drag.peak_time(0)

    def add_lines(self, t: FloatArray, values: FloatArray, *, straight: bool = True) -> None:
        super().add_lines(t, values, straight=straight)
        if straight and t.size < _LEAST_POINTS:  # Along a straight line, the drag curves.
            places = np.linspace(
                0, t.shape[1] - 1, (t.shape[1] - 1) * (_LEAST_POINTS // t.size) + 1
            )
            left = np.minimum(places.astype(int), t.shape[1] - 2)
            t, values = (
                x[..., left] + (places - left) * np.diff(x)[..., left] for x in (t, values)
            )
        self.of_drag.add_lines(t, self._drag(values)[None], straight=straight)

    def add_points(self, t: FloatArray, values: FloatArray) -> None:
        super().add_points(t, values)
        self.of_drag.add_points(t, self._drag(values)[None])


def _probed(model: LinearModel, stall: Stall, motion: Motion | None) -> Transfer:
    """To the angle of attack, and then to each of the stall's probes."""
    modes, of_angle = len(model.shape), model.angle_of_outputs
    of_shape = model.outputs_of_shape[:, :modes]
    rows = np.flatnonzero(of_shape.any(axis=1) | (of_angle != 0))
    each = stall.probed(np.eye(len(stall.angle) + 1)).T
    per_radian, from_rows = each[:, -1], np.linalg.lstsq(of_shape[rows].T, each[:, :modes].T)[0].T
    from_rows += np.outer(per_radian, of_angle[rows])
    shape = model.transfer(motion, rows.tolist()).combined(np.asarray(from_rows, np.float64))
    steady, rate = motion.normalwash[:, 0] if motion else (1, 0)
    return Transfer(
        np.append(shape.poles, -1 / GUST_LAG),
        np.column_stack([shape.amplitudes, -per_radian * (motion is None)]),
        shape.steady + steady * per_radian,
        shape.rate + rate * per_radian,
        shape.acceleration,
    )


def _patterns(transfers: list[Transfer], count: int) -> FloatArray:
    """Few orthonormal columns that span their outputs: a proper orthogonal decomposition."""
    snapshots = np.hstack([np.eye(count, 1) + 0j, *(each.at(_SNAPSHOTS) for each in transfers)])
    snapshots /= np.linalg.norm(snapshots, axis=0).clip(1e-300)
    patterns, sizes, _ = np.linalg.svd(
        np.hstack([snapshots.real, snapshots.imag]), full_matrices=False
    )
    return np.asarray(patterns[:, sizes > _FAINT * sizes[0]], np.float64)
