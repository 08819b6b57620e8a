import react from "@vitejs/plugin-react";
import { createServer } from "varve-server";
import { defineConfig } from "vite";

/** Runs a Varve server beside Vite's, which passes /docs on to it. In production, run `varve-server` by itself. */
function varveServer() {
  let server;
  const stopWithVite = ({ httpServer }) => void httpServer.once("close", () => server.close());
  return {
    name: "varve-server",
    apply: "serve",
    async config() {
      server = await createServer({ port: 0, data: ".varve-data" });
      return { server: { proxy: { "/docs": { target: server.url, ws: true } } } };
    },
    configureServer: stopWithVite,
    configurePreviewServer: stopWithVite,
  };
}

export default defineConfig({
  plugins: [react(), varveServer()],
  // Needed only here, where `varve` is a link to a folder that has its own copies of these.
  resolve: {
    dedupe: [
      "react",
      "@tiptap/core",
      ...["model", "state", "transform", "view"].map((name) => `prosemirror-${name}`),
    ],
  },
});
