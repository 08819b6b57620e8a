// `varve`: the API with its wasm inside, ready on import.

import { fromBase64 } from "./base64.js";
import { provideInlinedWasm } from "./engine.js";
import { wasmBase64 } from "./inlined-wasm.js";

export * from "./api.js";

provideInlinedWasm(() => fromBase64(wasmBase64));
