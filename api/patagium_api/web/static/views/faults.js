// Puts each problem beside the field that it names, and any other where its source says.

import { byId, html, setMessages } from "../drawing/elements.js";

const reports = new Map();
let inUse = new Set();

/**
 * Replaces what `source` last reported. `place` is the id of the element for problems that name
 * no field, and `aliases` gives the control for a request's field of another name.
 */
export function report(source, problems, { place = "notices", aliases = {} } = {}) {
  reports.set(
    source,
    problems.flatMap((problem) => locate(problem, byId(place), aliases)),
  );
  render();
}

export function forgetReports() {
  reports.clear();
  render();
}

function render() {
  const faults = [...reports.values()].flat();
  const targets = new Set(faults.map(({ target }) => target));
  for (const target of new Set([...inUse, ...targets])) {
    const messages = faults.filter((fault) => fault.target === target).map(({ text }) => text);
    setMessages(target.matches("input, select") ? noteBeside(target, messages) : target, messages);
    if (!inUse.has(target)) target.closest("details")?.setAttribute("open", "");
  }
  inUse = targets;
}

/** Reports a feed's problems as they come and go, and marks `region` while it is behind. */
export function watch(feed, region, options) {
  feed.addEventListener("results", () => report(feed, feed.problems, options));
  markWhileBehind(feed, region);
}

export function markWhileBehind(feed, region) {
  feed.addEventListener("state", () => region.setAttribute("aria-busy", feed.isBusy));
  // A feed is busy all through a slider's drag, so each new result puts off the fading.
  feed.addEventListener("results", () => {
    for (const fading of region.getAnimations({ subtree: true })) fading.currentTime = 0;
  });
}

/** What to show in place of a result. */
export function excuse(problem) {
  if (problem.status === 401) return "Enter an API key to see this.";
  return problem.isTemporary ? "Waiting for the service." : "No result: see the error message.";
}

function locate(problem, place, aliases) {
  if (problem.status === 401) return [{ target: byId("api_key"), text: trimmed(problem.message) }];
  if (problem.isTemporary) return [{ target: byId("notices"), text: problem.message }];
  if (problem.errors.length === 0) return [{ target: place, text: problem.message }];
  return problem.errors.map(({ field, message }) => {
    const controls = field.split(".").map((part) => byId(aliases[part] ?? part));
    const control = controls.findLast((each) => each?.matches("input, select"));
    return { target: control ?? place, text: trimmed(message) };
  });
}

/** Leaves out advice for scripts: the page writes headers and JSON, and lists the columns. */
const trimmed = (message) =>
  message.replace(/ (Send one as|The columns, by number) .*|, without quotes/, "");

function noteBeside(control, messages) {
  const id = `${control.id}-error`;
  if (!byId(id)) {
    control.closest(".field").append(html("div", { id, class: "error", role: "alert" }));
    control.setAttribute("aria-describedby", id);
  }
  control.setAttribute("aria-invalid", messages.length > 0);
  return byId(id);
}
