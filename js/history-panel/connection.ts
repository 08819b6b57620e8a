import type { DocumentHistory } from "../api.js";
import type { Connection as Live } from "../client/types.js";

/** A connection that can reach the server's history. */
export type Connection = Live & {
  readonly hasHistory: boolean;
  sharedHistory(): Promise<DocumentHistory & { free(): void }>;
  pin(label: string, revision?: number): Promise<number>;
  unpin(revision: number): Promise<void>;
  on(event: "pins", listener: () => void): () => void;
};
