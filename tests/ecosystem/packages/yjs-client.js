export { HocuspocusProvider } from "@hocuspocus/provider";
export { Collaboration } from "@tiptap/extension-collaboration";
