// Starts the page. `service/` calls the API, `state/` holds the settings and the results that
// follow them, `drawing/` makes SVG, and each file of `views/` runs one part of index.html.

import { byId } from "./drawing/elements.js";
import { discardPreviews } from "./service/jobs.js";
import { activity, Feed, feeds, refreshAll } from "./state/feed.js";
import { curveRequest, wingRequest } from "./state/requests.js";
import { FUNCTIONS } from "./state/settings.js";
import { startAnimation } from "./views/animation.js";
import { startCurves } from "./views/curves.js";
import { startExport } from "./views/export.js";
import { startFields } from "./views/fields.js";
import { startKey } from "./views/key.js";
import { startLoads } from "./views/loads.js";
import { startMargin } from "./views/margin.js";
import { startRecent } from "./views/recent.js";
import { reopenUpload } from "./views/upload.js";
import { startWing } from "./views/wing.js";

// Stability is slower than the four functions, and has a feed of its own so as not to delay them.
const functions = new Feed({ analyses: () => FUNCTIONS, request: curveRequest });
const stability = new Feed({ analyses: () => ["stability"], request: () => wingRequest() });

startFields();
startWing();
startCurves(functions, stability);
startMargin(stability);
startAnimation(stability);
const response = startLoads();
startExport({
  ...Object.fromEntries(FUNCTIONS.map((name) => [name, functions])),
  stability,
  response,
});
startRecent();
startKey(() => {
  refreshAll();
  reopenUpload();
});

activity.addEventListener("state", () => {
  byId("queued").hidden = ![...feeds].some((feed) => feed.isQueued);
});
addEventListener("pagehide", discardPreviews);
addEventListener("pageshow", ({ persisted }) => persisted && refreshAll());
