"""The JSBSim system of a `simulator` result: a wing that reads the aircraft's own state.

The solver's `ScheduledWing` writes its own steps into the file. What is added here joins it to the
aircraft. The acceleration that the wing's apparent mass resists is solved for, with the aircraft's
mass and inertia: taken from the last frame, it would make a light aircraft unstable.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Comment, Element, indent, tostring

from patagium_api.formats.simulators.jsbsim_airflow import FOOT, POUND_FORCE, Air, Clock
from patagium_api.formats.simulators.jsbsim_expressions import Operand, Program, apply, dot, read
from patagium_api.formats.stored import Stored
from patagium_jobs.models.base import Document
from patagium_jobs.models.jsbsim import JSBSIM_FORMAT, REFUSED, scheduled_wing
from patagium_jobs.models.problems import ProblemError
from patagium_jobs.storage.documents import damaged
from patagium_solver import Airflow, Flight, ScheduledWing

_LEAST_PRESSURE = 0.01
"""Over the flight's own. Apparent mass lifts in still air too, where no coefficient can say so."""
_LEGEND = """
    A wing for JSBSim, made by Patagium {version}. Put this file in the aircraft's folder, and add
    <system file="patagium"/> to the aircraft. It needs no inputs. In <aerodynamics>, add its loads
    to the LIFT, DRAG, PITCH and ROLL axes.

    In <metrics>, wingarea is this wing's area, AERORP a quarter of its mean aerodynamic chord and
    wing_incidence its angle to the body. Its mean chord is {chord:g} m.
    The envelope is {airspeed[0]:g} to {airspeed[1]:g} m/s at {density:g} kg/m3,
    and {angle[0]:g} to {angle[1]:g} rad.

    patagium/camber-side: Set to 1 or -1 to start bulging up or down, or 0 to go with the lift
    patagium/shortest-step-sec: Set it, and shorter frames share one step of the wing
    patagium/lift-lbs, patagium/lift: The lift, and its coefficient
    patagium/drag-lbs: All the wing's drag
    patagium/moment-lbsft: The pitching moment about the quarter chord, nose up
    patagium/roll-moment-lbsft: Of the roll rate, right wing down. A section, with no span, has 0
    patagium/bending-moment-lbsft: The air's, at the root of the right wing. Likewise
    patagium/mid-deflection: At mid-chord, in semichords, up
    patagium/tension-n_m: Along the chord
    patagium/attached-fraction: 1 in attached flow, and 0 in deep stall
    patagium/outside-envelope: 1 if the dynamic pressure or the angle of attack is outside it
  """


def write_jsbsim_wing(stored: Stored) -> Iterator[bytes]:
    document = stored.document
    model, request = _model(document), document["parameters"]
    wing, flight, envelope = scheduled_wing(model), Flight(**request["flight"]), request["envelope"]
    legend = _LEGEND.format(
        version=document["version"],
        chord=flight.chord,
        density=flight.air_density,
        airspeed=envelope["airspeed"],
        angle=envelope["angle_of_attack"],
    )
    program = Program("patagium", public=re.findall(r"patagium/([\w-]+)", legend))
    for name, entries in wing.tables.items():
        program.tabulate(name, entries, wing.speeds, wing.keys)
    side = {"up": 1.0, "down": -1.0}.get(request.get("camber_side"), 0.0)
    air = _write_steps(program, wing, flight, model.get("span"), side)

    pressure = apply("max", program.variable("pressure"), _LEAST_PRESSURE)
    program.formula("lift", program.variable("lift-lbs") / (_pounds(flight) * pressure))
    program.formula("mid-deflection", wing.output(program, "mid_deflection"))
    tension = wing.output(program, "tension_coefficient")
    program.formula("tension-n_m", apply("max", tension * flight.force_scale, 0))
    attached = apply("min", program.variable("attached"), 1)
    program.formula("attached-fraction", apply("max", attached, 0))
    program.formula("outside-envelope", _outside(air, envelope))

    root = Element("system", name="patagium")
    root.extend([Comment(legend), *program.elements()])
    indent(root)
    yield tostring(root, encoding="UTF-8", xml_declaration=True)


def _model(document: Document) -> Document:
    if refusals := [each["message"] for each in document["warnings"] if each["code"] == REFUSED]:
        raise ProblemError(422, REFUSED, refusals[0])
    model: Document = document["jsbsim"]["model"]
    if model["format"] == 1:
        raise ProblemError(
            422,
            REFUSED,
            f"Version {document['version']} made this result, and its JSBSim file could give wrong "
            "loads, as on a take-off run. Submit the job again for a sound one. Its fmu format is "
            "still served.",
        )
    if model["format"] != JSBSIM_FORMAT:
        raise damaged(f"its JSBSim model has the unknown format {model['format']}")
    return model


