import { z } from "zod";
import { cacheSchema } from "./cache.js";
import { demandSchema } from "./demand.js";
import { duration, isMapping, label, money, oneOf, orNone, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";

const TARGETS = "a router (A/r1), a link ([A/r1, A/r2]), { peering: [A, B] } or { transit: A }";

const link = z.array(label).length(2, "a link has two routers, such as [A/r1, A/r2].");
const peering = section({
  peering: z
    .array(label)
    .length(2, "expected two ISPs, such as [A, B].")
    .describe("All peering links between two ISPs"),
});
const transit = section({ transit: label.describe("All of an ISP's transit links, or with A/r1 those of one router") });
const target = oneOf(
  (value) => {
    if (Array.isArray(value)) return link;
    if (!isMapping(value)) return label;
    if ("peering" in value) return peering;
    return "transit" in value ? transit : `expected ${TARGETS}.`;
  },
  () => [label, link, peering, transit],
);
/** What can fail. */
export type Target = z.output<typeof target>;

const at = duration.describe("When it happens, counted from the start of the run");

function changeKeys(policies: PolicyNames) {
  return {
    cache: orNone(cacheSchema(policies)).optional().describe("The keys of its cache that change, or none"),
    scheme: policyChoice("scheme", policies).optional().describe("Its scheme from then on"),
    demand: orNone(demandSchema)
      .optional()
      .describe("The keys of its demand that change, a list of the groups that do, or none"),
  };
}
const changesAnything = ({ cache, scheme, demand }: Record<string, unknown>): unknown => cache ?? scheme ?? demand;
const NO_CHANGE = "changes nothing. Add cache, scheme or demand.";

/** An entry of `events` is an incident in the source, where an event is the engine's. This is one in a private ISP's own file. */
export function privateIncidentSchema(policies: PolicyNames) {
  const change = section({ at, ...changeKeys(policies) }).refine(changesAnything, NO_CHANGE);
  return oneOf(
    (value) => {
      if (isMapping(value) && "move" in value) return "a private ISP has no producer to move. Remove this event.";
      return isMapping(value) && ("down" in value || "up" in value)
        ? "nothing inside a private ISP can fail. Its transit and its links to other ISPs can, in the scenario's events."
        : change;
    },
    () => [change],
  );
}
export type ReconfigurationSpec = z.output<ReturnType<typeof privateIncidentSchema>>;

/** Something that happens at a given time of the run. Each form is known by the key that it is listed under. */
export function incidentSchema(policies: PolicyNames) {
  const forms = {
    down: section({ at, down: target.describe(`What fails: ${TARGETS}`) }),
    up: section({ at, up: target.describe(`What works again: ${TARGETS}`) }),
    move: section({
      at,
      move: label.describe("A producer's name, or a router such as A/r1, all of whose producers move"),
      to: label.describe("The router that it moves to, such as B/r2"),
    }),
    fee: section({
      at,
      payer: label.describe("In a match, the ISP that pays a peer"),
      payee: label.describe("The peer that it pays"),
      fee: money.describe("For a month, in place of any earlier fee between the two"),
    }),
    isp: section({ at, isp: label.describe("The ISP that changes"), ...changeKeys(policies) }).refine(
      changesAnything,
      NO_CHANGE,
    ),
  };
  const keys = Object.keys(forms) as (keyof typeof forms)[];
  return oneOf(
    (value) => {
      const key = keys.find((each) => isMapping(value) && each in value);
      if (key) return forms[key];
      return "expected { at, down }, { at, up }, { at, move, to }, { at, payer, payee, fee }, or { at, isp } with a new cache, scheme or demand.";
    },
    () => Object.values(forms),
  );
}
export type IncidentSpec = z.output<ReturnType<typeof incidentSchema>>;
