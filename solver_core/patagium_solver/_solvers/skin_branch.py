"""A skin's equilibria at one airspeed: with the load, and against it as far as the snap-through.

Pockets of a slack skin can hold either way. So the coarsest size starts from the inflated skin,
and each finer one from the last, which is nested iteration.
"""

import math
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from .._errors import ShapeError
from .._numerics.arrays import FloatArray
from .._structure.prolongation import prolonged
from .._structure.skin import Material, Skin, SkinState
from .._system.layout import AIRSPEED, INPUTS, STILL_AIR, steady_flight
from .._system.system import System
from .equilibrium import only_one_shape, snapped_through
from .interior_point import SkinProblem, loosened

_STEEPER = 0.3
_FIRST_STEP, _LEAST_STEP = 0.05, 5e-4
"""All are angles, in radians."""
_MOST_STEPS = 60
_LOOSENING = 0.01
_LEAST_COSINE = 0.5
"""Of the angle between a known shape and any on the way from it to the next."""
_POCKET_TENSION = 0.1
"""The least tension of a skin whose pockets would otherwise turn over. It stills the waves that are
shorter than a sixth of the chord."""
_POCKET_LOSS, _LIGHT_LIFT = 0.02, 0.1
"""A finer size that loses this share of the lift, or of that one, may have turned a pocket over."""

_Root = tuple[float, SkinState]


