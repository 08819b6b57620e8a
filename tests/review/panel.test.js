// `<varve-review>`, under a strict content security policy and beside a real server.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, server } from "../history-panel/support.js";

/** `write` gets a document by "A" with this Markdown. */
async function open(markdown, write, options) {
  const tools = await openPage(options);
  await tools.page.evaluate(`showReview(${JSON.stringify(markdown)}, ${write})`);
  const card = (text) => tools.page.locator("article", { hasText: text });
  const focused = () => tools.run(() => review.shadowRoot.activeElement?.closest("article")?.innerText ?? "");
  return { ...tools, card, focused, text: () => tools.run(() => doc.text) };
}

const threeWords = (doc) => {
  for (const [at, word] of [
    [8, "3"],
    [4, "2"],
    [0, "1"],
  ])
    doc.suggest(() => doc.splice(at, 3, word));
};

test("each kind of suggestion is told in words, and users' text stays text", async () => {
  const { texts, page } = await open("one two three\n\n- a\n- b\n\nend ![cat](/c.png)", (doc) => {
    doc.suggest(() => doc.delete(22, 1));
    doc.suggest(() => doc.insert(19, "\n"));
    const [a, b] = doc.blocks(14, 17);
    doc.suggest(() =>
      doc.setBlock(b.start, b.start, {
        parents: [...a.parents, { type: "bulletList" }, { type: "listItem" }],
      }),
    );
    doc.suggest(() => doc.mark(8, 13, "link", "https://a.example"));
    doc.suggest(() => doc.mark(4, 7, "bold", true));
    doc.suggest(() => doc.splice(0, 3, "<img src=x>"), { note: "<b>Why</b>" });
    doc.addThread(0, 3, "<script>1</script>");
  });
  await page.locator("article").first().waitFor();
  assert.deepEqual(await texts("article :is([part=change], .text)"), [
    "<script>1</script>",
    "Replace “one” with “<img src=x>”",
    "<b>Why</b>",
    "Make “two” bold",
    "Link “three” to https://a.example",
    "Indent “b”",
    "Start a new line",
    "Delete “[Picture: cat]”",
  ]);
  assert.equal(await page.locator("article :is(img, b, script)").count(), 0);
});

test("a card tells of joined lines, rules and links that its words alone would hide", async () => {
  const { texts, page } = await open("one\n\ntwo\n\nsix", (doc) => {
    doc.suggest(() => (doc.insert(11, "\n"), doc.setBlock(12, 12, { type: "horizontalRule" })));
    doc.suggest(() => (doc.insert(6, "click"), doc.mark(6, 11, "link", "https://a.example")));
    doc.suggest(() => doc.delete(2, 2));
  });
  await page.locator("article").first().waitFor();
  assert.deepEqual(await texts("[part=change]"), [
    "Delete “e ¶”",
    "Add “click”",
    "Link “click” to https://a.example",
    "Add “[a rule]”",
  ]);
});

test("a double click decides one suggestion", async () => {
  const { button, run } = await open("one two six", threeWords);
  await button("Accept").first().dblclick();
  assert.equal(await run(() => doc.suggestions().length), 2);
});

test("by keyboard alone, a reader steps through the cards and decides one after another", async () => {
  const { page, run, button, focused, says, text } = await open("one two six", threeWords);
  await button("Next").press("Enter");
  await page.keyboard.press("ArrowDown");
  assert.match(await focused(), /“two”/);
  assert.deepEqual(await run(() => events.map(({ type, start, end }) => [type, start, end])), [
    ["varve-select", 0, 4],
    ["varve-select", 5, 9],
  ]);
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await says("Accepted: 1.");
  assert.match(await focused(), /“six”/);
  await page
    .getByRole("article", { name: "Suggestion by A" })
    .nth(1)
    .getByRole("button", { name: "Reject" })
    .press("Enter");
  assert.match(await focused(), /“one”/);
  await button("Accept all").press("Enter");
  assert.equal(await text(), "1 2 six");
  await page.getByRole("heading", { name: "No comments or suggestions" }).waitFor();
  assert.ok(await run(() => document.activeElement === review));
});

