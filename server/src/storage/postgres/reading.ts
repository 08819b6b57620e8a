// Reading what is stored beyond what a server holds, for many documents in one query.

import type pg from "pg";
import { type Row, toBytes, toEntry } from "../statements.js";
import type { Held, Update } from "../store.js";

export type Queryable = pg.Pool | pg.ClientBase;
export type Reader = { document: string; held: Held | undefined };

/** The entry at each position comes too, for its stamp, but without its change. */
const READ_FROM = `
  SELECT held.index, d.edition, c.revision, c.stamp, c.time, c.landmark,
    CASE WHEN c.revision > held.revision THEN c.change END AS change
  FROM unnest($1::text[], $2::bigint[]) WITH ORDINALITY AS held (document, revision, index)
  LEFT JOIN LATERAL (SELECT edition FROM varve_documents WHERE document = held.document LIMIT 1) d ON true
  LEFT JOIN LATERAL (
    SELECT * FROM varve_changes WHERE document = held.document AND revision >= held.revision ORDER BY revision
  ) c ON true
  ORDER BY held.index, c.revision`;

/** One statement, so that no fold can come between the tables. */
const READ_WHOLE = `
  SELECT 'head' AS kind, edition AS revision, deleted AS stamp, NULL::bigint AS time, NULL::bigint AS landmark,
    NULL::bytea AS change
  FROM varve_documents WHERE document = $1
  UNION ALL SELECT 'snapshot', revision, stamp, NULL, NULL, save FROM varve_snapshots WHERE document = $1
  UNION ALL SELECT 'entry', revision, stamp, time, landmark, change FROM varve_changes WHERE document = $1
  ORDER BY revision`;

/** For each reader, what follows that which it holds. Undefined for one that must read the whole. */
export async function readNews(database: Queryable, readers: Reader[]): Promise<(Update | undefined)[]> {
  if (!readers.some(({ held }) => held)) return [];
  const values = [
    readers.map(({ document, held }) => (held ? document : null)),
    readers.map(({ held }) => held?.revision ?? 0),
  ];
  const found = readers.map((): Row[] => []);
  for (const row of (await database.query<Row>(READ_FROM, values)).rows)
    found[Number(row.index) - 1]?.push(row);
  return readers.map(({ held }, index) => held && following(held, found[index] ?? []));
}

export async function readWhole(database: Queryable, document: string): Promise<Update> {
  const { rows } = await database.query<Row>(READ_WHOLE, [document]);
  const [head, saved] = ["head", "snapshot"].map((wanted) => rows.find(({ kind }) => kind === wanted));
  return {
    isWhole: true,
    isDeleted: Number(head?.stamp) === 1,
    edition: Number(head?.revision ?? 0),
    snapshot: saved && {
      revision: Number(saved.revision),
      stamp: Number(saved.stamp),
      save: toBytes(saved.change),
    },
    entries: rows.filter(({ kind }) => kind === "entry").map(toEntry),
  };
}

function following({ revision, stamp, edition }: Held, rows: Row[]): Update | undefined {
  if (Number(rows[0]?.edition ?? 0) !== edition) return undefined;
  const entries = rows.filter((row) => row.revision !== null).map(toEntry);
  const first = revision > 0 ? entries.shift() : { revision: 0, stamp: 0 };
  const isInLog = first?.revision === revision && first.stamp === stamp;
  const isUnbroken = entries.every((entry, index) => entry.revision === revision + index + 1);
  return isInLog && isUnbroken ? { isWhole: false, isDeleted: false, edition, entries } : undefined;
}
