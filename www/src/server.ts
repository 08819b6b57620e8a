// What the page asks of its server beside syncing: see www/site.js.

/** Resolves to the picture's address. */
export async function storePicture(picture: Blob): Promise<string> {
  return (await request("/pictures/", { method: "POST", body: picture })).text();
}

export async function fetchPicture(address: string): Promise<Blob> {
  return (await request(address)).blob();
}

export function isStoredPicture(address: string): boolean {
  return /^\/pictures\/\w+\.\w+$/.test(address);
}

/** A picture from another site would tell that site when the journal is read. */
export function allowImage(address: string): boolean {
  return isStoredPicture(address) || address.startsWith("data:");
}

export async function deleteOnServer(entryId: string): Promise<void> {
  await request(`/entries/${entryId}`, { method: "DELETE" });
}

/** Throws what went wrong, as a clause. */
async function request(path: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(path, options).catch(() => undefined);
  if (!response?.ok) throw new Error(response ? await response.text() : "the server cannot be reached");
  return response;
}
