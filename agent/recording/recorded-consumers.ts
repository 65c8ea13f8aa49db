import { OUTCOMES, ROW_FIELDS } from "../../shared/results/rows.js";
import { MEASURED } from "../engine/flags.js";
import { Outcome } from "../engine/packet.js";
import { TOKEN_STEP } from "../ndn/application-face.js";
import type { Router } from "../ndn/routers/router.js";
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
  /** By token, for the open requests that are recorded: the number of its row. */
  private readonly rows = new Map<number, number>();
  /** The same for those that are followed: their number, and their row so far. */
  private readonly followed = new Map<number, { id: number; row: number[] }>();

  constructor(
    private readonly recorder: Recorder,
    ...rest: ConstructorParameters<typeof Consumers>
  ) {
    super(...rest);
  }

  requestOf(token: number): number {
    return token % TOKEN_STEP === 0 ? this.pending.firstNonce(token) : NA;
  }

  protected override open(router: Router, owner: number, rank: number): number {
    const token = super.open(router, owner, rank);
    const { recorder } = this;
    const { name, chunk, sizeBytes, nonce, flags } = this.interest;
    const { requests } = recorder.buffers;
    const isWanted = requests !== undefined && recorder.wants(router, name, router.nowNs);
    const followed = recorder.following.isOn ? recorder.following.begin(router) : undefined;
    if (!isWanted && followed === undefined) return token;
    const { id = name, sizeBytes: objectBytes = sizeBytes } = this.downloadOf(token) ?? {};
    const group = recorder.recording.groups.indexOf(this.demandOf(token).group.name!);
    const number = recorder.numberOf(router);
    const row = [router.nowNs, number, name, id, objectBytes, chunk, group, nonce, flags & MEASURED];
    if (isWanted) {
      this.rows.set(token, requests.nextRow);
      requests.add(row);
    }
    if (followed !== undefined) {
      this.followed.set(token, { id: followed, row });
      this.interest.extras = { followed };
    }
    return token;
  }

  protected override resend(token: number): void {
    super.resend(token);
    const followed = this.followed.get(token)?.id;
    if (followed !== undefined) this.interest.extras = { ...this.interest.extras, followed };
  }

  protected override fail(router: Router, token: number, cause: FailureCause): void {
    this.complete(token, [OUTCOMES.indexOf(FAILURES[cause]), NA, NA, this.pending.tries(token)]);
    super.fail(router, token, cause);
  }

  protected override end(router: Router, token: number, outcome: Outcome): boolean {
    const { pending, interest: data } = this;
    const delayNs = router.nowNs - pending.issuedNs(token);
    if (outcome !== Outcome.Failed)
      this.complete(token, [outcome, delayNs, data.milliHops, pending.tries(token), data.source, data.sizeBytes]);
    return super.end(router, token, outcome);
  }

  private complete(token: number, fields: number[]): void {
    const { requests } = this.recorder.buffers;
    const [row, followed] = [this.rows.get(token), this.followed.get(token)];
    if (row !== undefined) requests!.values.set(fields, requests!.placeOf(row) + OUTCOME);
    if (followed) this.recorder.following.end(followed.id, [...followed.row, ...fields]);
    this.rows.delete(token);
    this.followed.delete(token);
  }
}
