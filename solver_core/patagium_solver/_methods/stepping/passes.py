"""The passes through one flight, each with its own rule, outline and share of the progress."""

import math
from collections.abc import Callable, Iterator

from ..._numerics.arrays import FloatArray
from ..._numerics.radau import radau
from ..._numerics.traces import Tally
from .march import March, Problem
from .outline import Outline
from .pace import FIRST_LENGTH, SHORTEST_RUN
from .recorder import Recorder
from .steps import STAGES

_LOOSE = 1e-3
"""Under this tolerance, steps are seldom long enough for an outline to serve."""

Progress = Callable[[float], object]
Outlines = Callable[[float], Iterator[Outline]]
"""The wing of each pass, for steps that follow some frequency."""


class Passes:
    """Each is recorded at the rising `times`, and, if `traced`, throughout."""

    def __init__(
        self,
        outlines: Outlines,
        problem: Problem,
        times: FloatArray,
        *,
        traced: bool,
        progress: Progress,
    ) -> None:
        self._outlines, self._problem, self._times = outlines, problem, times
        self._traced, self._progress, self._done = traced, progress, 0.0
        self._wings = outlines(_likely_frequency(problem))
        self._outline = next(self._wings)
        self.wing = wing = self._outline.wing
        """That of the first pass. Every pass's has the same outputs, and the same `held`."""
        state = wing.steady(problem.shape.dot(self._outline.basis), *problem.inputs.before())
        self.held = wing.steady_outputs(state, problem.inputs.airspeed.held)
        self.steps = self._count = 0

    def fly(
        self, tolerance: float, scales: FloatArray, earlier: Recorder | None
    ) -> tuple[March, Recorder]:
        """The next pass. If its steps outgrow its outline, it starts again with the whole wing."""
        problem, rule = self._problem, radau(STAGES[self._count % 2])
        if earlier:
            self._outline = next(self._wings)
        while True:
            # The first pass is never the last, and so needs no curves.
            tally = Tally(len(self.held), *problem.span) if self._traced and earlier else None
            recorder = Recorder(self._outline, rule, self._times, problem.span[1], tally, earlier)
            march = March(problem, self._outline, rule, tolerance, self.held, scales, earlier)
            finished = march.run(recorder, self._report)
            self.steps += march.steps
            if finished:
                self._count += 1
                return march, recorder
            self._wings = self._outlines(math.inf)
            self._outline = next(self._wings)

    def _report(self, fraction: float) -> None:
        """Two passes are usual. Each further one takes half of what is left."""
        index = self._count
        first, last = (0, 0.35, *(1 - 0.2 / 2**n for n in range(index + 1)))[index : index + 2]
        self._done = max(self._done, first + (last - first) * fraction)
        self._progress(self._done)


def _likely_frequency(problem: Problem) -> float:
    """The highest that matters in the first pass. Steps that follow more cost only time."""
    # Just after a jump, the loads depend on every shape.
    if problem.tolerance < _LOOSE or problem.inputs.jumps():
        return math.inf
    arrive = problem.knots.arrive
    gap = float((arrive[1:] - arrive[:-1]).min(initial=math.inf))
    return STAGES[0] / min(0.8 * FIRST_LENGTH, gap / SHORTEST_RUN)
