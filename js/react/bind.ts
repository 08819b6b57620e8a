// Hooks that bind an element by its ref.

import { useEffect, useRef, useState } from "./react.js";
import type { Document } from "../api.js";
import {
  bindContentEditable,
  type ContentEditableBinding,
  type ContentEditableOptions,
} from "../editors/contenteditable/index.js";
import {
  type Binding,
  type BindingOptions,
  bindTextarea,
  type TextareaOptions,
} from "../editors/textarea/index.js";
import { useLatest } from "./latest.js";
import type { BindHookOptions } from "./types.js";

/**
 * A ref that binds a textarea to the document. Give the textarea no `value`. It is read-only until there is a
 * document, and keeps its text when its form is reset, as React does after an action.
 *
 * @example <textarea ref={useTextarea(doc, { connection })} />
 */
export function useTextarea(
  doc: Document | undefined,
  options: TextareaOptions & BindHookOptions<Binding> = {},
): (element: HTMLTextAreaElement | null) => void {
  return useBinding(bindTextarea, holdTextarea, doc, { ignoreReset: true, ...options });
}

/**
 * A ref that makes an element a rich text editor of the document. Give the element no children.
 *
 * @example <div ref={useContentEditable(doc, { connection })} aria-label="Notes" />
 */
export function useContentEditable(
  doc: Document | undefined,
  options: ContentEditableOptions & BindHookOptions<ContentEditableBinding> = {},
): (element: HTMLElement | null) => void {
  return useBinding(bindContentEditable, holdElement, doc, options);
}

/** What is typed before the document opens would be lost, and the last document's text must not linger. */
function holdTextarea(element: HTMLTextAreaElement): () => void {
  const { readOnly } = element;
  Object.assign(element, { readOnly: true, value: element.defaultValue });
  return () => (element.readOnly = readOnly);
}

function holdElement(element: HTMLElement): void {
  element.replaceChildren();
}

function useBinding<Target extends HTMLElement, Options extends BindingOptions, Bound extends Binding>(
  bind: (doc: Document, element: Target, options: Options) => Bound,
  hold: (element: Target) => (() => void) | void,
  doc: Document | undefined,
  options: Options & BindHookOptions<Bound>,
): (element: Target | null) => void {
  const [element, setElement] = useState<Target | null>(null);
  const bound = useRef<Bound | undefined>(undefined);
  const latest = useLatest(options);
  const { connection, readOnly, suggesting, ...others } = options;
  // Functions are new at each render, so only the other options make a new binding.
  const settings = JSON.stringify(others, (_, value) => (typeof value === "function" ? true : value));

  useEffect(() => {
    if (!element) return undefined;
    if (!doc) return hold(element);
    const binding = (bound.current = bind(doc, element, withLatestFunctions(latest)));
    latest.current.onBind?.(binding);
    return () => {
      binding.destroy();
      bound.current = undefined;
      latest.current.onBind?.(undefined);
    };
  }, [bind, hold, latest, doc, element, connection, settings]);

  useEffect(() => {
    if (bound.current && readOnly !== undefined) bound.current.readOnly = readOnly;
  }, [readOnly]);
  useEffect(() => {
    if (bound.current && suggesting !== undefined) bound.current.suggesting = suggesting;
  }, [suggesting]);
  return setElement;
}

function withLatestFunctions<Options extends object>(latest: { readonly current: Options }): Options {
  const entries = Object.entries(latest.current).map(([name, value]) => {
    const callLatest = (...args: unknown[]) => (Reflect.get(latest.current, name) ?? value)(...args);
    return [name, typeof value === "function" ? callLatest : value];
  });
  return Object.fromEntries(entries);
}
