import { encodeMessage, type Allocator, type ServerMessage } from "../../js/protocol/messages.js";

/** Small buffers come from Node's pool, which spares the collector two allocations for every message. */
const POOLED: Allocator = {
  fromText: (text) => Buffer.from(text),
  allocate: (length) => Buffer.allocUnsafe(length),
};

export function encode(message: ServerMessage): Uint8Array {
  return encodeMessage(message, POOLED);
}
