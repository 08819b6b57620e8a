// Extensions that filter, repair or decorate, with a document that others change.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "../editors/support/chromium.js";

const { page, run, type, press, expectText } = await openTestPage(
  {},
  new URL("support/page.js", import.meta.url),
);
const afterCreation = () => run(() => new Promise((resolve) => setTimeout(resolve)));

test("past the limit of CharacterCount, the editor shows the document, cuts nothing, and stops only the user", async () => {
  await run(() =>
    mount("tiptap", "over the limit", { editor: { extensions: [CharacterCount.configure({ limit: 5 })] } }),
  );
  await expectText("over the limit");
  await run(() => remote((peer) => peer.insert(0, "far ")));
  await run(() => ui.select(18));
  await type("s");
  await press("Backspace");
  await expectText("far over the limi");
  await press("Mod+z");
  await expectText("far over the limit");
  assert.deepEqual(await run(() => errors), []);
});

test("nor does it cut a document that arrives later, or that the editor was given as its content too", async () => {
  const texts = await run(async () => {
    const docs = [new varve.Document(), new varve.Document("over the limit")];
    const editors = docs.map((doc) => {
      const extensions = [
        StarterKit.configure({ undoRedo: false }),
        CharacterCount.configure({ limit: 5 }),
        tiptap.Varve.configure({ doc }),
      ];
      return new tiptapCore.Editor({ element: addBox(), content: doc.text, extensions });
    });
    docs[0].merge(docs[1]);
    for (const editor of editors) editor.commands.setTextSelection(2);
    return [...docs.map(({ text }) => text), ...editors.map((editor) => editor.getText())];
  });
  assert.deepEqual(texts, Array(4).fill("over the limit"));
});

/** Starts `visit()`, which opens one more editor with ids on a blank replica, and only then connects it. */
function startVisits(markdown) {
  return run(async (markdown) => {
    await mount("codemirror", markdown ? fromMarkdown(markdown) : "");
    const top = tiptapCore.Node.create({ name: "doc", topNode: true, content: "heading block+" });
    window.visit = async () => {
      const doc = new varve.Document();
      const extensions = [top, UniqueID.configure({ types: ["heading", "paragraph", "listItem"] })];
      const ui = addEditor(
        "tiptap",
        doc,
        {},
        { starter: { document: false, trailingNode: markdown ? {} : false }, extensions },
      );
      await new Promise((resolve) => setTimeout(resolve));
      const link = connect(doc, address);
      await link.synced();
      const ids = () =>
        tiptapCore
          .findChildren(ui.view.state.doc, ({ attrs }) => "id" in attrs)
          .map(({ node }) => node.attrs.id);
      return { ...ui, doc, ids, synced: () => link.synced() };
    };
  }, markdown);
}

test("with UniqueID, opening writes nothing, and all editors show the same ids", async () => {
  await startVisits("# Title\n\none\n\n- two");
  const { serials, ids } = await run(async () => {
    const { serial } = doc;
    const visitors = [await visit(), await visit()];
    await connection.synced();
    return { serials: [serial, doc.serial], ids: visitors.map(({ ids }) => ids().slice(0, 4)) };
  });
  assert.equal(serials[1], serials[0]);
  assert.deepEqual(ids[1], ids[0]);
  assert.equal(new Set(ids[0].filter(Boolean)).size, 4);
});

test("an id stays through edits and later visits, and a plain editor's new lines get others", async () => {
  await startVisits("");
  await run(async () => {
    window.first = await visit();
    first.insert(0, "Title");
    first.insert(6, "one two");
    await first.synced();
    await connection.synced();
  });
  const ids = await run(() => first.ids());
  const stored = () => run(() => doc.blocks().map(({ attributes }) => attributes.id));
  assert.deepEqual(await stored(), ids);
  assert.deepEqual(await run(async () => (await visit()).ids()), ids);

  const after = await run(async () => {
    ui.insert(9, "\n");
    ui.insert(6, "\n");
    await connection.synced();
    await first.synced();
    return first.ids();
  });
  assert.deepEqual(await stored(), [ids[0], undefined, ids[1], undefined]);
  assert.deepEqual([after[0], after[2], new Set(after.filter(Boolean)).size], [ids[0], ids[1], 4]);
});

