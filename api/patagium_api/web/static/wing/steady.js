// Steady flight: the wing's lift, camber and tension, the aircraft's trim, and the frame's loads.

import { byId, html, setText } from "../drawing/elements.js";
import { DEGREE, formatNumber, formatPercent } from "../state/numbers.js";
import { onChange } from "../state/settings.js";
import { excuse, markWhileBehind, watch } from "../views/faults.js";
import { Surface } from "./surface.js";

const GRAVITY = 9.80665;
const WARNED = {
  separated_flow: "angle_degrees",
  statically_unstable: "balance_percent",
  near_snap_through: "angle_degrees",
  slack_pockets: "prestretch_percent",
  large_strain: "prestretch_percent",
};
const RODS = { leading_edge: "Leading spar", trailing_edge: "Trailing edge", tip: "Tip rod" };

export function startSteady(steady) {
  const surface = new Surface(byId("surface"));
  watch(steady, { place: "steady-errors", warningPlace: "steady-warnings", aliases: WARNED });
  for (const id of ["steady", "trim-card", "shape-card", "frame-card"]) {
    markWhileBehind(byId(id), steady);
  }
  onChange(({ changed }) => changed.includes("skin") && surface.redraw());
  steady.addEventListener("results", () => {
    const { result, problem } = steady.outcomes.static;
    showAnswers({ lift, camber, tension }, result);
    showAnswers({ trim, stall, glide, balance }, result?.trim);
    showFrame(result);
    surface.show(result, problem && excuse(problem));
  });
}

function showAnswers(describers, figures) {
  for (const [name, describe] of Object.entries(describers)) {
    const [answer, detail] = figures ? describe(figures) : ["–", ""];
    setText(byId(`${name}-answer`), answer);
    setText(byId(`${name}-detail`), detail);
  }
}

const degrees = (angle) => `${formatNumber(angle / DEGREE)}°`;

function lift({ operating_point: point, trim: level }) {
  const coefficient = `Coefficient ${formatNumber(point.lift)}`;
  if (point.lift_force === undefined) {
    return [`${formatNumber(point.lift_per_span)} N/m`, coefficient];
  }
  const mass = point.lift_force / GRAVITY;
  const weight = mass < 1 ? `${formatNumber(1000 * mass)} g` : `${formatNumber(mass)} kg`;
  // An aircraft's tail carries some of its weight, or adds to it.
  const carried = mass > 0 && !level ? `; carries ${weight}` : "";
  return [`${formatNumber(point.lift_force)} N`, coefficient + carried];
}

function camber({ operating_point: point, operating_shape: shape }) {
  if (point.greatest_camber === 0) return ["0%", "The membrane is flat"];
  const height = formatNumber(1000 * point.greatest_displacement);
  const place = Math.round(100 * shape.greatest_at);
  return [formatPercent(point.greatest_camber), `${height} mm, at ${place}% of the chord`];
}

function tension({ operating_point: point }) {
  const most = point.greatest_tension;
  const greatest = most === undefined ? "" : `; at most ${formatNumber(most)} N/m`;
  return [`${formatNumber(point.tension)} N/m`, `Strain ${formatPercent(point.strain)}${greatest}`];
}

function trim({ angle_of_attack: angle, tail_incidence: tail }) {
  const detail = tail === undefined ? "Angle of attack" : `With the tail set at ${degrees(tail)}`;
  return [degrees(angle), detail];
}

function stall({ stall_airspeed: speed }) {
  return speed ? [`${formatNumber(speed)} m/s`, "In level flight"] : ["–", "None was found"];
}

function glide({ glide_ratio: ratio, sink_rate: rate }) {
  return [formatNumber(ratio), `Sinks at ${formatNumber(rate)} m/s`];
}

function balance({ static_margin: margin }) {
  if (margin === undefined) return ["–", "It needs a tail"];
  return [formatPercent(margin), "Of the mean aerodynamic chord"];
}

function showFrame(result) {
  const { rods = [], tip_displacement: rise, tip_twist: twist } = result?.operating_point ?? {};
  const row = ({ name, force, bending_moment: moment }) => {
    const batten = result.parameters.frame.battens?.[name.split(".")[1]];
    const label = RODS[name] ?? `Batten at ${formatNumber(batten.span_fraction)}`;
    const cells = [force, moment].map((each) => html("td", {}, formatNumber(each)));
    return html("tr", {}, html("th", { scope: "row" }, label), ...cells);
  };
  byId("frame-loads").replaceChildren(...rods.map(row));
  const tip = () => `The tip rises ${formatNumber(1000 * rise)} mm, and twists ${degrees(twist)}.`;
  setText(byId("frame-tip"), rise === undefined ? "" : tip());
}
