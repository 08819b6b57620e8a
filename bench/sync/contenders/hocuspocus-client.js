import { HocuspocusProvider } from "@hocuspocus/provider";

export async function openClient(port, name, { observe, WebSocket }) {
  let provider;
  await new Promise((onSynced) => {
    // Awareness is off, since the other contender's clients send no presence while they type either.
    const options = { url: `ws://127.0.0.1:${port}`, name, awareness: null, WebSocketPolyfill: WebSocket };
    provider = new HocuspocusProvider({ ...options, onSynced });
  });
  const text = provider.document.getText();
  // `event.delta` walks the whole text, so what is new is read from the transaction.
  if (observe)
    text.observe((_, transaction) => transaction.local || insertions(transaction).forEach(observe));
  return {
    insert: (index, inserted) => text.insert(index, inserted),
    length: () => text.length,
    text: () => text.toString(),
    close: () => provider.destroy(),
  };
}

function insertions({ doc, beforeState, afterState }) {
  const texts = [];
  for (const [client, end] of afterState) {
    const start = beforeState.get(client) ?? 0;
    if (start === end) continue;
    const items = doc.store.clients.get(client);
    for (let index = items.length - 1; items[index]?.id.clock >= start; index--)
      texts.push(items[index].content.str);
  }
  return texts;
}
