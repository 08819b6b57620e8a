// Each pane is a client of its own, with its own replica, storage and socket. They meet only at the server.

import { type Connection, connect } from "varve/client";
import { openDocument, type StoredDocument } from "varve/indexeddb";
import { showError } from "./notice.js";

export type Role = { key: string; name: string; color: string };

export const RICH_TEXT: Role = { key: "rich", name: "Rich text", color: "#c2571a" };
export const MONACO: Role = { key: "code", name: "Monaco", color: "#0f766e" };

/** Far below the default of 100, so that a few sentences show the stacks at work. */
const PERIOD = 8;

export interface Client {
  readonly role: Role;
  readonly stored: StoredDocument;
  readonly connection: Connection;
  /** The offline switch. It keeps its position through a reload. */
  isOnline: boolean;
}

export function openReplica(entryId: string, role: Role): Promise<StoredDocument> {
  return openDocument(`journal/${entryId}/${role.key}`, {
    author: role.name,
    period: PERIOD,
    onError: showError,
  });
}

export async function startClient(entryId: string, role: Role): Promise<Client> {
  const stored = await openReplica(entryId, role);
  const connection = connect(stored.doc, `${location.origin.replace(/^http/, "ws")}/docs/${entryId}`);
  connection.setPresence({ name: role.name, color: role.color });
  // The status already says when the server cannot be reached.
  connection.on("error", (error) => connection.status === "refused" && showError(error));

  const offlineKey = `varve-offline/${entryId}/${role.key}`;
  const client = {
    role,
    stored,
    connection,
    get isOnline() {
      return sessionStorage.getItem(offlineKey) === null;
    },
    set isOnline(isOnline) {
      if (isOnline) {
        sessionStorage.removeItem(offlineKey);
        connection.reconnect();
      } else {
        sessionStorage.setItem(offlineKey, "");
        connection.disconnect();
      }
    },
  };
  if (!client.isOnline) connection.disconnect();
  return client;
}
