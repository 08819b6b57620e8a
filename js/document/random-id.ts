/** 64 random bits. Unlike `crypto.randomUUID`, it works on a page that is not served over HTTPS. */
export function randomId(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0] as bigint;
}

export function newContainerId(): string {
  return (randomId() >> 16n).toString(36);
}
