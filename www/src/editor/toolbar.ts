// The toolbar. It is one stop for Tab, and the arrow keys move within it.

import type { Document } from "varve";
import type { ContentEditableBinding, Format } from "varve/contenteditable";
import { create, find, icon } from "../dom.js";
import { showError } from "../notice.js";

type Tool = {
  icon: string;
  label: string;
  /** Its shortcut, or what to type at the start of a line. */
  hint?: string;
  run(): unknown;
  isOn?(): boolean;
  isEnabled?(): boolean;
};

const MOD = /Mac|iPhone|iPad/.test(navigator.platform) ? "⌘" : "Ctrl";
const LINE_STYLES = [
  { label: "Text", type: "paragraph" },
  ...[1, 2, 3].map((level) => ({ label: `Heading ${level}`, type: "heading", attributes: { level } })),
  { label: "Code block", type: "codeBlock" },
] as { label: string; type: "paragraph" | "heading" | "codeBlock"; attributes?: { level: number } }[];

/** Returns what brings the toolbar in line with the selection. */
export function setUpToolbar(
  doc: Document,
  binding: ContentEditableBinding,
  onComment: () => void,
): () => void {
  const toolbar = find(".toolbar");
  const style = create("select", { ariaLabel: "Style of the line" });
  style.append(...LINE_STYLES.map(({ label }) => new Option(label)));
  // The arrow keys change a closed list at each press, so the focus stays in it while they are in use.
  let isByKeyboard = false;
  style.onkeydown = () => (isByKeyboard = true);
  style.onpointerdown = () => (isByKeyboard = false);
  style.onchange = () => {
    const { type, attributes } = LINE_STYLES[style.selectedIndex]!;
    if (!isByKeyboard) binding.focus();
    binding.setBlock(type, attributes);
  };

  const buttons = new Map<Tool, HTMLElement>();
  const groups = listTools(doc, binding, onComment).map((tools) =>
    create("div", {}, ...tools.map((tool) => buttons.set(tool, createButton(tool, binding)).get(tool)!)),
  );
  toolbar.append(groups[0]!, create("div", {}, style), ...groups.slice(1), createModeSwitch(binding));
  moveWithArrows(toolbar);

  const picture = find<HTMLInputElement>("#picture");
  picture.onchange = () => {
    const [file] = picture.files ?? [];
    picture.value = "";
    if (file) binding.insertImage(file, file.name.replace(/\.\w+$/, "")).catch(showError);
  };

  const update = () => {
    style.selectedIndex = LINE_STYLES.findIndex(({ type, attributes }) =>
      binding.isBlockActive(type, attributes),
    );
    for (const [{ isOn, isEnabled }, button] of buttons) {
      if (isOn) button.ariaPressed = String(isOn());
      if (isEnabled) button.ariaDisabled = String(!isEnabled());
    }
  };
  update();
  return update;
}

function listTools(doc: Document, binding: ContentEditableBinding, onComment: () => void): Tool[][] {
  const mark = (key: Format, label: string, keys?: string): Tool => ({
    icon: key,
    label,
    hint: keys && `${MOD}+${keys}`,
    run: () => (key === "link" ? binding.editLink().catch(showError) : binding.toggleMark(key)),
    isOn: () => Boolean(binding.activeMarks[key]),
  });
  const block = (
    type: "bulletList" | "orderedList" | "taskList" | "blockquote",
    label: string,
    typed: string,
  ) => ({
    icon: type,
    label,
    hint: `type ${typed} and a space`,
    run: () => binding.toggleBlock(type),
    isOn: () => binding.isBlockActive(type),
  });
  const isInList = () => binding.activeBlock.parents.some(({ type }) => type.endsWith("Item"));
  const hasSelection = () => binding.selection.anchor !== binding.selection.head;
  return [
    [
      {
        icon: "undo",
        label: "Undo",
        hint: `${MOD}+Z`,
        run: () => binding.undo(),
        isEnabled: () => doc.canUndo,
      },
      {
        icon: "redo",
        label: "Redo",
        hint: `${MOD}+Shift+Z`,
        run: () => binding.redo(),
        isEnabled: () => doc.canRedo,
      },
    ],
    [
      mark("bold", "Bold", "B"),
      mark("italic", "Italic", "I"),
      mark("underline", "Underline", "U"),
      mark("strike", "Strikethrough", "Shift+X"),
      mark("code", "Code", "E"),
      mark("subscript", "Subscript"),
      mark("superscript", "Superscript"),
      mark("link", "Link", "K"),
    ],
    [
      block("bulletList", "Bullets", "-"),
      block("orderedList", "Numbers", "1."),
      block("taskList", "Tasks", "[ ]"),
      {
        icon: "outdent",
        label: "Outdent",
        hint: "Shift+Tab",
        run: () => binding.outdent(),
        isEnabled: isInList,
      },
      { icon: "indent", label: "Indent", hint: "Tab", run: () => binding.indent(), isEnabled: isInList },
    ],
    [
      block("blockquote", "Quote", ">"),
      { icon: "rule", label: "Rule", run: () => binding.setBlock("horizontalRule") },
      { icon: "picture", label: "Picture", run: () => find("#picture").click() },
      { icon: "comment", label: "Comment", hint: `${MOD}+Alt+M`, run: onComment, isEnabled: hasSelection },
    ],
  ];
}

function createModeSwitch(binding: ContentEditableBinding): HTMLElement {
  const title = "Propose edits, for somebody to accept or reject";
  const toggle = create(
    "button",
    { id: "suggesting", role: "switch", ariaChecked: "false", title },
    "Suggesting",
  );
  toggle.onmousedown = (event) => event.preventDefault();
  toggle.onclick = () => {
    binding.suggesting = !binding.suggesting;
    toggle.ariaChecked = String(binding.suggesting);
    binding.focus();
  };
  return create("div", {}, toggle);
}

function createButton(tool: Tool, binding: ContentEditableBinding): HTMLElement {
  const { label, hint } = tool;
  const button = create(
    "button",
    { ariaLabel: label, title: hint ? `${label} (${hint})` : label },
    icon(tool.icon),
  );
  // The editor keeps the focus, and so its selection stays visible.
  button.onmousedown = (event) => event.preventDefault();
  button.onclick = () => {
    binding.focus();
    tool.run();
  };
  return button;
}

function moveWithArrows(toolbar: HTMLElement): void {
  const controls = Array.from(toolbar.querySelectorAll<HTMLElement>("button, select"));
  const makeTabStop = (stop: unknown) => controls.forEach((each) => (each.tabIndex = each === stop ? 0 : -1));
  makeTabStop(controls[0]);
  toolbar.addEventListener("focusin", ({ target }) => makeTabStop(target));
  toolbar.onkeydown = (event) => {
    const at = controls.indexOf(event.target as HTMLElement);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    controls.at(next % controls.length)!.focus();
  };
}
