// The foot of a pane: its sync status, who else is here, and the offline switch.

import type { Peer, Status } from "varve/client";
import type { Client } from "./client.js";
import { create } from "./dom.js";

const STATUS_TEXT: Record<Status, string> = {
  connecting: "Connecting",
  syncing: "Syncing",
  synced: "Synced",
  offline: "Offline",
  refused: "Refused",
  closed: "Closed",
};

export function createStatusBar(client: Client, ...extras: Node[]): HTMLElement {
  const { role, connection } = client;
  const status = create("span", { className: "status" });
  const peers = create("ul", { className: "peers", ariaLabel: "Also here" });
  const toggle = create("input", {
    type: "checkbox",
    role: "switch",
    ariaLabel: `${role.label} online`,
    checked: client.isOnline,
    onchange: () => (client.isOnline = toggle.checked),
  });

  const showStatus = () => {
    status.dataset.status = connection.status;
    status.textContent = STATUS_TEXT[connection.status];
  };
  showStatus();
  connection.on("status", showStatus);
  connection.on("peers", (present) => peers.replaceChildren(...present.map(createAvatar)));

  return create(
    "footer",
    {},
    status,
    ...extras,
    peers,
    create("label", { className: "switch" }, "Online", toggle),
  );
}

function createAvatar({ name, color }: Peer): HTMLElement {
  const [initial = "?"] = name;
  const avatar = create("li", { title: name, ariaLabel: name }, initial);
  avatar.style.background = color;
  return avatar;
}
