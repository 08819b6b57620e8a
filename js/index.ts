// `varve`: the API with its wasm inside, ready on import.

import { provideInlinedWasm } from "./engine.js";
import { wasmBase64 } from "./inlined-wasm.js";

export * from "./api.js";

provideInlinedWasm(() => {
  const binary = atob(wasmBase64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
});
