// Random documents: ones that an editor could hold, and any state at all.

import { image, run } from "./support.js";

const PIECES = [
  ..."aab  1é語😀*_`~[]()<>!#&\\|-+=:.\"'$\t\u00A0\uFFFC",
  ..."&amp; &#35; <b> </p> <!-- ``` --- 1. [x] ]: http://a.bc www.a.bc a@b.cd mailto:a@b.cd".split(" "),
];
const ADDRESSES = ["https://a.example/b_c?d=1&copy;", "/a b(c", "#x", "mailto:a@b.example", "a\\|<`>)\"'"];
const UNSAFE = [
  "javascript:run()",
  " JaVa\nScript:run()",
  "\u0001javascript:x",
  "data:text/html,x",
  "data:image/svg+xml,x",
];
const FLAGS = ["bold", "italic", "underline", "strike", "code", "subscript", "superscript"];

const times = (random, min, max, make) => Array.from({ length: min + random.below(max - min + 1) }, make);
const words = (random) => random.text(1 + random.below(4), PIECES);

function marks(random, addresses) {
  const entries = FLAGS.filter((_, index) => random.chance(index < 2 ? 0.35 : 0.1)).map((key) => [key, true]);
  if (random.chance(0.15)) entries.push(["link", random.pick(addresses)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Uses the whole vocabulary, with an id on every parent. */
export function validBlocks(random) {
  let ids = 0;
  const parent = (type, attributes = {}) => ({ type, id: `${ids++}`, attributes });
  const insert = () =>
    random.chance(0.1) ? image(random.pick(ADDRESSES.slice(0, 3)), words(random)) : words(random);
  const rich = () => times(random, 0, 5, () => run(insert(), marks(random, ADDRESSES)));
  const leaf = (parents, type, attributes, delta, most = 3) =>
    times(random, 1, random.chance(0.3) ? most : 1, (_, index) => ({
      type,
      attributes,
      parents,
      continues: index > 0,
      delta: delta(),
    }));
  const paragraph = (parents) => leaf(parents, "paragraph", {}, rich);
  const content = (parents, min = 1) =>
    times(random, min, 3 - (parents.length > 0), () => block(parents)).flat();

  function list(parents, type, attributes) {
    const outer = [...parents, parent(type, attributes)];
    return times(random, 1, 3, () => {
      if (type !== "taskList") return content([...outer, parent("listItem")]);
      const inner = [...outer, parent("taskItem", { checked: random.chance(0.5) })];
      return [...paragraph(inner), ...content(inner, 0)];
    }).flat();
  }

  function table(parents) {
    const [outer, width, isPlain] = [parent("table"), 1 + random.below(3), random.chance(0.7)];
    return times(random, 1, 3, (_, index) => {
      const row = parent("tableRow");
      return times(random, width, width, () => {
        const cell = parent(index === 0 ? "tableHeader" : "tableCell", isPlain ? {} : { colspan: 2 });
        return (isPlain ? paragraph : content)([...parents, outer, row, cell]);
      }).flat();
    }).flat();
  }

  function block(parents) {
    const language = random.chance(0.5) ? { language: random.pick(["js", "c++", "a`&amp;\\*"]) } : {};
    const leaves = [
      () => paragraph(parents),
      () => paragraph(parents),
      () => leaf(parents, "heading", { level: 1 + random.below(6) }, rich),
      () => leaf(parents, "codeBlock", language, () => times(random, 0, 1, () => run(words(random)))),
      () => leaf(parents, "horizontalRule", {}, () => [], 1),
    ];
    const containers = [
      () => content([...parents, parent("blockquote")]),
      () => list(parents, "bulletList"),
      () => list(parents, "orderedList", { start: random.pick([0, 1, 1, 9]) }),
      () => list(parents, "taskList"),
      () => table(parents),
    ];
    return random.pick(random.chance(0.5 - parents.length / 14) ? containers : leaves)();
  }
  return content([]);
}

const LINE_TYPES = [
  "paragraph",
  "heading",
  "codeBlock",
  "horizontalRule",
  "table",
  "listItem",
  '"><script>',
  "constructor",
];
const PARENT_TYPES =
  "blockquote bulletList orderedList listItem taskList taskItem table tableRow tableCell tableHeader paragraph __proto__".split(
    " ",
  );
const KEYS = ["level", "start", "language", "checked", "colspan", "align", "title", "onclick"];
const VALUES = [null, true, -1, 2, 2.5, 1e30, "", '"><script>x</script>', "a\n\nb", ["x"], { a: 1 }];

/** Any types in any nesting, with any attributes. */
export function anyBlocks(random) {
  const attributes = () =>
    Object.fromEntries(times(random, 0, 2, () => [random.pick(KEYS), random.pick(VALUES)]));
  const addresses = [...ADDRESSES, ...UNSAFE, ...VALUES];
  const insert = () =>
    random.chance(0.15)
      ? {
          type: random.pick(["image", "mention"]),
          attributes: { ...attributes(), src: random.pick(addresses) },
        }
      : random.text(random.below(5), [...PIECES, "\n", "\r\n", "\r", "\u2028", "\uFEFF", "\f", "\v"]);
  let parents = [];
  return times(random, 0, 8, () => {
    const added = times(random, 0, random.chance(0.03) ? 40 : 3, () => ({
      type: random.pick(PARENT_TYPES),
      ...(random.chance(0.4) && { id: random.pick(["a", "b"]) }),
      ...(random.chance(0.3) && { attributes: attributes() }),
    }));
    parents = [...parents.slice(0, random.below(parents.length + 2)), ...added];
    const delta = times(random, 0, 4, () => run(insert(), marks(random, addresses)));
    return {
      type: random.pick(LINE_TYPES),
      attributes: attributes(),
      parents,
      continues: random.chance(0.2),
      delta,
    };
  });
}

/** Cuts, repeats and splices some sources. */
export function mutate(random, sources, fragments) {
  let text = random.pick(sources);
  for (let count = random.below(8); count > 0; count--) {
    const [at, other] = [random.below(text.length + 1), random.pick(sources)];
    const from = random.below(other.length);
    const inserted = random.pick([
      "",
      other.slice(from, from + random.below(200)),
      random.pick([...PIECES, ...UNSAFE, "\n", "\r", "\0"]),
      random.pick(fragments).repeat(random.chance(0.1) ? random.below(150) : 1),
    ]);
    text = text.slice(0, at) + inserted + text.slice(at + random.pick([0, 0, 1, 10]));
  }
  return text;
}
