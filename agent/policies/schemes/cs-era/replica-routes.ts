import type { SchemeRouter } from "../../../contracts/scheme.js";

interface Replica {
  router: number;
  delayNs: number;
  expiresNs: number;
  /** The first chunk that it was found to lack. */
  lacks: number;
}

/** The local part of a router's FIB: the principals that have advertised each object, nearest first. */
export class ReplicaRoutes {
  private readonly replicas = new Map<number, Replica[]>();

  constructor(private readonly router: SchemeRouter) {}

  add(object: number, at: number, lifetimeNs: number): void {
    const { isp, index, nowNs } = this.router;
    const replica = {
      router: at,
      delayNs: isp.delayNs(index, at),
      expiresNs: nowNs + lifetimeNs,
      lacks: Number.POSITIVE_INFINITY,
    };
    const all = [...this.others(object, at), replica];
    this.replicas.set(
      object,
      all.sort((a, b) => a.delayNs - b.delayNs || a.router - b.router),
    );
  }

  remove(object: number, at: number): void {
    const others = this.others(object, at);
    if (others.length > 0) this.replicas.set(object, others);
    else this.replicas.delete(object);
  }

  /** The router of the nearest principal that may have the chunk. */
  nearest(object: number, chunk: number): number | undefined {
    const { nowNs } = this.router;
    return this.replicas.get(object)?.find(({ expiresNs, lacks }) => nowNs < expiresNs && chunk < lacks)?.router;
  }

  /** It is not asked for this chunk or a later one until it advertises again. */
  noteLack(object: number, chunk: number, at: number): void {
    const replica = this.replicas.get(object)?.find(({ router }) => router === at);
    if (replica) replica.lacks = Math.min(replica.lacks, chunk);
  }

  table(most: number): { size: number; rows: { name: number; at: string }[] } {
    const { routers } = this.router.isp;
    const rows = [...this.replicas]
      .slice(0, most)
      .map(([name, [nearest]]) => ({ name, at: routers[nearest!.router]! }));
    return { size: this.replicas.size, rows };
  }

  private others(object: number, at: number): Replica[] {
    return (this.replicas.get(object) ?? []).filter(
      ({ router, expiresNs }) => router !== at && this.router.nowNs < expiresNs,
    );
  }
}
