// Between the editors' positions and the document's offsets, and what else is not the text: properties and peers' nodes.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { forSeeds } from "../support/random.js";
import { KINDS, openEditorsPage } from "./support/browser.js";

const { page, run, mount, compose, commit, expectText } = await openEditorsPage();

for (const kind of KINDS) {
  describe(kind, () => {
    test("each letter is at its position, in any structure and through edits on both sides", () =>
      forSeeds(3, async (random) => {
        const edits = Array.from({ length: 30 }, () => [
          random.next(),
          random.pick(["xy", "\r\n", "\n", "😀", "z"]),
          random.chance(0.5),
        ]);
        const wrong = await run(
          async ([kind, edits]) => {
            await mount(
              kind,
              fromMarkdown("# a\n\n- b ![](/p.png) c\n  - d\n\n---\n\n|e|f|\n|-|-|\n|g|h|\n\n```\ni\nj\n```"),
            );
            doc.insert(0, "\uFEFF");
            const { toOffset, toPosition } = ui.positions;
            for (const [share, text, isLocal] of edits) {
              const letters = [...doc.text.matchAll(/[a-z]/g)];
              const { index } = letters[Math.floor(share * letters.length)];
              const wanted = doc.slice(0, index) + text + doc.slice(index);
              if (!isLocal || /\n/.test(text)) doc.insert(index, text);
              else if (kind === "codemirror") ui.insert(toPosition(ui.view.state, index), text);
              else ui.view.dispatch(ui.view.state.tr.insertText(text, toPosition(ui.view.state, index)));
              // An edit beside a picture that the schema makes a block gives the picture a line of its own.
              if (doc.text.replace(/\r?\n/g, "") !== wanted.replace(/\r?\n/g, ""))
                return `${text} is not at ${index}`;
              const { state } = ui.view;
              for (const { 0: letter, index } of doc.text.matchAll(/[a-z]/g)) {
                const at = toPosition(state, index);
                const shown = state.sliceDoc?.(at, at + 1) ?? state.doc.textBetween(at, at + 1);
                if (shown !== letter || toOffset(state, at) !== index)
                  return `${letter} at ${index} is ${shown} at ${at}`;
              }
            }
          },
          [kind, edits],
        );
        assert.equal(wrong, undefined);
      }));

    test("they hold right after opening, and after a peer has replaced the selected text", async () => {
      await mount(kind, "\uFEFFa\r\nb\r\ncat");
      const ends = await run(() => {
        const { toOffset, toPosition } = ui.positions;
        const endOfText = () => toOffset(ui.view.state, toPosition(ui.view.state, doc.length));
        const opened = endOfText();
        ui.select(4, 7);
        doc.splice(7, 3, "dog");
        return [opened, endOfText()];
      });
      assert.deepEqual(ends, [10, 10]);
    });

    test("the selection is in the document's offsets, and what is out of range is refused", async () => {
      await mount(kind, "one\r\ntwo three", { select: [7, 4] });
      const result = await run(() => {
        const { selectionOf, toOffset, toPosition } = ui.positions;
        const codeOf = (call) => {
          try {
            call();
          } catch ({ code }) {
            return code;
          }
        };
        const { state } = ui.view;
        return [
          selectionOf(state),
          ...[
            () => toOffset(state, 99),
            () => toPosition(state, 15),
            () => toPosition(state, 0.5),
            () => selectionOf(ui.view.dom),
          ].map(codeOf),
        ];
      });
      assert.deepEqual(result, [
        { anchor: 8, head: 5 },
        "OUT_OF_RANGE",
        "OUT_OF_RANGE",
        "INVALID_ARGUMENT",
        "INVALID_ARGUMENT",
      ]);
    });

    test("offsets are the document's also while a composition holds both sides back", async () => {
      await mount(kind, "one two", { select: [3] });
      await compose("かな");
      await run(() => remote((peer) => peer.insert(0, "zero ")));
      const result = await run(() => {
        const { selectionOf, toOffset, toPosition } = ui.positions;
        const { state } = ui.view;
        const at = toPosition(state, doc.text.indexOf("two"));
        return [
          selectionOf(state).head,
          toOffset(state, at),
          state.sliceDoc?.(at, at + 3) ?? state.doc.textBetween(at, at + 3),
        ];
      });
      assert.deepEqual(result, [8, 9, "two"]);
      await commit("かな");
      await expectText("zero oneかな two");
    });

    test("a listener that hears before the binding gets right positions", async () => {
      const seen = await run(async (kind) => {
        clear();
        const [doc, seen] = [new varve.Document("one two"), []];
        doc.subscribe(() => {
          const { state } = ui.view;
          const at = ui.positions.toPosition(state, doc.text.indexOf("two"));
          seen.push(state.sliceDoc?.(at, at + 3) ?? state.doc.textBetween(at, at + 3));
        });
        const ui = addEditor(kind, doc);
        await Promise.resolve();
        doc.insert(0, "zero ");
        ui.insert(0, "- ");
        return seen;
      }, kind);
      assert.deepEqual(seen, ["two", "two"]);
    });
  });
}

