// `varve`: the API with its wasm inside, ready on import.

import { fromBase64 } from "./protocol/base64.js";
import { provideInlinedWasm } from "./wasm/engine.js";
import { inflateSync } from "./wasm/inflate.js";
import { packedWasm } from "./wasm/inlined.js";

export * from "./api.js";

// Gzip cannot find the repeats in base64, so the wasm is deflated first.
provideInlinedWasm(() => inflateSync(fromBase64(packedWasm)));
