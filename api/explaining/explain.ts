import { runEmbedded } from "../../agent/host/embedded.js";
import { Legend } from "../../coordinator/results/records/legend.js";
import { planRecording } from "../../coordinator/results/records/recording-plan.js";
import { type Story, storyOf } from "../../coordinator/results/records/story.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { InputError } from "../../shared/base/errors.js";
import { NS_PER_SECOND, plural } from "../../shared/base/units.js";
import type { Recording, RecordKind } from "../../shared/plan/recording.js";
import { FIRST_FAILURE, OUTCOMES, ROW_FIELDS, type Row, rowOf } from "../../shared/results/rows.js";
import { type Prepared, prepare, type ScenarioOptions, type ScenarioSource } from "../running/prepare.js";
import { Labels } from "../running/records.js";

/** The request is the `nth` of those that fit all of the rest. */
export interface ExplainOptions extends ScenarioOptions {
  router?: string | undefined;
  object?: string | undefined;
  /** By default the end of the warm-up. */
  fromSeconds?: number | undefined;
  outcome?: string | undefined;
  nth?: number | undefined;
}

/** Runs the scenario as far as one request, and again with its packets recorded. */
export async function explain(source: ScenarioSource, options: ExplainOptions): Promise<Story> {
  const { router, object, outcome, nth = 1 } = options;
  if (nth < 1) throw new InputError(`--nth: requests count from 1, found ${nth}.`);
  const listed = (one: string | undefined): string[] | undefined => (one === undefined ? undefined : [one]);
  const labels = new Labels(listed(object));
  const prepared = await prepare(source, { ...options, agents: 0 }, { onObject: labels.add });
  const { world } = prepared;
  try {
    const { warmupNs, forwarding, transfer } = world.settings;
    const { fromSeconds = warmupNs / NS_PER_SECOND } = options;
    const narrowed = planRecording(
      { kinds: ["requests"], routers: listed(router), objects: listed(object), fromSeconds },
      world,
      labels.wantedIds,
    );
    let fitting = 0;
    const fits = (row: Row<"requests">): boolean =>
      outcome === undefined || outcome === (row.outcome < FIRST_FAILURE ? OUTCOMES[row.outcome] : "failed");
    const request = await findRow(prepared, narrowed, "requests", (row) => fits(row) && ++fitting === nth);
    if (!request)
      throw new InputError(
        `The run has ${fitting === 0 ? "no such request" : `only ${plural(fitting, "such request")}`}. Change or leave out --router, --object, --from, --outcome or --nth.`,
      );

    const { timeNs, name, delayNs, tries } = request;
    // What the request has set off can outlast it, but no Interest outlasts its lifetime.
    const endNs = timeNs + (Number.isNaN(delayNs) ? (tries - 1) * transfer.timeout! : delayNs) + forwarding.lifetime;
    const span = { routers: undefined, names: [{ from: name, to: name + 1 }], fromNs: timeNs, untilNs: endNs + 1 };
    const packets: Row<"packets">[] = [];
    await findRow(prepared, { ...narrowed, ...span }, "packets", (row) => packets.push(row) < 0);
    return storyOf(request, packets, new Legend(world, labels.byId));
  } finally {
    closeWorld(world);
  }
}

/** Ends the run at the first row that is wanted, or else once the recorded span is over. */
async function findRow<Kind extends RecordKind>(
  { plans, registry, world }: Prepared,
  recording: Recording,
  kind: Kind,
  isWanted: (row: Row<Kind>) => boolean,
): Promise<Row<Kind> | undefined> {
  const fields = ROW_FIELDS[kind];
  const enough = new AbortController();
  let found: Row<Kind> | undefined;
  await runEmbedded({ ...plans[0]!, recording: { ...recording, kinds: [kind] } }, registry, {
    readTraceBlock: (isp, block) => world.isps[isp]!.trace!.readBlock(block),
    settleMeasuring: () => world.settings.measuring,
    onProgress: (_, { nowNs }) => (found || nowNs > recording.untilNs) && enough.abort(),
    keepRows(_, { values }) {
      for (let at = 0; at < values.length && !found; at += fields.length) {
        const row = rowOf(kind, values, at);
        if (isWanted(row)) found = row;
      }
    },
    signal: enough.signal,
  }).catch((error) => {
    if (!enough.signal.aborted) throw error;
  });
  return found;
}
