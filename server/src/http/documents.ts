// The routes that read, write, list and delete documents.

import { Patch } from "varve";
import type { Replica } from "../documents/replica.js";
import { invalid, Refusal } from "../refusal.js";
import { type Content, FORMATS } from "../work/content.js";
import { type Call, change } from "./call.js";
import { checkCount, checkOptionalCount, checkString, readCount, readFormat } from "./input.js";

/** Parsing or writing a unit of markup takes about this many times as long as saving it. */
const MARKUP_WEIGHT = 10;

/** A range becomes a patch only once the length of its base is known. */
type Edit = Patch | { start: number; end: number; text: string };

export function listDocuments({ library, query }: Call): Promise<unknown> {
  return library.list({ after: query.get("after") ?? undefined, limit: readCount(query, "limit") });
}

export function readDocument({ rooms, documentId, query }: Call): Promise<unknown> {
  const format = readFormat(query);
  return rooms.view(documentId, async (replica) => ({
    [format]:
      format === "text"
        ? replica.doc.text
        : await replica.run("render", [format], MARKUP_WEIGHT * replica.doc.length),
    revision: replica.position.revision,
  }));
}

export function writeDocument(call: Call): Promise<unknown> {
  return change(call, ({ fields, bytes }, author) => {
    const content = readContent(fields);
    const base = checkOptionalCount("baseRevision", fields.baseRevision);
    async function edit(replica: Replica): Promise<void> {
      const weight = (content.format === "text" ? 1 : MARKUP_WEIGHT) * (bytes.length + replica.doc.length);
      const made = await replica.run(
        "changeTo",
        [content, base ?? replica.position.revision, author],
        weight,
      );
      if (made) replica.receive(made, author);
    }
    return { edit, isSlow: true };
  });
}

export function editDocument(call: Call): Promise<unknown> {
  return change(call, ({ fields }, author) => {
    const [base, edit] = [checkCount("baseRevision", fields.baseRevision), readEdit(fields)];
    return { edit: (replica) => replica.applyPatch(toPatch(replica, base, edit), base, author) };
  });
}

export async function deleteDocument({ rooms, documentId }: Call): Promise<unknown> {
  await rooms.delete(documentId);
  return { deleted: true };
}

function readContent(fields: Record<string, unknown>): Content {
  const [format, ...others] = FORMATS.filter((name) => fields[name] !== undefined);
  if (!format || others.length > 0) throw invalid(`give exactly one of ${FORMATS.join(", ")}`);
  return { format, value: format === "blocks" ? fields.blocks : checkString(format, fields[format]) };
}

function readEdit({ patch, start, end, text }: Record<string, unknown>): Edit {
  if (patch === undefined) {
    return {
      start: checkCount("start", start),
      end: checkCount("end", end),
      text: checkString("text", text),
    };
  }
  if ((start ?? end ?? text) !== undefined)
    throw invalid("give a patch, or start, end and text, but not both");
  return Patch.fromJSON(patch);
}

function toPatch({ doc }: Replica, base: number, edit: Edit): Patch {
  const oldest = doc.serial - doc.recentChanges().length;
  if (base < oldest || base > doc.serial) {
    throw new Refusal(
      "OUTSIDE_WINDOW",
      `baseRevision must be ${oldest} to ${doc.serial}, not ${base}; read the text again`,
    );
  }
  if (edit instanceof Patch) return edit;
  return Patch.fromEdits((base === doc.serial ? doc : doc.history.textAt(base)).length, [edit]);
}
