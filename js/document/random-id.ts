/** 64 random bits. Unlike `crypto.randomUUID`, it works on a page that is not served over HTTPS. */
export function randomId(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0] as bigint;
}

let prefix: string | undefined;
let count = 0;

/** Those of one page differ only in their last digits, which is what keeps a long list's save small. */
export function newContainerId(): string {
  prefix ??= (randomId() >> 16n).toString(36);
  return `${prefix}-${(count++).toString(36)}`;
}
