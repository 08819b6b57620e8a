// Giving containers their ids. One that comes without, or with one that starts with "~", takes the id that it has in
// the document, so that its lines do not change. The core says which that is.

import { isProvisional, sharedDepth } from "../../blocks/tree.js";
import type { BlockInput, BlockParent, BlockParentInput } from "../../values/blocks.js";
import { engine } from "../../wasm/engine.js";
import { newContainerId } from "../random-id.js";
import { withoutNulls } from "./fields.js";

/** One object for all the lines that are in a container. `given` is the id that it came with. */
export type Container = { type: string; id: string | undefined; given?: string | undefined };

/** The containers of a line after an edit, and those that it was in before, unless it is new. */
export type Placement = {
  containers: readonly Container[];
  old?: readonly (Pick<BlockParentInput, "type" | "id"> | undefined)[] | undefined;
};

/** The containers around each line. The first line may carry on those of the line `above`. */
export function containersOf(
  lines: readonly BlockInput[],
  above: readonly BlockParent[] = [],
): Container[][] {
  let previous: readonly BlockParentInput[] = above;
  let open: Container[] = above.map(({ type, id }) => ({ type, id }));
  return lines.map((line) => {
    const { parents = [] } = line;
    const shared = sharedDepth(previous, line);
    previous = parents;
    return (open = parents.map(({ type, id }, depth) =>
      depth < shared ? open[depth]! : { type, id: isProvisional(id) ? undefined : id, given: id },
    ));
  });
}

/** Gives an id to each container that has none. */
export function identify(
  lines: readonly Placement[],
  newId: (given?: string) => string = newContainerId,
): void {
  const numbers = new Map<Container, number>();
  for (const { containers } of lines)
    for (const container of containers)
      if (container.id === undefined && !numbers.has(container)) numbers.set(container, numbers.size);
  const written = (type: string, id: string | number | undefined) => ({ attributes: {}, id, type });
  const paths = () =>
    lines.flatMap(({ old = [], containers }) => [
      old.flatMap((parent) => (parent ? written(parent.type, parent.id) : [])),
      containers.map((container) => written(container.type, container.id ?? numbers.get(container))),
    ]);
  const isAnyOld = numbers.size > 0 && lines.some(({ old }) => old?.length);
  const json = isAnyOld ? engine().identifyContainers(JSON.stringify(paths()), numbers.size) : "[]";
  const ids = JSON.parse(json) as (string | null)[];
  for (const [container, number] of numbers) container.id = ids[number] ?? newId(container.given);
}

/** A line's parents as they are stored, once their containers have ids. */
export function storedParents({ parents = [] }: BlockInput, containers: readonly Container[]): BlockParent[] {
  return parents.map(({ type, attributes }, depth) => ({
    type,
    id: containers[depth]!.id!,
    attributes: withoutNulls(attributes),
  }));
}
