// Noticing that the other end of a WebSocket has gone.

import type { Socket } from "node:net";
import type { WebSocket } from "ws";
import { repeatSpread } from "../timers.js";

const MAX_SILENT_BEATS = 2;

/** Calls `onBeat` at each heartbeat, or `onSilence` once two have passed unanswered. Returns a function that stops it. */
export function watchLiveness(
  socket: WebSocket,
  stream: Socket,
  intervalMs: number,
  { onBeat, onSilence }: { onBeat(): void; onSilence(): void },
): () => void {
  let [bytesRead, silentBeats, hasHeard] = [0, 0, true];
  // A large upload holds up pongs, so any byte counts as a sign of life. Bun counts no bytes, so messages do too.
  const hear = () => (hasHeard = true);
  socket.on("message", hear).on("pong", hear);
  return repeatSpread(intervalMs, () => {
    silentBeats = hasHeard || stream.bytesRead > bytesRead ? 0 : silentBeats + 1;
    [bytesRead, hasHeard] = [stream.bytesRead, false];
    if (silentBeats >= MAX_SILENT_BEATS) return onSilence();
    socket.ping();
    onBeat();
  });
}
