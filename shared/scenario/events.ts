import { z } from "zod";
import type { PolicyNames } from "../policy.js";
import { cacheSchema } from "./cache.js";
import { duration, isMapping, label, oneOf, orNone, section } from "./fields.js";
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

/** Something that happens at a given time of the run. */
export function eventSchema(policies: PolicyNames) {
  const down = section({ at: duration, down: target });
  const up = section({ at: duration, up: target });
  const change = section({
    at: duration,
    isp: label,
    cache: orNone(cacheSchema(policies)).optional(),
    scheme: policyChoice("scheme", policies.scheme).optional(),
    demand: orNone(demandSchema).optional(),
  }).refine(({ cache, scheme, demand }) => cache ?? scheme ?? demand, "changes nothing. Add cache, scheme or demand.");
  return oneOf((value) => {
    if (isMapping(value) && "down" in value) return down;
    if (isMapping(value) && "up" in value) return up;
    if (isMapping(value) && "isp" in value) return change;
    return "expected { at, down }, { at, up }, or { at, isp } with a new cache, scheme or demand.";
  });
}
export type EventSpec = z.output<ReturnType<typeof eventSchema>>;
export type EventInput = z.input<ReturnType<typeof eventSchema>>;
