import { Document } from "../api.js";
import type { Connection } from "../client/types.js";
import { checkFunction, invalid, isRecord } from "../values/arguments.js";
import { authorColors } from "./colors.js";
import { Formats } from "./dates.js";
import { Panel } from "./panel.js";
import { ENGLISH, type HistoryStrings } from "./strings.js";
import { styleSheet } from "./styles.js";

const PROPERTIES = ["doc", "connection", "strings", "authorColor", "allowImage", "readOnly"] as const;

/** A server has no `HTMLElement`, and must still be able to import this. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/**
 * `<varve-history>` lists a document's versions, compares, names and restores them, and finds deleted text.
 * Setting a property to a value of the wrong type throws INVALID_ARGUMENT.
 *
 * It dispatches `varve-restore`, `varve-name` and `varve-error`, which bubble.
 *
 * @example
 * import "varve/history-panel";
 * Object.assign(document.querySelector("varve-history"), { doc, connection });
 */
export class VarveHistoryElement extends Base {
  /** @internal */
  static observedAttributes = ["lang", "readonly"];

  readonly #root = this.attachShadow({ mode: "open" });
  #doc: Document | undefined;
  #connection: Connection | undefined;
  #strings: Partial<HistoryStrings> | undefined;
  #authorColor: ((author: string) => string | undefined) | undefined;
  #allowImage: ((address: string) => boolean) | undefined;
  #panel: Panel | undefined;
  #isOutdated = false;

  /** The document whose history is shown. Without one, the element is empty. */
  get doc(): Document | undefined {
    return this.#doc;
  }

  set doc(doc: Document | null | undefined) {
    if (doc && !(doc instanceof Document)) throw invalid("doc", "a Document", doc);
    this.#doc = this.#changed(this.#doc, doc);
  }

  /** The document's connection. With one, the panel shows the server's history, and names are for everybody. */
  get connection(): Connection | undefined {
    return this.#connection;
  }

  set connection(connection: Connection | null | undefined) {
    if (connection && typeof connection.sharedHistory !== "function") {
      throw invalid("connection", "what connect returned", connection);
    }
    this.#connection = this.#changed(this.#connection, connection);
  }

  /**
   * Texts to use instead of the English ones. Dates and numbers follow the nearest `lang` attribute.
   *
   * @example panel.strings = { restore: "Wiederherstellen", deletedBy: (author) => `Gelöscht von ${author}` }
   */
  get strings(): Partial<HistoryStrings> | undefined {
    return this.#strings;
  }

  set strings(strings: Partial<HistoryStrings> | null | undefined) {
    if (strings && !isRecord(strings)) throw invalid("strings", "an object", strings);
    for (const [key, value] of Object.entries(strings ?? {})) {
      const type = typeof ENGLISH[key as keyof HistoryStrings];
      if (type !== "undefined" && typeof value !== type) throw invalid(`strings.${key}`, `a ${type}`, value);
    }
    // A framework may pass an equal object each time that it renders, which must not cost the reader their place.
    this.#changed(Object.entries(this.#strings ?? {}).join(), Object.entries(strings ?? {}).join());
    this.#strings = strings ?? undefined;
  }

  /** Gives an author's CSS colour. By default, or where it gives none, that is the colour of their caret. */
  get authorColor(): ((author: string) => string | undefined) | undefined {
    return this.#authorColor;
  }

  set authorColor(color: ((author: string) => string | undefined) | null | undefined) {
    if (color === this.#authorColor) return;
    this.#authorColor = color ? checkFunction("authorColor", color) : undefined;
    this.#panel?.redraw();
  }

  /** Decides which pictures may load. The others show their description. By default, all may. */
  get allowImage(): ((address: string) => boolean) | undefined {
    return this.#allowImage;
  }

  set allowImage(allow: ((address: string) => boolean) | null | undefined) {
    if (allow === this.#allowImage) return;
    this.#allowImage = allow ? checkFunction("allowImage", allow) : undefined;
    this.#panel?.redraw();
  }

  /** The `readonly` attribute: no restoring and no naming. A read-only connection has the same effect. */
  get readOnly(): boolean {
    return this.hasAttribute("readonly");
  }

  set readOnly(isReadOnly: boolean) {
    this.toggleAttribute("readonly", Boolean(isReadOnly));
  }

  /** Reads the history again now. The panel does so by itself after a change, once typing has paused. */
  async refresh(): Promise<void> {
    this.#rebuild();
    await this.#panel?.refresh();
  }

  /** Moves the focus to the panel's first control, the tab that is showing. Call it when a button opens the panel. */
  override focus(options?: FocusOptions): void {
    this.#rebuild();
    this.#root.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus(options);
  }

  /** @internal */
  connectedCallback(): void {
    // A property that was set before this class was defined hides its accessor.
    for (const name of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value = this[name];
      delete (this as Partial<this>)[name];
      Object.assign(this, { [name]: value });
    }
    this.#root.adoptedStyleSheets = [styleSheet(this.ownerDocument)];
    this.#outdate();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#outdate();
  }

  /** @internal */
  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    this.#changed(before, after);
  }

  #changed<T>(before: T | null | undefined, after: T | null | undefined): T | undefined {
    if ((before ?? undefined) !== (after ?? undefined)) this.#outdate();
    return after ?? undefined;
  }

  /** Properties tend to be set together, so the panel is built once they all are. */
  #outdate(): void {
    this.#isOutdated = true;
    queueMicrotask(() => this.#rebuild());
  }

  #rebuild(): void {
    if (!this.#isOutdated) return;
    this.#isOutdated = false;
    this.#panel?.close();
    this.#panel = undefined;
    if (!this.#doc || !this.isConnected) return;
    const defaultColor = authorColors(this.#connection);
    const context = {
      strings: { ...ENGLISH, ...this.#strings },
      formats: new Formats(languageOf(this)),
      colorOf: (author: string) => this.#authorColor?.(author) ?? defaultColor(author),
      allowImage: (address: string) => !this.#allowImage || this.#allowImage(address),
    };
    this.#panel = new Panel(context, {
      doc: this.#doc,
      connection: this.#connection,
      readOnly: this.readOnly,
      emit: (type, detail) =>
        this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true })),
    });
    this.#root.append(this.#panel.element);
  }
}

function languageOf(element: Element): string {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return element.closest("[lang]")?.getAttribute("lang") ?? (host ? languageOf(host) : "");
}
