// The HTTP routes.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Document } from "varve";
import type { Context } from "./context.js";
import { applyEdit, readEdit } from "./http-edit.js";
import { readOnlyRefusal, Refusal } from "./refusal.js";
import { logRefusal, pathOf } from "./requests.js";
import type { Grant } from "./types.js";

interface Call extends Context {
  request: IncomingMessage;
  documentId: string;
  grant: Grant;
  serial: number;
}

const ROUTES: { method: string; path: RegExp; answer(call: Call): Promise<unknown> }[] = [
  {
    method: "GET",
    path: /^\/docs\/([^/]*)$/,
    answer: (call) => read(call, (doc) => ({ text: doc.text, revision: doc.serial })),
  },
  { method: "POST", path: /^\/docs\/([^/]*)\/changes$/, answer: edit },
  {
    method: "GET",
    path: /^\/docs\/([^/]*)\/versions$/,
    answer: (call) => read(call, (doc) => doc.history.versions()),
  },
  {
    method: "GET",
    path: /^\/docs\/([^/]*)\/versions\/(\d{1,15})$/,
    answer: (call) => read(call, (doc) => ({ serial: call.serial, text: doc.history.textAt(call.serial) })),
  },
];

export async function handleRequest(request: IncomingMessage, response: ServerResponse, context: Context) {
  try {
    context.gate.admit(request);
    await route(request, response, context);
  } catch (error) {
    const { httpStatus, code, message } = logRefusal(error, request, context.settings.log);
    if (response.headersSent) return void response.destroy();
    if (code === "UNAUTHORIZED") response.setHeader("www-authenticate", "Bearer");
    if (httpStatus === 429 || httpStatus === 503) response.setHeader("retry-after", "1");
    reply(response, httpStatus, { code, message });
  }
}

async function route(request: IncomingMessage, response: ServerResponse, context: Context): Promise<unknown> {
  const path = pathOf(request);
  const found = ROUTES.find((candidate) => candidate.path.test(path));
  if (!found && path !== "/health" && context.settings.onRequest) {
    return context.settings.onRequest(request, response);
  }
  if (request.headers.origin) response.setHeader("access-control-allow-origin", request.headers.origin);
  if (!found && path !== "/health") throw new Refusal("NOT_FOUND", "there is no such route");

  const method = found?.method ?? "GET";
  if (request.method === "OPTIONS") return allowPreflight(response, method);
  if ((request.method === "HEAD" ? "GET" : request.method) !== method) {
    response.setHeader("allow", method);
    throw new Refusal("METHOD_NOT_ALLOWED", `this route takes ${method}`);
  }
  if (!found) return reply(response, 200, { status: "ok" });

  const [, documentId = "", serial] = found.path.exec(path) ?? [];
  const token = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? "")?.[1];
  const grant = await context.gate.authorize({ documentId, token, request });
  reply(
    response,
    200,
    await found.answer({ ...context, request, documentId, grant, serial: Number(serial) }),
  );
}

function read({ rooms, documentId }: Call, view: (doc: Document) => unknown): Promise<unknown> {
  return new Promise((resolve, fail) => {
    rooms.open(documentId).enqueue({ finish: ({ doc }) => resolve(view(doc)), fail });
  });
}

async function edit({ rooms, settings, request, documentId, grant }: Call): Promise<unknown> {
  if (grant.access !== "write") throw readOnlyRefusal();
  const asked = await readEdit(request, settings.maxMessageBytes);
  return new Promise((resolve, fail) => {
    let revision: number;
    rooms.open(documentId).enqueue({
      edit(replica) {
        const entry = applyEdit(replica, { ...asked, author: grant.author ?? asked.author });
        revision = replica.position.revision;
        return entry;
      },
      finish: () => resolve({ revision }),
      fail,
    });
  });
}

function allowPreflight(response: ServerResponse, method: string): void {
  const headers = {
    "access-control-allow-methods": method,
    "access-control-allow-headers": "authorization, content-type",
    "access-control-max-age": "600",
  };
  response.writeHead(204, headers).end();
}

function reply(response: ServerResponse, status: number, body: unknown): void {
  response.statusCode = status;
  response.setHeader("content-type", "application/json; charset=utf-8");
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("cache-control", "no-store");
  response.end(`${JSON.stringify(body)}\n`);
}
