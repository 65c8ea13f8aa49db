import type { Registry } from "../../agent/contracts/registry.js";
import { ScenarioDocument, ScenarioText } from "../../coordinator/input/scenario/document.js";
import { YamlSource } from "../../coordinator/input/scenario/yaml.js";
import { readText } from "../../coordinator/input/text/text.js";
import { notesOn } from "../../coordinator/results/notes/index.js";
import { ownResults } from "../../coordinator/results/own-results.js";
import { firstRequestNs } from "../../coordinator/world/measuring.js";
import { fillOutline } from "../../coordinator/world/private-inside.js";
import type { WorldIsp } from "../../coordinator/world/world.js";
import { InputError, RunError } from "../../shared/base/errors.js";
import { type AgentPlan, isPrivate } from "../../shared/plan/agent-plan.js";
import type { Change } from "../../shared/plan/changes.js";
import type { Results, Settlement } from "../../shared/results/results.js";
import type { AgentTally } from "../../shared/results/tally.js";
import { isMapping } from "../../shared/scenario/fields.js";
import { privateFileSchema } from "../../shared/scenario/schema.js";
import { buildFrom } from "./operators-file.js";
import type { Guarded } from "./private-gate.js";

const MAX_FILE_BYTES = 16e6;

/** A private ISP on its operator's machine. Only what its `PrivateGate` gives may leave that. */
export interface PrivateIsp extends Guarded {
  isp: WorldIsp;
  /** The changes that its file has for a baseline. */
  baseline: Record<string, unknown> | undefined;
  /** What to run in place of the coordinator's plan. */
  plan: AgentPlan;
  /** No request of its consumers comes before this. */
  firstRequestNs: number;
  readTraceBlock(isp: number, block: number): Float64Array;
  /** What the changes that the coordinator adds at a stop mean for `plan`. */
  translateChanges(changes: readonly Change[]): Change[];

  /** Its whole results, from its own tally, and the notes on its files and on those results. */
  results(whole: AgentTally | undefined, settlement: Settlement): { results: Results; warnings: string[] };
  close(): void;
}

/** Fills the coordinator's outline in from the operator's file. Rejects with an `InputError` if the two do not fit. */
export async function openPrivateIsp(
  file: string,
  outline: AgentPlan,
  registry: Registry,
  onNote: (line: string) => void = () => {},
  isBaseline = false,
): Promise<PrivateIsp> {
  const warnings: string[] = [];
  const note = (line: string): void => {
    warnings.push(line);
    onNote(line);
  };
  if (!isPrivate(outline) || outline.shares.length !== 1) {
    throw new InputError(
      `${file}: this token's seat is not a private ISP's. Leave out --isp, or use the token of your ISP's seat.`,
    );
  }
  const document = readDocument(file, note);
  let spec = document.parse(privateFileSchema(registry));
  const { baseline, disclose } = spec;
  // A wrong baseline shows before the first run, and not after it.
  for (const [path, value] of Object.entries(baseline ?? {})) document.set(path, value);
  const changed = baseline ? document.parse(privateFileSchema(registry)) : spec;
  if (isBaseline) spec = changed;

  const { isp, plan, translate } = await buildFrom(
    document,
    { seed: outline.settings.seed, isp: outline.shares[0]!.isp.name, note },
    (context) => fillOutline(outline, spec, registry, context),
  );
  return {
    isp,
    baseline,
    plan,
    firstRequestNs: firstRequestNs([isp], plan.changes),
    readTraceBlock: (_, block) => isp.trace!.readBlock(block),
    translateChanges: (changes) => changes.filter((change) => change.isp === isp.plan.index).map(translate),
    disclosesCosts: disclose.includes("costs"),
    results(whole, settlement) {
      if (!whole) throw new RunError("The coordinator ended the run before this agent had done its part.");
      const results = ownResults(isp, plan, whole, settlement);
      const world = { settings: plan.settings, isps: [isp] };
      const tallies = [{ ...whole, lastRequestNs: settlement.lastRequestNs }];
      // As in the open, the baseline's figures get no notes of their own.
      if (!isBaseline) notesOn({ results, world, tallies, policies: registry, isPart: true }).forEach(note);
      return { results, warnings };
    },
    close: () => isp.trace?.close(),
  };
}

function readDocument(file: string, note: (line: string) => void): ScenarioDocument {
  const text = readText(file, { maxBytes: MAX_FILE_BYTES, note });
  if (!isMapping(new YamlSource(text, file).value)) {
    throw new InputError(
      `${file}:1:1: expected a mapping with the keys of an ISP, such as topology, cache and demand.`,
    );
  }
  return new ScenarioDocument(new ScenarioText(file, text), note);
}
