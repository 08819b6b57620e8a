import type { Gate } from "./gate.js";
import type { Rooms } from "./rooms.js";
import type { Settings } from "./settings.js";

/** The parts of one server that its requests and connections share. */
export interface Context {
  settings: Settings;
  gate: Gate;
  rooms: Rooms;
}