def _write_steps(
    program: Program, wing: ScheduledWing, flight: Flight, span: float | None, first_side: float
) -> Air:
    clock, side = Clock(program), program.setting("camber-side", first_side)
    program.channel("airflow", clock.due)
    air = Air(program, flight, wing.reference_chord, side)
    aircraft = _Aircraft(program, flight, span, air)

    program.channel("steady flight", clock.settling)
    flow = air.steady()
    lifting = apply("ifthen", apply("eq", side, 0), flow.angle - wing.neutral_angle, side)
    aircraft.load(wing.settle(program, flow, apply("sign", lifting)))

    program.channel("step", clock.stepping)
    flow = air.stepped(clock.elapsed)
    loads, more_acceleration = aircraft.accelerated(wing, flow)
    aircraft.load(loads)
    wing.finish(program, flow, more_acceleration * program.variable("yielding"))
    return air


def _outside(air: Air, envelope: Document) -> Operand:
    ranges = {air.equivalent_airspeed: envelope["airspeed"], air.alpha: envelope["angle_of_attack"]}
    beyond = (
        apply(comparison, value, end)
        for value, ends in ranges.items()
        for comparison, end in zip(("lt", "gt"), ends, strict=True)
    )
    return apply("or", *beyond)


def _pounds(flight: Flight) -> Operand:
    """The force of a coefficient of 1."""
    return flight.dynamic_pressure * FOOT**2 / POUND_FORCE * read("metrics/Sw-sqft")


class _Aircraft:
    """It takes the wing's loads, and is moved by them."""

    def __init__(self, program: Program, flight: Flight, span: float | None, air: Air) -> None:
        self._program, self._flight, self._span, self._air = program, flight, span, air
        self._scale = program.let("scale-lbs", _pounds(flight))
        for name in "roll-moment-lbsft", "bending-moment-lbsft":
            program.variable(name)

    def accelerated(self, wing: ScheduledWing, flow: Airflow) -> tuple[dict[str, Operand], Operand]:
        """A step's loads with this frame's accelerations, and what that of mid-chord has gained.

        Only the forces that are not the wing's are taken from the last frame.
        """
        program, flight, air = self._program, self._flight, self._air
        let, old = program.let, program.variable
        loads = {name: let(f"load-{name}", x) for name, x in wing.advance(program, flow).items()}
        free = let("free", (1 - read("forces/hold-down")) * self._scale * flight.time_scale**2)
        per_force = let("per-force", free * (FOOT / flight.semichord) / read("inertia/mass-slugs"))
        per_moment = let("per-moment", free * (flight.chord / FOOT) / read("inertia/iyy-slugs_ft2"))

        def moved(name: str, force: Operand, moment: Operand) -> tuple[Operand, Operand]:
            """How mid-chord sinks, and the aircraft pitches, under these loads."""
            force, moment = let(f"{name}-force", force), let(f"{name}-moment", moment)
            pitching = let(f"{name}-pitching", per_moment * (moment + -0.5 * air.arm * force))
            return let(f"{name}-sinking", air.middle * pitching - per_force * force), pitching

        normal = loads["lift"] * air.cos + loads["drag"] * air.sin
        sinking, pitching = moved("gained", normal - old("normal"), loads["moment"] - old("moment"))
        names = "heave", "pitch"
        masses = zip(names, wing.apparent_masses(program, flow), strict=True)
        (a, c), (b, d) = (moved(name, *column) for name, column in masses)
        determinant = let("determinant", (1 - a) * (1 - d) - b * c)
        more = (
            let("more-sinking", ((1 - d) * sinking + b * pitching) / determinant),
            let("more-pitching", (c * sinking + (1 - a) * pitching) / determinant),
        )
        force, moment = (
            dot([old(f"{name}-{x}") for name in names], more) for x in ("force", "moment")
        )
        force = let("more-force", force)
        found = loads | {
            "lift": loads["lift"] + force * air.cos,
            "drag": loads["drag"] + force * air.sin,
            "moment": loads["moment"] + moment,
        }
        if self._span:
            inertia = wing.roll_gains[1] * flow.density
            per_roll = let("per-roll", free * (self._span / FOOT) / read("inertia/ixx-slugs_ft2"))
            last = read("accelerations/pdot-rad_sec2") * flight.time_scale**2
            rolling = loads["rolling_moment"] - inertia * (last - per_roll * old("rolling"))
            found["rolling_moment"] = rolling / (1 + inertia * per_roll)
        return found, more[0]

    def load(self, loads: dict[str, Operand]) -> None:
        let, air, scale = self._program.let, self._air, self._scale
        lift, drag = (let(f"{name}-lbs", scale * loads[name]) for name in ("lift", "drag"))
        let("normal", (lift * air.cos + drag * air.sin) / scale)
        let("moment-lbsft", scale * let("moment", loads["moment"]) * (self._flight.chord / FOOT))
        if self._span:
            rolling, span = let("rolling", loads["rolling_moment"]), self._span / FOOT
            let("roll-moment-lbsft", scale * rolling * span)
            # Half of the rolling moment bends each wing.
            bending = 0.25 * loads["root_bending_moment"] + -0.5 * rolling
            let("bending-moment-lbsft", scale * bending * span)
