import { allDrops, dropsAt, PortCounts } from "../../shared/results/tally.js";
import type { Network } from "../ndn/network.js";
import { Beyond } from "../ndn/routers/face.js";
import type { RecordedLinks } from "./recorded-links.js";
import type { Recorder } from "./recorder.js";
import type { RowBuffer } from "./row-buffer.js";

/** Makes the time series of routers and links, between events. */
export class Sampler {
  /** The end of the next interval in which anything can change. */
  dueNs: number;
  /** The last row's values, by router and by face. */
  private readonly lastOfRouters: Float64Array;
  private readonly lastOfFaces: Float64Array;

  constructor(
    private readonly recorder: Recorder,
    private readonly network: Network,
    private readonly links: RecordedLinks,
  ) {
    const { routers, links: ofLinks } = recorder.buffers;
    this.lastOfRouters = new Float64Array(network.routers.length * (routers?.width ?? 0));
    this.lastOfFaces = new Float64Array(network.faces.length * (ofLinks?.width ?? 0));
    this.dueNs = this.endOfInterval(0);
  }

  /** All events before `dueNs` have been executed, and nothing else happens before `nextChangeNs`. */
  sample(nextChangeNs: number): void {
    const { routers, links } = this.recorder.buffers;
    if (routers) this.sampleRouters(routers);
    if (links) this.sampleLinks(links);
    const isOver = this.dueNs >= this.recorder.recording.untilNs;
    this.dueNs = isOver ? Number.POSITIVE_INFINITY : this.endOfInterval(Math.max(this.dueNs, nextChangeNs));
  }

  private endOfInterval(timeNs: number): number {
    const { fromNs, everyNs } = this.recorder.recording.series;
    return fromNs + everyNs * (Math.floor(Math.max(0, timeNs - fromNs) / everyNs) + 1);
  }

  private sampleRouters(rows: RowBuffer): void {
    const { recorder } = this;
    for (const router of this.network.routers) {
      if (!recorder.wantsRouter(router)) continue;
      const { interests, hits, inserts, evictions, requests, cacheHits, failed } = router.counts;
      const levels = [router.pitEntries, router.store?.names.size ?? 0, router.store?.used ?? 0];
      const values = [interests, hits, inserts, evictions, requests, cacheHits, failed, ...levels];
      this.addIfChanged(rows, recorder.numberOf(router), values, this.lastOfRouters, router.id);
    }
  }

  private sampleLinks(rows: RowBuffer): void {
    const { peakQueuesNs } = this.links;
    for (const face of this.network.faces) {
      if (face.beyond === Beyond.Application || !this.recorder.wantsRouter(face.router)) continue;
      const counts = face.allCounts(face.router.isp.surroundings.settings.forwarding) ?? new PortCounts();
      const { interests, data, nacks, bytes } = counts;
      const values = [interests, data, nacks, bytes, allDrops(dropsAt(counts)), peakQueuesNs.get(face.id) ?? 0];
      this.addIfChanged(rows, face.port, values, this.lastOfFaces, face.id);
      // A peak holds for its own interval only.
      this.lastOfFaces[face.id * rows.width + values.length - 1] = 0;
    }
    peakQueuesNs.clear();
  }

  private addIfChanged(rows: RowBuffer, key: number, values: number[], last: Float64Array, id: number): void {
    if (values.every((value, field) => value === last[id * rows.width + field])) return;
    last.set(values, id * rows.width);
    rows.add([this.dueNs, key, ...values]);
  }
}
