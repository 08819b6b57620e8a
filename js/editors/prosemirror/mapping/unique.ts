// Attributes that must differ from node to node, such as ids. A schema names them in a node's `uniqueAttributes`.
//
// Plugins that give out ids write them as soon as they see a node without one, so each visitor would edit the document.
// Here they never see one. A node whose id is missing or taken shows one that every editor works out alike, and that is
// stored once the user edits the node.

import { Fragment, type Node, type NodeType, type Schema } from "prosemirror-model";
import type { Attributes } from "../../../api.js";
import { hash } from "./marks.js";

/** A function may name a node's id, or give null if it needs none. */
export type UniqueAttributes = Record<string, true | ((node: Node) => string | null | undefined)>;

export function hasUniqueAttributes(schema: Schema): boolean {
  return Object.values(schema.nodes).some((type) => namesOf(type).length > 0);
}

export function uniqueValues({ type, attrs }: Pick<Node, "type" | "attrs">): Attributes {
  return Object.fromEntries(
    namesOf(type).flatMap((name) => ((attrs[name] ?? null) === null ? [] : [[name, attrs[name]]])),
  );
}

/** `seedAt` names the place of the node at a position, in a way that edits elsewhere do not change. */
export function withUniqueValues(
  content: Fragment,
  seedAt: (position: number, node: Node) => string,
): Fragment {
  const taken = new Set<string>();
  /** False if the value is taken already. */
  const claim = (name: string, value: unknown) => {
    const isFree = !taken.has(`${name} ${value}`);
    taken.add(`${name} ${value}`);
    return isFree;
  };
  function repairedAttributes(node: Node, position: number): Attributes | undefined {
    let repaired: Attributes | undefined;
    for (const name of namesOf(node.type)) {
      if ((node.attrs[name] ?? null) !== null && claim(name, node.attrs[name])) continue;
      const rule = (node.type.spec.uniqueAttributes as UniqueAttributes)[name]!;
      const named = rule === true ? undefined : rule(node);
      if (named === null) continue;
      let value = named ?? uuidFrom(`${node.type.name} ${seedAt(position, node)}`);
      while (!claim(name, value)) value = uuidFrom(value);
      repaired = { ...node.attrs, ...repaired, [name]: value };
    }
    return repaired;
  }
  function repair(nodes: Fragment, start: number): Fragment {
    const repaired: Node[] = [];
    let isSame = true;
    nodes.forEach((node, offset) => {
      const attrs = repairedAttributes(node, start + offset);
      const inner = node.isLeaf ? node.content : repair(node.content, start + offset + 1);
      isSame &&= !attrs && inner === node.content;
      repaired.push(
        attrs ? node.type.create(attrs, inner, node.marks) : node.isLeaf ? node : node.copy(inner),
      );
    });
    return isSame ? nodes : Fragment.fromArray(repaired);
  }
  return repair(content, 0);
}

function namesOf({ spec }: NodeType): string[] {
  return spec.uniqueAttributes ? Object.keys(spec.uniqueAttributes) : [];
}

function uuidFrom(seed: string): string {
  const digits = [0, 1, 2, 3]
    .map((part) => hash(`${part} ${seed} ${part}`).toString(16).padStart(8, "0"))
    .join("");
  return digits.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, "$1-$2-4$3-8$4-$5");
}
