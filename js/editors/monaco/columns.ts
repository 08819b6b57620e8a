// The column that the up and down keys keep to across a short line. Monaco forgets it at every edit, and has no
// public way to set it. If these private names ever go, the column is merely forgotten again.

import type { editor as monaco } from "monaco-editor";

type State = { leftoverVisibleColumns?: number };
type Internals = { _getViewModel?(): { getCursorStates?(): { viewState?: State }[] } | null };

/** Notes each caret's column, and returns what gives it back after an edit. */
export function holdColumns(editor: monaco.ICodeEditor): () => void {
  const states = () => (editor as Internals)._getViewModel?.()?.getCursorStates?.() ?? [];
  const columns = states().map(({ viewState }) => viewState?.leftoverVisibleColumns);
  return () => {
    for (const [index, { viewState }] of states().entries())
      if (viewState && columns[index]) viewState.leftoverVisibleColumns = columns[index];
  };
}
