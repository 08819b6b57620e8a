import { COMMON, markName } from "../panels/strings.js";

/** All that the panel says. Dates and numbers follow the page's `lang`. */
export const ENGLISH = {
  ...COMMON,
  review: "Review",
  nothingOpen: "No comments or suggestions",
  /** How many cards are open. */
  open: (count: string) => `${count} to review`,
  position: (number: string, count: string) => `${number} of ${count}`,
  previous: "Previous",
  next: "Next",
  showResolved: (count: string) => `Resolved (${count})`,
  acceptAll: "Accept all",
  rejectAll: "Reject all",
  somebody: "Somebody",

  suggestionBy: (author: string) => `Suggestion by ${author}`,
  add: (text: string) => `Add “${text}”`,
  delete: (text: string) => `Delete “${text}”`,
  replace: (old: string, text: string) => `Replace “${old}” with “${text}”`,
  addLineBreak: "Start a new line",
  deleteLineBreak: "Join the lines",
  addSpace: "Add a space",
  deleteSpace: "Delete a space",
  /** `mark` is a key such as "bold". */
  marked: (text: string, mark: string) => `Make “${text}” ${markName(mark)}`,
  unmarked: (text: string, mark: string) => `Make “${text}” no longer ${markName(mark)}`,
  linked: (text: string, address: string) => `Link “${text}” to ${address}`,
  relinked: (text: string, from: string, to: string) => `Change the link of “${text}” from ${from} to ${to}`,
  unlinked: (text: string, address: string) => `Remove the link of “${text}” to ${address}`,
  /** `from` and `to` are what `blockName` gives. */
  changedBlock: (text: string, from: string, to: string) => `Change “${text}” from ${from} to ${to}`,
  indented: (text: string) => `Indent “${text}”`,
  outdented: (text: string) => `Outdent “${text}”`,
  ticked: (text: string) => `Tick “${text}”`,
  unticked: (text: string) => `Untick “${text}”`,
  /** For any other mark or attribute. A value that is not set is "". */
  changedValue: (text: string, key: string, from: string, to: string) =>
    `Change the ${key} of “${text}” from ${from || "none"} to ${to || "none"}`,
  /** For a change that nothing above tells. */
  formatted: (text: string) => `Change the formatting of “${text}”`,
  moreChanges: (count: string) => `Further changes: ${count}`,
  hasRivals: "Another suggestion replaces the same text. Accepting one rejects the other.",
  accept: "Accept",
  reject: "Reject",
  withdraw: "Withdraw",
  accepted: (count: string) => `Accepted: ${count}.`,
  rejected: (count: string) => `Rejected: ${count}.`,
  withdrawn: "Withdrawn.",
  rivalsRejected: (count: string) => `Rejected, since they replace the same text: ${count}.`,

  commentBy: (author: string) => `Comment by ${author}`,
  textDeleted: "Its text has been deleted.",
  comment: "Comment",
  reply: "Reply",
  edit: "Edit",
  remove: "Remove",
  send: "Add",
  resolve: "Resolve",
  reopen: "Reopen",
  resolved: "Resolved.",
  mayOnlyRead: "you may no longer comment here",
  gone: "This has been decided or removed meanwhile.",
};

/** The panel's texts by key, for translating. Those with a value in them are functions. */
export type ReviewStrings = typeof ENGLISH;
