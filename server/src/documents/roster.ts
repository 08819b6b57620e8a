// Who is in a document, on this server and on others. It lives in memory only.

import type { PeerUpdate, WirePresence } from "../../../js/protocol/messages.js";
import type { Cluster } from "../storage/store.js";

/** Updates are gathered for this long, so that a busy document sends each client one message, not many. */
const GATHER_MS = 25;
/** Another server's peer is dropped after this many heartbeats without word of it. */
const MAX_SILENT_BEATS = 3;

export class Roster {
  readonly #document: string;
  readonly #cluster: Cluster | undefined;
  readonly #broadcast: (peers: PeerUpdate[]) => void;
  readonly #local = new Map<string, WirePresence>();
  readonly #remote = new Map<string, { presence: WirePresence; silentBeats: number }>();
  readonly #gathered = new Map<string, PeerUpdate>();

  constructor(document: string, cluster: Cluster | undefined, broadcast: (peers: PeerUpdate[]) => void) {
    this.#document = document;
    this.#cluster = cluster;
    this.#broadcast = broadcast;
  }

  get peers(): PeerUpdate[] {
    return [
      ...Array.from(this.#local, ([id, presence]) => ({ id, presence })),
      ...Array.from(this.#remote, ([id, { presence }]) => ({ id, presence })),
    ];
  }

  updateLocal(peer: PeerUpdate): void {
    if (peer.presence) this.#local.set(peer.id, peer.presence);
    else if (!this.#local.delete(peer.id)) return;
    this.#publish(peer);
    this.#gather(peer);
  }

  updateRemote(peer: PeerUpdate): void {
    const before = this.#remote.get(peer.id)?.presence ?? null;
    if (peer.presence) this.#remote.set(peer.id, { presence: peer.presence, silentBeats: 0 });
    else this.#remote.delete(peer.id);
    if (JSON.stringify(before) !== JSON.stringify(peer.presence)) this.#gather(peer);
  }

  /** Asks the other servers who they have. */
  callRoll(): void {
    this.#cluster?.publish({ type: "roll-call", document: this.#document });
  }

  answerRoll(): void {
    for (const [id, presence] of this.#local) this.#publish({ id, presence });
  }

  heartbeat(): void {
    this.answerRoll();
    for (const [id, peer] of this.#remote) {
      if (++peer.silentBeats > MAX_SILENT_BEATS) this.updateRemote({ id, presence: null });
    }
  }

  #gather(peer: PeerUpdate): void {
    if (this.#gathered.size === 0) setTimeout(() => this.#flush(), GATHER_MS).unref();
    this.#gathered.set(peer.id, peer);
  }

  #flush(): void {
    const peers = [...this.#gathered.values()];
    this.#gathered.clear();
    this.#broadcast(peers);
  }

  #publish(peer: PeerUpdate): void {
    this.#cluster?.publish({ type: "peer", document: this.#document, peer });
  }
}
