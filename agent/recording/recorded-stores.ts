import type { Packet } from "../engine/packet.js";
import { ContentStore, type StoreMaker } from "../ndn/content-store.js";
import type { Router } from "../ndn/router.js";
import type { Recorder } from "./recorder.js";

type Arguments = ConstructorParameters<typeof ContentStore>;

/** Tells the recorder what it stores and gives up. */
export class RecordedStore extends ContentStore {
  /** While it makes room: whether that counts in the results. */
  private isMeasured: boolean | undefined = undefined;

  constructor(
    private readonly recorder: Recorder,
    private readonly router: Router,
    ...rest: Arguments
  ) {
    super(...rest);
  }

  override insert(data: Packet, measured: boolean): boolean {
    this.isMeasured = measured;
    const isStored = super.insert(data, measured);
    if (isStored) this.recorder.noteEntry("store", this.router, data.name, data.sizeBytes, measured);
    this.isMeasured = undefined;
    return isStored;
  }

  protected override giveUp(slot: number, evicted: boolean): void {
    const [name, bytes] = [this.nameAt(slot), this.sizeBytesAt(slot)];
    super.giveUp(slot, evicted);
    const { router, isMeasured = router.isMeasuring } = this;
    this.recorder.noteEntry(evicted ? "evict" : "remove", router, name, bytes, isMeasured);
  }
}

export class RecordedStores implements StoreMaker {
  constructor(private readonly recorder: Recorder) {}

  make(...given: Arguments): ContentStore {
    return new RecordedStore(this.recorder, given[2] as Router, ...given);
  }
}
