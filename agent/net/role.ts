import { InputError } from "../../shared/base/errors.js";
import { printable } from "../../shared/net/codec.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { Change } from "../../shared/plan/changes.js";
import type { IspPlan } from "../../shared/plan/plan.js";
import type { Registry } from "../contracts/registry.js";

/** What an agent's operator makes of the plan that the coordinator sent. */
export interface Role {
  plan: AgentPlan;
  registry: Registry;
  /** A hash of the operator's files, so that no checkpoint outlives a change to them. */
  fingerprint: string;
  /** What the operator's own files add to the coordinator's plan, which has only an outline of a private ISP. */
  inside?:
    | {
        firstRequestNs: number;
        readTraceBlock(isp: number, block: number): Float64Array;
        translateChanges(changes: readonly Change[]): Change[];
      }
    | undefined;
}

/** Refuses, before anyone waits for it, a plan that names a policy which this agent lacks. */
export function checkPolicies({ shares, changes }: AgentPlan, registry: Registry): void {
  const equipment: Pick<IspPlan, "caches" | "scheme">[] = [
    ...shares.map(({ isp }) => isp),
    ...changes.filter((change) => change.kind === "equipment"),
  ];
  const missing = new Set<string>();
  const need = (kind: keyof Registry, type: string): void => {
    if (!registry[kind].some(({ name }) => name === type)) missing.add(`the ${kind} "${printable(type)}"`);
  };
  for (const { caches, scheme } of equipment) {
    if (scheme) need("scheme", scheme.type);
    for (const { placement, replacement } of caches.policies) {
      need("placement", placement.type);
      need("replacement", replacement.type);
    }
  }
  if (missing.size > 0)
    throw new InputError(`This seat needs ${[...missing].join(" and ")}. Get the plug-in, and give it with --plugin.`);
}
