// The editor's top-level blocks. In a long document they are grouped in sections, which the browser skips
// while they are off screen (`content-visibility: auto`). A keystroke then costs the same at any length, and
// all the text is still there for find-in-page, selections and screen readers.

/** Sizes are in characters. A block costs the browser about as much as this many. */
const BLOCK_SIZE = 60;
const SECTION_SIZE = 12_000;
/** A document up to this size has no sections. */
const MAX_UNSECTIONED = 150_000;
/** Up to this many new sections are laid out once, so that the browser knows their true heights. */
const MAX_MEASURED = 16;
/** For guessing the height of a section that has never been laid out. */
const ROW = { characters: 80, ems: 1.5 };

export const SECTION_RULES = `
  :where(.varve-section) { content-visibility: auto; contain: content; overflow-clip-margin: 2em; }
  /* Ctrl+Home, Ctrl+End and Select All look only at what is laid out. */
  :where(.varve-section:is(:first-child, :last-child, .varve-section-shown, .varve-section-near)) { content-visibility: visible; }
  /* Safari 18 cannot find text that is skipped. Safari 26 can, and is the first with this value. */
  @supports (font: -apple-system-body) and (not (text-wrap: pretty)) {
    :where(.varve-section) { content-visibility: visible; }
  }
  /* Margins do not collapse across a section's edge. */
  .varve-section + .varve-section > :first-child { margin-block-start: 0 !important; }`;

type Group = { blocks: Element[]; size: number };

export class Sections {
  readonly #root: HTMLElement;
  readonly #sections = new WeakSet<Node>();
  #nearCaret: Element[] = [];

  constructor(root: HTMLElement) {
    this.#root = root;
  }

  /** The top-level block that holds a node, or is it. */
  blockOf(node: HTMLElement): HTMLElement {
    while (node.parentElement && !this.#isTopLevel(node)) node = node.parentElement;
    return node;
  }

  /** The top-level nodes after `above` and before `below`. Undefined stands for an end of the editor. */
  between(above: Node | undefined, below: Node | undefined): Node[] {
    const nodes = [];
    for (let node = this.#next(above); node && node !== below; node = this.#next(node)) nodes.push(node);
    return nodes;
  }

  /** Puts the blocks that `build` gives after `above`, in place of `old`. It may use those again. */
  replace(above: Element | undefined, old: Node[], build: () => HTMLElement[]): void {
    if (!this.#root.firstChild) return this.#fill(build());
    const holders = new Set(old.map((node) => node.parentElement!));
    const blocks = build();
    const wanted = new Set<Node>(blocks);
    for (const node of old) if (!wanted.has(node) && this.#isTopLevel(node)) (node as ChildNode).remove();
    for (const block of blocks) {
      if (this.#next(above) !== block) {
        if (above) above.after(block);
        else this.#firstHolder().prepend(block);
      }
      holders.add(block.parentElement!);
      above = block;
    }
    for (const holder of holders) this.#balance(holder);
  }

  /** Lays out the sections around these elements, even off screen. Browsers put no caret in a skipped one. */
  showAround(elements: HTMLElement[]): void {
    const near = elements
      .map((element) => this.blockOf(element).parentElement)
      .flatMap((section) => [section?.previousElementSibling, section, section?.nextElementSibling])
      .filter((section): section is Element => this.#sections.has(section!));
    const isNews = near.some((section) => !this.#nearCaret.includes(section));
    if (!isNews) return;
    for (const section of [...this.#nearCaret, ...near])
      section.classList.toggle("varve-section-near", near.includes(section));
    this.#nearCaret = near;
    // Firefox would move the caret before it lays them out.
    void this.#root.offsetHeight;
  }

  #isTopLevel({ parentNode }: Node): boolean {
    return parentNode === this.#root || (parentNode !== null && this.#sections.has(parentNode));
  }

  #firstHolder(): Element {
    const first = this.#root.firstElementChild;
    return first && this.#sections.has(first) ? first : this.#root;
  }

  #next(node: Node | undefined): Node | null {
    let next = node ? node.nextSibling : this.#root.firstChild;
    if (!next && node && node.parentNode !== this.#root) next = node.parentNode!.nextSibling;
    while (next && this.#sections.has(next)) next = next.firstChild ?? next.nextSibling;
    return next;
  }

  /** Removes an empty section, and splits one that has grown large. */
  #balance(holder: HTMLElement): void {
    if (holder === this.#root) {
      if (sizeOf(holder) > MAX_UNSECTIONED) this.#fill(this.between(undefined, undefined) as Element[]);
    } else if (!holder.firstChild) holder.remove();
    else if (sizeOf(holder) > 2 * SECTION_SIZE)
      holder.after(...this.#createSections(groupBySize(holder.children).slice(1)));
  }

  /** Makes these blocks all that the editor holds. */
  #fill(blocks: Element[]): void {
    const groups = groupBySize(blocks);
    const isLong = BLOCK_SIZE + groups.reduce((sum, { size }) => sum + size, 0) > MAX_UNSECTIONED;
    this.#root.replaceChildren(...(isLong ? this.#createSections(groups) : blocks));
  }

  #createSections(groups: Group[]): HTMLElement[] {
    const sections = groups.map((group) => this.#createSection(group));
    if (sections.length <= MAX_MEASURED) showOnce(sections);
    return sections;
  }

  #createSection({ blocks, size }: Group): HTMLElement {
    const section = this.#root.ownerDocument.createElement("div");
    section.className = "varve-section";
    section.append(...blocks);
    const rows = blocks.length + (size - BLOCK_SIZE * blocks.length) / ROW.characters;
    section.style.containIntrinsicBlockSize = `auto ${Math.round(rows * ROW.ems)}em`;
    this.#sections.add(section);
    return section;
  }
}

function sizeOf(element: Element): number {
  return element.textContent.length + BLOCK_SIZE * (1 + element.childElementCount);
}

function groupBySize(blocks: Iterable<Element>): Group[] {
  const groups: Group[] = [];
  for (const block of blocks) {
    if ((groups.at(-1)?.size ?? Infinity) > SECTION_SIZE) groups.push({ blocks: [], size: 0 });
    groups.at(-1)!.blocks.push(block);
    groups.at(-1)!.size += sizeOf(block);
  }
  return groups;
}

function showOnce(sections: HTMLElement[]): void {
  for (const section of sections) section.classList.add("varve-section-shown");
  requestAnimationFrame(() =>
    requestAnimationFrame(() => {
      for (const section of sections) section.classList.remove("varve-section-shown");
    }),
  );
}
