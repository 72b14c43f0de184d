"""Reduced-order models of rising size, picked by a cheap guide: small motions at the corners.

The shapes come from proper orthogonal decomposition of flights and of frequency responses, by the
method of snapshots (Sirovich, 1987).
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from .._aerodynamics import stall
from .._errors import ShapeError, SolverError
from .._numerics.arrays import ComplexArray, FloatArray
from .._solvers.equilibrium import EquilibriumBranch, taut_shape
from .._system.layout import (
    AIRSPEED,
    CHORD_NORMALWASH,
    CHORD_VELOCITY,
    GUST,
    ROLL_RATE,
    ROLL_VELOCITY,
)
from .._system.linearisation import Condensation
from .._system.system import System
from ..limits import MAX_SIMULATOR_LAGS, MAX_SIMULATOR_MODES, STEADY_SIMULATOR_TOLERANCE
from .balanced_truncation import BalancedLags
from .envelope import (
    Condition,
    Envelope,
    held,
    named,
    outputs_of,
    relative_errors,
    steady_errors,
    without_lags,
)
from .flutter import Flutter

_K = np.geomspace(0.02, 16, 24)
_S = 0.03 + (0.1 + 1j) * _K
"""Right of the axis, as for a motion of some cycles, so that no resonance is missed or counts
for too much."""
_SPECTRA = np.sqrt(_K) * np.array(
    [1 / (1 + _K**2), _K / (1 + (2 * _K) ** 3), 1 / (1 + (_K / 1.5) ** 2), 1 / (1 + (4 * _K) ** 3)]
)
_SPECTRA[[0, 1, 3]] /= 1 + _K
"""The weight of each frequency in the normal velocity, the pitch rate, the gust and the roll."""
_STEADY_WEIGHT, _FLIGHT_WEIGHT = 15.0, 2.0
_FIRST_FOR_A_SECTION, _FIRST_FOR_A_FINITE_WING = (2, 2.0), (8, 4.0)
"""The modes, and the guide's error over the tolerance. It hears many modes that no trial rings."""
_FINER = 2.0
_FINEST = 1e-7
_STABILITY_TRIES = 6


@dataclass(frozen=True, eq=False)
class Projection:
    """The whole wing on a few shapes. `coordinates` gives theirs from the wing's."""

    envelope: Envelope
    model: System
    coordinates: FloatArray

    def equilibrium(self, at: Condition) -> tuple[FloatArray, FloatArray]:
        """The shape and the tensions nearest the wing's own, which do not depend on the lags."""
        if at not in self._equilibria:
            (shape, tensions), layout = self.envelope.equilibrium(at), self._steady.layout
            tensions = self.model.structure.tensions.on_each_wing(tensions)
            branch = EquilibriumBranch(self._steady, at.airspeed, at.side)
            state = branch.near(at.angle, self.coordinates[:, : len(shape)] @ shape, tensions)
            if state is None:
                raise ShapeError("So few shapes do not hold this bulge.")
            self._equilibria[at] = state[layout.coordinates], state[layout.tensions]
        return self._equilibria[at]

    @cached_property
    def steady_error(self) -> float:
        """The greatest in any output at any point of the envelope's grid."""
        envelope, found, exact = self.envelope, {}, {}
        names = outputs_of(envelope.wing)
        for at in envelope.states:
            try:
                found[at] = self.steady_outputs(at, names)
            except SolverError:
                return np.inf
            exact[at] = envelope.outputs(at)
        return float(np.max([*steady_errors(names, found, exact).values()], initial=0))

    def steady_outputs(self, at: Condition, names: Sequence[str]) -> FloatArray:
        state = held(self.model, at, *self.equilibrium(at))
        return named(self.model, self.model.steady_outputs(state, at.inputs), names)

    @cached_property
    def _steady(self) -> System:
        return without_lags(self.model)

    @cached_property
    def _equilibria(self) -> dict[Condition, tuple[FloatArray, FloatArray]]:
        return {}


@dataclass(frozen=True, eq=False)
class Candidate:
    """A projection with fewer lags."""

    projection: Projection
    model: System

    def state(self, at: Condition) -> FloatArray:
        return held(self.model, at, *self.projection.equilibrium(at))


