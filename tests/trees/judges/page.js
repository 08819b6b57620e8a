// Runs in the browser: puts the judges on `window`.

import { judgeAlone } from "./alone.js";
import { mergeInTiptap } from "./cases.js";
import { ROUTES } from "./routes.js";
import { judgeTogether } from "./together.js";

Object.assign(window, { judgeAlone, judgeTogether, mergeInTiptap, ROUTES });
