import { MOST_SIGHTINGS, type Sighting } from "../../shared/live/view.js";
import { Kind, type Packet } from "../engine/packet.js";
import type { Face } from "../ndn/router.js";
import type { Simulation } from "../simulation.js";
import { NONE } from "../tables/record-pool.js";

/**
 * Follows Interests by their nonces, which they keep from hop to hop. An answer belongs to an Interest whose nonce is
 * in the PIT entry that it satisfies, so no packet needs a mark, and no agent needs to know what another has seen.
 */
export class Follower {
  private nonces: ReadonlySet<number> = new Set();
  private sightings: Sighting[] = [];

  constructor(private readonly simulation: Simulation) {}

  follow(nonces: readonly number[]): void {
    this.nonces = new Set(nonces);
    this.simulation.listener = nonces.length > 0 ? (face, packet) => this.onArrival(face, packet) : undefined;
  }

  takeSightings(): Sighting[] {
    return this.sightings.splice(0);
  }

  pendingNonces(): number[] {
    if (this.nonces.size === 0) return [];
    const { records } = this.simulation.pit;
    const waiting = new Set(records.all().map((record) => records.nonce(record)));
    return [...this.nonces].filter((nonce) => waiting.has(nonce));
  }

  private onArrival(face: Face, packet: Packet): void {
    const { router } = face;
    if (packet.kind === Kind.Interest) {
      if (this.nonces.has(packet.nonce))
        this.note(face, packet, packet.nonce, router.has(packet.name) ? "hit" : "miss");
      return;
    }
    if (packet.kind !== Kind.Data && packet.kind !== Kind.Nack) return;
    const { pit } = this.simulation;
    const entry = pit.find(router.id, packet);
    if (entry === NONE) return;
    for (let record = pit.firstRecord(entry); record !== NONE; record = pit.records.next(record)) {
      const nonce = pit.records.nonce(record);
      if (!this.nonces.has(nonce)) continue;
      const answer = record === pit.fetchingRecord(entry) ? "data" : "waited";
      this.note(face, packet, nonce, packet.kind === Kind.Nack ? "nack" : answer);
    }
  }

  private note({ router, port }: Face, { name }: Packet, nonce: number, what: Sighting["what"]): void {
    if (this.sightings.length >= MOST_SIGHTINGS) return;
    const { isp, index, nowNs } = router;
    this.sightings.push({ isp: isp.plan.index, router: index, nonce, atNs: nowNs, name, port, what });
  }
}
