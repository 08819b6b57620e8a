import { createServer } from "../../../server/dist/index.js";

/** All clients come from one address, so its limit on new connections is lifted. */
export async function startServer(storage) {
  return (await createServer({ port: 0, requestsPerSecond: 100_000, ...storage })).port;
}
