import type { Packet } from "../engine/packet.js";
import type { Router } from "../ndn/routers/router.js";
import { ContentStore, type StoreMaker } from "../ndn/tables/content-store.js";
import { NONE } from "../tables/record-pool.js";
import type { Recorder } from "./recorder.js";

type Arguments = ConstructorParameters<typeof ContentStore>;

/** Tells the recorder what it stores and gives up. */
export class RecordedStore extends ContentStore {
  /** While it makes room: whether that counts in the results. */
  private isMeasured: boolean | undefined = undefined;

  /** While its entries move to another store. They stay in the router's cache, so that is not recorded. */
  private isMoving = false;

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
    if (isStored && !this.isMoving) this.recorder.noteEntry("store", this.router, data.name, data.sizeBytes, measured);
    this.isMeasured = undefined;
    return isStored;
  }

  override pourInto(other: ContentStore): void {
    const [before, heir] = [this.entries(), other as RecordedStore];
    this.isMoving = heir.isMoving = true;
    super.pourInto(other);
    heir.isMoving = false;
    const { recorder, router } = this;
    for (const { name, sizeBytes } of before)
      if (other.names.find(name) === NONE) recorder.noteEntry("remove", router, name, sizeBytes, router.isMeasuring);
  }

  protected override giveUp(slot: number, evicted: boolean): void {
    const [name, bytes] = [this.nameAt(slot), this.sizeBytesAt(slot)];
    super.giveUp(slot, evicted);
    if (this.isMoving) return;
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
