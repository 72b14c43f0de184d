"""Stall and drag: an empirical blend of the linear load with a separated one, at any angle.

Like the Leishman–Beddoes family of models, it has a state for the separation. Its constants were
fitted to rigid plates and sections, which docs/validation.md lists.

The air feels y = (u q, q', the rigid normalwashes), a gust g and the airspeed u. Its linear loads
without the apparent mass's are ℓ. The states are ĝ, the gust as the whole chord has met it, and the
separated fraction σ. With step(x) = 3x² − 2x³ for x clipped to [0, 1]:

    α  = (angle·y + ĝ) / u, clipped to ±π          w = step((|α| − 6°) / 4°)
    s  = α + w (sin α − α)                         c = 1 + w (cos α − 1)
    a₀ = edge·(α, y/u)                             n = (s, c y/u)

    ĝ' = u (g − ĝ) / 2
    σ' = u (w − w / (1 + (a₀ / stall_edge)⁸) − σ) / 20

So up to 6° the air is exactly linear. No flow stays attached past 90°, however suddenly it gets
there, so the attached share is f = (1 − σ)(1 − step((|α| − 70°) / 20°)). The parts of the load are

    attached    P = (s/α) ℓ + u (c − s/α) cambered y
    separated   N = 0.56 tanh(lift_slope t / 0.56) + (broadside − 0.56) t + 7.7 ȳ c²
                S = u² N (uniform + 0.66 c tilted) + 1.33 u damping y
                with ȳ = camber·y/u, δ = tilt·y/u and t = s + c δ
    side edges  V = tip_loads G|G|, with G = tips n

and those of the drag, with e = edge·n,

    attached    D = |induced n|² + |suction n|² e² / (e² + 0.03²)
    separated   A = N (δ − 1.32 c ȳ), which acts along the chord like the friction
    friction    F = friction c u^1.5

Every load acts normal to the chord, but the lift, which like the drag is in the wind's axes:

    load = f c P + f w u² V + (1 − f) S − (1 − f c s/α) u convected y
    lift = f P + f w u² (c V − s D) + (1 − f) (c S − u² s A) − (1 − f s/α) u convected y − w s F
    drag = f u² (c D + b V) + (1 − f) u² max(0, s N + c A) + c F

where the last two take the lift's row of P, V, S, `convected` and `cambered`. Camber leans V back,
to the angle b = s + w c cambered·y / (u lift_slope) of a flat wing that lifts as much.
With `separates` off, both steps are zero and α is not clipped. The equations take complex numbers
too, and so give their own derivatives.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg

from .._numerics.arrays import FloatArray, NumberArray
from ..limits import LINEAR_ANGLE, NONLINEAR_ANGLE

STATES = 2
OUTPUTS = "drag", "attached_fraction"
GUST_LAG, SEPARATION_LAG = 2.0, 20.0
"""In semichords flown."""
LAST_ATTACHED = math.radians(70)
SECTION_STALL_EDGE, SECTION_BROADSIDE = 0.143, 1.89
BUBBLE_FORCE, CAMBER_FORCE, FORWARD_LOAD = 0.56, 7.7, 0.66
SEPARATED_DAMPING = SECTION_BROADSIDE - BUBBLE_FORCE
HELD_SUCTION = 0.03
"""The a₀ at which a thin leading edge has lost half of its suction."""
SIDE_EDGE_GAIN = 1.7
"""Over the suction on the side edges, which by Polhamus's analogy acts normal to the wing."""
LEAST_AIRSPEED = 1e-9
"""u is taken to be no less."""


class Terms(NamedTuple):
    """The loads are gains × ℓ + added. Each has its own kind along the last axis."""

    gains: NumberArray
    added: NumberArray
    rates: NumberArray
    """Of (ĝ, σ)."""
    outputs: NumberArray


class _Flow(NamedTuple):
    """α, w, s, c and y/u, each with a last axis."""

    angle: NumberArray
    blend: NumberArray
    sine: NumberArray
    cosine: NumberArray
    slopes: NumberArray


