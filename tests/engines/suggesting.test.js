// Suggesting with real keys in every engine. Each browser types into a decorated line in its own way.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachBrowser } from "./support/browsers.js";

inEachBrowser(({ run, mount, type, press }) => {
  for (const kind of ["contenteditable", "monaco"]) {
    test(`${kind} strikes, replaces, breaks and joins lines, and types beside each sign`, async () => {
      await mount(kind, "A cold day\nEnd", { select: [2, 6], binding: { suggesting: true, blocks: true } });
      await type("warm");
      await press("Delete", "Enter", "Enter");
      await type("x");
      await press("ArrowUp");
      await type("y");
      await press("ArrowDown", "End", "Delete", "Backspace");
      await type("z");
      const state = await run(() => [marked(doc), ui.value() === doc.text]);
      assert.deepEqual(state, ["A [-cold-]{+warm+}[- -]{+\ny\nx+}da{+z+}[-y\n-]End", true]);
    });
  }
});
