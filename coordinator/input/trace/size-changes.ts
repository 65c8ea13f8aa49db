import { formatCount, plural } from "../../../shared/base/units.js";
import { HEADER_SLACK_BYTES, type SizeMeaning } from "../../../shared/scenario/trace.js";
import { NO_SIZE, type TraceRequest } from "./model/source.js";

/** Each object has one place, which it may lose to another. So memory is bounded, and a count is a lower bound. */
const PLACES = 2 ** 18;

interface Changes {
  count: number;
  /** The place and the two sizes of the first. */
  first?: string;
}

/** Notices the requests whose size is not that of the one before for their object. */
export class SizeChanges {
  /** An object's id, and its last size. */
  private readonly last = new Float64Array(2 * PLACES);
  /** By as much as headers can differ, and by more. */
  private readonly slight: Changes = { count: 0 };
  private readonly large: Changes = { count: 0 };

  add(object: number, { sizeBytes, path, line }: TraceRequest): void {
    if (sizeBytes === NO_SIZE) return;
    const { last } = this;
    const at = 2 * (object & (PLACES - 1));
    const before = last[at + 1]!;
    if (last[at] === object && before !== sizeBytes) {
      const changes = Math.abs(sizeBytes - before) > HEADER_SLACK_BYTES ? this.large : this.slight;
      changes.count++;
      changes.first ??= `${path}:${line}: this object has ${formatCount(sizeBytes)} bytes here, and had ${formatCount(before)} before.`;
    }
    last[at] = object;
    last[at + 1] = sizeBytes;
  }

  finish(sizeOf: SizeMeaning, note: (line: string) => void): void {
    const { slight, large } = this;
    const count = large.count + (sizeOf === "response" ? 0 : slight.count);
    if (count === 0) return;
    const rule =
      sizeOf === "object"
        ? "Any copy answers such a request in full, which can overstate the byte hit ratio. If the sizes are what was sent, set sizeOf: body."
        : "As after an abandoned download, a copy answers only for the bytes that it holds. A server that fetches whole objects has more hits.";
    const ofHeaders =
      sizeOf === "body" && slight.count > large.count
        ? " Most changes are small: if the sizes include headers, set sizeOf: response."
        : "";
    note(`${large.first ?? slight.first} Sizes change in at least ${plural(count, "request")}. ${rule}${ofHeaders}`);
  }
}
