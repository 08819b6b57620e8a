import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/clipboard/register";
import "monaco-editor/features/codicon/register";
import "monaco-editor/features/contextmenu/register";
import "monaco-editor/features/dnd/register";
import "monaco-editor/features/find/register";
import "monaco-editor/features/linesOperations/register";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/wordOperations/register";
import { bindMonaco } from "varve/monaco";
import type { Client } from "./client.js";
import { create, find } from "./dom.js";
import { showError } from "./notice.js";
import { createStatusBar } from "./status-bar.js";

export async function setUpCodePane(client: Client): Promise<void> {
  await loadStyles();
  self.MonacoEnvironment = { getWorker: () => new Worker("/worker.js", { type: "module" }) };
  find("#code").append(createStatusBar(client));
  followColorScheme();
  const editor = monaco.editor.create(find("#code-editor"), {
    ariaLabel: "Journal entry, as plain text",
    automaticLayout: true,
    fontFamily: getComputedStyle(document.body).getPropertyValue("--mono"),
    fontSize: 13,
    lineHeight: 22,
    lineNumbersMinChars: 3,
    folding: false,
    minimap: { enabled: false },
    overviewRulerLanes: 0,
    padding: { top: 20, bottom: 20 },
    renderLineHighlight: "none",
    scrollBeyondLastLine: false,
    scrollbar: { alwaysConsumeMouseWheel: false, useShadows: false },
    // Tab leaves the editor, so that it is no trap for a keyboard.
    tabFocusMode: true,
    wordWrap: "on",
  });
  bindMonaco(client.stored.doc, editor, { connection: client.connection, onError: showError });
}

/** The bundler puts Monaco's styles beside the page's script. */
function loadStyles(): Promise<unknown> {
  return new Promise((onload, onerror) =>
    document.head.append(create("link", { rel: "stylesheet", href: "/main.css", onload, onerror })),
  );
}

function followColorScheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const { backgroundColor, color } = getComputedStyle(find("#code"));
    monaco.editor.defineTheme("journal", {
      base: dark.matches ? "vs-dark" : "vs",
      inherit: true,
      rules: [],
      colors: {
        "editor.background": toHex(backgroundColor),
        "editor.foreground": toHex(color),
        "editorLineNumber.foreground": `${toHex(color)}88`,
        "editorLineNumber.activeForeground": toHex(color),
      },
    });
    monaco.editor.setTheme("journal");
  };
  apply();
  dark.addEventListener("change", apply);
}

function toHex(rgb: string): string {
  const channels = rgb.match(/\d+/g)?.slice(0, 3) ?? [];
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}`;
}
