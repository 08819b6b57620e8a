// The documents in memory, by id.

import { shutdownRefusal } from "../refusal.js";
import type { Notice } from "../storage/store.js";
import type { Amendment } from "../work/packing.js";
import type { Replica } from "./replica.js";
import { Room, type RoomServices } from "./room.js";
import type { Task } from "./task.js";

export class Rooms {
  readonly #shared: RoomServices;
  readonly #rooms = new Map<string, Room>();
  /** While closing, the last calls of `onStored` may still read. */
  #state: "open" | "closing" | "closed" = "open";

  constructor(shared: RoomServices) {
    this.#shared = shared;
  }

  get size(): number {
    return this.#rooms.size;
  }

  get isOpen(): boolean {
    return this.#state === "open";
  }

  /** Give the room a task at once: it leaves memory by falling idle after one. */
  open(id: string): Room {
    if (this.#state !== "open") throw shutdownRefusal();
    return this.#roomFor(id);
  }

  /** Resolves to what `view` makes of the document as it is stored now. */
  view<T>(id: string, view: (replica: Replica) => T | Promise<T>): Promise<T> {
    return new Promise((resolve, fail) => {
      if (this.#state === "closed") throw shutdownRefusal();
      this.#roomFor(id).enqueue({ finish: async (replica) => resolve(await view(replica)), fail });
    });
  }

  /** Resolves to the revision that holds the edit, once that is stored. */
  change(id: string, task: Pick<Task, "edit" | "isDeletion" | "idempotency">): Promise<number> {
    return new Promise((onStored, fail) => this.open(id).enqueue({ ...task, onStored, fail }));
  }

  /** Names, unnames or forgets versions. */
  amend(id: string, amendment: Amendment): Promise<number> {
    return this.change(id, { edit: (replica) => replica.fold(amendment) });
  }

  async delete(id: string): Promise<void> {
    await this.change(id, { isDeletion: true });
  }

  hear(notice: Exclude<Notice, { type: "reauthorize" }>): void {
    const room = this.isOpen ? this.#rooms.get(notice.document) : undefined;
    if (notice.type === "revision") room?.catchUp(notice.revision);
    else if (notice.type === "edition") room?.catchUp();
    else if (notice.type === "peer") room?.roster.updateRemote(notice.peer);
    else room?.roster.answerRoll();
  }

  recoverFromGap(): void {
    if (!this.isOpen) return;
    for (const room of this.#rooms.values()) {
      room.roster.callRoll();
      room.roster.answerRoll();
      room.catchUp();
    }
  }

  /** Takes no more edits or connections, and resolves once the tasks under way are answered. */
  async drain(): Promise<void> {
    if (this.#state === "open") this.#state = "closing";
    await Promise.all(Array.from(this.#rooms.values(), (room) => room.drain()));
  }

  async close(): Promise<void> {
    this.#state = "closed";
    await this.drain();
    for (const id of this.#rooms.keys()) this.#evict(id);
  }

  #roomFor(id: string): Room {
    let room = this.#rooms.get(id);
    if (!room) this.#rooms.set(id, (room = new Room(id, this.#shared, () => this.#evict(id))));
    return room;
  }

  #evict(id: string): void {
    this.#rooms.get(id)?.free();
    this.#rooms.delete(id);
  }
}