test("a state that no binding shows is counted by its own text, and both entry points read either editor", async () => {
  await mount("tiptap", "one\r\ntwo");
  const offsets = await run(() => {
    const { state } = ui.view;
    const bound = [tiptap, varveTree].map(({ toOffset }) => toOffset(state, 6));
    ui.insert(0, "x");
    return [...bound, tiptap.toOffset(state, 6), varveTree.undo(ui.view.state)];
  });
  assert.deepEqual(offsets, [5, 5, 4, true]);
});

test("the top node's attributes are the document's properties, with undo, and other properties stay", async () => {
  await run(() => {
    const addAttributes = () => ({ title: { default: "" }, layout: { default: "wide" } });
    const top = tiptapCore.Node.create({ name: "doc", topNode: true, content: "block+", addAttributes });
    return mount("tiptap", "text", { editor: { starter: { document: false }, extensions: [top] } });
  });
  const state = () => run(() => [{ ...ui.view.state.doc.attrs }, doc.properties, doc.text]);
  await run(() => remote((peer) => peer.setProperties({ title: "Theirs", tags: [] })));
  await run(() => ui.view.dispatch(ui.view.state.tr.setDocAttribute("layout", "narrow").insertText("!", 5)));
  assert.deepEqual(await state(), [
    { title: "Theirs", layout: "narrow" },
    { layout: "narrow", tags: [], title: "Theirs" },
    "text!",
  ]);
  await run(() => ui.undo());
  await run(() => ui.view.dispatch(ui.view.state.tr.setDocAttribute("title", "")));
  assert.deepEqual(await state(), [{ title: "", layout: "wide" }, { tags: [] }, "text"]);

  const converted = await run(() => {
    const node = tiptap.fromBlocks(ui.editor.schema, doc.blocks(), { title: "Given", other: 1 });
    doc.updateBlocks(tiptap.toBlocks(node));
    return new varve.Document(tiptap.toBlocks(node)).properties;
  });
  assert.deepEqual(converted, { title: "Given" });
  assert.deepEqual(await state(), [{ title: "Given", layout: "wide" }, { tags: [], title: "Given" }, "text"]);
});

test("a rule or a picture that a peer selects is outlined", async () => {
  await run(async () => {
    await mount("tiptap", fromMarkdown("a\n\n---\n\nb\n\n![](/p.png)\n\nc\n\n---"));
    window.other = addEditor("tiptap", peer, { connection: peerConnection });
    other.focus();
  });
  for (const [index, tag] of ["HR", "IMG", "HR"].entries()) {
    await run(
      (index) =>
        other.editor.commands.setNodeSelection(
          tiptapCore.findChildren(other.view.state.doc, (node) => node.isBlock && node.isLeaf)[index].pos,
        ),
      index,
    );
    await page.waitForFunction(
      ([index]) =>
        ui.element.querySelector(".varve-selected-node") ===
        ui.element.querySelectorAll("hr, img[src]")[index],
      [index],
    );
    const outline = await run(() => {
      const element = ui.element.querySelector(".varve-selected-node");
      return [
        element.tagName,
        getComputedStyle(element).outlineStyle,
        ui.element.querySelectorAll("p .varve-caret").length,
      ];
    });
    assert.deepEqual(outline, [tag, "solid", 0]);
  }
});
