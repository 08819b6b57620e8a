// Runs in the browser: opens one document under one library, and types in it as the user and as a peer.

import { Document } from "varve";
import { Awareness } from "y-protocols/awareness";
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
    presence: () => ({ peers: [], setPresence() {}, on() {} }),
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
    presence: (doc) => new Awareness(doc),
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

/** For a paragraph's index and offset, the text to edit and where the paragraph starts in it. */
function locator({ locate }, doc) {
  return locate?.(doc) ?? ((_, start) => [doc, start]);
}

/** Replaces two letters in every hundred, as a writer's corrections would, which leaves a history to load. */
function revise(binding, doc, paragraphs) {
  const locate = locator(binding, doc);
  let start = 0;
  for (const [index, runs] of paragraphs.entries()) {
    const [text, offset] = locate(index, start);
    const { length } = runs.join("");
    for (let column = 20; column < length - 2; column += 100) {
      text.delete(offset + column, 2);
      text.insert(offset + column, "ed");
    }
    start += length + 1;
  }
}

window.measure = async ({ editor, library, size, keyCount, openCount }) => {
  const [engine, binding] = [ENGINES[library], { codemirror, prosemirror }[editor][library]];
  const stage = document.querySelector("main");
  let doc, ui;
  async function timeOpening(saved) {
    const laps = [];
    const open = () => {
      doc = counted(engine.load)(saved);
      ui = binding.bind(stage, doc, engine.presence(doc));
      // One binding may cause the layout at once, and the other leave it for the frame.
      void stage.offsetHeight;
    };
    for (let count = 0; count < openCount; count++) {
      ui?.destroy();
      laps.push(...(await time(1, open)));
    }
    return laps;
  }

  const paragraphs = prose(size);
  const source = binding.create(paragraphs);
  const pasted = await timeOpening(engine.save(source));
  revise(binding, source, paragraphs);
  const saved = engine.save(source);
  const revised = await timeOpening(saved);
  ui.focusMiddle();
  await new Promise(requestAnimationFrame);

  const [peer, sent, received] = [engine.load(saved), [], []];
  engine.onChange(doc, (change) => sent.push(change));
  engine.onChange(peer, (change) => received.push(change));
  const [text] = locator(binding, peer)(0, 0);
  for (let index = 0; index < keyCount; index++) text.insert(5 + index, KEYS[index % KEYS.length]);

  const before = ui.text().length;
  const local = await time(keyCount, (lap) => ui.type(KEYS[lap % KEYS.length]));
  const remote = await time(keyCount, (lap) => counted(engine.receive)(doc, received[lap]));
  if (before < size - 1 || sent.length !== keyCount || ui.text().length !== before + 2 * keyCount)
    throw new Error(`${library} did not carry every key in ${editor}`);
  return { local, remote, pasted, revised };
};
