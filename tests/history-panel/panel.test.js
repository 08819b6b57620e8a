// `<varve-history>` on one device, as its reader meets it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "./support.js";

const LOST = `The lighthouse keeper rowed out at dusk. ${"Nobody saw him go. ".repeat(10)}`.trim();
const STATES = [
  ["2025-12-30T08:00Z", "Ana", "# Trip\n\nThe water was soft."],
  ["2026-03-02T09:15Z", "Ana", `# Trip\n\nThe water was soft.\n\n${LOST}\n\nWe slept.`],
  ["2026-03-10T21:38Z", "Ben", "# Trip\n\nThe water was soft.\n\nWe slept."],
  ["2026-03-10T21:39Z", "Ben", "# Trip\n\nThe water was dark.\n\nWe slept."],
  ["2026-03-10T21:40Z", "Cy", "# Trip\n\nThe water was dark.\n\nWe slept. Twice."],
  ["2026-03-11T09:30Z", "Ana", "# Trip\n\nThe **water** was dark.\n\nWe slept. Twice."],
];

async function open(states = STATES, options) {
  const tools = await openPage(options);
  await tools.run((states) => show(written(states)), states);
  return tools;
}

test("it can be imported without a DOM", async () => {
  assert.equal(typeof (await import("varve/history-panel")).VarveHistoryElement, "function");
});

test("a document set before the element was defined shows, and so does its initial text", async () => {
  const { page, rows, texts } = await openPage();
  await page.getByText("Set early").waitFor();
  assert.deepEqual(await rows(), ["The start Present"]);
  assert.deepEqual(await texts("footer p"), ["No changes"]);
});

test("versions are listed by day, with counts and authors, and midnight moves them on", async () => {
  const { page, rows, texts } = await open();
  assert.deepEqual(await texts(".heading"), ["Today", "Yesterday", "Monday 2 March", "30 December 2025"]);
  assert.deepEqual(await rows(), [
    "09:30 Ana Present",
    "21:40 +11 −235 Ben Cy",
    "09:15 +241 Ana Before a deletion",
    "08:00 +24 Ana",
  ]);
  await page.getByRole("option", { name: "21:40 11 characters added, 235 deleted" }).click();
  assert.deepEqual(await texts("header h2"), ["Yesterday 21:40"]);
  await page.clock.fastForward("15:00:00");
  await page.getByRole("heading", { name: "Tuesday 10 March 21:40" }).waitFor();
});

test("each author's changes have their colour, and the reader steps through them", async () => {
  const { page, run, row, texts, button } = await open();
  await row("21:40").click();
  const changed = () =>
    page
      .locator(".page :is(ins, del)")
      .evaluateAll((all) =>
        all.map((each) => [
          each.localName,
          each.textContent,
          each.title,
          each.style.getPropertyValue("--author"),
        ]),
      );
  const found = await changed();
  assert.deepEqual(
    found.map((each) => each.slice(0, 3)),
    [
      ["del", "soft", "Ben"],
      ["ins", "dark", "Ben"],
      ["del", LOST, "Ben"],
      ["ins", " Twice.", "Cy"],
    ],
  );
  assert.equal(new Set(found.map((each) => each[3])).size, 2);
  assert.deepEqual(await texts("footer p"), ["Change 1 of 3 Ben deleted “soft”. Ben added “dark”."]);
  await button("Previous change").click();
  assert.deepEqual(await texts("footer p"), ["Change 3 of 3 Cy added “Twice.”."]);
  await run(() => (panel.authorColor = (author) => (author === "Cy" ? "gold" : undefined)));
  assert.deepEqual(await texts(".page .current"), ["Twice."]);
  assert.equal((await changed())[3][3], "gold");
  await button("Next change").click();
  assert.deepEqual(await texts(".page .current"), ["soft", "dark"]);
});

test("any two versions are compared, from the older to the newer", async () => {
  const { page, row, texts } = await open();
  assert.deepEqual(await texts(".page mark strong"), ["water"]);
  await row("08:00").click();
  await page.getByLabel("Compare with").selectOption({ label: "Yesterday 21:40" });
  assert.deepEqual(await texts(".page ins"), ["dark", "We slept.", "Twice."]);
  await page.getByLabel("Compare with").selectOption("nothing");
  assert.deepEqual(await texts(".page > *"), ["Trip", "The water was soft."]);
  assert.deepEqual(await texts(".page :is(ins, del)"), []);
});

