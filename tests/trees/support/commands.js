// Random use of a Tiptap editor, by its own commands. Runs in the browser.

import { TextSelection } from "prosemirror-state";

const LINK = { href: "https://example.com/" };
const PASTES = [
  (text) => `<h2>${text()}</h2><p>${text()}<br><b>${text()}</b></p>`,
  (text) => `<ul><li><p>${text()}</p><ol start="3"><li><p>${text()}</p></li></ol></li></ul>`,
  (text) => `<pre><code class="language-js">${text()}\n${text()}</code></pre>`,
];

/** Each takes the editor's commands, the generator, a source of characters that are used only once, and the view. */
const ADDING = [
  ...Array(8).fill((run, _, text) => run.command(({ tr }) => Boolean(tr.insertText(text())))),
  ...Array(3).fill(press("Enter")),
  (run) => run.setHardBreak(),
  (run) => run.setHorizontalRule(),
  (run) => run.setImage({ src: "data:image/png;base64,", alt: "A cat" }),
  (run, random) => run.insertContent({ type: "mention", attrs: { id: random.pick(["a", "b"]) } }),
  (run) => run.insertTable({ rows: 2, cols: 2 }),
  (run, random, text) => run.insertContent(random.pick(PASTES)(text)),
];

const DELETING = [
  (run) => run.deleteSelection(),
  press("Backspace"),
  press("Delete"),
  (run) => run.deleteRow(),
  (run) => run.deleteColumn(),
];

const RESHAPING = `toggleBold toggleItalic toggleCode unsetAllMarks toggleBlockquote toggleCodeBlock
  toggleBulletList toggleOrderedList toggleTaskList setParagraph clearNodes liftEmptyBlock
  addRowAfter addRowBefore addColumnAfter addColumnBefore toggleHeaderRow splitCell`
  .split(/\s+/)
  .map((name) => (run) => run[name]())
  .concat(
    (run, random) => run.toggleHeading({ level: 1 + random.below(3) }),
    (run) => run.toggleLink(LINK),
    (run, random) => run.toggleMark("remark", { by: random.pick(["a", "b"]) }),
    (run, random) => run.toggleWrap("callout", { tone: random.pick(["note", "warning"]) }),
    (run, random) => run.sinkListItem(random.pick(["listItem", "taskItem"])),
    (run, random) => run.liftListItem(random.pick(["listItem", "taskItem"])),
    (run, random) => run.updateAttributes("taskItem", { checked: random.chance(0.5) }),
    (run) => run.command(({ tr, commands }) => selectTwoCells(tr, commands) && commands.mergeCells()),
  );

/** Moves the selection, most often, and runs one command. */
export function useAtRandom(editor, random, text) {
  if (random.chance(0.7)) {
    const { size } = editor.state.doc.content;
    const from = random.below(size + 1);
    const to = random.chance(0.7) ? from : Math.min(size, from + random.below(random.pick([4, 30])));
    select(editor, from, to);
  }
  const command = random.pick(random.pick([ADDING, ADDING, RESHAPING, RESHAPING, DELETING]));
  // Tiptap throws at some selections, before it has dispatched anything. The binding's errors are reported apart.
  let isDispatched = false;
  const note = () => (isDispatched = true);
  editor.on("beforeTransaction", note);
  try {
    command(editor.commands, random, text, editor.view);
  } catch (error) {
    if (isDispatched) throw error;
  } finally {
    editor.off("beforeTransaction", note);
  }
}

function press(key) {
  return (_run, _random, _text, view) =>
    view.someProp("handleKeyDown", (handle) => handle(view, new KeyboardEvent("keydown", { key })));
}

function select({ state, view }, from, to) {
  const { doc, tr } = state;
  view.dispatch(tr.setSelection(TextSelection.between(doc.resolve(from), doc.resolve(to))));
}

function selectTwoCells({ selection }, commands) {
  const cells = [];
  const { $from } = selection;
  if ($from.depth < 3 || $from.node(1).type.name !== "table") return false;
  $from
    .node(1)
    .forEach((row, rowOffset) =>
      row.forEach((_, offset) => cells.push($from.start(1) + rowOffset + 1 + offset)),
    );
  return commands.setCellSelection({ anchorCell: $from.before(3), headCell: cells.at(-1) });
}
