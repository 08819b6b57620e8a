import { createServer } from "../../../server/dist/index.js";

export async function startServer(data) {
  return (await createServer({ port: 0, data })).port;
}