test("blocks and embeds keep their look, also when they were deleted", async () => {
  const before =
    "# A\n\n- one\n- two\n- three\n\n## Gone\n\nx ![cat](/cat) ![dog](/dog)\n\n- [ ] task\n\nEnd";
  const after = "# A\n\n- one\n- three\n\nx ![cat](/cat)\n\n- [x] task\n\nEnd\n\n---";
  const { page, run, texts } = await open([
    ["2026-03-01T08:00Z", "Ana", before],
    ["2026-03-02T08:00Z", "Ben", after],
  ]);
  assert.deepEqual(await texts(".page > ul:first-of-type > li"), ["one", "two", "three"]);
  assert.deepEqual(await texts(".page li del"), ["two"]);
  assert.deepEqual(await texts(".page h2 del"), ["Gone"]);
  assert.deepEqual(await texts(".page li:has(:checked) mark"), ["task"]);
  assert.equal(await page.locator(".page ins hr").count(), 1);
  assert.equal(await page.locator(".page del img").getAttribute("src"), "/dog");
  await run(() => (panel.allowImage = (address) => address === "/dog"));
  assert.deepEqual([await page.locator(".page img").count(), await texts(".embed")], [1, ["cat"]]);
});

test("a version is named, listed alone, renamed and unnamed", async () => {
  const { page, run, row, rows, name, button, says } = await open();
  await row("21:40").click();
  await name("  Draft ");
  await says("Named “Draft”.");
  await page.getByLabel("Versions to list").selectOption("named");
  assert.deepEqual(await rows(), ["Draft 21:40 +11 −235 Ben Cy"]);
  await name("Final");
  await row("Final").waitFor();
  await button("Rename").click();
  await button("Remove name").click();
  await page.getByText("No version has a name yet.").waitFor();
  assert.deepEqual(await run(() => events.map(({ serial, label }) => `${serial} ${label}`)), [
    "5 Draft",
    "5 Final",
    "5 undefined",
  ]);
  await run(() => doc.history.pin("By the app", 3));
  await row("By the app").waitFor();
  await page.getByLabel("Versions to list").selectOption("all");
  assert.equal((await rows()).length, 6);
});

test("a version is restored whole, or one passage of it", async () => {
  const { run, row, button, says } = await open();
  await row("21:40").click();
  await button("Next change").click();
  await button("Restore passage").click();
  await says("The passage is back");
  assert.equal(await run(() => doc.text), `Trip\nThe water was dark.\n${LOST}\nWe slept. Twice.`);
  await button("Restore passage").click();
  await says("The text has that already.");
  await row("08:00").click();
  await button("Restore").click();
  await says("Restored: 30 December 2025 08:00.");
  assert.equal(await run(() => doc.text), "Trip\nThe water was soft.");
  await row("Before a restore").first().waitFor();
  assert.equal(await run(() => events.length), 2);
});

test("deleted text is searched for, shown where it stood, and put back", async () => {
  const { page, run, row, texts, button, says } = await open();
  await page.getByRole("tab", { name: "Deleted text" }).click();
  await page.getByRole("searchbox").fill("(nothing");
  await says("No deleted text was found.");
  await page.getByRole("searchbox").fill("KEEPER");
  await row("Deleted by Ben").locator("mark:text('keeper')").waitFor();
  assert.deepEqual(await texts(".page del"), [LOST]);
  await button("Restore passage").click();
  assert.ok((await run(() => doc.text)).includes(`\n${LOST}\n`));
  await says("No deleted text was found.");
});

test("it follows edits, keeps the reader's place, and reads nothing while hidden", async () => {
  const { page, run, row, texts, button } = await open();
  await row("21:40").click();
  await button("Next change").click();
  await run(() => doc.insert(0, "New "));
  await row("+4").waitFor();
  assert.match((await texts("footer p"))[0], /^Change 2 of 3/);

  await run(() => {
    panel.hidden = true;
    globalThis.reads = 0;
    const { landmarks } = doc.history;
    doc.history.landmarks = () => (reads++, landmarks.call(doc.history));
    doc.insert(0, "More ");
  });
  await page.clock.runFor(20_000);
  assert.equal(await run(() => reads), 0);
  await run(() => (panel.hidden = false));
  await row("+9").waitFor();
});

