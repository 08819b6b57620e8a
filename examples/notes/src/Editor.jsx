import { TaskItem, TaskList } from "@tiptap/extension-list";
import { EditorContent, useEditor, useEditorState } from "@tiptap/react";
import StarterKit from "@tiptap/starter-kit";
import { useRef } from "react";
import { useHistory } from "varve/react";
import "varve/review-panel";
import { isSuggesting, selectionOf, toPosition, Varve } from "varve/tiptap";

/** A label, the mark or node that it stands for, and its command. */
const FORMATS = [
  ["Bold", "bold", (chain) => chain.toggleBold()],
  ["Italic", "italic", (chain) => chain.toggleItalic()],
  ["Heading", "heading", (chain) => chain.toggleHeading({ level: 2 })],
  ["List", "bulletList", (chain) => chain.toggleBulletList()],
  ["Tasks", "taskList", (chain) => chain.toggleTaskList()],
];

export function Editor({ doc, connection }) {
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
  const { active, suggesting, anchor, head } = useEditorState({
    editor,
    selector: () => ({
      active: FORMATS.map(([, name]) => editor.isActive(name)),
      suggesting: isSuggesting(editor.state),
      ...selectionOf(editor.state),
    }),
  });
  const { canUndo, canRedo } = useHistory(doc);
  const run = (command) => () => command(editor.chain().focus()).run();

  const review = useRef(null);
  const comment = () => review.current.startThread(Math.min(anchor, head), Math.max(anchor, head));
  const select = ({ detail: { start, end } }) =>
    editor.commands.setTextSelection({
      from: toPosition(editor.state, start),
      to: toPosition(editor.state, end),
    });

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
        <button disabled={anchor === head} onClick={comment}>
          Comment
        </button>
        <button aria-pressed={suggesting} onClick={run((chain) => chain.setSuggesting(!suggesting))}>
          Suggesting
        </button>
      </div>
      <div className="sheet">
        <EditorContent editor={editor} />
        <varve-review
          ref={review}
          doc={doc}
          connection={connection}
          caret={head}
          rectAt={(offset) => editor.view.coordsAtPos(toPosition(editor.state, offset))}
          onvarve-select={select}
          onvarve-leave={() => editor.commands.focus()}
        />
      </div>
    </section>
  );
}
