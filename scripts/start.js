// `npm start`: sets up, builds, and serves the demo with its sync server on loopback. It needs Node alone.

import { join } from "node:path";
import { parseArgs } from "node:util";
import { installNpmPackages } from "./lib/install.js";
import { fail, root, run } from "./lib/shell.js";

const USAGE = `Usage: npm start -- [--port N] [--data DIR]

  --port N     Default: $PORT, or 8470. If it is taken, a free one is used.
  --data DIR   Where the server keeps its documents. Default: .varve-data`;

const { port, data } = readOptions();
installNpmPackages();
console.log("Building the package, the server and the demo");
for (const script of ["scripts/build.js", "server/build.js"]) run(process.execPath, [join(root, script)]);

// Not before now: it imports what was just installed and built.
const { bundleDemo, serveDemo } = await import("../www/site.js");
const files = await bundleDemo();
const server = await serveDemo(files, { port, data })
  .catch((error) => {
    if (error.code !== "EADDRINUSE") throw error;
    console.log(`Port ${port} is taken, so a free one is used`);
    return serveDemo(files, { port: 0, data });
  })
  .catch((error) => fail(`The server could not start: ${error.message}`));

console.log(`\nThe demo is at ${server.url}/\nPress Ctrl+C to stop.`);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.close());

function readOptions() {
  const options = {
    port: { type: "string", default: process.env.PORT || "8470" },
    data: { type: "string", default: join(root, ".varve-data") },
    help: { type: "boolean", short: "h" },
  };
  let values;
  try {
    ({ values } = parseArgs({ options }));
  } catch (error) {
    fail(`${error.message}\n\n${USAGE}`);
  }
  if (values.help) {
    console.log(USAGE);
    process.exit();
  }
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535) {
    fail(`The port must be a number from 0 to 65535, not "${values.port}".`);
  }
  return { port: Number(values.port), data: values.data };
}
