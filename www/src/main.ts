import { MONACO, RICH_TEXT, startClient } from "./client.js";
import { setUpCodePane } from "./code-pane.js";
import { find } from "./dom.js";
import { chooseEntry, setUpEntries } from "./entries.js";
import { setUpFiles } from "./files.js";
import { HistoryPanel } from "./history/panel.js";
import { setUpNotices, showError } from "./notice.js";
import { setUpRichPane } from "./rich-pane.js";

try {
  setUpNotices();
  const entryId = await chooseEntry();
  const [rich, code] = await Promise.all([startClient(entryId, RICH_TEXT), startClient(entryId, MONACO)]);
  setUpCodePane(code);
  setUpRichPane(rich);
  setUpEntries(entryId, rich.stored.doc);
  setUpFiles(rich.stored.doc);
  new HistoryPanel(rich.stored).restoreOpenState();
  find("main").ariaBusy = "false";
} catch (error) {
  showError(error);
}
