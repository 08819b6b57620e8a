// Blocks and embeds under two users who edit at once. `a` and `b` hear of each other only at `exchange()`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NOTES } from "../convert/notes.js";
import { openEditorsPage } from "./support/browser.js";

const { page, run, mount, type, press, compose, commit } = await openEditorsPage();
const PICTURE = "data:image/png;base64,";
const TABLE = "| a | b |\n| - | - |\n| c | d |";

const pair = (initial, kinds = ["tiptap", "tiptap"], settings) =>
  run((args) => pair(...args), [kinds, initial, settings]);

/** Runs `edit` in the page, exchanges, and gives the tree that both editors then show. */
async function merged(initial, edit) {
  await pair(initial);
  await run(edit);
  const [first, second] = await run(() => (exchange(), [a.tree(), b.tree()]));
  assert.equal(first, second);
  return first.slice("doc(".length, -1).replace(/, paragraph$/, "");
}

test("one makes a line a heading, or wraps it in a list, while the other types in it", async () => {
  const typed = 'b.at("ra|in"); b.type("!");';
  assert.equal(
    await merged("rain", `a.at("|rain").toggleHeading({ level: 2 }); ${typed}`),
    'heading("ra!in")',
  );
  assert.equal(
    await merged("rain", `a.at("|rain").toggleBulletList(); ${typed}`),
    'bulletList(listItem(paragraph("ra!in")))',
  );
  assert.equal(await merged("> - rain", `a.at("|rain").clearNodes(); ${typed}`), 'paragraph("ra!in")');
});

test("one splits a line, or joins it upwards, while the other types in its second half", async () => {
  const typed = 'b.at("tw|o"); b.type("!");';
  assert.equal(
    await merged("one two", `a.at("one| two").splitBlock(); ${typed}`),
    'paragraph("one"), paragraph(" tw!o")',
  );
  assert.equal(await merged("# one\n\ntwo", `a.at("|two").joinBackward(); ${typed}`), 'heading("onetw!o")');
});

test("both type in a new document's empty paragraph", async () => {
  assert.match(await merged("", () => (a.type("A"), b.type("B"))), /^paragraph\("(AB|BA)"\)$/);
});

test("one deletes everything while the other types in a list item", async () => {
  const tree = await merged("# Title\n\n- one\n- two", () => {
    a.editor.chain().selectAll().deleteSelection().run();
    b.at("tw|o");
    b.type("!");
  });
  assert.equal(tree, 'paragraph("!")');
});

test("one ticks a task while the other changes its text, and both set attributes of one line", async () => {
  await merged("- [ ] milk", () => {
    a.at("|milk").updateAttributes("taskItem", { checked: true });
    b.at("milk|");
    b.type("!");
  });
  assert.equal(await run(() => b.markdown()), "- [x] milk!");

  await merged(`![cat](${PICTURE})`, () => {
    a.editor.commands.command(({ tr }) => tr.setNodeAttribute(0, "alt", "dog"));
    b.editor.commands.command(({ tr }) =>
      tr.setNodeMarkup(0, null, { ...tr.doc.firstChild.attrs, title: "Rex" }),
    );
  });
  assert.deepEqual(await run(() => a.doc.blocks()[0].delta[0].insert.attributes), {
    src: PICTURE,
    alt: "dog",
    title: "Rex",
  });

  await pair([{ type: "heading", attributes: { level: 1 }, delta: [{ insert: "x" }] }]);
  await run(
    () => (
      a.at("|x").setHeading({ level: 3 }),
      b.doc.setBlock(0, 0, { attributes: { anchor: "top" } }),
      exchange()
    ),
  );
  assert.deepEqual(await run(() => a.doc.blocks()[0].attributes), { level: 3, anchor: "top" });
});

test("one inserts a row while the other inserts a column, wherever they go", async () => {
  for (const row of ["addRowBefore", "addRowAfter"]) {
    // The order of two insertions at one place is a matter of chance.
    for (const [cell, column] of [
      ["|c", "addColumnBefore"],
      ["|c", "addColumnAfter"],
      ...Array(4).fill(["|d", "addColumnAfter"]),
    ]) {
      await merged(TABLE, `a.at("|c").${row}(); b.at("${cell}").${column}();`);
      const rows = await run(() =>
        a.editor.state.doc.firstChild.children.map(({ children }) =>
          children.map((cell) => cell.textContent),
        ),
      );
      assert.deepEqual(
        rows.map((cells) => cells.length),
        [3, 3, 3],
        `${row}, ${column}`,
      );
      assert.deepEqual(rows.map((cells) => cells.join("")).filter(Boolean), ["ab", "cd"]);
      assert.equal(await run(() => a.doc.changeFor(b.doc) ?? b.doc.changeFor(a.doc)), undefined);
    }
  }
});

