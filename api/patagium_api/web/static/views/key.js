// The API key. It is kept for this tab alone, and leaves it only in a request's header.

import { byId, setText } from "../drawing/elements.js";
import { hasKey, setKey } from "../service/http.js";
import { discardPreviews } from "../service/jobs.js";
import { Problem } from "../service/problem.js";
import { forgetReports, report } from "./faults.js";

const FITS_A_HEADER = /^[\x20-\x7e]*$/;

export function startKey(onNewKey) {
  const showState = () => setText(byId("key-summary"), hasKey() ? "API key (set)" : "API key");
  byId("key-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const key = byId("api_key").value.trim();
    const message = "A key has only ASCII letters, digits and signs. Paste it again.";
    const fits = FITS_A_HEADER.test(key);
    report("key", fits ? [] : [Problem.invalid([{ field: "api_key", message }])]);
    if (!fits) return;
    // Only the old key can delete its jobs.
    discardPreviews();
    setKey(key);
    showState();
    forgetReports();
    byId("api_key").value = "";
    byId("key-panel").open = false;
    byId("key-summary").focus();
    onNewKey();
  });
  showState();
}
