import { TaskItem, TaskList } from "@tiptap/extension-list";
import { EditorContent, useEditor, useEditorState } from "@tiptap/react";
import StarterKit from "@tiptap/starter-kit";
import { useEffect } from "react";
import { useHistory } from "varve/react";
import { Varve } from "varve/tiptap";

/** A label, the mark or node that it stands for, and its command. */
const FORMATS = [
  ["Bold", "bold", (chain) => chain.toggleBold()],
  ["Italic", "italic", (chain) => chain.toggleItalic()],
  ["Heading", "heading", (chain) => chain.toggleHeading({ level: 2 })],
  ["List", "bulletList", (chain) => chain.toggleBulletList()],
  ["Tasks", "taskList", (chain) => chain.toggleTaskList()],
];

export function Editor({ doc, connection, readOnly }) {
  const editor = useEditor(
    {
      extensions: [
        StarterKit.configure({ undoRedo: false }),
        TaskList,
        TaskItem,
        Varve.configure({ doc, connection }),
      ],
      editorProps: { attributes: { "aria-label": "Note" } },
    },
    [doc, connection],
  );
  useEffect(() => editor.setEditable(!readOnly), [editor, readOnly]);
  const active = useEditorState({ editor, selector: () => FORMATS.map(([, name]) => editor.isActive(name)) });
  const { canUndo, canRedo } = useHistory(doc);
  const run = (command) => () => command(editor.chain().focus()).run();

  return (
    <section>
      <div role="toolbar" aria-label="Formatting" onMouseDown={(event) => event.preventDefault()}>
        {FORMATS.map(([label, , command], index) => (
          <button key={label} aria-pressed={active[index]} onClick={run(command)}>
            {label}
          </button>
        ))}
        <button disabled={!canUndo} onClick={run((chain) => chain.undo())}>
          Undo
        </button>
        <button disabled={!canRedo} onClick={run((chain) => chain.redo())}>
          Redo
        </button>
      </div>
      <EditorContent editor={editor} />
    </section>
  );
}
