/** Written into dist/ by scripts/build.js. */
export const wasmBase64: string;
