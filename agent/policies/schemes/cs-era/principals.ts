import type { DownloadView, SchemeRouter } from "../../../contracts/scheme.js";

export const ADVERTISEMENT = "replica-advertisement";
const WITHDRAWAL = "replica-withdrawal";

export interface Advertising {
  sizeBytes: number;
  delayNs: number;
  lifetimeNs: number;
  stayNs: number;
}

/** What the principal consumers of one router hold of one object. */
export class Holding {
  chunks = 0;
  readonly downloads = new Set<DownloadView>();
  leavesNs = Number.POSITIVE_INFINITY;
  isAdvertised = false;

  constructor(public advertisesNs: number) {}
}

/** The principal consumers of one router. A timer's number is the object that it is for. */
export class Principals {
  private readonly holdings = new Map<number, Holding>();

  constructor(
    private readonly router: SchemeRouter,
    private readonly advertising: Advertising,
  ) {}

  onChunk(download: DownloadView, isAppointed: boolean): void {
    const { router, advertising } = this;
    let holding = this.holdings.get(download.object);
    if (!holding) {
      if (!isAppointed) return;
      holding = new Holding(router.nowNs + advertising.delayNs);
      this.holdings.set(download.object, holding);
      router.setTimer(advertising.delayNs, download.object);
    }
    if (isAppointed && !holding.downloads.has(download)) {
      holding.downloads.add(download);
      holding.leavesNs = Number.POSITIVE_INFINITY;
      router.count("principals");
    }
    if (holding.downloads.has(download)) holding.chunks = Math.max(holding.chunks, download.firstMissing());
  }

  onDownloadEnd(download: DownloadView): void {
    const holding = this.holdings.get(download.object);
    if (!holding?.downloads.delete(download) || holding.downloads.size > 0) return;
    holding.leavesNs = this.router.nowNs + this.advertising.stayNs;
    this.router.setTimer(this.advertising.stayNs, download.object);
  }

  onTimer(object: number): void {
    const { router } = this;
    const { sizeBytes, lifetimeNs } = this.advertising;
    const holding = this.holdings.get(object);
    if (!holding) return;
    if (router.nowNs >= holding.leavesNs) {
      this.holdings.delete(object);
      if (holding.isAdvertised) router.broadcast({ kind: WITHDRAWAL, sizeBytes, body: object });
    } else if (router.nowNs >= holding.advertisesNs) {
      router.broadcast({ kind: ADVERTISEMENT, sizeBytes, body: object });
      holding.isAdvertised = true;
      // Renewed at half its lifetime, so that the new one arrives before the old one ends.
      const periodNs = Math.ceil(lifetimeNs / 2);
      holding.advertisesNs = router.nowNs + periodNs;
      router.setTimer(periodNs, object);
    }
  }

  holds(object: number, chunk: number): boolean {
    return chunk < (this.holdings.get(object)?.chunks ?? 0);
  }

  /** Whether a principal is fetching this very chunk, or is about to. */
  awaits(object: number, chunk: number): boolean {
    const holding = this.holdings.get(object);
    if (holding === undefined || chunk < holding.chunks) return false;
    for (const download of holding.downloads) if (chunk === holding.chunks || download.hasAskedFor(chunk)) return true;
    return false;
  }
}
