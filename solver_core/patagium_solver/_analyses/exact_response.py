"""The response of a linear wing at one airspeed, in closed form, and its inputs' own curves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from .._numerics.arrays import FloatArray
from .._numerics.traces import RunningStatistics, Trace
from .._numerics.transfer import Transfer
from .._solvers.convolution import outputs_at
from .._solvers.linear_model import LinearModel
from .._solvers.peak_search import search_peaks
from .._system.channels import Channel
from .._system.motions import Motion
from .._system.signals import Signal
from .._system.wing import Wing


class Excitation(NamedTuple):
    """A motion of the chord, or with `None` a gust, and its angle over time."""

    motion: Motion | None
    held: float
    """The incidence that it has long added."""
    change: Signal
    """As the wing first meets it."""

    @classmethod
    def of(cls, wing: Wing, motion: Motion | None, first: float, change: Signal) -> Self:
        if motion:
            return cls(motion, first * motion.incidence, change)
        return cls(None, first, change.advanced(wing.gust_lead()))


def exact_response(
    model: LinearModel, t: FloatArray, excitations: Sequence[Excitation], traced_from: float | None
) -> tuple[dict[str, FloatArray], dict[str, Trace]]:
    """The loads at the times and, if they are traced, throughout."""
    rows, held = list(model.loads.values()), sum(each.held for each in excitations)
    inputs = [(model.transfer(each.motion, rows), each.change) for each in excitations]
    before = model.operating[rows] + model.steady[rows] * held
    values = np.repeat(before[:, None], len(t), axis=1)
    for transfer, change in inputs:
        values += outputs_at(transfer, change, t)
    loads = dict(zip(model.loads, values, strict=True))
    return loads, {} if traced_from is None else _traces(inputs, before, t, loads, traced_from)


def input_traces(inputs: Mapping[str, Channel], t: FloatArray, start: float) -> dict[str, Trace]:
    """Of the inputs alone, and as `total_angle` of the sum of those that add to the incidence."""
    gains = np.vstack([np.eye(len(inputs)), [name != "roll_angle" for name in inputs]])
    passed = [
        (
            Transfer(np.array([-1 + 0j]), 0j * own[:, None], own, 0 * own, 0 * own),
            each.change(start, t.max()),
        )
        for own, each in zip(gains.T, inputs.values(), strict=True)
    ]
    values = gains @ np.reshape([each(t) for each in inputs.values()], (-1, len(t)))
    held = gains @ np.array([each.held for each in inputs.values()])
    return _traces(passed, held, t, dict(zip([*inputs, "total_angle"], values, strict=True)), start)


def _traces(
    inputs: Sequence[tuple[Transfer, Signal]],
    held: FloatArray,
    t: FloatArray,
    reported: Mapping[str, FloatArray],
    start: float,
) -> dict[str, Trace]:
    """`reported` has the outputs at `t`."""
    statistics = RunningStatistics(len(held), start, float(t.max()))
    order = t.argsort(kind="stable")
    statistics.add_points(t[order], np.array(list(reported.values()))[:, order])
    search_peaks(inputs, held, statistics)
    return dict(zip(reported, statistics.traces(), strict=True))
