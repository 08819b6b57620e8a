import { useState } from "react";
import "varve/history-panel";
import { fromMarkdown } from "varve/markdown";
import { useDocument, usePeers } from "varve/react";
import { Editor } from "./Editor.jsx";

const NOTES = {
  welcome: fromMarkdown("# Welcome\n\nOpen this page in a second window, and type in **both**."),
  shopping: fromMarkdown("# Shopping\n\n- [ ] Tea\n- [x] Bread"),
};
const STATUS = { syncing: "Saving…", synced: "Saved", offline: "Offline, saved on this device" };

const author = (sessionStorage.author ??= `Guest ${Math.ceil(Math.random() * 99)}`);

export function App() {
  const [name, setName] = useState("welcome");
  const options = { url: location.origin, initial: NOTES[name], author };
  const { doc, connection, status, error } = useDocument(name, options);
  const peers = usePeers(connection);

  return (
    <>
      <header>
        <h1>Notes</h1>
        <nav>
          {Object.keys(NOTES).map((note) => (
            <button key={note} aria-pressed={note === name} onClick={() => setName(note)}>
              {note}
            </button>
          ))}
        </nav>
        {peers.map((peer) => (
          <span key={peer.id} className="peer" style={{ borderColor: peer.color }}>
            {peer.name}
          </span>
        ))}
        <output>{STATUS[status] ?? error?.message ?? "Connecting…"}</output>
      </header>
      {doc && (
        <main>
          <Editor key={name} doc={doc} connection={connection} />
          <varve-history doc={doc} connection={connection} />
        </main>
      )}
    </>
  );
}
