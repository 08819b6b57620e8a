// Replays that an editor listens to. It follows the text's length from the events, and may count each
// change's bytes, so a library that skipped either would fail the check.

import { playDiamondSending, playLoro, playVarve, playYjs } from "./peers.js";

/** `play(heard)` makes a document, and `read` gives its text. */
function contestant(play, read, { endContent }, sendsBytes) {
  return {
    run() {
      const heard = { length: 0, bytes: 0 };
      const doc = play(heard);
      return { doc, heard, text: read(doc) };
    },
    check: ({ heard, text }) =>
      text === endContent && heard.length === text.length && heard.bytes > 0 === sendsBytes,
    release: ({ doc }) => doc.free?.(),
  };
}

function followDelta(heard, delta) {
  for (const step of delta) heard.length += (step.insert?.length ?? 0) - (step.delete ?? 0);
}

export function listeningToVarve(trace, sendsBytes) {
  const listen = (doc, heard) => {
    doc.subscribe(({ patch }) => {
      for (const { start, end, text } of patch.edits()) heard.length += text.length - (end - start);
    });
    if (sendsBytes) doc.subscribeChanges((change) => (heard.bytes += change.length));
  };
  const play = (heard) => playVarve(trace.edits, (doc) => listen(doc, heard));
  return contestant(play, (doc) => doc.text, trace, sendsBytes);
}

export function listeningToDiamond(trace) {
  const play = (heard) => {
    const doc = playDiamondSending(trace.edits, (bytes) => (heard.bytes += bytes.length));
    heard.length = doc.len();
    return doc;
  };
  return contestant(play, (doc) => doc.get(), trace, true);
}

export function listeningToYjs(trace, sendsBytes) {
  const listen = (doc, heard) => {
    doc.getText().observe((event) => followDelta(heard, event.delta));
    if (sendsBytes) doc.on("update", (update) => (heard.bytes += update.length));
  };
  const play = (heard) => playYjs(trace.edits, { undo: true, listen: (doc) => listen(doc, heard) });
  return contestant(play, (doc) => doc.getText().toString(), trace, sendsBytes);
}

export function listeningToLoro(trace, sendsBytes) {
  const listen = (doc, heard) => {
    doc.subscribe(({ events }) => events.forEach(({ diff }) => followDelta(heard, diff.diff)));
    if (sendsBytes) doc.subscribeLocalUpdates((update) => (heard.bytes += update.length));
  };
  const play = (heard) => playLoro(trace.edits, { undo: true, listen: (doc) => listen(doc, heard) });
  return contestant(play, (doc) => doc.getText("text").toString(), trace, sendsBytes);
}
