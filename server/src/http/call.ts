// One authorized request to a document, as its route sees it.

import type { IncomingMessage } from "node:http";
import type { Permit } from "../access/permit.js";
import type { Context } from "../context.js";
import type { Task } from "../documents/task.js";
import type { JobArguments, JobName, JobResult } from "../work/jobs.js";
import { type Body, checkString, readBody, readIdempotency } from "./input.js";

export interface Call extends Context {
  request: IncomingMessage;
  /** Below the base path. */
  path: string;
  query: URLSearchParams;
  documentId: string;
  /** The version in the path, if it has one. */
  serial: number;
  permit: Permit;
}

export function view<Name extends JobName>(
  { rooms, documentId }: Call,
  name: Name,
  ...args: JobArguments<Name>
): Promise<JobResult<Name>> {
  return rooms.view(documentId, (replica) => replica.run(name, args));
}

/** Reads the body, has `plan` make an edit of it, and stores that once, however often its key is sent. */
export async function change(
  { rooms, settings, request, path, documentId, permit }: Call,
  plan: (body: Body, author: string) => Pick<Task, "edit" | "isSlow">,
): Promise<{ revision: number }> {
  const body = await readBody(request, settings.maxMessageBytes);
  const { author = "" } = body.fields;
  const claimed = checkString("author", author);
  const idempotency = readIdempotency(request, path, body, permit.author);
  return {
    revision: await rooms.change(documentId, { ...plan(body, permit.author ?? claimed), idempotency }),
  };
}