def candidates(
    envelope: Envelope, flutter: Flutter, flights: Sequence[FloatArray], tolerance: float
) -> Iterator[Candidate]:
    """Each is right in steady flight, and flutters only where the wing does.

    Each of `flights` has snapshots of the wing's own motion as its columns.
    """
    wing, planform = envelope.rolling, envelope.whole.wing.planform
    semi_span = planform.aspect_ratio if planform else 1
    # These two may hardly change in a small motion, so only the trials judge them.
    names = [name for name in outputs_of(wing) if name not in stall.OUTPUTS]
    shown = wing.layout.modes + np.array([wing.outputs.index(name) for name in names])
    states = {at: envelope.state(wing, at) for at in envelope.corners}
    exact = _small_motions(wing, states, semi_span)
    motions = np.concatenate([exact, _small_motions(wing, dict(_snapping(envelope)), semi_span)])
    basis, coordinates, sizes = _ranked_shapes(
        envelope, motions[:, :, : wing.layout.modes], flights
    )
    exact = exact[:, :, shown]
    peaks = np.linalg.norm(exact, axis=1).max(axis=2)

    def guide(candidate: Candidate) -> float:
        try:
            states = {at: candidate.state(at) for at in envelope.corners}
        except SolverError:
            return np.inf
        found = _small_motions(candidate.model, states, semi_span)
        found = found[:, :, shown - wing.layout.modes + candidate.model.layout.modes]
        misfits = np.linalg.norm(found - exact, axis=1).max(axis=2)
        return float(
            np.max([relative_errors(*each, names) for each in zip(misfits, peaks, strict=True)])
        )

    @cache
    def projected(modes: int) -> Projection:
        return Projection(envelope, wing.projected(basis[:, :modes]), coordinates[:modes])

    @cache
    def guide_of_shapes(modes: int) -> float:
        return guide(Candidate(projected(modes), projected(modes).model))

    @cache
    def balanced(modes: int) -> BalancedLags:
        weights = np.sqrt(sizes[:modes])
        loads = [2 if name == "rolling_moment" else 0.5 for name in wing.air.outputs]
        rigid = [1, 0.3, 1 / semi_span, 0.3][: wing.air.chord_normalwash.shape[1]]
        return BalancedLags(
            projected(modes).model,
            np.concatenate([2 * weights, loads]),
            np.concatenate([weights, weights / 2, rigid, [1]]),
            len(envelope.wing.air.poles),
        )

    def cut(modes: int, lags: int) -> Candidate:
        return Candidate(projected(modes), balanced(modes).cut(lags))

    most = min(wing.layout.modes, MAX_SIMULATOR_MODES)
    modes, allowed = _FIRST_FOR_A_FINITE_WING if planform else _FIRST_FOR_A_SECTION
    modes, allowed = min(most, modes), allowed * tolerance
    last: tuple[int, int] | None = None
    while allowed > _FINEST:
        # The guide may stall, so it cannot add more than a third to the last model's modes.
        limit = min(most, last[0] + 2 + last[0] // 3) if last else most
        # Half the tolerance is left for the places between the grid's points.
        while modes < limit and not (
            guide_of_shapes(modes) <= allowed
            and projected(modes).steady_error <= STEADY_SIMULATOR_TOLERANCE / 2
        ):
            modes += 1 + modes // 5
        modes = min(modes, most)
        if projected(modes).steady_error > STEADY_SIMULATOR_TOLERANCE:
            return
        orders = range(1, min(balanced(modes).most, MAX_SIMULATOR_LAGS) + 1)
        enough = max(1.2 * guide_of_shapes(modes), allowed)
        first = bisect_left(orders[:-1], True, key=lambda lags: guide(cut(modes, lags)) <= enough)
        if last and modes == last[0]:  # With no more shapes, only more lags can help.
            first = max(first, last[1] if modes < most else 2 * last[1])
        if modes == most and first >= len(orders):
            return
        for lags in orders[first : first + _STABILITY_TRIES]:
            candidate = cut(modes, lags)
            states = {at: candidate.state(at) for at in envelope.states}
            if not flutter.is_added_by(candidate.model, states):
                last = modes, lags
                yield candidate
                break
        else:
            if modes == most:  # No stable model is left to find.
                return
        allowed /= _FINER


def _small_motions(
    wing: System, states: Mapping[Condition, FloatArray], semi_span: float
) -> ComplexArray:
    """The coordinates and the outputs, as (condition, frequency, either, input), with `_SPECTRA`.

    Each condition has its own airspeed for a scale.
    """
    inputs = np.zeros((AIRSPEED, len(_SPECTRA)))
    inputs[CHORD_NORMALWASH, :2] = inputs[CHORD_VELOCITY, :2] = np.eye(2)
    inputs[GUST, 2], inputs[[ROLL_RATE, ROLL_VELOCITY], 3] = 1, 1 / semi_span
    shape = len(states), len(_K), wing.layout.modes + wing.layout.outputs, len(_SPECTRA)
    motions = np.empty(shape, np.complex128)
    for motion, (at, state) in zip(motions, states.items(), strict=True):
        response = wing.linearised(state, at.inputs).frequency_response(at.airspeed * _S)
        motion[:] = response @ (at.airspeed * inputs) * _SPECTRA.T[:, None]
    return motions


def _snapping(envelope: Envelope) -> Iterator[tuple[Condition, FloatArray]]:
    """A membrane that snaps through passes tensions lower than any at the corners."""
    wing, side = envelope.rolling, envelope.lifting_side
    for u in envelope.snapping:
        at = Condition(u, envelope.neutral + 0.9 * side * envelope.folds[u], -side)
        with suppress(SolverError):
            yield at, envelope.state(wing, at)
        if envelope.whole.wing.pretension[0] > 0:
            yield replace(at, side=0), wing.steady_state(np.zeros(wing.layout.modes), at.inputs)


def _adjoint_shapes(wing: System, state: FloatArray, at: Condition) -> FloatArray:
    """For each output, the shape through which a force changes it in steady flight.

    With it in the basis, that output's error is of second order.
    """
    n, linearised = wing.layout.modes, wing.linearised(state, at.inputs)
    matrix = Condensation(linearised.tangent(), np.zeros(1)).matrix[0, :, :n]
    rows = named(wing, matrix[n:], outputs_of(wing))
    return np.linalg.solve((wing.structure.virtual_work @ matrix[:n]).T, rows.T).astype(np.float64)


def _ranked_shapes(
    envelope: Envelope, motions: ComplexArray, flights: Sequence[FloatArray]
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Shapes as columns, the rows that give their coordinates, and how much the wing uses each.

    The first is the operating point's, which every model then has exactly. The rest are the
    principal components of the steady shapes, their adjoints, the small motions and the flights.
    They are orthonormal in the energy of a unit of tension, which for a section is its strain.
    """
    wing, structure = envelope.rolling, envelope.rolling.structure
    if not wing.layout.modes:
        return np.empty((0, 0)), np.empty((0, 0)), np.empty(0)
    law = structure.tensions
    tension = law.readouts["tension_coefficient"] @ law.reference
    energy = structure.virtual_work @ wing.reference_stiffness / tension
    values, vectors = np.linalg.eigh((energy + energy.T) / 2)
    root = np.sqrt(np.abs(values))[:, None] * vectors.T
    # The shape without the air's own stiffness is that of a membrane pulled far tighter.
    shapes = [envelope.whole.shape, taut_shape(envelope.wing)]
    shapes += [envelope.equilibrium(at)[0] for at in envelope.states]
    steady = [root[:, : len(shape)] @ shape for shape in shapes if shape.any()]
    columns = [_STEADY_WEIGHT * shape[:, None] / np.linalg.norm(shape) for shape in steady]
    lagless = without_lags(wing)
    for at in envelope.corners:
        adjoints = root @ _adjoint_shapes(lagless, envelope.state(lagless, at), at)
        columns.append(adjoints / np.linalg.norm(adjoints, axis=0).clip(1e-300))
    # The loads follow the acceleration, so fast motions count for more than their size.
    for motion in root @ motions * (1 + _K)[:, None, None]:
        # A roll has a load of its own to meet, so it counts as much as the other inputs together.
        for kind in filter(np.any, np.dsplit(motion, [len(_SPECTRA) - 1])):
            columns += [
                np.hstack([*part]) / np.linalg.norm(kind) for part in (kind.real, kind.imag)
            ]
    # Only these show modes that ring long, and at any frequency.
    for flight in (root[:, : len(each)] @ each for each in flights if each.any()):
        columns.append(_FLIGHT_WEIGHT * flight / np.linalg.norm(flight))
    snapshots = np.hstack(columns)
    first, others = np.hsplit(np.linalg.qr(columns[0], mode="complete")[0], [1])
    modes, sizes, _ = np.linalg.svd(others.T @ snapshots, full_matrices=False)
    modes = np.hstack([first, others @ modes])
    shares = np.append(1, sizes / np.linalg.norm(first.T @ snapshots)).clip(1e-4, 1)
    return np.linalg.solve(root, modes).astype(np.float64), modes.T @ root, shares
