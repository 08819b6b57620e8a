// Runs in the browser: opens one document under one library, and types in it as the user and as a peer.

import { Document } from "varve";
import * as Y from "yjs";
import { createRandom } from "../../tests/support/random.js";
import { codemirror } from "./codemirror.js";
import { prosemirror } from "./prosemirror.js";
import { counted, takeTime } from "./stopwatch.js";

const WORDS = "the lake lays down one pale and one dark layer of silt in each year that passes".split(" ");
const KEYS = "sediment settles ";

const ENGINES = {
  Varve: {
    save: (doc) => doc.save(),
    load: (bytes) => Document.load(bytes),
    onChange: (doc, listener) => doc.subscribeChanges(listener),
    receive: (doc, change) => doc.receive(change),
  },
  Yjs: {
    save: (doc) => Y.encodeStateAsUpdate(doc),
    load(bytes) {
      const doc = new Y.Doc();
      Y.applyUpdate(doc, bytes);
      return doc;
    },
    onChange: (doc, listener) => doc.on("update", (update, origin) => origin === "peer" || listener(update)),
    receive: (doc, change) => Y.applyUpdate(doc, change, "peer"),
  },
};

/** Paragraphs of about 300 characters, each as three runs. */
function prose(size) {
  const random = createRandom(1);
  const words = (count) => Array.from({ length: count }, () => `${random.pick(WORDS)} `).join("");
  const paragraphs = [];
  for (let length = 0; length < size; length += paragraphs.at(-1).join("").length + 1)
    paragraphs.push([words(10 + random.below(40)), words(2), words(10 + random.below(40))]);
  return paragraphs;
}

/** Lets microtasks and the timers that are due run, without waiting for a frame. */
const nextTask = () => scheduler.postTask(() => {});

/** The time of each lap's `action`: in the binding and engine, and with the editor's own work. */
async function time(laps, action) {
  const times = [];
  for (let lap = 0; lap < laps; lap++) {
    takeTime();
    const start = performance.now();
    action(lap);
    await Promise.resolve();
    const whole = performance.now() - start;
    await nextTask();
    times.push({ own: takeTime(), whole });
  }
  return times;
}

window.measure = async ({ editor, library, size, keyCount, openCount }) => {
  const [engine, binding] = [ENGINES[library], { codemirror, prosemirror }[editor][library]];
  const stage = document.querySelector("main");
  const paragraphs = prose(size);
  const saved = engine.save(binding.create(paragraphs));

  let doc, ui;
  const opening = [];
  for (let count = 0; count < openCount; count++) {
    ui?.destroy();
    opening.push(...(await time(1, () => (ui = binding.bind(stage, (doc = counted(engine.load)(saved)))))));
  }
  ui.focusMiddle();
  await new Promise(requestAnimationFrame);

  const [peer, sent, received] = [engine.load(saved), [], []];
  engine.onChange(doc, (change) => sent.push(change));
  engine.onChange(peer, (change) => received.push(change));
  const { typeAsPeer = (doc, index, key) => doc.insert(index, key) } = binding;
  for (let index = 0; index < keyCount; index++) typeAsPeer(peer, 5 + index, KEYS[index % KEYS.length]);

  const before = ui.text().length;
  const local = await time(keyCount, (lap) => ui.type(KEYS[lap % KEYS.length]));
  const remote = await time(keyCount, (lap) => counted(engine.receive)(doc, received[lap]));
  if (before < size - 1 || sent.length !== keyCount || ui.text().length !== before + 2 * keyCount)
    throw new Error(`${library} did not carry every key in ${editor}`);
  return { local, remote, opening };
};
