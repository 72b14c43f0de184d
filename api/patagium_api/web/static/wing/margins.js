// How far the wing is from failing. `static` gives the verdict, and `stability` later the figures.

import { byId, setText } from "../drawing/elements.js";
import { DEGREE, formatNumber, formatPercent } from "../state/numbers.js";
import { markWhileBehind, watch } from "../views/faults.js";

/** By the code of a warning, the gravest first. */
const VERDICTS = {
  statically_unstable: ["unstable", "Tail-heavy", "The centre of gravity is too far aft"],
  unstable: ["unstable", "Flutters", "Any disturbance grows"],
  near_flutter: ["marginal", "Marginal", "Close to flutter"],
  near_divergence: ["marginal", "Marginal", "Close to buckling"],
  near_snap_through: ["marginal", "Marginal", "Close to snapping through"],
  slack_pockets: ["marginal", "Marginal", "A slack part may turn over"],
  separated_flow: ["marginal", "Stalling", "The flow separates"],
  large_bending: ["marginal", "Doubtful", "The frame bends past the theory's range"],
  large_deflection: ["marginal", "Doubtful", "The camber is past the theory's range"],
};
const STABLE = ["stable", "Stable", "Also at 10% more airspeed"];
const CHECKING = ["unknown", "Checking", ""];
const UNKNOWN = ["unknown", "–", ""];

export function startMargins(steady, verdict, stability) {
  watch(verdict, { place: "margin-errors", warningPlace: "steady-warnings" });
  watch(stability, {
    place: "margin-errors",
    warningPlace: "margin-warnings",
    stated: ["unstable", "flutter_when_slower"],
  });
  markWhileBehind(byId("margins-answer"), verdict);
  markWhileBehind(byId("margins-card"), stability);
  markWhileBehind(byId("snap-margin"), steady);
  verdict.addEventListener("state", () => {
    const [state, answer, reason] = verdict.isBusy ? CHECKING : judged(verdict.results[0]);
    byId("margins-answer").dataset.state = state;
    setText(byId("margins-answer"), answer);
    setText(byId("margins-detail"), reason);
  });
  const show = (name, [result], describe) =>
    setText(byId(`${name}-margin`), result ? describe(result) : "–");
  steady.addEventListener("results", () => show("snap", steady.results, snapThrough));
  const showModes = () => {
    for (const [name, describe] of Object.entries({ flutter, resonance, pitching })) {
      if (stability.isBusy) setText(byId(`${name}-margin`), "Working…");
      else show(name, stability.results, describe);
    }
  };
  stability.addEventListener("state", showModes);
  showModes();
}

function judged(result) {
  if (!result) return UNKNOWN;
  const has = (code) => result.warnings.some((warning) => warning.code === code);
  return VERDICTS[Object.keys(VERDICTS).find(has)] ?? STABLE;
}

function flutter(result) {
  const { flutter_window_start: start, flutter_window_stop: stop } = result;
  if (stop === undefined) return flutterAbove(result);
  const slower = `When slower, from ${formatNumber(start)} to ${formatNumber(stop)} m/s.`;
  return `${slower} When faster: ${flutterAbove(result).replace(/^./, (c) => c.toLowerCase())}`;
}

function flutterAbove(result) {
  const { flutter_airspeed: onset, flutter_searched_up_to: reach } = result;
  const { instabilities, parameters } = result;
  const from = onset && `From ${formatNumber(onset)} m/s`;
  if (instabilities.includes("flutter")) return `${from || "At this airspeed"}: it flutters now.`;
  if (!onset) return `None up to ${formatNumber(reach)} m/s, the greatest that was tried.`;
  return `${from}, which is ${formatPercent(onset / parameters.flight.airspeed - 1)} faster.`;
}

function snapThrough({ operating_point: { snap_through_angle: limit }, parameters, warnings }) {
  if (warnings.some(({ code }) => code === "no_snap_through_angle")) {
    return "It turns over pocket by pocket, at no one angle.";
  }
  if (limit === undefined) return "None: it has one shape at each angle.";
  const room = formatNumber(Math.abs(parameters.angle_of_attack - limit) / DEGREE);
  return `The bulge turns over at ${formatNumber(limit / DEGREE)}°, which is ${room}° away.`;
}

function pitching({ short_period: mode }) {
  if (!mode?.reduced_frequency) return mode?.growth_rate > 0 ? "It diverges." : "No oscillation.";
  return resonance({ modes: [mode] });
}

function resonance({ modes: [mode] }) {
  if (!mode) return "None found.";
  const damping = formatPercent(mode.damping_ratio);
  return `${formatNumber(mode.frequency)} Hz, with ${damping} of critical damping.`;
}
