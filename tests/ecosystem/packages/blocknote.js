export { BlockNoteEditor, createExtension } from "@blocknote/core";
