// Inputs that are wide, deep, many or long, for every route and message, at sizes around the server's default limits.

import { combineChanges, Document } from "varve";
import { http } from "./harness.js";
import { frame, openBareSocket } from "./wire.js";

const [PARTS, LENGTH, BYTES, VALUES] = [250_000, 5_000_000, 16 * 2 ** 20 - 200, 4_000_000];
const LARGE_VALUE = "x".repeat(60_000);

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const list = (count, json) => `[${`${json},`.repeat(count - 1)}${json}]`;
const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
const table = (size) => `${"|a".repeat(size)}\n${"|-".repeat(size)}\n${"a|\n".repeat(size)}\n`;
const parents = (count) => JSON.stringify(times(count, () => ({ type: "blockquote" })));

const request = (method, path) => (make) => (size, random) => {
  const body = make(size, random);
  return { method, path, body: typeof body === "string" ? body : JSON.stringify(body) };
};
const put = request("PUT", "");
const [markdown, html] = ["markdown", "html"].map(
  (format) => (make) => put((size) => ({ [format]: make(size) })),
);
const blocks = (make) => put((size) => `{"blocks":${make(size)}}`);
const post = request("POST", "/changes");
const hello = (make) => (size) => ({ hello: `{"type":"hello","version":3,${make(size)}}` });

/** A small edit that makes many lines of one, each with all that the first has. */
const inLargeLine = (block, attributes) => (size) => ({
  first: put(() => ({ blocks: [{ ...block, delta: [{ insert: "€€", attributes }] }] }))(),
  ...post(() => ({ baseRevision: 1, start: 1, end: 1, text: "\n€".repeat(size) }))(),
});

/** One change that does all that `edit` does to a document of this text. */
const batch = (make) => (size, random) => {
  const [initial, edit] = make(size, random);
  const [doc, changes] = [new Document(initial, { undoDepth: 0 }), []];
  doc.subscribeChanges((change) => changes.push(change));
  doc.transact(() => edit(doc));
  doc.free();
  return { hello: JSON.stringify({ type: "hello", version: 3, initial }), change: combineChanges(changes) };
};