test("text can be typed in a cell that is there only to square a table", async () => {
  await merged(TABLE, () => (a.at("|c").addRowAfter(), b.at("|c").addColumnAfter()));
  await run(() => {
    a.editor.commands.setTextSelection(a.editor.state.doc.firstChild.nodeSize - 4);
    a.type("z");
    exchange();
  });
  assert.match(await run(() => b.markdown()), /\| c \| +\| d \|\n\| +\| +\| z \|$/);
});

test("one deletes a column of empty cells while the other types in the empty cell beside it", async () => {
  await merged("| a | b | c |\n|-|-|-|\n| d | | |", () => {
    a.at("|c").deleteColumn();
    b.select(b.value().indexOf("d") + 2);
    b.type("!");
  });
  assert.match(await run(() => a.markdown()), /\| d \| ! \|$/);
});

test("a type, container, mark, attribute or embed that a schema lacks outlives edits in and beside it", async () => {
  const parents = [{ type: "callout", id: "c", attributes: { tone: "warning" } }];
  const delta = [
    { insert: "one", attributes: { underline: true } },
    { insert: { type: "mention", attributes: { id: "7" } } },
  ];
  const initial = [
    { type: "heading", attributes: { level: 2, anchor: "top" }, parents, delta },
    { type: "poem", attributes: { metre: 5 }, parents, delta: [{ insert: "two" }] },
  ];
  await pair(initial, ["tiptap", "tiptap"], [{}, { isSmall: true }]);
  const blocks = await run(() => {
    b.at("o|ne");
    b.type("-");
    b.at("o-ne\uFFFC").toggleBold();
    b.at("|o-ne").setHeading({ level: 3 });
    b.at("t|wo").splitBlock();
    b.at("|wo").toggleBulletList();
    exchange();
    return a.doc.blocks();
  });
  assert.deepEqual(
    blocks.map(({ type, attributes, parents }) => [type, attributes, parents.map(({ type }) => type).join()]),
    [
      ["heading", { level: 3, anchor: "top" }, "callout"],
      ["poem", { metre: 5 }, "callout"],
      ["poem", { metre: 5 }, "callout,bulletList,listItem"],
    ],
  );
  assert.deepEqual(blocks[0].delta, [
    { insert: "o-ne", attributes: { bold: true, underline: true } },
    { insert: delta[1].insert, attributes: { bold: true } },
  ]);
});

test("two editors that start from the same content have one copy, which cannot be undone", async () => {
  const result = await run(async () => {
    await pair(["tiptap", "tiptap"], "");
    const content = tiptapCore.createDocument("<h1>Monday</h1><ul><li>rain</li></ul>", a.editor.schema);
    await pair(["tiptap", "tiptap"], tiptap.toBlocks(content));
    exchange();
    return [a.markdown(), b.undo()];
  });
  assert.deepEqual(result, ["# Monday\n\n- rain", false]);
});

test("a peer's edit is a small step, so decorations, elements and scroll stay", async () => {
  const result = await run(async () => {
    const { Decoration, DecorationSet } = treeView;
    const plugin = new treeState.Plugin({
      state: {
        init: () => DecorationSet.empty,
        apply: (tr, set) => tr.getMeta("set") ?? set.map(tr.mapping, tr.doc),
      },
      props: { decorations: (state) => plugin.getState(state) },
    });
    await pair(["tiptap", "tiptap"], `${"filler\n\n".repeat(50)}one\n\ntwo\n\nthree\n\nlast`);
    b.editor.registerPlugin(plugin);
    const start = b.positionOf(b.value().indexOf("two"));
    const set = DecorationSet.create(b.view.state.doc, [
      Decoration.inline(start, start + 3, { class: "found" }),
    ]);
    b.view.dispatch(b.view.state.tr.setMeta("set", set));
    b.element.scrollTop = 300;
    const [last, sizes] = [b.view.dom.lastChild, []];
    b.editor.on("transaction", ({ transaction }) =>
      sizes.push(...transaction.steps.map((step) => step.slice?.size ?? 0)),
    );
    const edits = [
      () => (a.at("o|ne"), a.type("n")),
      () => a.at("onne\ntwo\nthree").toggleBulletList(),
      () => a.at("two").toggleBold(),
      () => a.at("|two").sinkListItem("listItem"),
    ];
    const found = edits.map((edit) => (edit(), exchange(), b.element.querySelector(".found")?.textContent));
    return {
      found,
      sizes,
      kept: [last === b.view.dom.lastChild, b.element.scrollTop, a.tree() === b.tree()],
    };
  });
  assert.deepEqual(result.found, Array(4).fill("two"));
  assert.deepEqual(result.kept, [true, 300, true]);
  assert.ok(result.sizes[0] === 1 && Math.max(...result.sizes) < 30, String(result.sizes));
});

