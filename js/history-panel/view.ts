import { button } from "../panels/dom.js";
import type { Comparison } from "./comparison.js";
import type { Context } from "./context.js";
import type { Restorable, HistorySource } from "./history-source.js";

/** One of the panel's tabs. */
export interface View {
  readonly label: string;
  /** Its filter and its list. */
  readonly side: HTMLElement[];
  /** What goes above the preview. */
  readonly header: HTMLElement;
  /** Reads the history again. With `isOther`, it is another history, in which serials mean something else. */
  update(isOther: boolean): void;
}

/** What the panel does for its views. */
export interface Host {
  readonly source: HistorySource;
  readonly isReadOnly: boolean;
  /**
   * Previews what `read` gives. `subject` names what the reader chose, and `serials` the versions that this stands
   * for now. If only those differ from the last call, the reader keeps their place. If neither, nothing is read.
   */
  preview(subject: string, serials: number[], read: () => Comparison): void;
  /** On a narrow screen, the list and the preview each take all of it. */
  openPreview(): void;
  openList(): void;
  /** `done` is what to say afterwards. */
  restore(what: Restorable, done: string): void;
  /** Without a serial, names the present. An empty label takes the name away. */
  name(label: string, serial: number | undefined): void;
  /** Runs `work`, and shows what it throws. */
  attempt(work: () => void): void;
}

/** It shows only on a narrow screen. */
export function backButton({ strings }: Context, host: Host): HTMLElement {
  return button("", () => host.openList(), {
    className: "back",
    ariaLabel: strings.back,
    title: strings.back,
  });
}
