import { dirname, isAbsolute, join } from "node:path";
import type { Registry } from "../agent/contracts/registry.js";
import { ScenarioDocument, ScenarioText } from "../coordinator/input/scenario/document.js";
import { YamlSource } from "../coordinator/input/scenario/yaml.js";
import { readText } from "../coordinator/input/text/text.js";
import { redactTally } from "../coordinator/results/redact.js";
import { firstRequestNs } from "../coordinator/world/measuring.js";
import { fillOutline } from "../coordinator/world/private-inside.js";
import { InputError, KeyError } from "../shared/base/errors.js";
import { type AgentPlan, isPrivate } from "../shared/plan/agent-plan.js";
import type { Change } from "../shared/plan/changes.js";
import type { AgentTally } from "../shared/results/tally.js";
import { isMapping } from "../shared/scenario/fields.js";
import { privateFileSchema } from "../shared/scenario/schema.js";

const MAX_FILE_BYTES = 16e6;

/** A private ISP on its operator's machine. Only what `redact` gives may leave it; errors may name inner routers. */
export interface PrivateIsp {
  /** What to run in place of the coordinator's plan. */
  plan: AgentPlan;
  /** No request of its consumers comes before this. */
  firstRequestNs: number;
  readTraceBlock(isp: number, block: number): Float64Array;
  /** What the changes that the coordinator adds at a stop mean for `plan`. */
  translateChanges(changes: readonly Change[]): Change[];
  redact(tally: AgentTally): AgentTally;
  close(): void;
}

/** Fills the coordinator's outline in from the operator's file. Rejects with an `InputError` if the two do not fit. */
export async function openPrivateIsp(
  file: string,
  outline: AgentPlan,
  registry: Registry,
  note: (line: string) => void = () => {},
): Promise<PrivateIsp> {
  if (!isPrivate(outline) || outline.shares.length !== 1) {
    throw new InputError(`${file}: this seat is not a private ISP's. Take it without the file, or take another seat.`);
  }
  const document = readDocument(file, note);
  const spec = document.parse(privateFileSchema(registry));
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const context = { seed: outline.settings.seed, isp: outline.shares[0]!.isp.name, locate, note };
  const { isp, plan, translate } = await fillOutline(outline, spec, registry, context).catch((error: unknown) => {
    throw error instanceof KeyError ? new InputError(document.describe(error.path, error.problem)) : error;
  });
  return {
    plan,
    firstRequestNs: firstRequestNs([isp], plan.changes),
    readTraceBlock: (_, block) => isp.trace!.readBlock(block),
    translateChanges: (changes) => changes.filter((change) => change.isp === isp.plan.index).map(translate),
    redact: (tally) => redactTally(tally, isp.plan, plan),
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
