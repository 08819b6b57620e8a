// Telling the binding what Tiptap's own extensions have been set up to do, through the schema's specs.

import type { AnyExtension } from "@tiptap/core";
import type { MarkType, Node, Schema } from "prosemirror-model";
import type { UniqueAttributes } from "../prosemirror/mapping/unique.js";

export function describeExtensions(schema: Schema, extensions: readonly AnyExtension[]): void {
  for (const { name, options } of extensions) {
    if (name === "uniqueID" && options.updateDocument !== false)
      addUnique(schema, options.types, { [options.attributeName ?? "id"]: true });
    if (name === "tableOfContents") {
      const rule = (heading: Node) => anchorOf(heading, options.getId);
      addUnique(schema, options.anchorTypes, { id: rule, "data-toc-id": rule });
    }
  }
  describeLinks(schema);
}

/** This needs no editor. Tiptap's `Link` is known by its attributes, since an application may rename it. */
export function describeLinks(schema: Schema): void {
  for (const link of Object.values(schema?.marks ?? {})) {
    if (["href", "target", "rel"].every((name) => link.spec.attrs?.[name]))
      link.spec.allowAddress ??= (href: string) => isDrawn(link, href);
  }
}

function addUnique({ nodes }: Schema, types: "all" | string[] = [], rules: UniqueAttributes): void {
  for (const { name, spec } of Object.values(nodes)) {
    const hasAll = Object.keys(rules).every((attribute) => spec.attrs?.[attribute]);
    if (hasAll && (types === "all" || types.includes(name)))
      spec.uniqueAttributes = { ...rules, ...spec.uniqueAttributes };
  }
}

/** An empty heading has none. `getId` serves only if it follows from the text, since every editor must get the same. */
function anchorOf({ textContent }: Node, getId?: (text: string) => string): string | null | undefined {
  if (!textContent) return null;
  const id = getId?.(textContent);
  return id === getId?.(textContent) ? id : undefined;
}

/** `Link` draws an empty address in place of one that its options do not allow. */
function isDrawn(link: MarkType, href: string): boolean {
  const drawn = link.spec.toDOM?.(link.create({ href }), true);
  return Array.isArray(drawn) && drawn[1]?.href === href;
}
