// Giving containers their ids. Those that are left out, or start with "~", only say which lines belong
// together. Such a container keeps the id that it has in the document, so that its lines do not change.

import type { BlockFields, BlockParent, BlockParentInput } from "../../values/blocks.js";
import { canonicalJson } from "../../values/json.js";
import { withoutNulls } from "./fields.js";

const PROVISIONAL = "~";
/** Without ids, each line is one of these by itself. */
const ONE_PER_LINE = new Set(["listItem", "taskItem", "tableCell", "tableHeader"]);

interface Container {
  given: string | undefined;
  /** The ids that its lines have in the document. */
  present: Set<string>;
  id?: string;
}

export interface Surroundings {
  /** For each line, the parents that it has in the document, if it is there. */
  present: (readonly BlockParent[] | undefined)[];
  /** The parents of the line above the first. */
  above?: readonly BlockParent[];
  /** Ids that other containers have. */
  taken?: ReadonlySet<string>;
  newId(): string;
}

export function needsIds(lines: readonly BlockFields[]): boolean {
  return lines.some(({ parents = [] }) => parents.some(({ id }) => isProvisional(id)));
}

/** The parents of each line, all with ids. */
export function identifyParents(lines: readonly BlockFields[], around: Surroundings): BlockParent[][] {
  const above = around.above ?? [];
  let previous: readonly BlockParentInput[] = above;
  let open = above.map(({ id }): Container => ({ given: id, present: new Set(), id }));
  const containers = new Set(open);
  const paths = lines.map(({ parents = [], continues }, index) => {
    const shared = sharedDepth(previous, parents, continues);
    open = parents.map(({ type, id }, depth) => {
      const container = (depth < shared && open[depth]) || { given: id, present: new Set<string>() };
      const present = around.present[index]?.[depth];
      if (present?.type === type) container.present.add(present.id);
      if (!isProvisional(id)) container.id = id;
      containers.add(container);
      return container;
    });
    previous = parents;
    return open;
  });
  chooseIds([...containers], around);
  return lines.map(({ parents = [] }, index) =>
    parents.map(({ type, attributes }, depth) => ({
      type,
      id: paths[index]?.[depth]?.id as string,
      attributes: withoutNulls(attributes),
    })),
  );
}

/** How many of its outermost containers a line shares with the line above. */
function sharedDepth(
  above: readonly BlockParentInput[],
  parents: readonly BlockParentInput[],
  continues?: boolean,
): number {
  const differing = parents.findIndex(({ type, id, attributes = {} }, depth) => {
    const other = above[depth];
    if (other?.type !== type) return true;
    if (id !== undefined) return id !== other.id;
    if (depth === parents.length - 1 && !continues && ONE_PER_LINE.has(type)) return true;
    return canonicalJson("attributes", attributes) !== canonicalJson("attributes", other.attributes ?? {});
  });
  return differing < 0 ? parents.length : differing;
}

function chooseIds(containers: Container[], { taken, newId }: Surroundings): void {
  const owners = new Map(containers.filter(({ id }) => id !== undefined).map((owner) => [owner.id, owner]));
  const claim = (container: Container, candidates: Iterable<string>) => {
    for (const id of candidates) {
      const owner = owners.get(id);
      // The two parts of a list that was split have one id, and may keep it.
      const isFree = !owner || (owner.given !== undefined && owner.given === container.given);
      if (container.id === undefined && isFree) owners.set((container.id = id), container);
    }
  };
  for (const container of containers) claim(container, container.present);
  for (const container of containers) {
    if (container.given !== undefined && !taken?.has(container.given)) claim(container, [container.given]);
    container.id ??= newId();
  }
}

function isProvisional(id: string | undefined): boolean {
  return id === undefined || id.startsWith(PROVISIONAL);
}
