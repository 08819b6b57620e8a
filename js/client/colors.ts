// The colours of people who have not chosen one, for their carets and for their changes in the history.

/** Each shows white text clearly. */
export const PALETTE = [
  "#c2410c",
  "#0f766e",
  "#7e22ce",
  "#1d4ed8",
  "#be185d",
  "#4d7c0f",
  "#a16207",
  "#0e7490",
];

/** The same for one name on every device. */
export function pickColor(seed: string): string {
  let hash = 0;
  for (let index = 0; index < seed.length; index++) hash = (hash * 31 + seed.charCodeAt(index)) % 65_521;
  return PALETTE[hash % PALETTE.length] as string;
}
