// What a job will cost, judged before it runs, so that only short ones run on the main thread.

import { countOperations, unpackedBytes } from "varve/metering";
import { isUnparsed } from "../json/fields.js";
import { isBadInput } from "../refusal.js";
import type { Edit } from "./edits.js";
import type { Job } from "./jobs.js";
import type { TextEdit } from "./text-edits.js";

export interface Cost {
  /** A tiny job takes about a millisecond, a short one some tens of them, and a long one any time. */
  time: "tiny" | "short" | "long";
  /** Whether a keystroke or a join needs it. Then it waits for no other document's work. */
  isUrgent: boolean;
  /** Whether it brings so much that a brief slot would be wasted on it. */
  isBulky?: boolean;
}

/** A document's size, with its history unpacked. */
export interface Weight {
  /** Opening it, and the worst that one operation can do to it, take time in proportion to this. */
  memory: number;
  /** Saving takes time in proportion to the bytes that it must compress. */
  saved: number;
  /** Each operation and each new line may copy and read a value of this size. */
  largestValue: number;
}

const KIB = 1024;
/** A larger document lives on a thread of its own, which then adds little to its memory. */
export const MAX_SHARED_MEMORY = 4096 * KIB;
const MAX_SHORT_SAVED_BYTES = 256 * KIB;
/** Any pass over a document this small is tiny, and so is opening it. */
export const MAX_TINY_MEMORY = 32 * KIB;
/** A larger snapshot may repeat a large value without showing it, so it is first opened on a thread, and measured. */
export const MAX_UNMEASURED_MEMORY = 128 * KIB;
const MAX_SHORT_CHANGE_BYTES = 128 * KIB;
/** One operation, such as a mark on everything, can visit every run. This bounds operations times memory. */
const MAX_SHORT_VISITS = 32 * MAX_SHARED_MEMORY;
/** Reading a byte of a value takes as long as visiting this many bytes of runs. */
const VISITS_PER_VALUE_BYTE = 64;
const MAX_BRIEF_INPUT_BYTES = 256 * KIB;
const LINE_FEED = 10;
/** A change this small has too few operations to be worth counting. */
const KEYSTROKE_BYTES = 128;
const MAX_TINY_CHANGE_BYTES = KIB;
const MAX_URGENT_OPERATIONS = 500;

const LONG: Cost = { time: "long", isUrgent: false };

export function costOf(job: Job, weight: Weight): Cost {
  switch (job[0]) {
    case "edit": {
      const cost = costOfEdit(job[1], weight);
      // A full document tries the edit on a fork first.
      return job[3] === undefined || cost.time === "long" ? cost : costOfSaving(weight);
    }
    case "contains":
      return costOfChange(job[1], weight);
    case "findDamagedRows":
      return pass(
        job[1].reduce((bytes, { change }) => bytes + change.length, 0),
        2 * MAX_SHORT_CHANGE_BYTES,
      );
    case "present":
      return job[1] === "text" ? pass(weight.memory, MAX_SHARED_MEMORY) : LONG;
    case "save":
    case "pins":
    case "versions":
    case "landmarks":
      return costOfSaving(weight);
    case "pack":
      return { ...costOfSaving(weight), isUrgent: false };
    // What these become is out of all proportion to what they are given.
    case "version":
    case "threads":
    case "suggestions":
    case "compare":
    case "findDeleted":
    case "checkOnlyAdded":
      return LONG;
  }
}

export function costOfChange(change: Uint8Array, weight: Weight): Cost {
  if (change.length > MAX_SHORT_CHANGE_BYTES) return LONG;
  const operations = tryCounting(change);
  let touched = operations;
  for (let at = -1; (at = change.indexOf(LINE_FEED, at + 1)) >= 0;) touched++;
  // The operations may all share one value that is most of the change.
  const values = operations * change.length + touched * weight.largestValue;
  const time = timeOfVisits(operations * weight.memory + VISITS_PER_VALUE_BYTE * values);
  return {
    time: time === "tiny" && change.length > MAX_TINY_CHANGE_BYTES ? "short" : time,
    isUrgent: operations <= MAX_URGENT_OPERATIONS,
  };
}

export function weighSave(save: Uint8Array | undefined): Weight {
  if (!save) return { memory: 0, saved: 0, largestValue: 0 };
  if (save.length > MAX_SHARED_MEMORY) return { memory: save.length, saved: save.length, largestValue: 0 };
  try {
    const { text, rest } = unpackedBytes(save);
    // Text doubles as UTF-16, and a run of some 100 bytes is saved in about six.
    return { memory: 2 * text + 16 * rest, saved: text + rest, largestValue: 0 };
  } catch {
    // Whatever is wrong, a thread finds it out without harm to the others.
    return { memory: Infinity, saved: Infinity, largestValue: 0 };
  }
}

function costOfEdit(edit: Edit, weight: Weight): Cost {
  switch (edit[0]) {
    case "receive":
      return costOfChange(edit[1] ?? new Uint8Array(), weight);
    case "patch":
      return costOfPatch(edit[1], weight);
    case "start": {
      const content = "content" in edit[1] && edit[1].content;
      return typeof content === "string"
        ? pass(content.length, MAX_SHORT_CHANGE_BYTES)
        : { ...costOfContent(content), isUrgent: !isUnparsed(content) };
    }
    case "releaseHiddenText":
      return costOfSaving(weight);
    case "write":
      return costOfContent(edit[1].content?.value);
    case "restore":
    case "review":
      return LONG;
  }
}

function costOfPatch(edit: TextEdit, weight: Weight): Cost {
  const content = "patch" in edit ? edit.patch : edit.text;
  if (isUnparsed(content)) return costOfContent(content);
  // Each step has a bracket, and each line end a backslash.
  const touched = JSON.stringify(content).split(/[[\\]/).length;
  const time = timeOfVisits(VISITS_PER_VALUE_BYTE * touched * weight.largestValue);
  return time === "tiny" ? pass(weight.memory, MAX_SHARED_MEMORY) : { time, isUrgent: time === "short" };
}

function costOfContent(content: unknown): Cost {
  return { ...LONG, isBulky: isUnparsed(content) && content.json.length > MAX_BRIEF_INPUT_BYTES };
}

function timeOfVisits(visits: number): Cost["time"] {
  return visits <= 2 * MAX_SHARED_MEMORY ? "tiny" : visits <= MAX_SHORT_VISITS ? "short" : "long";
}

/** No other pass over a document's history takes longer. */
function costOfSaving({ memory, saved }: Weight): Cost {
  return pass(Math.max(saved, memory / 16), MAX_SHORT_SAVED_BYTES, MAX_TINY_MEMORY / 4);
}

function pass(bytes: number, maxShortBytes: number, maxTinyBytes = MAX_TINY_MEMORY): Cost {
  return { time: bytes <= maxTinyBytes ? "tiny" : bytes <= maxShortBytes ? "short" : "long", isUrgent: true };
}

/** A damaged change costs nothing, since it is refused at once. */
function tryCounting(change: Uint8Array): number {
  if (change.length <= KEYSTROKE_BYTES) return 1;
  try {
    return countOperations(change);
  } catch (error) {
    return isBadInput(error) ? 0 : Infinity;
  }
}
