// React's own hooks. Importing by name one that an old React lacks would fail with no word of why.

import * as React from "react";
import { VarveError } from "../values/errors.js";

if (!("useSyncExternalStore" in React)) {
  const { version } = React as { version: string };
  throw new VarveError("UNSUPPORTED", `varve/react needs React 18 or later, and this is ${version}`);
}

/** @internal */
export const { useCallback, useEffect, useInsertionEffect, useMemo, useRef, useState, useSyncExternalStore } =
  React;
