// Checking a server's options, and filling in the defaults.

import { BlockList, isIP } from "node:net";
import { inspect } from "node:util";
import { pino, destination } from "pino";
import { DEFAULTS, LIMIT_NAMES, LIMITS } from "./limits.js";
import type { Limits, Logger, ServerOptions } from "./types.js";

type Defaulted =
  keyof Limits | "host" | "port" | "data" | "basePath" | "metrics" | "allowedOrigins" | "allowedHosts";

export interface Settings extends Omit<ServerOptions, Defaulted>, Required<Pick<ServerOptions, Defaulted>> {
  log: Logger;
  /** Whether the application has the HTTP server, and so all requests that are not for Varve. */
  isEmbedded: boolean;
  /** Whether nothing guards access, and nobody has said that this is meant. */
  isOpenToLoopbackOnly: boolean;
}

type Rule = [expected: string, isValid: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string" && value !== "";
const LOG_LEVELS = ["debug", "info", "warn", "error"];
const TEXT: Rule = ["a string that is not empty", isText];
const LIST: Rule = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];
const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];

const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];

const RULES = new Map<string, Rule>([
  ["host", TEXT],
  ["port", wholeNumber(0, 65_535)],
  ["data", TEXT],
  ["databaseUrl", ["a postgres:// URL", (value) => /^postgres(ql)?:\/\//.test(String(value))]],
  ["token", TEXT],
  ["authorize", FUNCTION],
  ["adminToken", TEXT],
  ["allowUnauthenticated", FLAG],
  ["metrics", FLAG],
  [
    "basePath",
    ['a path such as "/sync"', (value) => typeof value === "string" && /^(\/[^/?#\s]+)*\/?$/.test(value)],
  ],
  ["onLoad", FUNCTION],
  ["onStored", FUNCTION],
  ["allowedOrigins", LIST],
  ["allowedHosts", LIST],
  ["onRequest", FUNCTION],
  [
    "logger",
    ["a logger", (value) => LOG_LEVELS.every((level) => typeof Object(value)[level] === "function")],
  ],
  [
    "logLevel",
    [`${LOG_LEVELS.join(", ")} or silent`, (value) => [...LOG_LEVELS, "silent"].includes(value as string)],
  ],
  ...LIMIT_NAMES.map((name): [string, Rule] => [name, wholeNumber(LIMITS[name].min, LIMITS[name].max)]),
]);
const SECRETS = ["token", "adminToken", "databaseUrl"];

export function resolveSettings(given: ServerOptions, { isEmbedded }: { isEmbedded: boolean }): Settings {
  for (const [name, value] of Object.entries(given)) checkOption(name, value);
  // By name, since an option may be inherited, as a class's `authorize` is.
  const options: ServerOptions = Object.fromEntries(
    [...RULES.keys()].map((name) => [name, Reflect.get(given, name)]),
  );
  const { host = DEFAULTS.host, port = DEFAULTS.port, data = DEFAULTS.data } = options;
  const { token, allowedOrigins = [], allowedHosts = [] } = options;
  if (options.data && options.databaseUrl) throw new Error("give a data folder or a database URL, not both");
  if (token !== undefined && options.adminToken === token)
    throw new Error("the admin token must differ from the token");
  const isUnguarded = !token && !options.authorize && !options.allowUnauthenticated;
  if (isUnguarded && !isLoopback(host)) {
    throw new Error(
      `anyone who can reach ${host} could read and edit every document: ` +
        "set --token (token or authorize in code), or accept that with --allow-unauthenticated",
    );
  }
  const limits = LIMIT_NAMES.map((name) => [name, options[name] ?? LIMITS[name].standard]);
  return {
    ...options,
    ...(Object.fromEntries(limits) as Limits),
    host,
    port,
    data,
    isEmbedded,
    isOpenToLoopbackOnly: isEmbedded && isUnguarded,
    basePath: options.basePath?.replace(/\/$/, "") ?? "",
    metrics: options.metrics ?? false,
    allowedOrigins: allowedOrigins.map(normalizeOrigin),
    allowedHosts: [host, ...allowedHosts].map((name) => name.toLowerCase().replace(/:\d+$/, "")),
    log: options.logger ?? pino({ level: options.logLevel ?? "warn" }, destination({ dest: 2, sync: true })),
  };
}

/** An unknown name is an error, since a misspelt `authorize` would leave the server open. */
function checkOption(name: string, value: unknown): void {
  const rule = RULES.get(name);
  if (!rule) throw new TypeError(`there is no option ${inspect(name)}`);
  const [expected, isValid] = rule;
  if (value === undefined || isValid(value)) return;
  throw new TypeError(
    `${name} must be ${expected}${SECRETS.includes(name) ? "" : `, not ${inspect(value)}`}`,
  );
}

function wholeNumber(min: number, max: number): Rule {
  const isValid = (value: unknown) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return [`a whole number from ${min} to ${max}`, isValid];
}

function normalizeOrigin(origin: string): string {
  if (origin === "*") return origin;
  const url = URL.parse(origin);
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw new TypeError(`an allowed origin must be like https://example.com, not ${inspect(origin)}`);
}

export function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return host === "localhost" || (isIP(host) > 0 && loopback.check(host, isIP(host) === 6 ? "ipv6" : "ipv4"));
}
