// The SQL that both databases share, written as PostgreSQL takes it. The SQLite store translates it.

import type { Entry, Listed, Receipt, Write } from "./store.js";

export type Statement = [sql: string, parameters: unknown[]];
export type Row = Record<string, unknown>;

/** The tables of a schema version, in the order in which a server first touches them. */
export function tablesOf(version: number): string[] {
  const first = ["varve_snapshots", "varve_changes"];
  const second = ["varve_documents", ...first, "varve_receipts", "varve_set_aside"];
  return version === 1 ? first : version === 2 ? second : [...second, "varve_properties"];
}

const RECEIPT_LIFE_MS = 24 * 3600_000;

/** The schema of the first release. A new database starts from it too, so that there is one way to the present. */
export function firstSchema(tableOptions: { plain: string; keyed: string }): string {
  return `
    CREATE TABLE varve_snapshots (
      document text PRIMARY KEY, revision bigint NOT NULL, stamp bigint NOT NULL, save bytea NOT NULL
    ) ${tableOptions.plain};
    CREATE TABLE varve_changes (
      document text, revision bigint, stamp bigint NOT NULL, time bigint NOT NULL, change bytea NOT NULL,
      PRIMARY KEY (document, revision)
    ) ${tableOptions.keyed};`;
}

export function migrationToVersion2(tableOptions: { plain: string; keyed: string }): string {
  return `
    ALTER TABLE varve_changes ADD COLUMN landmark bigint NOT NULL DEFAULT 0;
    CREATE TABLE varve_documents (
      document text PRIMARY KEY, edition bigint NOT NULL, deleted bigint NOT NULL
    ) ${tableOptions.keyed};
    CREATE TABLE varve_receipts (
      document text, key text, request text NOT NULL, revision bigint NOT NULL, time bigint NOT NULL,
      PRIMARY KEY (document, key)
    ) ${tableOptions.keyed};
    CREATE INDEX varve_receipts_by_time ON varve_receipts (document, time);
    CREATE TABLE varve_set_aside (
      document text NOT NULL, revision bigint NOT NULL, stamp bigint NOT NULL, time bigint, bytes bytea NOT NULL
    ) ${tableOptions.plain};
    INSERT INTO varve_documents SELECT document, 0, 0
    FROM (SELECT document FROM varve_snapshots UNION SELECT document FROM varve_changes) AS known;`;
}

/** A copy of each document's properties, as JSON, so that listing opens no document. */
export function migrationToVersion3(tableOptions: { plain: string }): string {
  return `CREATE TABLE varve_properties (document text PRIMARY KEY, properties text NOT NULL) ${tableOptions.plain};`;
}

/** A deleted document has no changes, so the join leaves it out. */
export const LIST = `
  SELECT d.document AS id, c.revision, c.time, p.properties FROM varve_documents d
  JOIN varve_changes c ON c.document = d.document
    AND c.revision = (SELECT max(revision) FROM varve_changes WHERE document = d.document)
  LEFT JOIN varve_properties p ON p.document = d.document
  WHERE d.document COLLATE "C" > $1 ORDER BY d.document COLLATE "C" LIMIT $2`;

export const READ_RECEIPT =
  "SELECT key, request, revision FROM varve_receipts WHERE document = $1 AND key = $2";

export const ADD_ENTRY = "INSERT INTO varve_changes VALUES ($1, $2, $3, $4, $5, $6)";

/** No document has the empty id. */
export const PROBE = [
  "INSERT INTO varve_changes VALUES ('', 0, 0, 0, $1, 0)",
  "DELETE FROM varve_changes WHERE document = ''",
] as const;

/** What a write does before its entries are added. Each store adds those in its own, faster way. */
export function statementsBefore(document: string, { clear }: Write): Statement[] {
  if (!clear) return [];
  const setAside = `
    INSERT INTO varve_set_aside SELECT document, revision, stamp, NULL, save FROM varve_snapshots WHERE document = $1
    UNION ALL SELECT document, revision, stamp, time, change FROM varve_changes WHERE document = $1`;
  return [
    clear === "set aside" ? [setAside, [document]] : emptied("varve_set_aside", document),
    emptied("varve_snapshots", document),
    emptied("varve_changes", document),
    emptied("varve_receipts", document),
    emptied("varve_properties", document),
  ];
}