test("it works by keyboard alone", async () => {
  const { page, run, texts, says } = await open();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Tab", "End", "ArrowUp");
  assert.deepEqual(await texts("header h2"), ["Monday 2 March 09:15"]);
  const active = await page.getByRole("listbox").getAttribute("aria-activedescendant");
  assert.match((await texts(`#${active}[aria-selected=true]`))[0], /^09:15/);
  await press("Tab", "Tab", "Enter", "x", "Escape", "Enter", "O", "K", "Enter");
  await says("Named “OK”.");
  await press("Tab", "Enter");
  assert.ok((await run(() => doc.text)).includes(LOST));
  await page.getByRole("tab", { name: "Versions" }).press("ArrowRight");
  await page.getByRole("tabpanel", { name: "Deleted text" }).waitFor();
});

test("what people wrote stays text, and a script's address is never live", async () => {
  const { page, run, texts } = await openPage();
  const markup = `<img src=x onerror="alert(1)">`;
  await run((markup) => {
    const doc = new Doc("", { author: markup });
    doc.insert(0, markup);
    doc.mark(0, 4, "link", "javascript:alert(1)");
    doc.insertEmbed(doc.length, "image", { src: "javascript:alert(1)", alt: markup });
    doc.insertEmbed(doc.length, markup);
    doc.setBlock(0, 0, { type: `"><span>`, parents: [{ type: markup, attributes: { markup } }] });
    doc.history.pin(markup);
    return show(doc);
  }, markup);
  assert.deepEqual(await texts("[role=option] :is(strong, .author), .page p"), [
    markup,
    markup,
    markup.repeat(3),
  ]);
  assert.equal(await page.locator("varve-history :is(img, a)").count(), 0);
});

test("it is translated, and refuses what it cannot use", async () => {
  const { run, row, texts, button } = await open();
  await run(() => {
    panel.lang = "de";
    panel.strings = { restore: "Wiederherstellen", moment: (day, time) => `${day} um ${time}` };
  });
  await row("21:40").click();
  await run(() => (panel.strings = { ...panel.strings }));
  await button("Wiederherstellen").waitFor();
  assert.deepEqual(await texts("header h2"), ["Gestern um 21:40"]);
  await assert.rejects(
    run(() => (panel.strings = { moment: "x" })),
    /strings.moment must be a function/,
  );
  await assert.rejects(
    run(() => (panel.doc = "text")),
    /doc must be a Document/,
  );
  await run(() => Object.assign(panel, { lang: "not a language", readOnly: true }).refresh());
  await row("21:40").click();
  assert.deepEqual(await texts(".main button:visible:not(:empty)"), []);
});

test("a forgotten past and a freed document leave it standing", async () => {
  const { run, rows, texts, says } = await open();
  await run(() => (doc.history.forget({ before: doc.serial }), panel.refresh()));
  assert.equal((await rows()).length, 1);
  assert.deepEqual(await texts(".page p"), ["The water was dark.", "We slept. Twice."]);
  await run(() => (doc.free(), panel.refresh()));
  await says("That did not work");
  assert.deepEqual(await run(() => events.map(({ error }) => error.code)), ["FREED"]);
  await run(() => panel.remove());
});

test("a long text is folded around its changes, and every change can be reached", async () => {
  const { page, run, texts, button } = await openPage();
  await run(() => {
    const lines = Array.from({ length: 20_000 }, (_, index) => `line ${index}`);
    const doc = new Doc(lines.join("\n"));
    doc.update(lines.map((line, index) => (index % 20 === 19 ? `${line} changed` : line)).join("\n"));
    return show(doc);
  });
  assert.ok((await page.locator(".page p").count()) < 1100);
  await button("Show 16 more lines").click();
  assert.equal(await page.locator(".page p").first().textContent(), "line 0");
  await button("Previous change").click();
  assert.deepEqual(await texts(".page p:has(.current)"), ["line 19999 changed"]);
  const [box, change] = await Promise.all(
    [".page", ".current"].map((each) => page.locator(each).boundingBox()),
  );
  assert.ok(change.y > box.y && change.y + change.height <= box.y + box.height);
});

test("nothing overflows a phone", async () => {
  const { page, row, name, button } = await open(STATES, {
    viewport: { width: 320, height: 600 },
    hasTouch: true,
  });
  await row("21:40").click();
  await name("W".repeat(100));
  await button("Rename").click();
  const overflowing = await page
    .locator("html, .panel, .side, .main > *, [role=listbox]")
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.outerHTML),
    );
  assert.deepEqual(overflowing, []);
});
