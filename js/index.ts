// `varve`: the API with its wasm inside, ready on import.

import { fromBase64 } from "./protocol/base64.js";
import { provideInlinedWasm } from "./wasm/engine.js";
import { wasmBase64 } from "./wasm/inlined.js";

export * from "./api.js";

provideInlinedWasm(() => fromBase64(wasmBase64));
