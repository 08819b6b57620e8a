// Keeping all that can still be read of a damaged document or file.

import { randomStamp } from "../documents/replica.js";
import { describeError, isBadInput } from "../refusal.js";
import type { SqliteDatabase } from "../storage/sqlite/database.js";
import { insertInto, type Row, tablesOf, toParameters } from "../storage/statements.js";
import { checkSchemaVersion, type Update, type Write } from "../storage/store.js";
import { type Kept, openSave, replayEntry } from "../work/copy.js";

/** The result has a stamp that no client knows, so each compares whole states, and sends what is missing. */
export function salvageDocument(
  { snapshot, entries }: Update,
  kept: Kept,
): { write: Write; summary: string } {
  const saved = snapshot && attempt(() => openSave(snapshot.save, kept));
  const doc = saved ?? openSave(undefined, kept);
  try {
    const start = doc.serial;
    const later = entries.filter(({ revision }) => revision > start);
    const kept = later.filter((entry) => attempt(() => (replayEntry(doc, entry), true)));
    const write: Write = { clear: "set aside", entries: [], receipts: [], edition: randomStamp() };
    if (doc.serial > 0) {
      const position = { revision: doc.serial, stamp: randomStamp() };
      write.entries.push({ ...position, time: Date.now(), landmark: false, change: new Uint8Array() });
      write.properties = JSON.stringify(doc.properties);
      write.fold = {
        snapshot: { ...position, save: doc.save({ window: true }) },
        keepFrom: doc.serial,
        isErasing: false,
      };
    }
    const snapshotPart = !snapshot ? "" : saved ? "the snapshot and " : "nothing of the snapshot, and ";
    return {
      write,
      summary: `repaired; kept ${snapshotPart}${kept.length} of ${later.length} later changes`,
    };
  } finally {
    doc.free();
  }
}

/** A damaged page ends a scan, so each document is read by itself, and from both ends. */
export function salvageFile(from: SqliteDatabase, to: SqliteDatabase): void {
  const version = readableVersion(from);
  const tables = tablesOf(version);
  const ids = new Set<unknown>();
  for (const table of tables) {
    for (const { document } of fromBothEnds(
      from,
      `SELECT DISTINCT document FROM ${table} ORDER BY document`,
      [],
    ))
      ids.add(document);
  }
  to.migrate(version);
  to.transact(() => {
    for (const table of tables) {
      const query = `SELECT * FROM ${table} WHERE document = $1 ORDER BY 2`;
      for (const id of ids) {
        for (const row of fromBothEnds(from, query, [id])) {
          try {
            to.run(`${insertInto(table, [row])} ON CONFLICT DO NOTHING`, toParameters([row]));
          } catch (error) {
            // Damage can make a row that fits no table.
            if (!/constraint|cannot store/i.test(describeError(error))) throw error;
          }
        }
      }
    }
    if (version === 1) return;
    for (const id of ids) {
      if (typeof id === "string")
        to.run("INSERT INTO varve_documents VALUES ($1, 0, 0) ON CONFLICT DO NOTHING", [id]);
    }
  });
}

function readableVersion(database: SqliteDatabase): number {
  try {
    database.all("SELECT name FROM sqlite_schema");
  } catch (cause) {
    throw new Error(`nothing in the database can be read, so restore a backup: ${describeError(cause)}`, {
      cause,
    });
  }
  checkSchemaVersion(database.version);
  return database.version;
}

function* fromBothEnds(database: SqliteDatabase, ascending: string, parameters: unknown[]): Generator<Row> {
  for (const query of [ascending, `${ascending} DESC`]) {
    try {
      return yield* database.iterate(query, parameters);
    } catch {
      // What lies beyond the damage may be reached from the other end.
    }
  }
}

/** Undefined if what it reads is damaged, or builds on what is lost. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isBadInput(error)) return undefined;
    throw error;
  }
}
