import { OUTCOMES, ROW_FIELDS } from "../../shared/results/rows.js";
import { MEASURED, Outcome } from "../engine/packet.js";
import type { Router } from "../ndn/router.js";
import { NONE } from "../tables/record-pool.js";
import { Consumers, type FailureCause } from "../workload/consumers.js";
import type { Recorder } from "./recorder.js";

const NA = Number.NaN;
const OUTCOME = ROW_FIELDS.requests.indexOf("outcome");
const FAILURES: Readonly<Record<FailureCause, (typeof OUTCOMES)[number]>> = {
  failedTimeout: "timeout",
  failedPitFull: "pitFull",
  failedNoRoute: "noRoute",
  failedRouterDown: "routerDown",
  failedDuplicate: "duplicate",
  failedScheme: "scheme",
};

/** Gives each request its row when it is issued, and completes that when it ends. */
export class RecordedConsumers extends Consumers {
  /** By token: its request's first nonce, and its row or -1. */
  private readonly requests = new Map<number, number>();
  private readonly rows = new Map<number, number>();

  constructor(
    private readonly recorder: Recorder,
    ...rest: ConstructorParameters<typeof Consumers>
  ) {
    super(...rest);
  }

  requestOf(token: number): number {
    return this.requests.get(token) ?? NA;
  }

  protected override open(router: Router, owner: number, rank: number): number {
    const token = super.open(router, owner, rank);
    const { recorder } = this;
    const { name, chunk, sizeBytes, nonce, flags } = this.interest;
    const { requests } = recorder.buffers;
    const isWanted = requests !== undefined && recorder.wants(router, name, router.nowNs);
    this.requests.set(token, nonce);
    this.rows.set(token, isWanted ? requests.nextRow : NONE);
    if (!isWanted) return token;
    const { id = name, sizeBytes: objectBytes = sizeBytes } = this.downloadOf(token) ?? {};
    const group = recorder.recording.groups.indexOf(this.demandOf(token).group.name!);
    const number = recorder.numberOf(router);
    requests.add([router.nowNs, number, name, id, objectBytes, chunk, group, nonce, flags & MEASURED]);
    return token;
  }

  protected override fail(router: Router, token: number, cause: FailureCause): void {
    this.complete(token, [OUTCOMES.indexOf(FAILURES[cause]), NA, NA, this.pending.tries(token)]);
    super.fail(router, token, cause);
  }

  protected override end(router: Router, token: number, outcome: Outcome): boolean {
    const { pending, interest: data } = this;
    const delayNs = router.nowNs - pending.issuedNs(token);
    if (outcome !== Outcome.Failed)
      this.complete(token, [outcome, delayNs, data.milliHops, pending.tries(token), data.nonce, data.sizeBytes]);
    return super.end(router, token, outcome);
  }

  private complete(token: number, fields: number[]): void {
    const { requests } = this.recorder.buffers;
    const row = this.rows.get(token)!;
    if (row !== NONE) requests!.values.set(fields, requests!.placeOf(row) + OUTCOME);
  }
}
