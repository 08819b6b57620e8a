// The shared history for a client: what has happened since the copy that it has, or else all of it.

import type { HistoryPosition, Reply } from "../../../js/protocol/messages.js";
import type { Replica } from "../documents/replica.js";
import type { Kept } from "../work/copy.js";

export async function historyReply(
  replica: Replica,
  after: HistoryPosition | undefined,
  format: 1 | 2 | 3,
  kept: Kept,
): Promise<Reply> {
  const { revision, stamp, edition } = replica.held;
  const mark: HistoryPosition = [revision, stamp, edition];
  const entries =
    after && replica.keepsVersionsOf(after[2]) && replica.ring.after({ revision: after[0], stamp: after[1] });
  if (!entries) {
    const save = await replica.save({ window: true, format });
    return {
      type: "reply",
      ...(format > 2 && { mark, keeps: [kept.ringSize, kept.keepLandmarks] }),
      payloads: [save],
    };
  }
  const landmarks = entries.flatMap(({ landmark }, index) => (landmark ? index : []));
  return {
    type: "reply",
    mark,
    times: entries.map(({ time }, index) => time - (entries[index - 1]?.time ?? 0)),
    landmarks: landmarks.length > 0 ? landmarks : undefined,
    pins: after[2] === edition ? undefined : await replica.run("pins"),
    payloads: entries.map(({ change }) => change),
  };
}
