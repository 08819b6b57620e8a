// One authorized request to a document, as its route sees it.

import type { IncomingMessage } from "node:http";
import type { Permit } from "../access/permit.js";
import type { Context } from "../context.js";
import type { Replica } from "../documents/replica.js";
import type { Holding } from "../memory.js";
import type { Base } from "../work/draft.js";
import type { Edit, Editor } from "../work/edits.js";
import type { JobArguments, VIEWS } from "../work/jobs.js";
import {
  type Body,
  checkOptionalCount,
  checkString,
  readBody,
  readIdempotency,
  readShowing,
} from "./input.js";

export interface Call extends Context {
  request: IncomingMessage;
  /** Below the base path. */
  path: string;
  query: URLSearchParams;
  documentId: string;
  /** The version, the thread and the comment in the path, if it has them. */
  serial: number;
  thread: string;
  comment: string;
  permit: Permit;
  /** For the memory of the body, and then of the reply. */
  holding: Holding;
}

export function view<Name extends keyof typeof VIEWS>(
  { rooms, documentId }: Call,
  name: Name,
  ...args: JobArguments<Name>
): Promise<unknown> {
  return rooms.view(documentId, (replica) => replica.run(name, ...args));
}

/** Reads the body, has `plan` make an edit of it, and stores that once, however often its key is sent. */
export async function change(
  call: Call,
  plan: (body: Body, by: Editor) => (replica: Replica) => Edit | Promise<Edit>,
): Promise<{ revision: number }> {
  const { rooms, request, path, documentId, permit } = call;
  const body = await readBody(call);
  const { author = "" } = body.fields;
  const claimed = checkString("author", author);
  const idempotency = readIdempotency(request, path, body, permit.author);
  // No route that changes anything lets a reader in.
  const editFor = plan(body, { author: permit.author ?? claimed, access: permit.access as Editor["access"] });
  let told: object | undefined;
  const edit = async (replica: Replica) => (told = (await replica.edit(await editFor(replica)))?.told);
  return { revision: await rooms.change(documentId, { edit, idempotency }), ...told };
}

/** The same for an edit of the text that was read: that of `baseRevision`, or else the present one. */
export function changeFromBase(
  call: Call,
  plan: (body: Body, by: Editor) => (base: Base) => Edit,
): Promise<{ revision: number }> {
  return change(call, (body, by) => {
    const [editFor, showing, { baseRevision }] = [plan(body, by), readShowing(call.query), body.fields];
    const given = checkOptionalCount("baseRevision", baseRevision);
    return async (replica) => {
      const revision = given ?? replica.position.revision;
      if (!call.permit.history && revision !== replica.position.revision)
        await replica.run("checkOnlyAdded", revision);
      return editFor({ revision, showing });
    };
  });
}
