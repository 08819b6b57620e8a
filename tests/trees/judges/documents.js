// Small random documents, as Tiptap's JSON. No two lines have the same text, so a line can be followed through a merge.

const WORDS =
  `amber birch cedar delta ember frost grove heron ivory jasper kelp lilac maple north otter pearl quartz
  river slate thorn umber violet willow xenon yarrow zinc acorn basil coral dune elm fern`.split(/\s+/);

/** With at most `size` blocks at the top, and fewer parts in each as it shrinks. */
export function randomDocument(random, size) {
  let count = 0;
  const node = (type, content, attrs) => ({ type, content, attrs });
  const some = (most, make) => Array.from({ length: 1 + random.below(most) }, (_, index) => make(index));
  const word = () => WORDS[count % WORDS.length] + (Math.floor(count++ / WORDS.length) || "");
  const text = () => [{ type: "text", text: word() }];
  const paragraph = () => node("paragraph", random.chance(0.05) ? [] : text());
  const heading = () => node("heading", text(), { level: 1 + random.below(2) });

  function list(depth) {
    const type = random.pick(["bulletList", "bulletList", "orderedList", "taskList"]);
    const item = () => {
      const content = [
        paragraph(),
        ...(depth < 2 && random.chance(0.3 - depth / 10) ? [list(depth + 1)] : []),
      ];
      return type === "taskList"
        ? node("taskItem", content, { checked: random.chance(0.3) })
        : node("listItem", content);
    };
    return node(type, some(Math.min(3, size + 1), item));
  }

  function table() {
    const [columns, hasHeader] = [1 + random.below(2), random.chance(0.5)];
    const cell = (y) => node(hasHeader && y === 0 ? "tableHeader" : "tableCell", [paragraph()]);
    const row = (y) =>
      node(
        "tableRow",
        Array.from({ length: columns }, () => cell(y)),
      );
    return node("table", some(Math.min(3, size + 1), row));
  }

  const quote = () =>
    node(
      "blockquote",
      some(2, () => (random.chance(0.2) ? list(1) : paragraph())),
    );
  const kinds = [paragraph, paragraph, heading, quote, table, () => list(0), () => list(0)];
  return node(
    "doc",
    some(size, () => random.pick(kinds)()),
  );
}

/** The text of each textblock. */
export function linesOf(doc) {
  const lines = [];
  doc.descendants((node) => void (node.isTextblock && lines.push(node.textContent)));
  return lines;
}

/** Like `toString`, but with the attributes that the judges' commands set. */
export function describe(node) {
  if (node.isText)
    return node.marks.reduce((text, { type }) => `${type.name}(${text})`, JSON.stringify(node.text));
  const { level = "", checked } = node.attrs;
  const children = node.content.content.map(describe).join(", ");
  if (node.type.name === "paragraph") return children || '""';
  return `${node.type.name}${level}${checked ? "[x]" : ""}(${children})`;
}
