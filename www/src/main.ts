import "varve";
import { SECOND, startClient, WRITER } from "./client.js";
import { find } from "./dom.js";
import { setUpEditor } from "./editor/pane.js";
import { trackEntry } from "./entries/list.js";
import { addressOf, chooseEntry } from "./entries/navigation.js";
import { setUpSidebar } from "./entries/sidebar.js";
import { setUpDownload } from "./files/download.js";
import { setUpOpening } from "./files/open.js";
import { setUpHistory } from "./history/pane.js";
import { setUpNotices, showError } from "./notice.js";
import { setUpPanes } from "./panes.js";
import { setUpWriter, writerName } from "./writer.js";

try {
  setUpNotices();
  const entryId = await chooseEntry();
  const client = await startClient(entryId, WRITER, writerName());
  const { doc } = client.stored;
  trackEntry(entryId, doc);
  setUpSidebar(entryId, client);
  setUpWriter(client);
  setUpOpening();
  setUpDownload(doc);
  setUpHistory(client);
  find<HTMLAnchorElement>("#another-tab").href = addressOf(entryId);
  setUpPanes(async function startSecondClient() {
    const { setUpCodePane } = await import("./code-pane.js");
    await setUpCodePane(await startClient(entryId, SECOND, SECOND.label));
  });
  setUpEditor(client);
  find("main").ariaBusy = "false";
} catch (error) {
  showError(error);
}
