"""The system's steady states at one airspeed: Newton's method, and continuation to a fold.

The tensions are unknowns beside the coordinates. In that mixed form Newton's method converges for
cloth that hardly stretches, and passes smoothly through buckling. It first finds the root at a far
steeper angle, where there is only one. Natural continuation then brings the angle down, in one
step if that ends on a stable root, and otherwise in halves.

A buckled membrane also holds its bulge against the angle, until it snaps through. That part of the
equilibrium branch is followed by pseudo-arclength continuation (Keller, 1977).
"""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from .._errors import DivergenceError, ShapeError, SolverError
from .._numerics.arrays import FloatArray
from .._numerics.complementarity import bounded_step
from .._system.layout import CHORD_NORMALWASH, steady_flight
from .._system.linearisation import Condensation
from .._system.system import System
from ..limits import LINEAR_ANGLE

_NEUTRAL = 1e-8
"""The share of its stiffness that a shape must keep, for rounding not to decide the answer."""
_PRECISION = 1e-8
"""Of Newton's last step, whose own error is about the square of this."""
_MOST_ITERATIONS, _MOST_CORRECTIONS = 50, 8
_STEEPER, _SLIGHT, _LEAST_ANGLE_STEP, _DEEP_STALL = 0.5, 0.01, 1e-5, 1.0
"""In radians."""
_AMPLITUDES = 2.0 ** np.arange(-30, 14)
_OVERSPEED = 1.6
"""The first guess is a bulge that would shrink even at this many times the airspeed."""
_LONGEST_ARC, _SHORTEST_ARC, _MOST_ARCS = 0.25, 1e-7, 200
"""Arcs are measured in the coordinates, over their size."""
_LEAST_COSINE = 0.9
"""Of the angle through which the branch may turn in one arc."""


class Known(NamedTuple):
    """A steady state of the system, at any airspeed and on either side."""

    angle: float
    side: float
    shape: FloatArray
    tensions: FloatArray


class _Point(NamedTuple):
    """A root (α, q, C), the branch's direction there, and the sign of its determinant."""

    unknowns: FloatArray
    tangent: FloatArray
    orientation: float


