#!/usr/bin/env node
// npm links a command only if its file is there at install time, which in a checkout dist/ is not.
import { existsSync } from "node:fs";

if (!existsSync(new URL("../dist/cli.js", import.meta.url))) await import("../build.js");
await import("../dist/cli.js");
