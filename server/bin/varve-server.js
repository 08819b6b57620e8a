#!/usr/bin/env node
// npm links a command only if its file is there at install time, which in a checkout dist/ is not.
await import("../dist/cli.js");
