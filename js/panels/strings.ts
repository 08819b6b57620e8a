// What both panels say.

const MARKS: Record<string, string> = {
  underline: "underlined",
  strike: "struck through",
  highlight: "highlighted",
};
const BLOCKS: Record<string, string> = {
  paragraph: "a paragraph",
  heading: "a heading",
  codeBlock: "code",
  horizontalRule: "a rule",
  blockquote: "a quote",
  bulletList: "a bulleted item",
  orderedList: "a numbered item",
  taskList: "a task",
  tableCell: "a cell",
  tableHeader: "a header cell",
};

/** @internal `mark` is a key such as "bold". */
export function markName(mark: string): string {
  return MARKS[mark] ?? mark;
}

export const COMMON = {
  moment: (day: string, time: string) => `${day} ${time}`,
  /** `type` is a line's, or that of the list, quote or cell that it is in. `level` is "" but for a heading. */
  blockName: (type: string, level: string) => `${BLOCKS[type] ?? type}${level && ` of level ${level}`}`,
  picture: (description: string) => (description ? `[Picture: ${description}]` : "[Picture]"),
  save: "Save",
  cancel: "Cancel",
  failed: (message: string) => `That did not work: ${message}.`,
};

export type CommonStrings = typeof COMMON;
