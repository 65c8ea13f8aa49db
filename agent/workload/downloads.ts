import { InputError } from "../../shared/base/errors.js";
import { firstNameOf, MAX_CHUNKS } from "../../shared/plan/names.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { GroupCounts } from "../../shared/results/tally.js";
import type { Clock } from "../engine/clock.js";
import { FOR_SCHEME } from "../engine/flags.js";
import { Outcome, type Packet } from "../engine/packet.js";
import type { Distributions } from "../meters/distributions.js";
import type { Router } from "../ndn/routers/router.js";
import type { Demands } from "./demands.js";
import { Download } from "./download.js";

/** The downloads that are under way at an agent's routers, and the account of those that have ended. */
export class Downloads {
  /** Those that may have something to send, from `firstReady` on. They send once the event at hand is over. */
  private readonly ready: Download[] = [];
  private firstReady = 0;
  private readonly active: (Download | undefined)[] = [];
  private readonly freePlaces: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly settings: Settings,
    readonly chunkBytes: number,
    private readonly demands: Demands,
  ) {}

  at(place: number): Download {
    return this.active[place]!;
  }

  start(router: Router, demand: number, object: number, sizeBytes: number, rank: number): void {
    const { stride, transfer, warmupNs } = this.settings;
    const chunks = Math.max(1, Math.ceil(sizeBytes / this.chunkBytes));
    if (chunks > MAX_CHUNKS)
      throw new InputError(`An object of ${sizeBytes} bytes has too many chunks. Raise catalog.chunk.`);
    const { nowNs } = this.clock;
    const download = new Download(
      router,
      demand,
      object,
      firstNameOf(object, stride),
      sizeBytes,
      chunks,
      rank,
      nowNs,
      transfer.window,
    );
    download.place = this.freePlaces.pop() ?? this.active.length;
    this.active[download.place] = download;
    if (nowNs >= warmupNs) router.counts.downloads++;
    this.wake(download);
  }

  onChunk(download: Download, data: Packet): void {
    download.receive(data.chunk);
    if (data.outcome === Outcome.Aggregated || data.outcome === Outcome.ReplicaHit) download.shared++;
    download.widen();
    download.router.scheme?.onChunk?.(download, (data.flags & FOR_SCHEME) !== 0);
    this.wake(download);
  }

  onChunkFailed(download: Download): void {
    download.inFlight--;
    download.hasFailed = true;
    this.wake(download);
  }

  /** The next download that is to ask for a chunk. Those that have nothing left to wait for end here. */
  nextToAsk(): Download | undefined {
    const { ready } = this;
    if (ready.length === 0) return undefined;
    for (; this.firstReady < ready.length; this.firstReady++) {
      const download = ready[this.firstReady]!;
      if (download.hasRoom && this.clock.nowNs < this.settings.durationNs) return download;
      download.isReady = false;
      if (download.inFlight === 0) this.end(download);
    }
    for (; this.firstReady > 0; this.firstReady--) ready.pop();
    return undefined;
  }

  private wake(download: Download): void {
    if (!download.isReady) this.ready.push(download);
    download.isReady = true;
  }

  private end(download: Download): void {
    const { router, startNs, shared } = download;
    const { counts } = router;
    this.active[download.place] = undefined;
    this.freePlaces.push(download.place);
    router.scheme?.onDownloadEnd?.(download);
    if (this.demands.areFollowed) this.tellDemand(download);
    if (startNs < this.settings.warmupNs) return;
    this.count(download, counts, router.isp.distributions);
    if (shared === 0) return;
    counts.downloadsShared++;
    counts.chunksShared += shared;
    counts.chunksOfShared += download.nextChunk;
  }

  private tellDemand(download: Download): void {
    const { router, startNs } = download;
    const demand = this.demands.at(download.demand);
    const counts = startNs < this.settings.warmupNs ? undefined : demand.group.countsAt(router);
    if (counts) {
      counts.downloads++;
      this.count(download, counts, demand.group.distributions);
    }
    this.demands.measurer?.onDownloadEnd(download);
    this.demands.onObjectEnd(demand, router, startNs, download.hasFailed);
  }

  private count(download: Download, counts: GroupCounts, distributions: Distributions | undefined): void {
    if (download.hasFailed) counts.downloadsFailed++;
    else if (download.received === download.chunks) {
      const tookNs = this.clock.nowNs - download.startNs;
      counts.downloadsCompleted++;
      counts.downloadNs += tookNs;
      distributions?.addDownload(tookNs);
    }
  }
}
