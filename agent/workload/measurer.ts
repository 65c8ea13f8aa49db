import { Ended, type MeasureTally } from "../../shared/results/measures.js";
import type { Measure } from "../../shared/scenario/measure.js";
import { Outcome } from "../engine/packet.js";
import { Bands } from "../meters/bands.js";
import { grown, NO_DOUBLES } from "../tables/columns.js";
import type { Download } from "./download.js";

/** Counts what `run.measure` asks for, at all of an agent's routers. */
export class Measurer {
  private readonly ranks: Bands | undefined;
  private readonly times: Bands | undefined;
  private readonly followsCohorts: boolean;
  private ended = NO_DOUBLES;
  private endedLength = 0;

  constructor({ ranks, times, cohorts = false }: Measure) {
    this.ranks = ranks && new Bands(ranks.map((last) => last + 1));
    this.times = times && new Bands(times);
    this.followsCohorts = cohorts;
  }

  /** A request that counts has ended. A rank of 0 is none. */
  onRequest(issuedNs: number, rank: number, outcome: Outcome, delayNs: number, originBytes: number): void {
    if (rank > 0) this.ranks?.add(rank, outcome, delayNs, originBytes);
    this.times?.add(issuedNs, outcome, delayNs, originBytes);
  }

  onChunk(download: Download, outcome: Outcome): void {
    if (outcome === Outcome.OriginFetch) {
      download.fetched++;
      download.lastFetchNs = download.router.nowNs;
    } else if (outcome === Outcome.CacheHit && download.wasRedirected) download.redirectedHits++;
  }

  /** Those of the warm-up too, as later ones may join their cohorts. */
  onDownloadEnd(download: Download): void {
    if (!this.followsCohorts || download.nextChunk === 0) return;
    const row = this.endedLength;
    this.endedLength += Ended.Width;
    if (this.endedLength > this.ended.length) this.ended = grown(this.ended, this.endedLength);
    const { ended } = this;
    ended[row + Ended.Isp] = download.router.isp.plan.index;
    ended[row + Ended.Object] = download.object;
    ended[row + Ended.StartNs] = download.startNs;
    ended[row + Ended.IsSubordinate] = Number(download.wasRedirected);
    ended[row + Ended.LastFetchNs] = download.lastFetchNs;
    ended[row + Ended.Asked] = download.nextChunk;
    ended[row + Ended.Fetched] = download.fetched;
    ended[row + Ended.Spared] = download.shared + download.redirectedHits;
  }

  tally(): MeasureTally {
    return {
      ranks: this.ranks?.rows ?? NO_DOUBLES,
      times: this.times?.rows ?? NO_DOUBLES,
      downloads: this.ended.slice(0, this.endedLength),
    };
  }
}
