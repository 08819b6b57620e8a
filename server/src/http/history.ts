// The routes of the shared history.

import type { ForgetOptions } from "varve";
import { invalid } from "../refusal.js";
import { type Call, change, view } from "./call.js";
import {
  checkCount,
  checkFlag,
  checkOptionalCount,
  checkRanges,
  checkString,
  readBody,
  readCount,
  readFormat,
  readShowing,
} from "./input.js";

export function readVersion(call: Call): Promise<unknown> {
  return view(call, "version", readFormat(call.query), readShowing(call.query), call.serial);
}

export function compare(call: Call): Promise<unknown> {
  return view(
    call,
    "compare",
    checkCount("from", readCount(call.query, "from")),
    readCount(call.query, "to"),
  );
}

export function findDeleted(call: Call): Promise<unknown> {
  return view(call, "findDeleted", call.query.get("query") ?? undefined);
}

export async function pin(call: Call): Promise<unknown> {
  const { fields } = await readBody(call);
  const label = checkString("label", fields.label);
  await call.rooms.amend(call.documentId, { type: "pin", revision: call.serial, label });
  return { serial: call.serial, label };
}

export async function unpin(call: Call): Promise<unknown> {
  await call.rooms.amend(call.documentId, { type: "unpin", revision: call.serial });
  return { serial: call.serial };
}

export function restore(call: Call): Promise<unknown> {
  return change(call, ({ fields }, { author }) => {
    const passage = {
      start: checkOptionalCount("start", fields.start),
      end: checkOptionalCount("end", fields.end),
      parts: fields.parts === undefined ? undefined : checkRanges("parts", fields.parts),
      replace: fields.replace === undefined ? undefined : checkFlag("replace", fields.replace),
    };
    const showing = call.query.has("suggestions") ? readShowing(call.query) : undefined;
    return () => ["restore", call.serial, passage, showing, author];
  });
}

export async function forget(call: Call): Promise<unknown> {
  const { fields } = await readBody(call);
  const [before, serial] = [
    checkOptionalCount("before", fields.before),
    checkOptionalCount("serial", fields.serial),
  ];
  if ((before === undefined) === (serial === undefined)) throw invalid("give either before or serial");
  return {
    revision: await call.rooms.amend(call.documentId, {
      type: "forget",
      which: { before, serial } as ForgetOptions,
    }),
  };
}