test("a thread is started, answered, edited, resolved and read again", async () => {
  const { page, run, button, texts, card } = await open("one two", () => {});
  await run(() => review.startThread(4, 7));
  await run(() => doc.insert(0, "zero "));
  await page.keyboard.type("Why?\n");
  await button("Reply").click();
  await page.keyboard.type("So\n");
  await button("Edit").last().click();
  await page.getByRole("textbox").fill("Because");
  await button("Save").click();
  await button("Resolve").click();
  await card("Why?").waitFor({ state: "detached" });
  await button("Resolved (1)").click();
  assert.deepEqual(await texts("article :is(blockquote, .text)"), ["two", "Why?", "Because"]);
  await button("Reopen").click();
  assert.deepEqual(await run(() => doc.threads().map(({ start, resolved }) => [start, resolved])), [
    [9, false],
  ]);
});

test("a reply that is being written outlasts others' edits and verdicts", async () => {
  const { page, run, card } = await open("one two six", threeWords);
  await card("two").getByRole("button", { name: "Reply" }).click();
  await page.keyboard.type("Half a");
  await run(() => void doc.addThread(doc.suggestions()[1].id, "First!"));
  await card("First!").waitFor();
  await run(() => void doc.accept(doc.suggestions().map(({ id }) => id)));
  await card("decided or removed meanwhile").waitFor();
  await page.keyboard.type(" thought");
  assert.equal(await page.getByRole("textbox").inputValue(), "Half a thought");
});

test("rivals are pointed out, and so is the one that accepting rejects", async () => {
  const { card, says, text } = await open("cold", (doc) => {
    const other = doc.fork({ author: "B" });
    other.suggest(() => other.splice(0, 4, "hot"));
    doc.suggest(() => doc.splice(0, 4, "warm"));
    doc.merge(other);
  });
  await card("hot").getByText("Another suggestion replaces the same text").waitFor();
  await card("hot").getByRole("button", { name: "Accept" }).click();
  await says("Rejected, since they replace the same text: 1.");
  assert.equal(await text(), "hot");
});

test("it offers only what the grant allows", async () => {
  const { page, run, texts } = await open("", () => {});
  await server.edit("grants", (doc) => doc.update("one two"));
  for (const author of ["Other", "Me"]) {
    const review = (doc) => (
      doc.suggest(() => doc.insert(doc.length, author)),
      doc.addThread(0, author.length, "Why?")
    );
    await server.edit("grants", review, { author });
  }
  const offered = {
    reader: [],
    commenter: ["Reply", "Resolve", "Reply", "Reply", "Reply"],
    suggester: ["Reply", "Resolve", "Reply", "Reply", "Reply", "Withdraw"],
  };
  for (const [token, wanted] of Object.entries(offered)) {
    await run(async (token) => {
      const doc = new Doc();
      const connection = connect(doc, `${location.origin}/docs/grants`, { token });
      await connection.synced();
      Object.assign(review, { doc, connection }).focus();
    }, token);
    assert.deepEqual(await texts("article > div > .actions button"), wanted, token);
    assert.equal(await page.getByRole("button", { name: "Accept all" }).count(), 0);
  }
});

test("the card at the caret is level with its text, and on a phone the cards are a translated list", async () => {
  const { page, run, card } = await open("one two six", threeWords);
  await run(
    () => Object.assign(review, { caret: 11, rectAt: (offset) => ({ left: -50, top: 200 + offset }) }) && 0,
  );
  await page.locator(".level [aria-current=true]", { hasText: "six" }).waitFor();
  const [above, current] = [await card("two").boundingBox(), await card("six").boundingBox()];
  assert.ok(Math.abs(current.y - 210) < 10 && above.y + above.height <= current.y);

  await page.setViewportSize({ width: 320, height: 640 });
  const translate = () => ({
    accept: "Annehmen",
    replace: (old, text) => `„${old}“ durch „${text.repeat(90)}“ ersetzen`,
  });
  await page.evaluate(
    `Object.assign(review, { strings: (${translate})(), rectAt: () => ({ left: 40, top: 0 }) }) && 0`,
  );
  await card("„six“ durch").getByRole("button", { name: "Annehmen" }).waitFor();
  assert.deepEqual(
    [await page.locator(".level").count(), await run(() => document.documentElement.scrollWidth)],
    [0, 320],
  );
});

test("the history says who accepted", async () => {
  const { run, rows } = await openPage();
  await run(() => {
    const doc = written([["2026-03-10T09:00Z", "Ann", "A cold day"]]);
    doc.author = "Ben";
    const id = doc.suggest(() => doc.splice(2, 4, "warm"));
    doc.author = "Ann";
    doc.accept(id);
    return show(doc);
  });
  assert.match((await rows())[0], /Suggestions accepted by Ann: 1/);
});
