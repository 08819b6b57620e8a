// What `<varve-history>` and `<varve-review>` share: their properties, and building the panel anew when one changes.

import { Document } from "../api.js";
import { colorOf } from "../client/colors.js";
import type { Connection } from "../client/types.js";
import { checkFunction, invalid, isRecord } from "../values/arguments.js";
import type { PanelContext } from "./context.js";
import { Formatters } from "./dates.js";
import type { Emit } from "./status.js";
import type { CommonStrings } from "./strings.js";
import { styleSheet } from "./styles.js";

/** @internal */
export interface PanelOptions {
  doc: Document;
  connection: Connection | undefined;
  readOnly: boolean;
  emit: Emit;
}

/** `properties` are those that a kind of panel adds. */
type Kind<Strings> = { english: Strings; rules: string; properties: string[] };
type OpenPanel = { element: HTMLElement; redraw(): void; close(): void };

const PROPERTIES = ["doc", "connection", "strings", "authorColor", "readOnly"];

/** A server has no `HTMLElement`, and must still be able to import this. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** The properties of both panels. */
export abstract class PanelElement<Strings extends CommonStrings> extends Base {
  /** @internal */
  static observedAttributes = ["lang", "readonly"];

  /** @internal What `open` gave, while that is showing. */
  protected panel: OpenPanel | undefined;
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #kind: Kind<Strings>;
  #doc: Document | undefined;
  #connection: Connection | undefined;
  #strings: Partial<Strings> | undefined;
  #authorColor: ((author: string) => string | undefined) | undefined;
  #isOutdated = false;

  /** @internal */
  constructor(kind: Kind<Strings>) {
    super();
    this.#kind = kind;
  }

  /** The document that is shown. Without one, the element is empty. */
  get doc(): Document | undefined {
    return this.#doc;
  }

  set doc(doc: Document | null | undefined) {
    if (doc && !(doc instanceof Document)) throw invalid("doc", "a Document", doc);
    this.#doc = this.#changed(this.#doc, doc);
  }

  /** The document's connection. With one, the panel offers only what the server allows, and a history is the server's. */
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
   * @example panel.strings = { cancel: "Abbrechen", failed: (message) => `Das ging nicht: ${message}.` }
   */
  get strings(): Partial<Strings> | undefined {
    return this.#strings;
  }

  set strings(strings: Partial<Strings> | null | undefined) {
    if (strings && !isRecord(strings)) throw invalid("strings", "an object", strings);
    for (const [key, value] of Object.entries(strings ?? {})) {
      const type = typeof this.#kind.english[key as keyof Strings];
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
    this.panel?.redraw();
  }

  /** The `readonly` attribute: nothing can be changed from the panel. A read-only connection has the same effect. */
  get readOnly(): boolean {
    return this.hasAttribute("readonly");
  }

  set readOnly(isReadOnly: boolean) {
    this.toggleAttribute("readonly", Boolean(isReadOnly));
  }

  /** @internal */
  connectedCallback(): void {
    // A property that was set before this class was defined hides its accessor.
    for (const name of [...PROPERTIES, ...this.#kind.properties].filter((name) =>
      Object.hasOwn(this, name),
    )) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Object.assign(this, { [name]: value });
    }
    this.#root.adoptedStyleSheets = [styleSheet(this.ownerDocument, this.#kind.rules)];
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
    queueMicrotask(() => this.rebuild());
  }

  /** @internal Brings the panel up to its properties now. */
  protected rebuild(): void {
    if (!this.#isOutdated) return;
    this.#isOutdated = false;
    this.panel = void this.panel?.close();
    const [doc, connection] = [this.#doc, this.#connection];
    if (!doc || !this.isConnected) return;
    const context = {
      strings: { ...this.#kind.english, ...this.#strings },
      formats: new Formatters(languageOf(this)),
      colorOf: (author: string) => this.#authorColor?.(author) ?? colorOf(author, doc, connection),
    };
    const emit: Emit = (type, detail) =>
      this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
    this.panel = this.open(context, { doc, connection, readOnly: this.readOnly, emit });
    this.#root.append(this.panel.element);
  }

  /** @internal */
  protected abstract open(context: PanelContext<Strings>, options: PanelOptions): OpenPanel;
}

function languageOf(element: Element): string {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  return element.closest("[lang]")?.getAttribute("lang") ?? (host ? languageOf(host) : "");
}
