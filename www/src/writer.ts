// The name that this browser writes under.

import type { Client } from "./client.js";
import { find } from "./dom.js";

const KEY = "varve-writer";

export function writerName(): string {
  return localStorage.getItem(KEY) || "Writer";
}

export function setUpWriter(client: Client): void {
  const input = find<HTMLInputElement>("#writer input");
  const apply = () => client.rename((input.value = writerName()));
  input.value = writerName();
  input.onchange = () => {
    localStorage.setItem(KEY, input.value.trim());
    apply();
  };
  addEventListener("storage", ({ key }) => key === KEY && apply());
}
