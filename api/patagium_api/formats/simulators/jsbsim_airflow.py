"""When the wing is stepped, and the air that it meets, from JSBSim's own properties.

JSBSim runs its systems after it has moved the aircraft, but before it updates the airspeed and the
angle of attack. So the airflow is worked out here, from the frame's own velocities and wind.
"""

import math

from patagium_api.formats.simulators.jsbsim_expressions import Operand, Program, apply, dot, read
from patagium_jobs.models.jsbsim import SHORTEST_STEP
from patagium_solver import Airflow, Flight

FOOT = 0.3048
POUND_FORCE = 4.4482216152605
_SLUG_PER_CUBIC_FOOT = POUND_FORCE / FOOT**4
_FRAME = read("simulation/dt")
_WAYS = "north", "east", "down"
_WIND = [read(f"atmosphere/total-wind-{way}-fps") for way in _WAYS]
_U, _V, _W = (read(f"velocities/{each}-fps") for each in "uvw")
_P, _Q = (read(f"velocities/{each}-rad_sec") for each in "pq")
_UNMOVED = 1e-7
_BREATH = 1e-7
"""In ft/s. It gives still air an angle that lifts, where rounding would give it any."""


class Clock:
    """In each frame the wing takes a step, or settles, or stays as it is.

    JSBSim has a frame of no length while it starts, trims or is paused, and does not say which. But
    only the first two place the aircraft anew. So a wing in flight settles only if it has moved.
    """

    def __init__(self, program: Program) -> None:
        let, old = program.let, program.variable
        shortest = program.setting("shortest-step-sec", SHORTEST_STEP)
        program.channel("clock")
        self.elapsed = let("elapsed", apply("ifthen", old("stepping"), 0, old("elapsed")) + _FRAME)
        due = apply("ge", self.elapsed + 0.5 * _FRAME, shortest)
        self.stepping = let("stepping", apply("gt", _FRAME, 0) * due)
        paused = let("paused", apply("le", _FRAME, 0))
        self.settling = let("settling", 0)
        # The Earth's angle goes back to its start. The speed serves on a planet that does not turn.
        mark = 1e4 * read("position/epa-rad") + _U
        program.channel("pause", paused)
        let("settling", 1 - old("flying") * apply("le", apply("abs", mark - old("mark")), _UNMOVED))
        let("flying", old("flying") * (1 - self.settling))
        let("elapsed", apply("ifthen", self.settling, 0, self.elapsed))
        program.channel("mark")
        let("mark", mark)
        self.due = let("due", self.stepping + self.settling)


class Air:
    """The flow at the wing, in reduced units. It is written first, and then one of its two uses."""

    def __init__(
        self, program: Program, flight: Flight, reference_chord: float, side: Operand
    ) -> None:
        self._program, self._flight, let = program, flight, program.let
        self._per_speed = FOOT / flight.airspeed
        (cos_yaw, sin_yaw), (cos_pitch, sin_pitch), (cos_roll, sin_roll) = (
            [let(f"{f}-{angle}", apply(f, read(f"attitude/{angle}-rad"))) for f in ("cos", "sin")]
            for angle in ("psi", "theta", "phi")
        )
        ahead = cos_pitch * cos_yaw, cos_pitch * sin_yaw, -sin_pitch
        below = (
            cos_roll * sin_pitch * cos_yaw + sin_roll * sin_yaw,
            cos_roll * sin_pitch * sin_yaw - sin_roll * cos_yaw,
            cos_roll * cos_pitch,
        )
        self._axes = [
            [let(f"{name}-{way}", each) for way, each in zip(_WAYS, axis, strict=True)]
            for name, axis in (("ahead", ahead), ("below", below))
        ]
        self._u = u = let("u-fps", _U - dot(self._axes[0], _WIND))
        w = let("w-fps", _W - dot(self._axes[1], _WIND))
        to_body = let(
            "to-body", apply("atan2", w + _BREATH / 10 * apply("sign", side), u + _BREATH)
        )
        self.cos, self.sin = (let(f"{f}-alpha", apply(f, to_body)) for f in ("cos", "sin"))
        self.alpha = let("alpha", to_body + read("metrics/iw-rad"))
        forwards = apply("min", self.alpha, math.pi - self.alpha)
        angle = let("angle", apply("max", -math.pi - self.alpha, forwards))
        aft = read("metrics/aero-rp-x-in") - read("inertia/cg-x-in")
        self.arm = let("arm", aft * (FOOT / 12 / flight.semichord))
        self.middle = let("middle", self.arm + reference_chord / 2)
        """Like the arm of the quarter chord, in semichords behind the centre of gravity."""
        density = read("atmosphere/rho-slugs_ft3") * (_SLUG_PER_CUBIC_FOOT / flight.air_density)
        pitch_rate = let("pitch-rate", _Q * flight.time_scale)
        self._flow = Airflow(
            airspeed=let("airspeed", apply("sqrt", u * u + w * w) * self._per_speed),
            angle=angle,
            reversal=let("reversal", self.alpha - angle),
            density=let("density", density),
            sinking=let("sinking", self.middle * pitch_rate),
            pitch_rate=pitch_rate,
            roll_rate=let("roll-rate", _P * flight.time_scale),
        )

    @property
    def equivalent_airspeed(self) -> Operand:
        flow = self._flow
        speed: Operand = apply("sqrt", flow.density) * flow.airspeed * self._flight.airspeed
        return speed

    def steady(self) -> Airflow:
        flow = self._flow
        self._remember()
        return flow._replace(acceleration=-flow.pitch_rate * self._u * self._per_speed)

    def stepped(self, seconds: Operand) -> Airflow:
        """With the last frame's accelerations. JSBSim's own have gravity and the Earth's turn."""
        let, old, time = self._program.let, self._program.variable, self._flight.time_scale
        step = let("step", seconds / time)
        # Only a change in the wind is a gust. The aircraft turning in a steady one is not.
        changes = [
            let(f"change-{way}", old(f"wind-{way}") - each)
            for way, each in zip(_WAYS, _WIND, strict=True)
        ]
        ahead, below = (
            let(name, dot(axis, changes) * self._per_speed)
            for name, axis in zip(("change-ahead", "change-below"), self._axes, strict=True)
        )
        speeding = let("speeding", (ahead * self.cos + below * self.sin) * self.sin)
        pitching = let("pitch-acceleration", read("accelerations/qdot-rad_sec2") * time**2)
        sinking = read("accelerations/wdot-ft_sec2") - old("turning-ft_sec2")
        sinking = let("acceleration", sinking * (self._per_speed * time) + self.middle * pitching)
        turning = (_Q * self._u - _P * read("velocities/v-aero-fps")) * (self._per_speed * time)
        self._remember()
        let("flying", 1)
        return self._flow._replace(
            step=step,
            gust_rise=let("gust-rise", below - speeding),
            normal_rate=let("normal-rate", sinking + turning + speeding / step),
            acceleration=sinking,
            pitch_acceleration=pitching,
        )

    def _remember(self) -> None:
        for way, wind in zip(_WAYS, _WIND, strict=True):
            self._program.let(f"wind-{way}", wind)
        self._program.let("turning-ft_sec2", _Q * _U - _P * _V)
