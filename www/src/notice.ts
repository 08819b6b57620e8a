// The one line where the page reports what happened.

import { find } from "./dom.js";

const CARRIED = "varve-notice";
const notice = find("#notice");

export function setUpNotices(): void {
  find("button", notice).onclick = () => (notice.hidden = true);
  const carried = sessionStorage.getItem(CARRIED);
  sessionStorage.removeItem(CARRIED);
  if (carried) show(carried, "info");
}

export function showError(error: unknown): void {
  show(error instanceof Error ? error.message : String(error), "error");
}

export function showProgress(message: string): void {
  show(message, "info");
}

export function showOnNextPage(message: string): void {
  // Back may bring this page up again as it is now.
  notice.hidden = true;
  sessionStorage.setItem(CARRIED, message);
}

function show(message: string, kind: "info" | "error"): void {
  notice.className = kind;
  notice.hidden = false;
  find("p", notice).textContent = message;
}
