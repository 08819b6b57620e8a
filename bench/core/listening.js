// Replays that an editor listens to. It follows the text's length from the events, and counts each change's
// bytes, so a library that skipped either would fail the check.

import { playDiamondSending, playJsonJoySending, playLoro, playVarve, playYjs } from "./peers.js";

/** `play(heard)` makes a document, and `read` gives its text. `events` and `bytes` say what must have been heard. */
function contestant(play, read, { endContent }, { events = false, bytes = false }) {
  return {
    run() {
      const heard = { length: 0, bytes: 0 };
      const doc = play(heard);
      return { doc, heard, text: read(doc) };
    },
    check: ({ heard, text }) =>
      text === endContent && heard.length === (events ? text.length : 0) && heard.bytes > 0 === bytes,
    release: ({ doc }) => doc.free?.(),
  };
}

const countBytes = (heard) => (bytes) => void (heard.bytes += bytes.length);

function followDelta(heard, delta) {
  for (const step of delta) heard.length += (step.insert?.length ?? 0) - (step.delete ?? 0);
}

export function listeningToVarve(trace, wanted) {
  const listen = (doc, heard) => {
    if (wanted.bytes) doc.subscribeChanges(countBytes(heard));
    if (!wanted.events) return;
    doc.subscribe(({ patch }) => {
      for (const { start, end, text } of patch.edits()) heard.length += text.length - (end - start);
    });
  };
  const play = (heard) => playVarve(trace.edits, (doc) => listen(doc, heard));
  return contestant(play, (doc) => doc.text, trace, wanted);
}

export function sendingDiamond(trace) {
  const play = (heard) => playDiamondSending(trace.edits, countBytes(heard));
  return contestant(play, (doc) => doc.get(), trace, { bytes: true });
}

export function sendingJsonJoy(trace) {
  const play = (heard) => playJsonJoySending(trace.edits, countBytes(heard));
  return contestant(play, (doc) => doc.view(), trace, { bytes: true });
}

export function listeningToYjs(trace, wanted) {
  const listen = (doc, heard) => {
    doc.getText().observe((event) => followDelta(heard, event.delta));
    if (wanted.bytes) doc.on("update", countBytes(heard));
  };
  const play = (heard) => playYjs(trace.edits, { undo: true, listen: (doc) => listen(doc, heard) });
  return contestant(play, (doc) => doc.getText().toString(), trace, wanted);
}

export function listeningToLoro(trace, wanted) {
  const listen = (doc, heard) => {
    doc.subscribe(({ events }) => events.forEach(({ diff }) => followDelta(heard, diff.diff)));
    if (wanted.bytes) doc.subscribeLocalUpdates(countBytes(heard));
  };
  const play = (heard) => playLoro(trace.edits, { undo: true, listen: (doc) => listen(doc, heard) });
  return contestant(play, (doc) => doc.getText("text").toString(), trace, wanted);
}
