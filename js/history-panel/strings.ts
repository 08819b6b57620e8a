/** All that the panel says. Dates and numbers follow the page's `lang`. */
export const ENGLISH = {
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
  beforeRestore: "Before a restore or merge",
  moment: (day: string, time: string) => `${day} ${time}`,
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
  inserted: (author: string, text: string) => `${author ? `${author} added` : "Added"} “${text}”.`,
  deleted: (author: string, text: string) => `${author ? `${author} deleted` : "Deleted"} “${text}”.`,
  formatted: (text: string) => `The formatting of “${text}” changed.`,
  showLines: (count: number) => (count === 1 ? "Show 1 more line" : `Show ${count} more lines`),

  name: "Name",
  rename: "Rename",
  nameLabel: "Name for this version",
  save: "Save",
  removeName: "Remove name",
  cancel: "Cancel",
  named: (name: string) => `Named “${name}”.`,
  namedHere: (name: string) => `Named “${name}”, on this device only.`,
  nameRemoved: "The name was removed.",

  restore: "Restore",
  restorePassage: "Restore passage",
  restored: (version: string) => `Restored: ${version}. Undo takes that back.`,
  passageRestored: "The passage is back where it was.",
  nothingToRestore: "The text has that already.",

  search: "Search deleted text",
  nothingDeleted: "No deleted text was found.",
  morePassages: (count: string) => `${count} shorter or older passages are not listed. Search to find them.`,
  lastSeen: (time: string) => `Last seen ${time}`,
  deletedBy: (author: string) => `Deleted by ${author}`,
  failed: (message: string) => `That did not work: ${message}.`,
};

/** The panel's texts by key, for translating. Those with a value in them are functions. */
export type HistoryStrings = typeof ENGLISH;
