// Runs in the browser: a small app on the hooks, under StrictMode.

import { createElement, StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot, hydrateRoot } from "react-dom/client";
import { Document } from "varve";
import { connect } from "varve/client";
import { Notes } from "./react-app.js";

const stage = document.querySelector("main");
const sockets = [];
window.WebSocket = class extends WebSocket {
  constructor(...args) {
    super(...args);
    sockets.push(this);
  }
};

let root;
/** What each component's hooks gave at each render. */
const renders = [];
const app = (all) =>
  createElement(
    StrictMode,
    null,
    ...all.map((props) => createElement(Notes, { ...props, onRender: (state) => renders.push(state) })),
  );

Object.assign(window, {
  renders,
  server: `ws://${location.host}`,
  openSockets: () => sockets.filter(({ readyState }) => readyState <= WebSocket.OPEN).length,
  last: () => renders.at(-1),
  /** Renders one component for each set of props. */
  show(...all) {
    root ??= createRoot(stage);
    flushSync(() => root.render(app(all)));
  },
  hydrate(html, props) {
    stage.innerHTML = html;
    root = hydrateRoot(stage, app([props]));
  },
  async join(name) {
    const doc = new Document("", { author: "peer" });
    const connection = connect(doc, `${window.server}/docs/${name}`);
    await connection.synced();
    return { doc, connection };
  },
});
