import { z } from "zod";
import { cacheSchema } from "./cache.js";
import { duration, isMapping, label, oneOf, orNone, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";
import { demandSchema } from "./workload.js";

const TARGETS = "a router (A/r1), a link ([A/r1, A/r2]), { peering: [A, B] } or { transit: A }";

const target = oneOf((value) => {
  if (Array.isArray(value)) return z.array(label).length(2, "a link has two routers, such as [A/r1, A/r2].");
  if (!isMapping(value)) return label;
  if ("peering" in value) return section({ peering: z.array(label).length(2, "expected two ISPs, such as [A, B].") });
  return "transit" in value ? section({ transit: label }) : `expected ${TARGETS}.`;
});
/** What can fail. */
export type Target = z.output<typeof target>;

function changeKeys(policies: PolicyNames) {
  return {
    cache: orNone(cacheSchema(policies)).optional(),
    scheme: policyChoice("scheme", policies).optional(),
    demand: orNone(demandSchema).optional(),
  };
}
const changesAnything = ({ cache, scheme, demand }: Record<string, unknown>): unknown => cache ?? scheme ?? demand;
const NO_CHANGE = "changes nothing. Add cache, scheme or demand.";

/** An entry of `events` is an incident in the source, where an event is the engine's. This is one in a private ISP's own file. */
export function privateIncidentSchema(policies: PolicyNames) {
  const change = section({ at: duration, ...changeKeys(policies) }).refine(changesAnything, NO_CHANGE);
  return oneOf((value) => {
    if (isMapping(value) && "move" in value) return "a private ISP has no producer to move. Remove this event.";
    return isMapping(value) && ("down" in value || "up" in value)
      ? "nothing inside a private ISP can fail. Its transit and its links to other ISPs can, in the scenario's events."
      : change;
  });
}
export type ReconfigurationSpec = z.output<ReturnType<typeof privateIncidentSchema>>;

/** Something that happens at a given time of the run. */
export function incidentSchema(policies: PolicyNames) {
  const down = section({ at: duration, down: target });
  const up = section({ at: duration, up: target });
  const move = section({ at: duration, move: label, to: label });
  const change = section({ at: duration, isp: label, ...changeKeys(policies) }).refine(changesAnything, NO_CHANGE);
  return oneOf((value) => {
    if (isMapping(value) && "down" in value) return down;
    if (isMapping(value) && "up" in value) return up;
    if (isMapping(value) && "move" in value) return move;
    if (isMapping(value) && "isp" in value) return change;
    return "expected { at, down }, { at, up }, { at, move, to }, or { at, isp } with a new cache, scheme or demand.";
  });
}
export type IncidentSpec = z.output<ReturnType<typeof incidentSchema>>;
export type IncidentInput = z.input<ReturnType<typeof incidentSchema>>;
