// Suggestions as tests compare them. It also runs in a browser.

/** The text with what suggestions would add in {+ +}, and what they would delete in [- -]. */
export function marked(doc) {
  const parts = doc.suggestions().flatMap(({ parts }) => parts);
  const has = (kind, offset) =>
    parts.some((part) => part.kind === kind && part.start <= offset && offset < part.end);
  const stateAt = (offset) =>
    has("deleted", offset) ? ["[-", "-]"] : has("inserted", offset) ? ["{+", "+}"] : ["", ""];
  return Array.from({ length: doc.length + 1 }, (_, offset) => {
    const [before, here] = [stateAt(offset - 1), stateAt(offset)];
    return (before[0] === here[0] ? "" : before[1] + here[0]) + doc.text.charAt(offset);
  }).join("");
}

export function pendingIds(doc) {
  return doc.suggestions().map(({ id }) => id);
}