test("of two blocks with one stored id, the first keeps it", async () => {
  const ids = await run(() => {
    const line = (insert) => ({ attributes: { id: "same" }, delta: [{ insert }] });
    const doc = new varve.Document([line("a"), line("b")]);
    const { view } = addEditor(
      "tiptap",
      doc,
      {},
      { extensions: [UniqueID.configure({ types: ["paragraph"] })] },
    );
    return view.state.doc.children.map(({ attrs }) => attrs.id);
  });
  await afterCreation();
  assert.equal(ids[0], "same");
  assert.match(ids[1], /^[\da-f-]{36}$/);
});

test("CodeBlockLowlight highlights what a peer writes, and follows a change of language", async () => {
  await run(() => {
    const editor = { starter: { codeBlock: false }, extensions: [CodeBlockLowlight.configure({ lowlight })] };
    return mount("tiptap", fromMarkdown("text\n\n```javascript\nle x\n```\n\nend"), { editor });
  });
  const keywords = () => page.locator(".hljs-keyword").allTextContents();
  await run(() => remote((peer) => peer.insert(7, "t")));
  assert.deepEqual(await keywords(), ["let"]);
  await run(() => remote((peer) => peer.insert(10, "\nconst y")));
  assert.deepEqual(await keywords(), ["let", "const"]);
  await run(() => remote((peer) => peer.setBlock(5, 15, { attributes: { language: "plain" } })));
  assert.deepEqual(await keywords(), []);
});

test("a link shows if Link allows its protocol, and one that could run a script never does", async () => {
  const shown = await run(() => {
    const addresses = [
      "ftp://example.com/a",
      "sms:+15550100",
      "notes://open",
      "other://open",
      "javascript:alert(1)",
    ];
    const delta = addresses.map((link) => ({ insert: "link", attributes: { link } }));
    return [{ protocols: ["notes"] }, { isAllowedUri: () => true }].map((link) => {
      const { element } = addEditor("tiptap", new varve.Document([{ delta }]), {}, { starter: { link } });
      return Array.from(element.querySelectorAll("a"), ({ protocol }) => protocol).join(" ");
    });
  });
  assert.deepEqual(shown, ["ftp: sms: notes:", "ftp: sms: notes: other:"]);
});

test("fromBlocks gives the links that Link allows, with no editor", async () => {
  const links = await run(() => {
    const schema = tiptapCore.getSchema([StarterKit.configure({ link: { protocols: ["notes"] } })]);
    const delta = ["notes:1", "other:1", "sms:1"].map((link) => ({ insert: link, attributes: { link } }));
    return tiptap.fromBlocks(schema, [{ delta }]).firstChild.children.map(({ marks }) => marks.length);
  });
  assert.deepEqual(links, [1, 0, 1]);
});

test("with MarkdownSyntax, a note's own syntax survives being cut and pasted, and Enter in a formula", async () => {
  const note =
    "See [[A note]] x[^1] <!-- why --> $a\\{b\\}$\n\n$$\na_1\n$$\n\n```js title=a\nb\n```\n\nEnd\n";
  await run(
    (note) => mount("tiptap", fromMarkdown(note), { editor: { extensions: [tiptap.MarkdownSyntax] } }),
    note,
  );
  assert.doesNotMatch(await run(() => ui.element.textContent), /why|\uFFFC/);
  await press("Mod+a", "Mod+x");
  await expectText("");
  await press("Mod+v");
  await page.waitForFunction(() => doc.length > 0);
  await run(() =>
    ui.editor.commands.setTextSelection(tiptap.toPosition(ui.view.state, doc.text.indexOf("_1") + 2)),
  );
  await type("\n*c*");
  assert.equal(await run(() => toMarkdown(doc.blocks())), note.replace("a_1", "a_1\n*c*"));
});
