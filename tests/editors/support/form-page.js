// Runs in the browser: a page whose textarea is in its HTML, which is what a browser restores after Back.

import { Document } from "varve";
import { connect } from "varve/client";
import { bindTextarea } from "varve/textarea";

export function bindForm(id) {
  const doc = new Document();
  const connection = connect(doc, `ws://${location.host}/docs/${id}`);
  const field = document.querySelector("textarea");
  bindTextarea(doc, field, { connection });
  // This, or the open socket, keeps the page out of the back/forward cache.
  addEventListener("unload", () => {});
  addEventListener("pageshow", ({ persisted }) => (window.wasCached = persisted));
  Object.assign(window, { doc, connection });
}
