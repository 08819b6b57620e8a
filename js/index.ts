// `varve`: the API with its wasm inside, ready on import.

import { fromBase64 } from "./protocol/base64.js";
import { provideInlinedWasm } from "./wasm/engine.js";
import { packedWasm } from "./wasm/inlined.js";
import { decompress } from "./wasm/unpack.js";

export * from "./api.js";

// Gzip cannot find the repeats in base64, so the wasm is compressed first.
provideInlinedWasm(() => decompress(fromBase64(packedWasm)) as Uint8Array<ArrayBuffer>);