test("composition goes on while a peer makes its paragraph a heading", async () => {
  await mount("tiptap", "one\ntwo", { select: [7] });
  await compose("に");
  await run(() => remote((peer) => [peer.setBlock(4, 4, { type: "heading" }), peer.insert(0, "zero\n")]));
  await compose("にほ");
  await commit("日本");
  await page.waitForFunction(() => doc.text.includes("日本"));
  assert.equal(
    await run(() => ui.tree()),
    'doc(paragraph("zero"), paragraph("one"), heading("two日本"), paragraph)',
  );
});

test("a peer deletes the embed that is selected here", async () => {
  for (const kind of ["prosemirror", "tiptap"]) {
    await pair(`one\n\n![cat](${PICTURE})\n\ntwo`, [kind, kind]);
    const selection = await run(() => {
      let position;
      a.view.state.doc.descendants((node, at) => void (node.type.name === "image" && (position = at)));
      a.view.dispatch(
        a.view.state.tr.setSelection(treeState.NodeSelection.create(a.view.state.doc, position)),
      );
      b.doc.delete(4, 1);
      exchange();
      return a.selection();
    });
    assert.ok(selection[0] === selection[1] && Math.abs(selection[0] - 4) <= 1, `${kind}: ${selection}`);
  }
});

test("bold that is turned off at the end of a bold word stays off, though a peer's edit comes between", async () => {
  for (const kind of ["prosemirror", "tiptap"]) {
    await mount(kind, "");
    await press("Mod+b");
    await type("bold");
    await press("Mod+b");
    await run(() => remote((peer) => peer.insert(0, "> ")));
    await type("er");
    await page.waitForFunction(() => peer.text === "> bolder");
    assert.deepEqual(await run(() => peer.marks()), [{ start: 2, end: 6, key: "bold", value: true }]);
  }
});

test("an address that could run a script is never live, from a peer, a paste or Markdown", async () => {
  for (const kind of ["prosemirror", "tiptap"]) {
    await pair("[one](javascript:alert(1)) two ![](javascript:alert(1))", [kind, kind]);
    const live = await run(() => {
      b.doc.mark(0, 3, "link", " java\tscript:alert(1)");
      b.doc.insertEmbed(0, "image", { src: "javascript:alert(1)" });
      exchange();
      a.view.pasteHTML(
        '<a href="javascript:alert(1)">three</a><img src="javascript:alert(1)"><a href="/ok">four</a>',
      );
      exchange();
      return Array.from(
        document.querySelectorAll("[href]:not(link), [src]:not(script)"),
        (each) => each.getAttribute("href") ?? each.src,
      );
    });
    assert.deepEqual(live, ["/ok", "/ok"], kind);
  }
});

test("a plugin's repair of a peer's edit is not written, and its added text is", async () => {
  const result = await run(async () => {
    const appendTransaction = (transactions, _, { doc, tr, schema }) => {
      if (!transactions.some((each) => each.docChanged)) return null;
      if (doc.textContent.endsWith("?")) return tr.insertText("!", doc.content.size - 1);
      return tr.addMark(0, doc.content.size, schema.mark("em"));
    };
    await pair(["prosemirror", "prosemirror"], "one", [
      { plugins: [new treeState.Plugin({ appendTransaction })] },
    ]);
    b.insert(3, "s");
    exchange();
    const repaired = b.tree();
    b.insert(4, "?");
    exchange();
    return [repaired, b.value()];
  });
  assert.deepEqual(result, ['doc(paragraph("ones"))', "ones?!"]);
});

test("a state that no transaction led to is not an edit", async () => {
  await pair("one", ["prosemirror", "prosemirror"]);
  const result = await run(() => {
    const { schema, plugins } = a.view.state;
    a.view.updateState(treeState.EditorState.create({ schema, plugins }));
    return [a.doc.text, a.value()];
  });
  assert.deepEqual(result, ["one", "one"]);
});