class SkinBranch:
    """The steady states that bulge up (`side` 1) or down (−1). `neutral` has no mean load."""

    def __init__(
        self,
        skin: Skin,
        material: Material,
        system: System,
        side: float,
        neutral: float,
        coarser: "SkinBranch | None",
    ) -> None:
        self._skin, self._material, self._system = skin, material, system.named
        self._side, self._neutral, self._coarser = side, neutral, coarser
        self._least_tensions = (0.0,) if skin.supports.bare else (0.0, _POCKET_TENSION)
        """A bare trailing edge could hold none."""
        self._outcome = lru_cache(maxsize=8)(self._state_or_cause)

    def state(self, angle: float) -> SkinState:
        if isinstance(found := self._outcome(angle), str):
            raise ShapeError(found)
        return found

    @cached_property
    def snap_through_angle(self) -> float | None:
        """The angle at the fold, or `None` if the skin has one shape."""
        return (
            self._followed(self._unloaded, -self._side * math.pi / 2)[0] if self._buckles else None
        )

    @cached_property
    def at_rest(self) -> SkinState | None:
        """The flat skin with no load, be it stable or not."""
        inputs = np.zeros(INPUTS)
        inputs[AIRSPEED] = STILL_AIR
        problem = replace(self.problem(0), inputs=inputs)
        if self._coarser and (coarse := self._coarser.at_rest):
            guess = loosened(prolonged(coarse, self._coarser._skin, self._skin), _LOOSENING)
            if found := problem.balanced(guess):
                return found
        return problem.balanced(problem.flat_and_taut())

    def problem(self, angle: float) -> SkinProblem:
        return SkinProblem(self._skin, self._material, self._system, steady_flight(1, angle))

    def inflated(self, angle: float) -> SkinState | None:
        """The stable state, if any, that the flat skin falls into at this angle."""
        problem = self._inflating(angle)
        guesses = map(problem.flat_and_taut().with_least_tension, self._least_tensions)
        return next(filter(None, (problem.solve(x, self._is_on_its_side) for x in guesses)), None)

    def _inflating(self, angle: float) -> SkinProblem:
        return replace(self.problem(angle), side=self._side * self._buckles)

    @property
    def _is_taut(self) -> bool:
        return bool(self._material.prestrain[0, 0] > 0)

    @cached_property
    def _buckles(self) -> bool:
        """Whether the flat skin is unstable in the flow."""
        if not self._is_taut:
            return True
        return self.at_rest is None or not self.problem(self._neutral).holds(self.at_rest)

    @cached_property
    def _unloaded(self) -> _Root:
        """With no mean load or, if twist turns the bulge over before that, with the least."""
        return self._towards(self._neutral)

    def _state_or_cause(self, angle: float) -> SkinState | str:
        """A search that fails is the most costly, so its message is kept too."""
        try:
            return self._from_coarser(angle) or self._from_flat(angle)
        except ShapeError as error:
            return str(error)

    def _from_coarser(self, angle: float) -> SkinState | None:
        if not self._coarser or isinstance(coarse := self._coarser._outcome(angle), str):
            return None
        guess, problem = prolonged(coarse, self._coarser._skin, self._skin), self.problem(angle)
        lift = self._side * problem.lift(guess)

        def is_whole(state: SkinState | None) -> bool:
            least = lift - _POCKET_LOSS * max(abs(lift), _LIGHT_LIFT)
            return bool(state and self._side * problem.lift(state) > least)

        found, most = self._near(guess, angle), self._least_tensions[-1]
        if is_whole(found) or guess.least_tension == most:
            return found
        # The loosening itself may have let the pocket turn over.
        if is_whole(tighter := self._near(guess, angle, _LOOSENING / 3)):
            return tighter
        held = self._near(guess.with_least_tension(most), angle)
        return held if is_whole(held) or not found else found

    def _from_flat(self, angle: float) -> SkinState:
        if (angle - self._neutral) * self._side >= 0:
            return self._with_the_load(angle)
        if not self._buckles:
            raise only_one_shape(angle, self._side)
        reached, state = self._followed(self._unloaded, angle)
        if reached != angle:
            raise snapped_through(angle, reached)
        return state

    def _with_the_load(self, angle: float) -> SkinState:
        reached, state = self._towards(angle)
        if reached == angle:
            return state
        # A taut skin may warp its frame against a light load.
        problem = self.problem(angle)
        if self._skin.rods and self._is_taut and (warped := problem.solve(problem.flat_and_taut())):
            return warped
        raise _no_stable_shape(angle)

    def _towards(self, angle: float) -> _Root:
        """From the inflated skin at this angle or, failing that, at a steeper one."""
        for start in angle, angle + self._side * _STEEPER:
            if state := self.inflated(start):
                return self._followed((start, state), angle)
        raise _no_stable_shape(angle)

    def _followed(self, root: _Root, target: float) -> _Root:
        """The last root on the way to this angle, by natural continuation and then bisection.

        A step may fail for its length alone, so only one of the least length shows a fold.
        """
        (angle, state), step, failed = root, _FIRST_STEP, None
        for _ in range(_MOST_STEPS):
            if angle == target:
                break
            trial = min(max(target, angle - step), angle + step)
            if failed is not None:
                trial = failed if abs(failed - angle) < _LEAST_STEP else (angle + failed) / 2
            if found := self._near(state, trial):
                angle, state, step = trial, found, 1.5 * step
                if trial == failed:
                    step, failed = _FIRST_STEP / 4, None
            elif abs(trial - angle) < _LEAST_STEP:
                break
            else:
                failed = trial
        return angle, state

    def _near(
        self, state: SkinState, angle: float, loosening: float = _LOOSENING
    ) -> SkinState | None:
        problem, least = self._inflating(angle), _LEAST_COSINE * np.linalg.norm(state.shape)

        def is_near(shape: FloatArray) -> bool:
            alike = state.shape @ shape >= least * np.linalg.norm(shape)
            return bool(alike or not self._buckles) and self._is_on_its_side(shape)

        return problem.solve(loosened(state, loosening), is_near)

    def _is_on_its_side(self, shape: FloatArray) -> bool:
        """A skin that does not buckle has one shape, which twist may put on either side."""
        return bool(self._side * self._skin.mean_deflection @ shape > 0) or not self._buckles


def _no_stable_shape(angle: float) -> ShapeError:
    return ShapeError(
        f"No stable shape was found for this membrane at {angle:.4g} rad. Its skin is too slack "
        "for this outline to hold one smooth bulge. Raise the tension or the angle of attack, or "
        "lessen the twist."
    )
