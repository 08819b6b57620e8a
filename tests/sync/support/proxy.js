// A TCP proxy on loopback, for a network that fails.

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { defer } from "./harness.js";

/** Set `port` to send new connections elsewhere, and `drops.up` or `drops.down` to lose data that way. */
export async function startProxy(t, { port }) {
  const sockets = new Set();
  const proxy = {
    port,
    drops: { up: false, down: false },
    cut: () => sockets.forEach((end) => end.destroy()),
    holdReplies: () => sockets.forEach((end) => end.remotePort === proxy.port && end.pause()),
    release: () => sockets.forEach((end) => end.resume()),
  };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port: proxy.port, host: "127.0.0.1", noDelay: true });
    forward(client, upstream, "up");
    forward(upstream, client, "down");
  });
  function forward(from, to, direction) {
    sockets.add(from);
    from.on("data", (data) => proxy.drops[direction] || to.write(data));
    from.on("error", () => to.destroy());
    from.on("close", () => {
      sockets.delete(from);
      if (!proxy.drops[direction]) to.end();
    });
  }
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(t, () => {
    proxy.cut();
    server.close();
  });
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` });
}
