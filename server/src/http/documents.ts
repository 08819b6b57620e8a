// The routes that read, write, list and delete documents.

import { isRecord } from "../../../js/protocol/shapes.js";
import type { Permit } from "../access/permit.js";
import type { Replica } from "../documents/replica.js";
import { isUnparsed, type Unparsed } from "../json/fields.js";
import { invalid } from "../refusal.js";
import type { Rewrite } from "../work/content.js";
import type { TextEdit } from "../work/edits.js";
import { FORMATS } from "../work/formats.js";
import { type Call, change, view } from "./call.js";
import { checkCount, checkOptionalCount, checkString, readCount, readFormat } from "./input.js";

export function listDocuments({ library, query }: Call): Promise<unknown> {
  return library.list({ after: query.get("after") ?? undefined, limit: readCount(query, "limit") });
}

export function readDocument(call: Call): Promise<unknown> {
  return view(call, "present", readFormat(call.query));
}

export function writeDocument(call: Call): Promise<unknown> {
  return change(call, ({ fields }, author) => {
    const rewrite = readRewrite(fields);
    const given = checkOptionalCount("baseRevision", fields.baseRevision);
    return async (replica) => {
      const base = given ?? replica.position.revision;
      await checkBase(replica, base, call.permit);
      await replica.edit(["write", rewrite, base, author, call.settings.maxParts]);
    };
  });
}

export function editDocument(call: Call): Promise<unknown> {
  return change(call, ({ fields }, author) => {
    const [base, edit] = [checkCount("baseRevision", fields.baseRevision), readEdit(fields)];
    return async (replica) => {
      await checkBase(replica, base, call.permit);
      await replica.edit(["patch", edit, base, author]);
    };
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

function readEdit({ patch, start, end, text }: Record<string, unknown>): TextEdit {
  if (patch === undefined)
    return { start: checkCount("start", start), end: checkCount("end", end), text: checkText("text", text) };
  if ((start ?? end ?? text) !== undefined)
    throw invalid("give a patch, or start, end and text, but not both");
  return { patch };
}

function checkText(name: string, value: unknown): string | Unparsed {
  return isUnparsed(value) ? value : checkString(name, value);
}

async function checkBase(replica: Replica, base: number, { history }: Permit): Promise<void> {
  if (!history && base !== replica.position.revision) await replica.run("checkOnlyAdded", base);
}
