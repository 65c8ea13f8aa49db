import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, RunError } from "../../../shared/base/errors.js";
import {
  TRACE_OBJECT,
  TRACE_ROUTER,
  TRACE_SIZE_BYTES,
  TRACE_STRIDE,
  TRACE_TIME_NS,
} from "../../../shared/plan/trace-block.js";
import type { SizeMeaning } from "../../../shared/scenario/trace.js";
import type { LoggedCache } from "./logged-cache.js";
import type { SpooledTrace } from "./spooled-trace.js";

export const BLOCK_REQUESTS = 4096;
const BLOCK_BYTES = BLOCK_REQUESTS * TRACE_STRIDE * Float64Array.BYTES_PER_ELEMENT;
/** 2 MB: a scenario may have a trace for each of hundreds of ISPs. */
const BLOCKS_IN_MEMORY = 16;

/** Keeps requests in the order given. The first blocks stay in memory, and the rest go to a temporary file. */
export class Spool implements SpooledTrace {
  requests = 0;
  startNs = 0;
  endNs = 0;
  sizeOf: SizeMeaning = "object";
  loggedCache: LoggedCache | undefined = undefined;
  asksForCatalog = false;
  readonly requestsByRouter: Float64Array;
  private readonly firstBlocks: Float64Array[] = [];
  private readonly lastBlock = new Float64Array(BLOCK_REQUESTS * TRACE_STRIDE);
  private file: number | undefined;
  private sizedRequests = 0;
  private totalBytes = 0;

  constructor(routers: number) {
    this.requestsByRouter = new Float64Array(routers);
  }

  get blocks(): number {
    return Math.ceil(this.requests / BLOCK_REQUESTS);
  }

  get meanSizeBytes(): number | undefined {
    return this.sizedRequests > 0 ? this.totalBytes / this.sizedRequests : undefined;
  }

  add(timeNs: number, router: number, object: number, sizeBytes: number): void {
    const at = (this.requests % BLOCK_REQUESTS) * TRACE_STRIDE;
    if (at === 0 && this.requests > 0) this.store(this.lastBlock);
    this.lastBlock[at + TRACE_TIME_NS] = timeNs;
    this.lastBlock[at + TRACE_ROUTER] = router;
    this.lastBlock[at + TRACE_OBJECT] = object;
    this.lastBlock[at + TRACE_SIZE_BYTES] = sizeBytes;
    if (this.requests++ === 0) this.startNs = timeNs;
    this.requestsByRouter[router]!++;
    this.endNs = timeNs;
    if (sizeBytes < 0) return;
    this.sizedRequests++;
    this.totalBytes += sizeBytes;
  }

  /** The block is the caller's own copy. */
  readBlock(index: number): Float64Array {
    if (!(index >= 0 && index < this.blocks)) throw new RangeError(`The trace has no block ${index}.`);
    if (index === this.blocks - 1) {
      return this.lastBlock.slice(0, (this.requests - index * BLOCK_REQUESTS) * TRACE_STRIDE);
    }
    if (index < BLOCKS_IN_MEMORY) return this.firstBlocks[index]!.slice();
    const block = new Float64Array(this.lastBlock.length);
    const position = (index - BLOCKS_IN_MEMORY) * BLOCK_BYTES;
    if (this.file === undefined || readSync(this.file, block, 0, BLOCK_BYTES, position) < BLOCK_BYTES) {
      throw new RunError("A trace's temporary file can no longer be read.");
    }
    return block;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private store(block: Float64Array): void {
    if (this.firstBlocks.length < BLOCKS_IN_MEMORY) {
      this.firstBlocks.push(block.slice());
      return;
    }
    try {
      if (this.file === undefined) {
        const path = join(tmpdir(), `cachefed-${randomUUID()}`);
        this.file = openSync(path, "wx+", 0o600);
        // Without a name, the file goes when the process does, however it ends.
        unlinkSync(path);
      }
      writeFileSync(this.file, block);
    } catch (error) {
      const remedy = "Make room there, or set TMPDIR to another folder.";
      throw new RunError(`Cannot keep a long trace in ${tmpdir()} (${messageOf(error)}). ${remedy}`);
    }
  }
}
