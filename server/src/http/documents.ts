// The routes that read, write, list and delete documents.

import { isRecord } from "../../../js/protocol/checks.js";
import { demand } from "../access/permit.js";
import { invalid } from "../refusal.js";
import type { Rewrite } from "../work/content.js";
import { FORMATS } from "../work/formats.js";
import type { TextEdit } from "../work/text-edits.js";
import { type Call, changeFromBase, view } from "./call.js";
import {
  checkCount,
  checkFlag,
  checkString,
  checkText,
  readCount,
  readFormat,
  readPlace,
  readShowing,
} from "./input.js";

export function listDocuments({ library, query }: Call): Promise<unknown> {
  return library.list({ after: query.get("after") ?? undefined, limit: readCount(query, "limit") });
}

export function readDocument(call: Call): Promise<unknown> {
  return view(call, "present", readFormat(call.query), readShowing(call.query));
}

export function writeDocument(call: Call): Promise<unknown> {
  return changeFromBase(call, ({ fields }, by) => {
    const rewrite = { suggest: readSuggest(call, fields), ...readRewrite(fields) };
    return (base) => ["write", rewrite, base, by, call.settings.maxParts];
  });
}

export function editDocument(call: Call): Promise<unknown> {
  return changeFromBase(call, ({ fields }, by) => {
    const [suggest, edit] = [readSuggest(call, fields), readEdit(fields)];
    return (base) =>
      suggest
        ? ["write", { edit, suggest }, base, by, call.settings.maxParts]
        : ["patch", edit, base, by.author];
  });
}

export async function deleteDocument({ rooms, documentId }: Call): Promise<unknown> {
  await rooms.delete(documentId);
  return { deleted: true };
}

function readRewrite(fields: Record<string, unknown>): Rewrite {
  const [format, ...others] = FORMATS.filter((name) => fields[name] !== undefined);
  const properties = fields.properties as Rewrite["properties"];
  if (properties !== undefined && !isRecord(properties)) throw invalid("properties must be an object");
  if (!(format ?? properties) || others.length > 0)
    throw invalid(`give exactly one of ${FORMATS.join(", ")}; or properties, with or without one of those`);
  if (!format) return { properties };
  const value = format === "blocks" ? fields.blocks : checkText(format, fields[format]);
  return { content: { format, value }, properties };
}

function readEdit(fields: Record<string, unknown>): TextEdit {
  const { patch, start, end, text, find, replace } = fields;
  if ([patch, start ?? end ?? text, find ?? replace].filter((form) => form !== undefined).length > 1)
    throw invalid("give a patch, or start, end and text, or find and replace, but only one of those");
  if (find !== undefined) return { ...readPlace(fields), text: checkString("replace", replace) };
  checkCount("baseRevision", fields.baseRevision);
  return patch === undefined ? { ...readPlace(fields), text: checkText("text", text) } : { patch };
}

function readSuggest(
  { permit }: Call,
  { suggest = false, note }: Record<string, unknown>,
): Rewrite["suggest"] {
  if (checkFlag("suggest", suggest)) return { note: note === undefined ? note : checkString("note", note) };
  demand(permit, "write");
  if (note !== undefined) throw invalid("a note needs suggest: true");
  return undefined;
}
