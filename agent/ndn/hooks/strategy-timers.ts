import type { EventQueue } from "../../engine/event-queue.js";
import { Kind, Packet } from "../../engine/packet.js";
import type { EntryNotes, OutRecords } from "../routers/out-records.js";
import type { Face, Router } from "../routers/router.js";
import { scheduleAt } from "../routers/router.js";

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

  constructor(
    private readonly queue: EventQueue,
    private readonly faces: readonly Face[],
  ) {}

  set(router: Router, delayNs: number, timer: number | undefined, notes?: EntryNotes): void {
    if (!(delayNs >= 0)) throw new RangeError(`${router.name} set a timer for ${delayNs} ns from now.`);
    const { event } = this;
    const local: StrategyTimer = { outRecords: outRecordsOf(router), notes, timer };
    event.kind = Kind.StrategyTimer;
    event.name = 0;
    event.extras = { local };
    scheduleAt(this.faces[router.applicationFace]!, event, Math.round(delayNs), this.queue);
  }

  take(event: Packet): StrategyTimer {
    return event.extras!.local as StrategyTimer;
  }
}

export function outRecordsOf({ outRecords, isp }: Router): OutRecords {
  if (outRecords !== undefined) return outRecords;
  throw new Error(`The strategy "${isp.plan.strategy.type}" must not say in its needs that it has no outRecords.`);
}
