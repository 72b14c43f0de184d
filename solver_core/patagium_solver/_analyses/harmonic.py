"""The membrane Theodorsen and Sears functions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from numpy.typing import ArrayLike

from .._aerodynamics.thin_aerofoil import Output
from .._numerics.arrays import ComplexArray, FloatArray, NumberArray, checked_grid, require_choice
from .._solvers.linear_model import Harmonic, LinearModel
from .._solvers.selection import linear_model
from .._system.chordwise import Chordwise
from .._system.motions import Motion, heave, pitch
from .._system.spanwise import Spanwise
from .._system.wing import AnyWing, GustReference, as_wing
from ..limits import MAX_REDUCED_FREQUENCY, QUARTER_CHORD
from .loads import OptionalLoads
from .truncation import Truncated, Truncation, with_enough_terms

MotionName = Literal["heave", "pitch"]


@dataclass(frozen=True)
class FrequencyResponse(OptionalLoads[ComplexArray], Truncated):
    """Complex amplitudes of e^{ikt}. `lift` and `moment` are total coefficients per radian."""

    reduced_frequency: FloatArray
    function: ComplexArray
    rigid: ComplexArray
    lift: ComplexArray
    moment: ComplexArray
    static_lift_slope: float
    chordwise: Chordwise | None
    """The shape and the pressure, if they were asked for."""
    spanwise: Spanwise | None = None
    """Of a finite wing, along with `chordwise`, which is then one chord of it."""

    def _compared(self) -> Mapping[str, NumberArray]:
        return {
            "function": self.function,
            "lift": self.lift,
            "moment": self.moment,
            **self._optional(),
        }


def theodorsen(
    membrane: AnyWing,
    reduced_frequency: ArrayLike,
    *,
    motion: MotionName = "heave",
    pitch_axis: float = QUARTER_CHORD,
    chord_inertia: bool | None = None,
    terms: int | None = None,
    chordwise: bool = False,
) -> FrequencyResponse:
    """C_m(k): the circulatory lift over the static slope and the three-quarter-chord normalwash.

    Heave is per α₀ = ikh₀. `pitch_axis` is a fraction of the chord. `None` is the rigid plate.
    `chord_inertia` is by default on for a real wing, and off for the paper's.
    """
    require_choice("motion", motion, get_args(MotionName))
    k = checked_grid("reduced_frequency", reduced_frequency, 0, MAX_REDUCED_FREQUENCY)
    chord_inertia = as_wing(membrane).switch(chord_inertia)
    chord = as_wing(membrane).reference_chord
    moved = heave(chord_inertia=chord_inertia)
    if motion == "pitch":
        moved = pitch(pitch_axis, chord_inertia=chord_inertia, chord=chord)

    def solve(terms: int) -> FrequencyResponse:
        model = linear_model(membrane, terms)
        solved = _solve(model, k, moved, chordwise)
        assert solved.circulatory_lift is not None
        function = solved.circulatory_lift
        function *= 1 / model.lift_slope
        if motion == "pitch":
            function /= 1 + 2j * (0.75 - pitch_axis) * chord * k
        return _response(model, k, function, solved, chordwise)

    return with_enough_terms(membrane, terms, solve, frequency=k.max(initial=0))


def sears(
    membrane: AnyWing,
    reduced_frequency: ArrayLike,
    *,
    gust_reference: GustReference = "leading_edge",
    terms: int | None = None,
    chordwise: bool = False,
) -> FrequencyResponse:
    """S_m(k): the lift in a sinusoidal gust over the static lift. `None` is the rigid plate."""
    require_choice("gust_reference", gust_reference, get_args(GustReference))
    k = checked_grid("reduced_frequency", reduced_frequency, 0, MAX_REDUCED_FREQUENCY)

    def solve(terms: int) -> FrequencyResponse:
        model = linear_model(membrane, terms)
        solved = _solve(model, k, gust_reference, chordwise)
        function = solved.outputs[Output.LIFT] * (1 / model.lift_slope)
        return _response(model, k, function, solved, chordwise)

    return with_enough_terms(membrane, terms, solve, frequency=k.max(initial=0))


def _solve(
    model: LinearModel, k: FloatArray, source: Motion | GustReference, chordwise: bool
) -> Harmonic:
    return model.harmonic(k, source, None if chordwise else max(model.forces.values()) + 1)


def _response(
    model: LinearModel, k: FloatArray, function: ComplexArray, solved: Harmonic, chordwise: bool
) -> FrequencyResponse:
    function[k == 0] = 1
    fields: dict[str, Any] = {name: solved.outputs[row] for name, row in model.forces.items()}
    fields |= (
        model.discretisation.distributions(solved.outputs.T) if chordwise else {"chordwise": None}
    )
    return FrequencyResponse(
        reduced_frequency=k,
        function=function,
        rigid=solved.rigid,
        static_lift_slope=model.lift_slope,
        truncation=Truncation(model.terms),
        **fields,
    )
