// `varve`: the API with its wasm inside, ready on import.

import { fromBase64 } from "./protocol/base64.js";
import { provideInlinedWasm } from "./wasm/engine.js";
import { packedWasm } from "./wasm/inlined.js";
import { joinOperands } from "./wasm/operands.js";
import { decompress } from "./wasm/unpack.js";

export * from "./api.js";

// Gzip cannot find the repeats in base64, so the wasm is compressed first.
provideInlinedWasm(() => joinOperands(packedWasm.map((column) => decompress(fromBase64(column)))));