class EquilibriumBranch:
    """The steady states that bulge up (`side` 1) or down (−1), as the angle of attack changes.

    A skin's bands may hold no shape at a far steeper angle. A `known` state is then the start.
    """

    def __init__(
        self, system: System, airspeed: float, side: float, known: Known | None = None
    ) -> None:
        self._system, self._airspeed, self._side = system.named, airspeed, side
        self._modes = modes = system.layout.modes
        self._shape, self._tensions = slice(1, 1 + modes), slice(1 + modes, None)
        self._roots: list[FloatArray] = []
        self._known = known
        self._attached = system.stall and EquilibriumBranch(system.attached, airspeed, side, known)
        """Where the air is linear, stall would only cost time."""

    def state(self, angle: float) -> FloatArray:
        """The system's state at this angle of attack."""
        return self._state(self._root(angle))

    def _root(self, angle: float) -> FloatArray:
        if self._attached and self._system.is_attached(steady_flight(1, angle)):
            return self._attached._root(angle)
        against = self._modes and (angle - self._neutral) * self._side < 0
        if against and self._system.is_twisted and not self._buckles:
            against = False  # Its one shape has no sharp change of side.
        return self._against(angle) if against else self._with(angle)

    def snap_through_angle(self) -> float | None:
        """The angle at the fold, or `None` if the membrane is flat at zero angle."""
        if self._attached:
            fold = self._attached.snap_through_angle()
            if fold is None or self._system.is_attached(steady_flight(1, fold)):
                return fold
        return float(self._path[-1].unknowns[0]) if self._buckles else None

    def near(
        self, angle: float, shape: FloatArray, tensions: FloatArray | None = None
    ) -> FloatArray | None:
        """The stable state that Newton's method finds from these, on either side, if any."""
        if not self._modes:
            return self.state(angle)
        guess = self._unknowns(angle, shape)
        if tensions is not None:
            guess[self._tensions] = tensions
        root = self._root_near(guess)
        return (
            None if root is None or self._least_stiffness(root) < -_NEUTRAL else self._state(root)
        )

    # With the angle.

    def _with(self, angle: float) -> FloatArray:
        if not (self._modes and (angle or self._system.is_twisted or self._buckles)):
            return np.append(angle, self._flat[1:])
        root = self._continued(self._steeper_than(angle), angle)
        if root is None and self._known:
            root = self._continued(self._root_near(self._on_this_side(self._known)), angle)
        if root is None and self._attached and self._system.stalls:
            # The separated branch has folded, so only the one from attached flow gets here.
            root = self._continued(self._attached._with(self._side * LINEAR_ANGLE), angle)
        if root is None:
            raise self._no_stable_shape()
        self._roots.append(root)
        return root

    def _continued(self, root: FloatArray | None, angle: float) -> FloatArray | None:
        targets = [angle]
        while root is not None:
            found = self._root_near(np.append(targets[-1], root[1:]))
            if found is None or (margin := self._least_stiffness(found)) < -_NEUTRAL:
                if abs(root[0] - targets[-1]) < 2 * _LEAST_ANGLE_STEP:
                    break
                targets.append((root[0] + targets[-1]) / 2)
            elif len(targets) > 1:
                root, targets = found, targets[:-1]
            elif margin < _NEUTRAL:
                raise _on_the_verge()
            else:
                return found
        return None

    def _steeper_than(self, angle: float) -> FloatArray | None:
        """The nearest such root that is known, or else one far away."""
        known = [root for root in self._roots if (root[0] - angle) * self._side > _LEAST_ANGLE_STEP]
        if known:
            return min(known, key=lambda root: abs(root[0]))
        start = angle + self._side * _STEEPER
        if self._system.stalls and abs(angle) > _DEEP_STALL:  # The load falls again past 90°.
            start = self._side * (_DEEP_STALL - _SLIGHT)
        return self._root_near(self._first_guess(start))

    def _on_this_side(self, known: Known) -> FloatArray:
        mirror = self._side * known.side
        angle = self._neutral + mirror * (known.angle - self._neutral)
        return np.concatenate([[angle], mirror * known.shape, known.tensions])

    def _root_near(self, guess: FloatArray) -> FloatArray | None:
        """The root at the angle of the guess. Separated flow may hold a bulge on either side."""
        root = self._newton(guess, np.eye(1, len(guess))[0], _MOST_ITERATIONS)
        if root is not None and self._system.stalls and root[self._shape] @ guess[self._shape] < 0:
            return None
        return root

    @cached_property
    def _neutral(self) -> float:
        """The angle at which the flat wing's load does no work on a bulge."""
        system, flat = self._system.attached, np.zeros(self._modes)
        loads = [system.steady_forces(flat, steady_flight(1, angle)) for angle in (0, _SLIGHT)]
        level, raised = np.dot(loads, taut_shape(system)) if system.is_twisted else (0, 1)
        return float(_SLIGHT * level / (level - raised))

    @cached_property
    def _flat(self) -> FloatArray:
        return self._unknowns(0, np.zeros(self._modes))

    @cached_property
    def _buckles(self) -> bool:
        """Whether the flat membrane is unstable at zero angle."""
        if self._attached:
            return self._attached._buckles
        margin = self._least_stiffness(self._flat) if self._modes else math.inf
        if abs(margin) < _NEUTRAL:
            raise _on_the_verge()
        return margin < 0

    def _first_guess(self, angle: float) -> FloatArray:
        system, direction = self._system, self._side * taut_shape(self._system)
        shapes = np.outer(_AMPLITUDES, direction / np.abs(direction).max())
        faster = steady_flight(_OVERSPEED * self._airspeed, angle)
        shrinks = system.steady_forces(shapes, faster) @ direction < 0
        return self._unknowns(angle, shapes[shrinks.argmax()])

    def _least_stiffness(self, unknowns: FloatArray) -> float:
        """The least eigenvalue of the tangent stiffness, as a tension over the dynamic pressure."""
        n, stiffness = self._modes, self._taut_matrix(unknowns)[1:, 1:]
        loads = np.pad(self._system.reference_stiffness, ((0, len(stiffness) - n), (0, 0)))
        try:
            compliances = np.linalg.eigvals(np.linalg.solve(stiffness, loads)[:n])
        except np.linalg.LinAlgError:
            return 0.0
        # A stretch that is far stiffer than the rest has only rounding for its compliance.
        compliances = compliances[np.abs(compliances) > 1e-10 * np.abs(compliances).max()]
        return float((1 / compliances).real.min()) / self._airspeed**2

    def _no_stable_shape(self) -> SolverError:
        if not self._system.stretches:
            return DivergenceError(
                "At this airspeed the membrane diverges, and has no stable shape. Raise the "
                "tension or lower the airspeed. If the membrane stretches, giving its stiffness "
                "may cure this."
            )
        return ShapeError(
            "This membrane has too little tension along the chord, beside that along the span, to "
            "hold one smooth bulge. It would wrinkle, which is not modelled. Raise the tension or "
            "the angle of attack, or lower the spanwise tension."
        )

    # Against the angle.

    def _against(self, angle: float) -> FloatArray:
        if (fold := self.snap_through_angle() if self._system.stretches else None) is None:
            raise only_one_shape(angle, self._side)
        if (angle - fold) * self._side <= _NEUTRAL * abs(fold):
            raise snapped_through(angle, fold)
        arc = next(a for a in pairwise(self._path) if (a[1].unknowns[0] - angle) * self._side < 0)
        return self._crossing(lambda point: point.unknowns[0] - angle, *arc, 1e-14).unknowns

    @cached_property
    def _path(self) -> list[_Point]:
        """From zero angle to the fold, or to where the branch otherwise loses its stability."""
        buckled = (self._attached or self)._with(self._neutral)
        path = [self._point(buckled, -self._side * np.eye(1, len(buckled))[0])]
        length = _LONGEST_ARC
        while length > _SHORTEST_ARC and len(path) < _MOST_ARCS:
            last, point = path[-1], self._along(path[-1], length)
            if point is None or not self._follows(last, point, length):
                length /= 2
            elif point.tangent[0] * self._side >= 0:
                return [*path, self._crossing(lambda each: each.tangent[0], last, point, 1e-7)]
            else:
                path.append(point)
                length = min(2 * length, _LONGEST_ARC)
        return path

    def _follows(self, last: _Point, point: _Point, length: float) -> bool:
        """Whether it lies on the same branch, which has a corner where a tension goes slack."""
        directions = [each.tangent[self._shape] for each in (last, point)]
        cosine = np.dot(*directions) / math.prod(map(np.linalg.norm, directions))
        smooth = cosine > _LEAST_COSINE or length < 1e-2 * _LONGEST_ARC
        return bool(smooth and point.orientation == last.orientation)

    def _crossing(
        self, function: Callable[[_Point], float], first: _Point, last: _Point, precision: float
    ) -> _Point:
        """The point of the arc between these two at which the function changes sign."""
        length = float(self._normal(first) @ (last.unknowns - first.unknowns))
        known = {0.0: first, length: last}

        def at(distance: float) -> _Point:
            if distance not in known:
                # Newton's method can fail only at a corner, which is then the point to find.
                known[distance] = self._along(first, distance) or last
            return known[distance]

        return at(scipy.optimize.brentq(lambda x: function(at(x)), 0, length, xtol=precision))

    def _along(self, start: _Point, distance: float) -> _Point | None:
        """Predict along the tangent, and correct at right angles to it."""
        normal, guess = self._normal(start), start.unknowns + distance * start.tangent
        guess[self._tensions] = np.maximum(guess[self._tensions], 0)
        root = self._newton(guess, normal, _MOST_CORRECTIONS)
        return None if root is None else self._point(root, normal)

    def _normal(self, point: _Point) -> FloatArray:
        """The row that measures distance along the tangent."""
        normal, direction = np.zeros(len(point.tangent)), point.tangent[self._shape]
        normal[self._shape] = direction / (direction @ direction)
        return normal

    def _point(self, root: FloatArray, onwards: FloatArray) -> _Point:
        matrix = self._taut_matrix(root)
        matrix[0] = onwards
        tangent = np.linalg.solve(matrix, np.eye(1, len(root))[0])
        tangent *= np.linalg.norm(root[self._shape]) / np.linalg.norm(tangent[self._shape])
        return _Point(root, tangent, float(np.linalg.slogdet(matrix)[0]))

    # The equations.

    def _newton(self, guess: FloatArray, normal: FloatArray, most: int) -> FloatArray | None:
        """The root in the plane through `guess` with this normal, if it is found."""
        unknowns = guess
        for _ in range(most):
            residual, matrix = self._equations(unknowns)
            matrix[0] = normal
            try:
                step = bounded_step(matrix, residual, unknowns[self._tensions])
            except np.linalg.LinAlgError:
                return None
            step[0] *= not normal[0]  # An angle that is given stays exactly as it is.
            unknowns = unknowns + step
            if all(
                np.abs(step[part]).max() <= _PRECISION * np.abs(unknowns[part]).max()
                for part in (self._shape, self._tensions)
            ):
                return unknowns
        return None

    def _equations(self, unknowns: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The steady residual, and minus its Jacobian. The first row is left for a constraint."""
        system, at = self._system, self._system.layout
        state, inputs = self._state(unknowns), steady_flight(self._airspeed, unknowns[0])
        size = len(unknowns) - 1
        steady = Condensation(system.linearised(state, inputs), np.zeros(1)).matrix[0, :size]
        matrix = np.zeros((size + 1, size + 1))
        matrix[1:, 0] = -self._airspeed * steady[:, size + CHORD_NORMALWASH.start]
        matrix[1:, 1:] = -steady[:, :size]
        return np.append(0, system.residual(state, inputs)[at.velocities.start : at.size]), matrix

    def _taut_matrix(self, root: FloatArray) -> FloatArray:
        """That matrix with each slack tension staying at zero."""
        matrix = self._equations(root)[1]
        slack = self._tensions.start + np.flatnonzero(root[self._tensions] <= 0)
        matrix[slack] = np.eye(len(matrix))[slack]
        return matrix

    def _unknowns(self, angle: float, shape: FloatArray) -> FloatArray:
        state = self._system.steady_state(shape, steady_flight(self._airspeed, angle))
        return np.concatenate([[angle], shape, state[self._system.layout.tensions]])

    def _state(self, unknowns: FloatArray) -> FloatArray:
        inputs = steady_flight(self._airspeed, unknowns[0])
        state = self._system.steady_state(unknowns[self._shape], inputs)
        state[self._system.layout.tensions] = unknowns[self._tensions]
        return state


def taut_shape(system: System) -> FloatArray:
    """That in which the reference stiffness alone would hold the load of a flat wing."""
    system, flat = system.attached, np.zeros(system.layout.modes)
    level, raised = (system.steady_forces(flat, steady_flight(1, angle)) for angle in (0, _SLIGHT))
    return np.linalg.solve(system.reference_stiffness, (raised - level) / _SLIGHT).astype(
        np.float64
    )


def only_one_shape(angle: float, side: float) -> ShapeError:
    return ShapeError(
        f"This membrane is taut, so it has only one shape, which at {angle:.4g} rad bulges "
        f"{'up' if side < 0 else 'down'}. Leave camber_side out."
    )


def snapped_through(angle: float, fold: float) -> ShapeError:
    return ShapeError(
        f"A bulge against the angle of attack snaps through at {fold:.4g} rad "
        f"({math.degrees(fold):.3g}°), so there is none at {angle:.4g} rad. "
        "Bring the angle closer to zero, or leave camber_side out."
    )


def _on_the_verge() -> DivergenceError:
    return DivergenceError(
        "At zero angle this membrane is on the verge of buckling, where the lift slope is "
        "infinite. Give an angle of attack, or change the pretension."
    )
