// Runs in the browser. The test server grants whatever access a token names.

let access;

export const token = () => access ?? "write";

export function resetAccess() {
  access = undefined;
}

/** Connects the editor's client anew, with this access. */
export async function grant(wanted) {
  const { connection } = window;
  await connection.synced();
  access = wanted;
  connection.disconnect();
  connection.reconnect();
  await connection.synced();
}
