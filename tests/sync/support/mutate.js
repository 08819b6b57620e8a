// Damaging what is otherwise valid.

const ODD_VALUES = [
  undefined,
  null,
  true,
  -1,
  0,
  1.5,
  2 ** 31,
  2 ** 53 - 1,
  2 ** 53,
  "",
  "x",
  "\ud800",
  "\0\n",
  "__proto__",
  [],
  [[]],
  [null],
  {},
];

export function mutateBytes(random, original) {
  const bytes = Buffer.from(original);
  const at = random.below(bytes.length);
  if (random.chance(0.25)) return bytes.subarray(0, at);
  if (random.chance(0.25)) return Buffer.concat([bytes, bytes.subarray(at)]);
  return bytes.fill(bytes[at] ^ (1 << random.below(8)), at, at + 1);
}

/** A copy with one value swapped, at any depth. */
export function mutateJson(random, original) {
  const copy = structuredClone(original);
  let [parent, key] = [copy, random.pick(Object.keys(copy))];
  while (
    typeof parent[key] === "object" &&
    Object.keys(Object(parent[key])).length > 0 &&
    random.chance(0.7)
  ) {
    [parent, key] = [parent[key], random.pick(Object.keys(parent[key]))];
  }
  parent[key] = random.pick(ODD_VALUES);
  return copy;
}