@dataclass(frozen=True, kw_only=True, eq=False)
class Stall:
    """The matrices and constants above. Methods take any number of states, along leading axes."""

    separates: bool = True
    friction: float = 0.0
    lift_slope: float
    """Of the rigid wing."""
    stall_edge: float
    broadside: float
    """The force on the wing square to the flow."""
    angle: FloatArray
    camber: FloatArray
    tilt: FloatArray
    """(y,): the mean incidence of the rigid wing; the mean camber; the incidence that q adds."""
    edge: FloatArray
    """(1 + y,): the strength of the load at the leading edge, where its suction is greatest."""
    induced: FloatArray
    suction: FloatArray
    tips: FloatArray
    """(any, 1 + y). Like `edge`, they are per radian and then of the camber and the twist alone."""
    cambered: FloatArray
    damping: FloatArray
    convected: FloatArray
    """(load, y): the steady load of camber and twist; that of a pressure equal to the surface's
    velocity, without heave; and the apparent mass's term in ∂²y/∂x∂t."""
    uniform: FloatArray
    tilted: FloatArray
    """(load,): of a pressure of 1, and of −x in the chord's own semichords."""
    tip_loads: FloatArray
    """(load, row of `tips`)"""
    lift: FloatArray
    """(load,): 1 for the lift and for its circulatory part, and otherwise 0."""

    def terms(self, felt: NumberArray, states: NumberArray, airspeed: NumberArray) -> Terms:
        """`felt` is (y, g)."""
        y, separated = felt[..., :-1], states[..., 1:]
        u = np.maximum(airspeed[..., None], LEAST_AIRSPEED)
        angle, w, s, c, _ = flow = self._flow(y, states[..., :1], u)
        fade = self._step(angle, LAST_ATTACHED, math.pi / 2)
        f, pressure = (1 - separated) * (1 - fade), u * u
        ratio = np.where(w.real > 0, s / np.where(w.real > 0, angle, 1), 1)
        induced, suction, squares = self._attached(flow)
        attached, vortex = induced + suction, squares @ self.tip_loads.T
        normal, axial = self._separated(flow)
        friction = self.friction * c * u**1.5

        # What acts normal to the chord has the share c of itself in the lift.
        turned, unturned = 1 + (c - 1) * self.lift, c + (1 - c) * self.lift
        gains = f * ratio * unturned
        detached = u * normal * (self.uniform + FORWARD_LOAD * c * self.tilted)
        detached += SEPARATED_DAMPING * (y @ self.damping.T)
        added = u * (
            f * (c - ratio) * unturned * (y @ self.cambered.T)
            + turned * (f * w * u * vortex + (1 - f) * detached)
            + (gains - 1) * (y @ self.convected.T)
        )
        added -= s * (pressure * (f * w * attached + (1 - f) * axial) + w * friction) * self.lift
        wake = s * normal + c * axial
        of_camber = (flow.slopes @ self.cambered[self._lift_row])[..., None] / self.lift_slope
        lean = s + w * c * of_camber
        drag = f * (c * attached + lean * vortex[..., self._lift_row, None])
        drag = pressure * (drag + (1 - f) * wake * (wake.real > 0)) + c * friction

        steady = np.concatenate([felt[..., -1:], self._steady_separation(flow)], axis=-1)
        rates = u * (steady - states) / (GUST_LAG, SEPARATION_LAG)
        return Terms(gains, added, rates, np.concatenate([drag, 1 - separated], axis=-1))

    def linear_terms(
        self, felt: FloatArray, states: FloatArray, airspeed: FloatArray
    ) -> Terms | None:
        """The same where the air is linear in all these states, and else `None`."""
        u, met = np.maximum(airspeed, LEAST_AIRSPEED), felt.copy()
        met[..., -1] = states[..., 0]
        probed = self.probed(met) / u[..., None]
        if states[..., 1].any() or (self.separates and np.abs(probed[..., 0]).max() > LINEAR_ANGLE):
            return None
        rates, outputs = np.zeros(states.shape), np.ones(states.shape)
        rates[..., 0] = u * (felt[..., -1] - states[..., 0]) / GUST_LAG
        outputs[..., 0] = self.attached_drag(probed, u)
        return Terms(np.ones(1), np.zeros(1), rates, outputs)

    def steady_states(self, felt: FloatArray, airspeed: FloatArray) -> NumberArray:
        """(ĝ, σ), once this (y, g) has long held."""
        flow = self._flow(felt[..., :-1], felt[..., -1:], airspeed[..., None])
        return np.concatenate([felt[..., -1:], self._steady_separation(flow)], axis=-1)

    def blend(self, felt: FloatArray, airspeed: FloatArray) -> NumberArray:
        """w there, which is zero where the air is linear."""
        return self._flow(felt[..., :-1], felt[..., -1:], airspeed[..., None]).blend

    def steady_drag(self, felt: FloatArray) -> dict[str, float]:
        """The outputs there at U₀, and the attached flow's `induced_drag`, by name."""
        u = np.array(1.0)
        drag, attached = self.terms(felt, self.steady_states(felt, u), u).outputs.tolist()
        flow = self._flow(felt[:-1], felt[-1:], u)
        induced = attached * max((flow.cosine * self._attached(flow)[0]).item(), 0)
        return dict(zip(OUTPUTS, (drag, attached), strict=True)) | {"induced_drag": induced}

    def probed(self, felt: FloatArray) -> FloatArray:
        """α, and all else that the drag reads of (y, ĝ) at U₀ while the air is linear."""
        angle = (felt[..., :-1] @ self.angle + felt[..., -1])[..., None]
        n = np.concatenate([angle, felt[..., :-1]], axis=-1)
        return np.concatenate([angle, n @ self._probes.T], axis=-1)

    def attached_drag(self, probed: FloatArray, u: FloatArray | float = 1.0) -> FloatArray:
        """The drag from those."""
        induced, suction, squares = self._parts(probed[..., 1:])
        drag = (induced + suction)[..., 0] + probed[..., 0] * (
            squares @ self.tip_loads[self._lift_row]
        )
        return np.asarray(u * u * drag + self.friction * u**1.5, np.float64)

    @property
    def _lift_row(self) -> int:
        return int(self.lift.argmax())

    @cached_property
    def _probes(self) -> FloatArray:
        return np.vstack([self.edge, self.induced, self.suction, self.tips])

    def transformed(self, felt: FloatArray, loads: FloatArray) -> Self:
        """With y = `felt` × the new y, and `loads` × the old loads. The lift must stay a row."""
        both = linalg.block_diag(np.eye(1), felt)
        return replace(
            self,
            angle=self.angle @ felt,
            camber=self.camber @ felt,
            tilt=self.tilt @ felt,
            edge=self.edge @ both,
            induced=self.induced @ both,
            suction=self.suction @ both,
            tips=self.tips @ both,
            cambered=loads @ self.cambered @ felt,
            damping=loads @ self.damping @ felt,
            convected=loads @ self.convected @ felt,
            uniform=loads @ self.uniform,
            tilted=loads @ self.tilted,
            tip_loads=loads @ self.tip_loads,
            lift=loads @ self.lift,
        )

    def _flow(self, y: NumberArray, gust: NumberArray, u: NumberArray) -> _Flow:
        u, most = np.maximum(u, LEAST_AIRSPEED), math.pi if self.separates else math.inf
        angle = _clipped(((y @ self.angle)[..., None] + gust) / u, -most, most)
        w = self._step(angle, LINEAR_ANGLE, NONLINEAR_ANGLE)
        sine, cosine = angle + w * (np.sin(angle) - angle), 1 + w * (np.cos(angle) - 1)
        return _Flow(angle, w, sine, cosine, y / u)

    def _step(self, angle: NumberArray, start: float, end: float) -> NumberArray:
        x = _clipped((_modulus(angle) - start) / (end - start), 0, self.separates)
        return np.asarray(x * x * (3 - 2 * x))

    def _steady_separation(self, flow: _Flow) -> NumberArray:
        edge = flow.angle * self.edge[0] + (flow.slopes @ self.edge[1:])[..., None]
        ratio = _clipped(edge / self.stall_edge, -1e3, 1e3)  # A wild guess must not overflow.
        return np.asarray(flow.blend - flow.blend / (1 + ratio**8))

    def _attached(self, flow: _Flow) -> tuple[NumberArray, NumberArray, NumberArray]:
        n = np.concatenate([flow.sine, flow.cosine * flow.slopes], axis=-1)
        return self._parts(n @ self._probes.T)

    def _parts(self, probed: NumberArray) -> tuple[NumberArray, NumberArray, NumberArray]:
        """The induced drag, the suction that is lost, and G|G|."""
        first = 1 + len(self.induced)
        last, squares = first + len(self.suction), probed * probed
        lost = squares[..., :1] / (squares[..., :1] + HELD_SUCTION**2)
        return (
            squares[..., 1:first].sum(axis=-1, keepdims=True),
            squares[..., first:last].sum(axis=-1, keepdims=True) * lost,
            squares[..., last:] * np.sign(probed[..., last:].real),
        )

    def _separated(self, flow: _Flow) -> tuple[NumberArray, NumberArray]:
        """N and A."""
        c = flow.cosine
        camber, tilt = ((flow.slopes @ row)[..., None] for row in (self.camber, self.tilt))
        t = flow.sine + c * tilt
        normal = BUBBLE_FORCE * np.tanh(self.lift_slope / BUBBLE_FORCE * t)
        normal += (self.broadside - BUBBLE_FORCE) * t + CAMBER_FORCE * camber * c * c
        return normal, normal * (tilt - 2 * FORWARD_LOAD * c * camber)


def stall_edge(aspect_ratio: float) -> float:
    """The a₀ at which half the flow has separated."""
    return SECTION_STALL_EDGE * (1 + 0.63 / aspect_ratio**2)


def broadside_force(aspect_ratio: float) -> float:
    return SECTION_BROADSIDE - 0.87 / (1 + aspect_ratio / 40)


def skin_friction(reynolds_number: float | None) -> float:
    """1.9 times Blasius's for both sides of a laminar plate."""
    return 1.9 * 2.656 / math.sqrt(reynolds_number) if reynolds_number else 0.0


def _modulus(x: NumberArray) -> NumberArray:
    return np.asarray(x * np.sign(x.real))


def _clipped(x: NumberArray, least: float, greatest: float) -> NumberArray:
    inside = np.minimum(np.maximum(x.real, least), greatest)
    return np.where(inside == x.real, x, inside)
