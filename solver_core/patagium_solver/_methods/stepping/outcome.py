"""The loads and the states of a row of equal steps, from its motion.

`x` and `within` are those of a `Chain`. `seen` is the inputs' departure from the steady state, as
(input, point, step).
"""

import numpy as np

from ..._numerics.arrays import FloatArray
from ..._numerics.split_complex import in_each_mode
from .air_balance import Seen
from .link import Link


def loads(link: Link, x: FloatArray, within: FloatArray, seen: FloatArray) -> FloatArray:
    """As (load, point, step)."""
    wing, rule, n, count = link.wing, link.rule, link.q.stop, len(link.wing.outputs)

    def stages(parts: FloatArray) -> FloatArray:
        return rule.from_parts @ parts.reshape(rule.stages, -1, parts.shape[1]).swapaxes(0, 1)

    starts = np.concatenate([x[:, :-1], seen[:, 0]])
    parts = (rule.to_parts @ seen[:, 1:]).swapaxes(0, 1).reshape(-1, seen.shape[2])
    lagged = in_each_mode(link.loads_of_inputs, parts)
    lagged += link.loads_of_start.dot(starts[: -len(Seen)])
    starts[link.v] += wing.sudden.dot(seen[:, 0])
    # How the loads' sources, and then what is stored of them, change within each step.
    rows = np.concatenate([link.sources[:-1, wing.reported].T, wing.stores[n:, wing.reported].T])
    changes = stages(in_each_mode(link.loads_of_shape, within))
    of_inputs = rows[:, -len(Seen) :].dot((seen[:, 1:] - seen[:, :1]).reshape(len(Seen), -1))
    changes += of_inputs.reshape(changes.shape)
    changes -= rows[:, link.v].dot(starts[link.v])[:, None]
    found: FloatArray = (rule.derivative[:, 1:] / -link.length) @ changes[count:]
    found[:, 1:] += changes[:count] + stages(lagged)
    found += (rows[:count].dot(starts) + link.sources[-1, wing.reported, None])[:, None]
    return found


def states(link: Link, x: FloatArray, seen: FloatArray) -> FloatArray:
    """At the end of each step, as (step, quantity)."""
    wing, ends = link.wing, np.concatenate([x[link.q, 1:], x[:, 1:], seen[:, -1]])
    ends[wing.swept] *= link.airspeed
    ends[wing.velocity] += wing.sudden.dot(seen[:, -1])
    return ends.T + link.steady
