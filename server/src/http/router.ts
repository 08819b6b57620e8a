// Taking an HTTP request through the checks to its route, or leaving it to the application.

import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import { demand, type Permit } from "../access/permit.js";
import type { Context } from "../context.js";
import { toJson } from "../json/writing.js";
import { Refusal, shutdownRefusal } from "../refusal.js";
import { bearerToken, isWebSocketOffer, locate, type Location, noteRefusal } from "./requests.js";
import { type Route, ROUTES } from "./routes.js";

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  context: Context;
}

type Monitor = (exchange: Exchange) => void | Promise<void>;

/** How long a reply waits for the rest of a body that nobody will read. */
const LINGER_MS = 5000;

/** True if the request is the service's to answer. If not, `next` is called, where there is one. */
export function handleRequest(
  request: IncomingMessage,
  response: ServerResponse,
  next: (() => void) | undefined,
  context: Context,
): boolean {
  const { basePath, isEmbedded, onRequest } = context.settings;
  const location = locate(request, basePath);
  const routes = location ? ROUTES.filter(({ pattern }) => pattern.test(location.path)) : [];
  const monitor = location && findMonitor(location.path, context);
  const isUnknown = routes.length === 0 && !monitor;
  if (location ? isUnknown && next && !onRequest : isEmbedded || next) {
    next?.();
    return false;
  }
  // Fastify's WebSocket plugin passes upgrades through its router too. They are for `handleUpgrade`.
  if (isEmbedded && isWebSocketUpgrade(request)) return true;
  const exchange = { request, response, context };
  answer(exchange, location, routes, monitor).catch((error: unknown) => refuse(exchange, error));
  return true;
}

async function answer(
  exchange: Exchange,
  location: Location | undefined,
  routes: Route[],
  monitor: Monitor | undefined,
): Promise<unknown> {
  const { request, response, context } = exchange;
  const { onRequest } = context.settings;
  context.gate.admit(request);
  const methods = monitor ? ["GET"] : routes.map(({ method }) => method);
  if (onRequest && (methods.length === 0 || (location?.path === "/docs" && !(await mayList(exchange))))) {
    return onRequest(request, response);
  }
  if (request.headers.origin) response.setHeader("access-control-allow-origin", request.headers.origin);
  if (!location || methods.length === 0) throw new Refusal("NOT_FOUND", "there is no such route");
  if (request.method === "OPTIONS") return allowPreflight(response, methods);

  const wanted = request.method === "HEAD" ? "GET" : request.method;
  if (monitor && wanted === "GET") return monitor(exchange);
  const route = routes.find(({ method }) => method === wanted);
  if (!route) {
    response.setHeader("allow", methods.join(", "));
    throw new Refusal("METHOD_NOT_ALLOWED", `this route takes ${methods.join(", ")}`);
  }
  const { id: documentId, serial, thread, comment } = route.pattern.exec(location.path)?.groups ?? {};
  const permit = await authorize(exchange, documentId);
  demand(permit, ...route.rights);
  if (!context.rooms.isOpen) throw shutdownRefusal();
  const holding = context.memory.hold();
  const call = {
    ...context,
    holding,
    ...location,
    request,
    permit,
    documentId: documentId ?? "",
    serial: Number(serial),
    thread: readId(thread),
    comment: readId(comment),
  };
  const closed = new Promise((resolve) =>
    response.closed ? resolve(true) : response.once("close", resolve),
  );
  try {
    const result = await route.answer(call);
    const body = result instanceof Uint8Array ? result : toJson(result);
    holding.set(body.length);
    reply(response, 200, body);
  } finally {
    void closed.then(holding.release);
  }
}

/** An id holds an "@", which a client may have escaped. */
function readId(segment = ""): string {
  return segment.replaceAll("%40", "@");
}

function authorize({ request, context }: Exchange, documentId: string | undefined): Promise<Permit> {
  return context.gate.authorize({ documentId, token: bearerToken(request), request });
}

/** An `onRequest` may have a page of its own at /docs, and keeps it for all who may not list. */
function mayList(exchange: Exchange): Promise<boolean> {
  return authorize(exchange, undefined).then(
    ({ list }) => list,
    () => false,
  );
}

function findMonitor(path: string, { settings }: Context): Monitor | undefined {
  if (path === "/health") return ({ response }) => reply(response, 200, { status: "ok" });
  if (path === "/health/ready") return answerReadiness;
  return path === "/metrics" && settings.metrics ? answerMetrics : undefined;
}

async function answerReadiness({ response, context }: Exchange): Promise<void> {
  const reason = await context.findObstacle();
  if (reason) reply(response, 503, { status: "unavailable", reason });
  else reply(response, 200, { status: "ready" });
}

async function answerMetrics({ request, response, context }: Exchange): Promise<void> {
  const { registry } = context.metrics;
  context.gate.checkOperator(bearerToken(request));
  send(response, 200, registry.contentType, await registry.metrics());
}

function isWebSocketUpgrade(request: IncomingMessage & { upgrade?: boolean }): boolean {
  return request.upgrade === true && isWebSocketOffer(request);
}

function refuse({ request, response, context }: Exchange, error: unknown): void {
  const { httpStatus, code, message } = noteRefusal(error, request, context);
  if (response.headersSent) return void response.destroy();
  if (httpStatus === 401) response.setHeader("www-authenticate", "Bearer");
  if (httpStatus === 429 || httpStatus === 503) response.setHeader("retry-after", "1");
  reply(response, httpStatus, { code, message });
}

function allowPreflight(response: ServerResponse, methods: string[]): void {
  const headers = {
    "access-control-allow-methods": methods.join(", "),
    "access-control-allow-headers": "authorization, content-type, idempotency-key",
    "access-control-max-age": "600",
  };
  response.writeHead(204, headers).end();
}

function reply(response: ServerResponse, status: number, body: unknown): void {
  send(response, status, "application/json; charset=utf-8", body instanceof Uint8Array ? body : toJson(body));
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.statusCode = status;
  response.setHeader("content-type", type);
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("cache-control", "no-store");
  const { req: request } = response;
  if (request.complete || request.destroyed) return void response.end(body);

  // Ending may close the connection, and a client that is still sending would then get a reset instead of the reply.
  response.setHeader("content-length", Buffer.byteLength(body));
  response.write(body);
  const timer = setTimeout(() => response.end(), LINGER_MS).unref();
  finished(request.resume(), () => {
    clearTimeout(timer);
    response.end();
  });
}
