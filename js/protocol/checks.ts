// Checks on the shape of parsed JSON.

export type Check = (value: unknown) => boolean;
/** Fields that are not named are let through, so that a later release can add some. */
export type FieldChecks = Record<string, Check>;

export const string: Check = (value) => typeof value === "string";
export const boolean: Check = (value) => typeof value === "boolean";
export const count: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
export const positive: Check = (value) => count(value) && value !== 0;

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function arrayOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export function object(checks: FieldChecks): Check {
  const fields = Object.entries(checks);
  return (value) => isRecord(value) && fields.every(([name, check]) => check(value[name]));
}

/** The server compiles this folder by itself. The one in js/values would bring a second `VarveError` along. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function tuple(...checks: Check[]): Check {
  return (value) =>
    Array.isArray(value) &&
    value.length === checks.length &&
    checks.every((check, index) => check(value[index]));
}
