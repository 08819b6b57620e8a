// Resolving 10,000 cursors, spread over a trace's end text, after one more edit.

import * as Y from "yjs";
import { race } from "../measure.js";
import { playLoro, playVarve, playYjs } from "../peers.js";

const CURSOR_COUNT = 10_000;

export default function cursors(report, { sequential }) {
  for (const { name, edits, endContent } of sequential) {
    // A stride that shares no factor with the count visits the positions out of order.
    const offsets = Array.from({ length: CURSOR_COUNT }, (_, index) =>
      Math.floor((((index * 7919) % CURSOR_COUNT) / CURSOR_COUNT) * endContent.length),
    );
    const resolving = (place, prepend, resolve) => {
      const placed = offsets.map(place);
      let shift = 0;
      return {
        run() {
          prepend();
          shift++;
          return placed.map(resolve);
        },
        check: (resolved) => resolved.every((offset, index) => offset === offsets[index] + shift),
      };
    };
    const [doc, yjs, loro] = [playVarve(edits), playYjs(edits), playLoro(edits)];
    const loroText = loro.getText("text");
    const { varve, ...against } = race(
      {
        varve: resolving(
          (offset) => doc.getCursor(offset),
          () => doc.insert(0, "x"),
          (cursor) => cursor.index,
        ),
        Yjs: resolving(
          (offset) => Y.createRelativePositionFromTypeIndex(yjs.getText(), offset),
          () => yjs.getText().insert(0, "x"),
          (position) => Y.createAbsolutePositionFromRelativePosition(position, yjs).index,
        ),
        Loro: resolving(
          (offset) => loroText.getCursor(offset),
          () => loroText.insert(0, "x"),
          (cursor) => loro.getCursorPos(cursor).offset,
        ),
      },
      { rounds: 3, warmUps: 1 },
    );
    report.add({ work: "Resolve 10,000 cursors", input: name, varve, against, target: 0.5 });
    for (const each of [doc, loro]) each.free();
  }
}
