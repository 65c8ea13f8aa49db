import { formatMs } from "../../../shared/figures/quantities.js";
import type { Results } from "../../../shared/results/results.js";
import type { Scenario } from "../../../shared/scenario/schema.js";
import { groupsOf } from "../../../shared/scenario/workload.js";
import { withDefaults } from "../../input/scenario/defaults.js";
import type { Advice } from "./advice.js";
import { sharingSchemeOf } from "./candidate.js";
import { MOST_PEERS } from "./choices.js";
import type { Subject } from "./subject.js";

interface Circumstances {
  subject: Subject;
  scenario: Scenario;
  findings: Pick<Advice, "best" | "meetsConstraints">;
  /** Of one run of the recommendation. */
  results: Results;
  maxDelayMs: number | undefined;
  faults: ReadonlySet<string>;
  isCutShort: boolean;
}

/** What a reader must know before acting on the advice. */
export function caveatsOf({
  subject,
  scenario,
  findings,
  results,
  maxDelayMs,
  faults,
  isCutShort,
}: Circumstances): string[] {
  const { name, peers } = subject;
  const { best, meetsConstraints } = findings;
  const caveats: string[] = [];
  const routers = Object.entries(results.routers).flatMap(([router, counts]) =>
    router.startsWith(`${name}/`) ? counts : [],
  );
  const [inserts, evictions] = (["inserts", "evictions"] as const).map((key) =>
    routers.reduce((sum, counts) => sum + counts[key], 0),
  );
  if (evictions! < inserts! / 2) {
    caveats.push(
      `${name}'s recommended caches are still filling while they are measured. Full caches would buy less transit, and larger ones might pay. Lengthen the run and its warm-up, or the trace.`,
    );
  }
  if (meetsConstraints && best.meanDelayMs > (maxDelayMs ?? Number.POSITIVE_INFINITY)) {
    caveats.push(
      `The delay kept to its limit in the search, but is ${formatMs(best.meanDelayMs)} in the runs that confirm it. Set --max-delay a little lower.`,
    );
  }
  const { topology } = withDefaults(scenario.defaults, scenario.isps[name]);
  if (topology && "type" in topology && topology.type === "isp" && topology.seed === undefined && !subject.isp.trace) {
    caveats.push(
      `Each seed draws another map for ${name}, so the advice is confirmed on other maps. Set its topology.seed to keep one.`,
    );
  }
  if (
    scenario.events.some((event) => "isp" in event && event.isp === name && ("cache" in event || "scheme" in event))
  ) {
    caveats.push(`The scenario's events change ${name}'s caches or scheme in every candidate too.`);
  }
  if (subject.isp.trace && subject.isp.plan.borders.some(({ price }) => price && "perMbps" in price)) {
    caveats.push(
      "Each part of the trace is billed by its own percentile, which can miss the peaks of other parts. Run the recommended scenario to get the bill for the whole trace.",
    );
  }
  if (groupsOf(subject.isp.plan.demand).some(({ think }) => think !== undefined)) {
    caveats.push(
      `${name}'s consumers wait for each answer before they ask again, so slower caches get fewer requests and look cheaper than they are.`,
    );
  }
  if (isCutShort)
    caveats.push("The search stopped at its limit, and a better choice may exist. Raise --candidates to go on.");
  if (peers.length > MOST_PEERS)
    caveats.push(`Only the first ${MOST_PEERS} of ${name}'s ${peers.length} peers were considered.`);
  const scheme = sharingSchemeOf(subject, {});
  for (const peer of peers) {
    const reason = peer.whyNot(scheme);
    if (reason) caveats.push(`Sharing with ${peer.name} under ${scheme} was not tried: ${reason}`);
  }
  for (const fault of [...faults].slice(0, 3)) caveats.push(`A candidate could not be run: ${fault}`);
  return caveats;
}
