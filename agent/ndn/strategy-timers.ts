import type { Clock } from "../engine/clock.js";
import type { EventQueue } from "../engine/event-queue.js";
import { MessageStore } from "../engine/message-store.js";
import { Kind, Packet } from "../engine/packet.js";
import type { EntryNotes, OutRecords } from "./out-records.js";
import type { Face, Router } from "./router.js";

export interface StrategyTimer {
  /** The router's when the timer was set. One that has been down since has others, and the timer is void. */
  outRecords: OutRecords;
  notes: EntryNotes | undefined;
  /** The strategy's number. Without one, it is time to see whether the entry has expired. */
  timer: number | undefined;
}

/** Keeps the timers of strategies, as events at their routers. */
export class StrategyTimers {
  /** Once the run's last request is over, the timers of routers are void, unless their strategy stops them itself. */
  haveEnded = false;
  private readonly event = new Packet();
  private readonly timers = new MessageStore<StrategyTimer>();

  constructor(
    private readonly clock: Clock,
    private readonly queue: EventQueue,
    private readonly faces: readonly Face[],
  ) {}

  set(router: Router, delayNs: number, timer: number | undefined, notes?: EntryNotes): void {
    if (!(delayNs >= 0)) throw new RangeError(`${router.name} set a timer for ${delayNs} ns from now.`);
    const { event } = this;
    const face = this.faces[router.applicationFace]!;
    event.kind = Kind.StrategyTimer;
    event.timeNs = this.clock.nowNs + Math.round(delayNs);
    event.face = face.id;
    event.sequence = face.nextSequence();
    event.name = 0;
    event.nonce = this.timers.put({ outRecords: outRecordsOf(router), notes, timer });
    this.queue.push(event);
  }

  take(event: Packet): StrategyTimer {
    return this.timers.take(event.nonce);
  }
}

export function outRecordsOf({ outRecords, isp }: Router): OutRecords {
  if (outRecords !== undefined) return outRecords;
  throw new Error(`The strategy "${isp.plan.strategy.type}" must not say in its needs that it has no outRecords.`);
}
