// Keeps some results in step with the settings, with at most one round of jobs in flight.

import { discard, resultOf, runPreview } from "../service/jobs.js";
import { attempt } from "../service/problem.js";
import { onChange } from "./settings.js";

const RETRY_MS = 2000;

/** All feeds that are open. `activity` relays their `state` events. */
export const feeds = new Set();
export const activity = new EventTarget();

/**
 * Emits `results` when `outcomes` changes, and `state` when `isBusy` or `isQueued` may have.
 * `outcomes` holds, by analysis, either `{problem}` or `{job, result}`.
 */
export class Feed extends EventTarget {
  outcomes = {};
  isBusy = false;
  isQueued = false;
  #options;
  #closing = new AbortController();
  #wanted = [];
  #version = 0;
  #isSliding = false;
  #work;
  #retry;

  /**
   * `analyses()` lists what to run, and `request(analysis)` gives a body or throws a `Problem`.
   * Without `keepsJobs`, a job is deleted as soon as it has been read.
   */
  constructor({ analyses, request, read = resultOf, keepsJobs = true }) {
    super();
    this.#options = { analyses, request, read, keepsJobs };
    feeds.add(this);
    onChange(({ sliding }) => this.refresh({ sliding }), this.#closing.signal);
    queueMicrotask(() => this.refresh());
  }

  get problems() {
    return Object.values(this.outcomes).flatMap(({ problem }) => problem ?? []);
  }

  get results() {
    return Object.values(this.outcomes).flatMap(({ result }) => result ?? []);
  }

  /** The body that the present settings call for, unless they are misspelt. */
  bodyOf(analysis) {
    return this.#wanted.find((each) => each.analysis === analysis)?.body;
  }

  /** Resolves once `outcomes` is that of the present settings. */
  settled() {
    return this.#work;
  }

  refresh({ sliding = false, force = false } = {}) {
    const analyses = this.#closing.signal.aborted ? [] : this.#options.analyses();
    const wanted = analyses.map((analysis) => ({ analysis, ...this.#plan(analysis) }));
    if (!force && JSON.stringify(wanted) === JSON.stringify(this.#wanted)) return;
    this.#wanted = wanted;
    this.#version += 1;
    this.#isSliding = sliding;
    clearTimeout(this.#retry);
    if (!this.isBusy) this.#work = this.#catchUp();
  }

  close() {
    this.#closing.abort();
    feeds.delete(this);
    this.refresh();
  }

  #plan(analysis) {
    try {
      return { body: this.#options.request(analysis) };
    } catch (problem) {
      if (!problem.errors) throw problem;
      return { problem };
    }
  }

  async #catchUp() {
    this.#setState({ isBusy: true });
    let version;
    do {
      version = this.#version;
      const isLatest = () => version === this.#version;
      const entries = await Promise.all(
        this.#wanted.map(async (each) => [each.analysis, await this.#run(each, isLatest)]),
      );
      const outcomes = Object.fromEntries(entries);
      // While a slider moves every reply is overtaken, and to drop them all would freeze the view.
      const isPassingFrame = this.#isSliding && entries.every(([, { problem }]) => !problem);
      if (isLatest() || isPassingFrame) this.#show(outcomes);
      else discardJobs(outcomes);
    } while (version !== this.#version);
    this.#setState({ isBusy: false, isQueued: false });
    if (this.problems.some((problem) => problem.isTemporary)) {
      this.#retry = setTimeout(() => this.refresh({ force: true }), RETRY_MS);
    }
  }

  async #run({ analysis, body, problem }, isLatest) {
    if (problem) return { problem };
    const keepWaiting = ({ status }) => {
      this.#setState({ isQueued: status === "queued" });
      return isLatest();
    };
    const { value: job, problem: refusal } = await attempt(() =>
      runPreview(analysis, body, keepWaiting),
    );
    if (refusal) return { problem: refusal };
    const { value: result, problem: loss } = await attempt(() => this.#options.read(job));
    if (loss || !this.#options.keepsJobs) discard(job.id);
    return loss ? { problem: loss } : { job, result };
  }

  #show(outcomes) {
    discardJobs(this.outcomes);
    this.outcomes = outcomes;
    this.dispatchEvent(new Event("results"));
  }

  #setState(state) {
    Object.assign(this, state);
    for (const target of [this, activity]) target.dispatchEvent(new Event("state"));
  }
}

function discardJobs(outcomes) {
  for (const { job } of Object.values(outcomes)) if (job) discard(job.id);
}

export function refreshAll() {
  for (const feed of feeds) feed.refresh({ force: true });
}
