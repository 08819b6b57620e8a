// The browser engines to test in: all three, or those that BROWSERS lists, as in BROWSERS=Firefox,WebKit.

import { fail } from "../lib/shell.js";

const KNOWN = ["Firefox", "WebKit", "Chromium"];

export const ENGINES = process.env.BROWSERS?.split(",") ?? KNOWN;
if (!ENGINES.every((engine) => KNOWN.includes(engine)))
  fail(`BROWSERS must list some of ${KNOWN.join(",")}, not "${process.env.BROWSERS}".`);