test("setContent changes only what differs, and addToHistory: false is no undo step", async () => {
  await pair("one two");
  const result = await run(() => {
    const span = a.doc.addSpan(4, 7, {});
    a.editor.chain().setMeta("addToHistory", false).setContent("<h1>1 two</h1>").run();
    const text = a.doc.slice(span.start, span.end);
    a.doc.undo();
    return [text, a.markdown(), a.doc.canUndo];
  });
  assert.deepEqual(result, ["two", "# 1 two", false]);
});

test("ProseMirror's own schema, Tiptap and CodeMirror share a document with Markdown", async () => {
  const markdown = "# One\n\n3. **two** [three](/3)\\\n   four\n\n---\n\n```js\nfive\nsix\n```";
  await pair(markdown, ["prosemirror", "tiptap"]);
  const result = await run(async () => {
    const code = addEditor("codemirror", a.doc);
    await Promise.resolve();
    code.insert(code.value().indexOf("six"), "5½\n");
    a.at("tw|o");
    a.type("!");
    exchange();
    b.at("|One").toggleBlockquote();
    exchange();
    return [a.tree(), a.view.state.doc.child(1).attrs, a.markdown(), code.value() === a.doc.text];
  });
  assert.deepEqual(result, [
    'doc(blockquote(heading("One")), ordered_list(list_item(paragraph(strong("tw!o"), " ", link("three"), hard_break, "four"))), horizontal_rule, code_block("five\\n5½\\nsix"))',
    { order: 3 },
    markdown.replace("# ", "> # ").replace("two", "tw!o").replace("six", "5½\nsix"),
    true,
  ]);
});

test("Tiptap and the contenteditable binding share a document", async () => {
  await pair("# One\n\n- [ ] two");
  await run(() => {
    window.rich = bindContentEditable(b.doc, addBox(), { blocks: true });
    rich.focus();
    rich.select(7);
  });
  await press("Enter", "Mod+b");
  await type("three");
  const result = await run(() => {
    exchange();
    a.at("|two").updateAttributes("taskItem", { checked: true });
    exchange();
    rich.select(5);
    const { checked } = rich.activeBlock.parents[1].attributes;
    rich.destroy();
    return [a.tree(), checked];
  });
  const tasks = 'taskList(taskItem(paragraph("two")), taskItem(paragraph(bold("three"))))';
  assert.deepEqual(result, [`doc(heading("One"), ${tasks}, paragraph)`, true]);
});

test("offsets skip the content of an inline node, which can be edited in place", async () => {
  const note = { type: "footnote", attributes: { $content: [{ type: "text", text: "note" }] } };
  const initial = [{}, { delta: [{ insert: "a" }, { insert: note }, { insert: "bc" }] }];
  await pair(initial, ["prosemirror", "prosemirror"], [{ isOdd: true }, { isOdd: true }]);
  const result = await run(() => {
    b.doc.addSpan(3, 4, {});
    a.view.dispatch(a.view.state.tr.insertText("!", 12).insertText("s", 10));
    exchange();
    return [b.doc.text, b.tree(), b.element.querySelector(".varve-span").textContent];
  });
  assert.deepEqual(result, ["\na\uFFFCb!c", 'doc(title, section(line("a", footnote("notes"), "b!c")))', "b"]);
});

test("an edit of every paragraph of a long document is one step for a peer", async () => {
  await pair("line\n\n".repeat(500), ["prosemirror", "prosemirror"]);
  const result = await run(() => {
    let steps = 0;
    b.view.setProps({
      dispatchTransaction(tr) {
        steps += tr.steps.length;
        b.view.updateState(b.view.state.apply(tr));
      },
    });
    b.select(7);
    const { tr, schema } = a.view.state;
    a.view.dispatch(tr.addMark(0, tr.doc.content.size, schema.mark("em")));
    exchange();
    return [steps, a.doc.marks().length, a.tree() === b.tree(), b.selection()];
  });
  assert.deepEqual(result, [1, 1, true, [7, 7]]);
});

test("a note's own syntax survives typing beside it, and Enter at the end of each block, in Tiptap", async () => {
  for (const note of Object.values(NOTES)) {
    await pair(note, ["tiptap", "codemirror"]);
    const file = await run(() => {
      const ends = [];
      a.view.state.doc.forEach(
        (node, position) =>
          node.type.name === "paragraph" && node.textContent && ends.unshift(position + node.nodeSize - 1),
      );
      for (const end of ends) {
        a.editor.chain().setTextSelection(end).splitBlock().run();
        a.type("Q*");
      }
      return toMarkdown(a.doc.blocks(), { properties: a.doc.properties });
    });
    assert.equal(file.replaceAll("\nQ\\*\n", ""), note);
  }
});
