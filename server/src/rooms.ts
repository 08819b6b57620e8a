// The documents in memory, by id.

import { shutdownRefusal } from "./refusal.js";
import { Room } from "./room.js";
import type { Settings } from "./settings.js";
import type { Notice, Store } from "./storage/store.js";

export class Rooms {
  readonly #store: Store;
  readonly #settings: Settings;
  readonly #rooms = new Map<string, Room>();
  #isClosing = false;

  constructor(store: Store, settings: Settings) {
    this.#store = store;
    this.#settings = settings;
    store.cluster?.listen(
      (notice) => this.#hear(notice),
      () => this.#recoverFromGap(),
    );
  }

  get size(): number {
    return this.#rooms.size;
  }

  /** Give the room a task at once: it leaves memory by falling idle after one. */
  open(id: string): Room {
    if (this.#isClosing) throw shutdownRefusal();
    let room = this.#rooms.get(id);
    if (!room) {
      room = new Room(id, this.#store, this.#settings, () => this.#evict(id));
      this.#rooms.set(id, room);
    }
    return room;
  }

  /** Makes up for any notice that was lost unnoticed. */
  heartbeat(): void {
    if (!this.#store.cluster) return;
    for (const room of this.#rooms.values()) {
      room.roster.heartbeat();
      room.catchUp();
    }
  }

  /** Takes no more tasks, and resolves once those under way are answered. */
  async drain(): Promise<void> {
    this.#isClosing = true;
    await Promise.all(Array.from(this.#rooms.values(), (room) => room.drain()));
  }

  free(): void {
    for (const id of this.#rooms.keys()) this.#evict(id);
  }

  #evict(id: string): void {
    this.#rooms.get(id)?.free();
    this.#rooms.delete(id);
  }

  #hear(notice: Notice): void {
    const room = this.#isClosing ? undefined : this.#rooms.get(notice.document);
    if (notice.type === "revision") room?.catchUp(notice.revision);
    else if (notice.type === "peer") room?.roster.updateRemote(notice.peer);
    else room?.roster.answerRoll();
  }

  #recoverFromGap(): void {
    if (this.#isClosing) return;
    for (const room of this.#rooms.values()) {
      room.roster.callRoll();
      room.roster.answerRoll();
      room.catchUp();
    }
  }
}
