// Files and pictures, in and out.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NOTES } from "../convert/notes.js";
import { PNG, button, chooseFile, download, leadsOn, problems, shows, typeIn, visit } from "./support.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const open = (page, name, content) => leadsOn(page, () => chooseFile(page, "Open a file", name, content));

test("text opens in each encoding, and downloads as UTF-8 with its line ends", async () => {
  const text = "Café “€5”\r\n# naïve\n";
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const page = await visit();
  for (const [encoding, buffer] of [
    ["UTF-8", text],
    ["UTF-8", `\uFEFF${text}`],
    ["UTF-16LE", utf16(`\uFEFF${text}`)],
    ["UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16LE", utf16(text)],
    ["UTF-16BE", utf16(text).swap16()],
  ]) {
    await open(page, "notes.txt", buffer);
    await shows(page, "Café “€5”\n# naïve\n");
    assert.match(await page.textContent("#notice"), new RegExp(`reading it as text in ${encoding}\\.`));
  }
  assert.equal(await download(page, "Plain text"), text);
  await open(page, "old.txt", "one\rtwo");
  await shows(page, "one\ntwo");
});

test("for a file in a code page, the writer chooses the encoding by a sample, or cancels", async () => {
  const page = await visit();
  for (const [encoding, bytes, text] of [
    ["Windows-1252", "Caf\xE9 \x93\x805\x94", "Café “€5”"],
    ["Windows-1250", "P\xF8\xEDli\x9A \x9Elu\x9Dou\xE8k\xFD", "Příliš žluťoučký"],
    ["Windows-1251", "\xCF\xF0\xE8\xE2\xE5\xF2, \xEC\xE8\xF0", "Привет, мир"],
  ]) {
    await chooseFile(page, "Open a file", "notes.txt", latin1(`Plain\n${bytes}`));
    await page.getByLabel("Encoding", { exact: true }).selectOption(encoding);
    assert.equal(await page.textContent("samp"), text);
    await leadsOn(page, () => button(page, "Open").click());
    await shows(page, `Plain\n${text}`);
    assert.match(await page.textContent("#notice"), new RegExp(`in ${encoding}\\.`));
  }
  await chooseFile(page, "Open a file", "other.txt", latin1("\xE9"));
  await button(page, "Cancel").click();
  assert.equal(await page.locator("#entry-list li").count(), 4);
});

test("a note opens with its title and downloads as it was, and the page says what a file has lost", async () => {
  const page = await visit();
  await open(page, "survey.md", NOTES.obsidian);
  assert.equal(await page.getByLabel("Title", { exact: true }).inputValue(), "Lake survey: day 2");
  assert.doesNotMatch(await page.textContent("#notice"), /Not kept/);
  assert.equal(await download(page, "Markdown"), NOTES.obsidian);
  await open(page, "page.html", "<p>Text<video src=a></video>");
  assert.match(await page.textContent("#notice"), /Not kept: videos, sounds, frames and drawings\./);
});

test("a page opens in the encoding that it declares, unless it has since been saved as UTF-8", async () => {
  const page = await visit();
  const meta = `<meta http-equiv=Content-Type content="text/html; charset=windows-1251">`;
  for (const content of [latin1(`${meta}<h1>\xCF\xF0\xE8\xE2\xE5\xF2</h1>`), `${meta}<h1>Привет</h1>`]) {
    await open(page, "page.HTM", content);
    assert.equal(await page.textContent("#rich-editor h1"), "Привет");
  }
});

test("Markdown and HTML go out and come back with their structure and pictures", async () => {
  const page = await visit();
  const markdown =
    "# A \\</title> day\n\n- [x] [done](https://example.com)\n\n![far](https://example.com/a.png)\n\nEnd\n";
  await open(page, "day.md", markdown);
  await typeIn(page, "rich", "End", " ");
  // Too large to go in an attribute of the document.
  const picture = Buffer.concat([PNG, Buffer.alloc(100_000)]);
  await chooseFile(page, "Picture", "cat.png", picture);
  const isLoaded = () =>
    page.waitForFunction(() => document.querySelector("img[alt=cat]")?.naturalWidth === 1);
  await isLoaded();

  const expected = markdown.replace("End", `End ![cat](data:image/png;base64,${picture.toString("base64")})`);
  await open(page, "day.html", await download(page, "HTML"));
  await isLoaded();
  await open(page, "day.md", await download(page, "Markdown"));
  await isLoaded();
  assert.equal(await download(page, "Markdown"), expected);
});

test("a file that cannot be read says why, and changes nothing", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "kept");
  for (const [buffer, reason] of [
    ["\uFEFF\n", "it is empty"],
    [PNG, "it is not a text file, since line 3 has a control character"],
    ["hello\nyou\0", "it is not a text file, since line 2 has a control character"],
    [
      latin1("un caf\xE9 au lait, et l'eau.\n\0"),
      "it is not a text file, since line 2 has a control character",
    ],
    [latin1("\xFF\xFE\0\0a\0\0\0"), "it is UTF-32"],
    [latin1("\xFF\xFEa\0b"), "line 1 is not valid UTF-16LE"],
    [latin1("caf\xC3\xA9\ncaf\xE9"), "line 2 is not valid UTF-8"],
    [Buffer.alloc(2_100_000, "a"), "it is 2.1 MB, and this page opens up to 2.0 MB"],
  ]) {
    await chooseFile(page, "Open a file", "notes.txt", buffer);
    await page.getByText(`Could not open notes.txt: ${reason}`).waitFor();
    await button(page, "Dismiss").click();
  }
  for (const [buffer, reason] of [
    ["<svg/>", "it is not a PNG, JPEG, GIF or WebP file"],
    [Buffer.concat([PNG, Buffer.alloc(10_000_000)]), "it is over 10 MB"],
  ]) {
    await chooseFile(page, "Picture", "cat.png", buffer);
    await page.getByText(`Could not add cat.png: ${reason}`).waitFor();
  }
  assert.deepEqual(
    problems.splice(0).map((problem) => /status of (\d+)/.exec(problem)?.[1]),
    ["415", "413"],
  );
  assert.equal(await download(page, "Markdown"), "kept\n");
});