/** What it does afterwards. For a keystroke, that is nothing. */
export function* statementsAfter(document: string, write: Write): Generator<Statement> {
  const { clear, entries, receipts, fold, edition, properties } = write;
  if (edition !== undefined) {
    yield [
      `INSERT INTO varve_documents VALUES ($1, $2, $3)
       ON CONFLICT (document) DO UPDATE SET edition = excluded.edition, deleted = excluded.deleted`,
      [document, edition, Number(clear === "delete")],
    ];
  } else if (entries[0]?.revision === 1) {
    yield ["INSERT INTO varve_documents VALUES ($1, 0, 0) ON CONFLICT DO NOTHING", [document]];
  }

  if (properties !== undefined) {
    yield [
      `INSERT INTO varve_properties VALUES ($1, $2)
       ON CONFLICT (document) DO UPDATE SET properties = excluded.properties`,
      [document, properties],
    ];
  }

  const now = Date.now();
  if (receipts.length > 0 || fold) {
    yield ["DELETE FROM varve_receipts WHERE document = $1 AND time < $2", [document, now - RECEIPT_LIFE_MS]];
  }
  for (const { key, request, revision } of receipts) {
    yield ["INSERT INTO varve_receipts VALUES ($1, $2, $3, $4, $5)", [document, key, request, revision, now]];
  }

  if (!fold) return;
  const { snapshot, keepFrom, isErasing } = fold;
  yield emptied("varve_snapshots", document);
  yield [
    "INSERT INTO varve_snapshots VALUES ($1, $2, $3, $4)",
    [document, snapshot.revision, snapshot.stamp, toBytes(snapshot.save)],
  ];
  yield ["DELETE FROM varve_changes WHERE document = $1 AND revision < $2", [document, keepFrom]];
  if (!isErasing) return;
  // The oldest row stays for its stamp, which shows a client that it is up to date.
  yield [
    "UPDATE varve_changes SET change = $3 WHERE document = $1 AND revision = $2",
    [document, keepFrom, Buffer.alloc(0)],
  ];
  yield emptied("varve_set_aside", document);
}

/** For rows that `SELECT *` gave. Both databases have their columns in one order. */
export function insertInto(table: string, rows: Row[]): string {
  let count = 0;
  return `INSERT INTO ${table} VALUES ${rows.map((row) => `(${Object.keys(row).map(() => `$${++count}`)})`)}`;
}

export function toParameters(rows: Row[]): unknown[] {
  const values = rows.flatMap((row) => Object.values(row));
  return values.map((value) => (value instanceof ArrayBuffer ? toBytes(value) : value));
}

export function toEntry({ revision, stamp, time, landmark, change }: Row): Entry {
  return {
    revision: Number(revision),
    stamp: Number(stamp),
    time: Number(time),
    landmark: Number(landmark) === 1,
    change: toBytes(change),
  };
}

export function toReceipt({ key, request, revision }: Row): Receipt {
  return { key: String(key), request: String(request), revision: Number(revision) };
}

export function toListed({ id, revision, time, properties }: Row): Listed {
  return { id: String(id), revision: Number(revision), time: Number(time), json: String(properties ?? "{}") };
}

/**
 * One driver gives a blob as an ArrayBuffer, and older releases of the other take only a Buffer. What is no blob at all
 * reads as a damaged one.
 */
export function toBytes(blob: unknown): Buffer {
  if (blob instanceof Uint8Array) return Buffer.from(blob.buffer, blob.byteOffset, blob.length);
  return blob instanceof ArrayBuffer ? Buffer.from(blob) : Buffer.alloc(0);
}

function emptied(table: string, document: string): Statement {
  return [`DELETE FROM ${table} WHERE document = $1`, [document]];
}
