import type { Settings } from "../../shared/plan/plan.js";
import {
  TRACE_OBJECT,
  TRACE_ROUTER,
  TRACE_SIZE_BYTES,
  TRACE_STRIDE,
  TRACE_TIME_NS,
} from "../../shared/plan/trace-block.js";
import type { Isp } from "../ndn/routers/isp.js";
import { NO_DOUBLES } from "../tables/columns.js";
import { NONE } from "../tables/record-pool.js";
import { ObjectSizes } from "./object-sizes.js";
import type { RequestSource } from "./request-source.js";

/** A trace's requests. It holds one block at a time, and starves until it is fed the next. */
export class TraceRequests implements RequestSource {
  timeNs = 0;
  starved = true;
  router = NONE;
  object = 0;
  readonly rank = 0;
  sizeBytes = 0;
  serial = NONE;
  /** The block that it needs next. */
  nextBlock = 0;
  private block = NO_DOUBLES;
  private at = 0;
  private readonly sizes: ObjectSizes;

  constructor(
    private readonly blocks: number,
    readonly isp: Isp,
    private readonly settings: Settings,
  ) {
    this.sizes = new ObjectSizes(settings);
    this.advance();
  }

  feed(block: Float64Array): void {
    this.block = block;
    this.at = 0;
    this.nextBlock++;
    this.advance();
  }

  advance(): void {
    const { block, settings } = this;
    this.starved = false;
    while (this.at < block.length && block[this.at + TRACE_TIME_NS]! < settings.durationNs) {
      const { at } = this;
      this.at += TRACE_STRIDE;
      this.serial++;
      this.timeNs = block[at + TRACE_TIME_NS]!;
      this.router = block[at + TRACE_ROUTER]! | 0;
      if (this.isp.routerIds[this.router] === NONE) continue;
      this.object = block[at + TRACE_OBJECT]!;
      const sizeBytes = block[at + TRACE_SIZE_BYTES]!;
      this.sizeBytes = sizeBytes < 0 ? this.sizes.bytesOf(this.object) : sizeBytes;
      return;
    }
    if (this.at === block.length && this.nextBlock < this.blocks) this.starved = true;
    else this.timeNs = Number.POSITIVE_INFINITY;
  }
}
