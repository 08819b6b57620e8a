import { COMMON, markName } from "../panels/strings.js";

/** "Ben ticked", or without a name "Ticked". */
const did = (author: string, verb: string) =>
  author ? `${author} ${verb}` : verb.replace(/^./, (first) => first.toUpperCase());

/** All that the panel says. Dates and numbers follow the page's `lang`. */
export const ENGLISH = {
  ...COMMON,
  history: "History",
  versions: "Versions",
  deletedText: "Deleted text",

  filter: "Versions to list",
  mainVersions: "Main versions",
  namedOnly: "Named only",
  allVersions: "All versions",
  source: "Whose history",
  shared: "Shared",
  thisDevice: "This device",
  loading: "Loading the shared history…",
  sharedUnavailable: "The shared history is out of reach. This is what this device has kept.",
  namesOnDevice: "Some versions are named on this device only.",
  noNamedVersions: "No version has a name yet.",

  present: "Present",
  start: "The start",
  beforeDeletion: "Before a deletion",
  beforeRestore: "Before a restore",
  beforeOffline: "Before offline edits came in",
  beforeMerge: "Before other edits came in",
  onlyFormatting: "Only formatting changed",
  onlyProperties: "Only the title or other properties changed",
  onlyComments: "Only comments changed",
  onlySuggestions: "Only suggestions changed",
  acceptedBy: (author: string, count: string) => `Suggestions accepted${author && ` by ${author}`}: ${count}`,
  rejectedBy: (author: string, count: string) => `Suggestions rejected${author && ` by ${author}`}: ${count}`,
  restoredFrom: (author: string, version: string) => `Restored${author && ` by ${author}`} from: ${version}`,
  writtenOffline: (author: string, period: string) =>
    `Written offline${author && ` by ${author}`}: ${period}`,
  period: (from: string, to: string) => `${from} – ${to}`,
  back: "Back to the list",
  counts: (inserted: string, deleted: string) => `${inserted} characters added, ${deleted} deleted`,

  compareWith: "Compare with",
  versionBefore: "the version before",
  thePresent: "the present",
  nothing: "nothing",
  preview: "Preview",
  emptyText: "This version is empty.",
  previousChange: "Previous change",
  nextChange: "Next change",
  noChanges: "No changes",
  position: (number: string, count: string) => `Change ${number} of ${count}`,
  /** `author` is "" if that is not known. */
  inserted: (author: string, text: string) => `${did(author, "added")} “${text}”.`,
  deleted: (author: string, text: string) => `${did(author, "deleted")} “${text}”.`,
  movedHere: (author: string, text: string) => `${did(author, "moved")} “${text}” here.`,
  movedAway: (author: string, text: string) => `${did(author, "moved")} “${text}” from here.`,
  restoredText: (author: string, text: string, version: string) =>
    `“${text}” was restored${author && ` by ${author}`} from: ${version}.`,
  broughtBack: (author: string, text: string) => `${did(author, "brought")} back “${text}”.`,
  ticked: (author: string, text: string) => `${did(author, "ticked")} “${text}”.`,
  unticked: (author: string, text: string) => `${did(author, "unticked")} “${text}”.`,
  indented: (author: string, text: string) => `${did(author, "indented")} “${text}”.`,
  outdented: (author: string, text: string) => `${did(author, "outdented")} “${text}”.`,
  /** `mark` is a key such as "bold". */
  marked: (author: string, text: string, mark: string) =>
    `${did(author, "made")} “${text}” ${markName(mark)}.`,
  unmarked: (author: string, text: string, mark: string) =>
    `${did(author, "made")} “${text}” no longer ${markName(mark)}.`,
  linked: (author: string, text: string, address: string) =>
    `${did(author, "linked")} “${text}” to ${address}.`,
  relinked: (author: string, text: string, from: string, to: string) =>
    `${did(author, "changed")} the link of “${text}” from ${from} to ${to}.`,
  unlinked: (author: string, text: string, address: string) =>
    `${did(author, "removed")} the link of “${text}” to ${address}.`,
  /** `from` and `to` are what `blockName` gives. */
  changedBlock: (author: string, text: string, from: string, to: string) =>
    `${did(author, "changed")} “${text}” from ${from} to ${to}.`,
  /** For any other mark or attribute. A value that is not set is "". */
  changedValue: (author: string, text: string, key: string, from: string, to: string) =>
    `${did(author, "changed")} the ${key} of “${text}” from ${from || "none"} to ${to || "none"}.`,
  /** `key` is one such as "title". A value that is not set is "". */
  changedProperty: (author: string, key: string, from: string, to: string) =>
    !from
      ? `${did(author, "set")} the ${key} to “${to}”.`
      : to
        ? `${did(author, "changed")} the ${key} from “${from}” to “${to}”.`
        : `${did(author, "removed")} the ${key} “${from}”.`,
  /** For a change that nothing above tells. */
  formatted: (text: string, author = "") => `${did(author, "changed")} the formatting of “${text}”.`,
  showLines: (count: number) => (count === 1 ? "Show 1 more line" : `Show ${count} more lines`),

  name: "Name",
  rename: "Rename",
  nameLabel: "Name for this version",
  removeName: "Remove name",
  named: (name: string) => `Named “${name}”.`,
  namedHere: (name: string) => `Named “${name}”, on this device only.`,
  nameRemoved: "The name was removed.",

  restore: "Restore",
  restorePassage: "Restore passage",
  result: "After restoring",
  replaceText: (text: string) => `Replace “${text}”`,
  replaceFormatting: "Restore its formatting too",
  restored: (version: string) => `Restored: ${version}. Undo takes that back.`,
  passageRestored: "The passage is back where it was.",
  nothingToRestore: "The text has that already.",

  search: "Search deleted text",
  nothingDeleted: "No deleted text was found.",
  morePassages: (count: string) => `${count} shorter or older passages are not listed. Search to find them.`,
  cells: (count: string) => `${count} cells of a table`,
  lastSeen: (time: string) => `Last seen ${time}`,
  deletedBy: (author: string) => `Deleted by ${author}`,
};

/** The panel's texts by key, for translating. Those with a value in them are functions. */
export type HistoryStrings = typeof ENGLISH;
