// The history beside the entry: the package's panel, and as a second view how the versions are stored.

import "varve/history-panel";
import type { VarveHistoryElement } from "varve/history-panel";
import type { Client } from "../client.js";
import { coalesce, find } from "../dom.js";
import { allowImage } from "../server.js";
import { Sizes } from "./sizes.js";
import { drawStacks } from "./stacks.js";

export function setUpHistory({ stored: { doc }, connection }: Client): void {
  const panel = Object.assign(find<VarveHistoryElement>("varve-history"), { doc, connection, allowImage });
  const [memory, toggle] = [find("#memory"), find("#toggle-stacks")];
  toggle.onclick = () => {
    [panel.hidden, memory.hidden] = [memory.hidden, panel.hidden];
    toggle.ariaPressed = String(!memory.hidden);
  };

  const sizes = new Sizes(doc);
  const ifShown = (draw: () => void) => () => memory.clientHeight > 0 && draw();
  const drawers = [
    coalesce(
      50,
      ifShown(() => drawStacks(doc.history)),
    ),
    coalesce(
      500,
      ifShown(() => sizes.draw()),
    ),
  ];
  const draw = () => drawers.forEach((each) => each());
  doc.subscribe(draw);
  new ResizeObserver(draw).observe(memory);
}
