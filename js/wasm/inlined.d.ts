/** The wasm's columns, each compressed with Zstandard and then in base64. Written into dist/ by scripts/build.js. */
export const packedWasm: string[];