/** For each: about the size at which it meets a limit, the size that fills a message, and what makes it. */
export const SHAPES = {
  "a long text": [
    LENGTH,
    BYTES,
    put((size, random) => ({
      text: random
        .text(1000, [..."abc def\n"])
        .repeat(size / 1000 + 1)
        .slice(0, size),
    })),
  ],
  "many empty lines": [LENGTH, BYTES / 2, put((size) => ({ text: "\n".repeat(size) }))],
  "a square table": [250, 2000, markdown(table)],
  "many ragged tables": [6.3, 20_000, markdown((size) => table(100).repeat(size))],
  "many list items": [PARTS / 2, BYTES / 5, markdown((size) => "- a\n".repeat(size))],
  "many blank lines": [2 * PARTS, BYTES / 2, markdown((size) => `a${"\n".repeat(size)}b`)],
  "deep quotes": [2 * PARTS, BYTES, markdown((size) => `${">".repeat(size)} a`)],
  "many lines in deep quotes": [
    28_000,
    BYTES / 70,
    markdown((size) => `${">".repeat(30)} a\n${">".repeat(30)}\n`.repeat(size)),
  ],
  "much emphasis": [PARTS, BYTES / 4, markdown((size) => "*a* ".repeat(size))],
  "many open brackets": [2 * PARTS, BYTES, markdown((size) => "[".repeat(size))],
  "many bare addresses": [PARTS, BYTES / 7, markdown((size) => "a@b.co ".repeat(size))],
  "a long link, used often": [
    333,
    BYTES / 5,
    markdown((size) => `[a]: /${LARGE_VALUE}\n\n${"[a] ".repeat(size)}`),
  ],
  "a long code block": [PARTS, BYTES / 3, markdown((size) => `~~~\n${"a\n".repeat(size)}`)],
  "long prose": [LENGTH / 500, BYTES / 505, markdown((size) => `${"word ".repeat(100)}\n\n`.repeat(size))],
  "many wikilinks": [PARTS, BYTES / 6, markdown((size) => "[[a]] ".repeat(size))],
  "many templates left open": [1000, BYTES / 7, markdown((size) => "{{a\n\n".repeat(size))],
  "a long line of front matter": [2 ** 16, BYTES, markdown((size) => `---\na${" ".repeat(size)}\n---\n`)],
  "many properties": [
    256,
    BYTES / 13,
    put((size) => `{"properties":{${times(size, (index) => `"k${index}":1`)}}}`),
  ],
  "many paragraphs": [PARTS, BYTES / 4, html((size) => "<p>a".repeat(size))],
  "deep elements": [510, BYTES / 5, html((size) => `${"<div>".repeat(size)}a`)],
  "many reopened marks": [500, BYTES / 4, html((size) => `<p><b><i><u><s><sub><code>${"<p>a".repeat(size)}`)],
  "many attributes": [
    1000,
    BYTES / 10,
    html((size) => `<p ${times(size, (index) => `a${index}`).join(" ")}>a`),
  ],
  "many comments": [PARTS, BYTES / 3, html((size) => "<!>".repeat(size))],
  "a long word": [LENGTH, BYTES, html((size) => "a".repeat(size))],
  "many lines in a large container": [
    520,
    BYTES / 5,
    html(
      (size) =>
        `<div data-varve-type=a data-varve-attributes='{"a":"${LARGE_VALUE}"}'>${"<p>a".repeat(size)}`,
    ),
  ],
  "many lines under a large attribute": [
    4000,
    7000,
    inLargeLine({ type: "a", attributes: { a: LARGE_VALUE } }),
  ],
  "many lines with a long link": [130, 4000, inLargeLine({}, { link: `/${"&".repeat(60_000)}` })],
  "many empty blocks": [PARTS, BYTES / 3, blocks((size) => list(size, "{}"))],
  "many pieces": [
    PARTS,
    BYTES / 56,
    blocks((size) => `[{"delta":${list(size, '{"insert":"a"},{"insert":"b","attributes":{"b":1}}')}}]`),
  ],
  "many parents": [32, BYTES / 23, blocks((size) => `[{"parents":${parents(size)}}]`)],
  "a deep attribute": [32, BYTES / 2, blocks((size) => `[{"attributes":{"a":${nested(size)}}}]`)],
  "many keys": [
    64,
    BYTES / 13,
    blocks((size) => `[{"attributes":{${times(size, (index) => `"k${index}":1`)}}}]`),
  ],
  "many arrays in an unknown field": [
    350_000,
    BYTES / 3,
    put((size) => `{"text":"a","x":${list(size, "[]")}}`),
  ],
  "a deep unknown field": [63, BYTES / 2, put((size) => `{"text":"a","x":${nested(size)}}`)],
  "many unknown fields": [
    16_384,
    BYTES / 13,
    put((size) => `{"text":"a",${times(size, (index) => `"k${index}":1`)}}`),
  ],
  "a long author": [1024, BYTES, put((size) => ({ text: "a", author: "a".repeat(size) }))],
  "a long insertion": [
    LENGTH,
    BYTES,
    post((size) => ({ baseRevision: 0, start: 0, end: 0, text: "a".repeat(size) })),
  ],
  "a patch of many steps": [
    VALUES / 4,
    BYTES / 8,
    post((size) => `{"baseRevision":0,"patch":${list(size, '[1,"a"]')}}`),
  ],
  "a long label": [1024, BYTES, request("PUT", "/versions/0/pin")((size) => ({ label: "a".repeat(size) }))],
  "a passage of many parts": [
    52_000,
    BYTES / 20,
    request("POST", "/versions/0/restore")((size) => `{"parts":${list(size, '{"start":0,"end":0}')}}`),
  ],
  "a deep field in forgetting": [
    63,
    BYTES / 2,
    request("POST", "/forget")((size) => `{"before":0,"x":${nested(size)}}`),
  ],
  "a long initial text": [LENGTH, BYTES, hello((size) => `"initial":"${"a".repeat(size)}"`)],
  "many initial blocks": [PARTS, BYTES / 3, hello((size) => `"blocks":${list(size, "{}")}`)],
  "a deep field in a hello": [63, BYTES / 2, hello((size) => `"x":${nested(size)}`)],
  "many scattered insertions": [
    20_000,
    200_000,
    batch((size, random) => [
      "a".repeat(1000),
      (doc) => times(size, () => doc.insert(random.below(doc.length), "b")),
    ]),
  ],
  "a large mark on many runs": [
    2000,
    50_000,
    batch((size) => [
      "ab".repeat(size),
      (doc) => {
        doc.mark(0, doc.length, "large", JSON.parse(list(20_000, "[]")));
        times(size, (index) => doc.mark(2 * index, 2 * index + 1, "bold", true));
      },
    ]),
  ],
};

export const SIZES = {
  small: (limit, _, random) => 1 + random.below(limit / 50),
  legal: (limit) => Math.floor(limit * 0.97),
  illegal: (limit) => Math.ceil(limit * 1.03),
  largest: (_, most) => Math.floor(most),
};

/** Every route that reads a document. */
export const READS = [
  ...["text", "markdown", "html", "blocks"].flatMap((format) => [
    `?format=${format}`,
    `/versions/1?format=${format}`,
  ]),
  "/landmarks",
  "/versions",
  "/compare?from=0",
  `/deleted?query=${"a".repeat(8000)}`,
];

export function makeInput(shape, size, random) {
  const [limit, most, make] = SHAPES[shape];
  return make(SIZES[size](limit, most, random), random);
}

/** Resolves to the refusal, or to nothing. A connection's refusal has 400 for its status, or 503 if it says to retry. */
export async function send(server, id, { first, method, path, body, hello, change }, token) {
  if (first) await send(server, id, first, token);
  if (!hello) {
    const reply = await http(server, `/docs/${id}${path}`, {
      method,
      body,
      headers: { authorization: `Bearer ${token}` },
    });
    return reply.status === 200 ? undefined : { status: reply.status, ...reply.body };
  }
  const { socket, messages, closed } = await openBareSocket(server, { path: `/docs/${id}` });
  const answer = () =>
    Promise.race([
      closed,
      new Promise((resolve) => socket.on("message", () => messages.at(-1).type === "heartbeat" || resolve())),
    ]);
  socket.send(frame(Buffer.from(hello)));
  await answer();
  if (change && messages.at(-1)?.type === "welcome") {
    socket.send(frame({ type: "batch" }, change));
    await answer();
  }
  socket.terminate();
  const last = messages.findLast(({ type }) => type !== "heartbeat");
  if (last?.type === (change ? "changes" : "welcome")) return undefined;
  return { status: last?.retry === false ? 400 : 503, code: last?.code, message: last?.message };
}
