/** Why a call failed. The codes are stable; `docs/api.md` explains each. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "OUT_OF_RANGE"
  | "SPLIT_SURROGATE"
  | "LENGTH_MISMATCH"
  | "DAMAGED"
  | "NEWER_FORMAT"
  | "LIMIT_EXCEEDED"
  | "VERSION_UNAVAILABLE"
  | "OUTSIDE_WINDOW"
  | "UNKNOWN_CURSOR"
  | "MISSING_DEPENDENCY"
  | "IN_TRANSACTION"
  | "NOT_SUGGESTIBLE"
  | "FORBIDDEN"
  | "FREED"
  | "NOT_INITIALIZED"
  | "WASM_UNAVAILABLE"
  | "OUT_OF_MEMORY"
  | "CRASHED"
  // The client and browser storage add codes of their own.
  | (string & {});

/** Every error that Varve throws. Unless it `isFatal`, the call that threw it has changed nothing. */
export class VarveError extends Error {
  /** Always "VarveError". */
  override readonly name = "VarveError";
  /** What went wrong, for programs. The message is for people. */
  readonly code: ErrorCode;

  /** For an application that reports its own faults in the same way. */
  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  /**
   * True for OUT_OF_MEMORY and CRASHED, which end every open document and history. They say nothing of the input:
   * a save that could not be loaded may be sound, and must not be replaced.
   */
  get isFatal(): boolean {
    return this.code === "OUT_OF_MEMORY" || this.code === "CRASHED";
  }
}

/** Reports an error that has no caller to throw to, the way the platform reports a failed event listener. */
export function reportUncaught(error: unknown): void {
  if (typeof reportError === "function") reportError(error);
  else console.error(error);
}
