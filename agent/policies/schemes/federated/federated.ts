import { defineScheme } from "../../../contracts/scheme.js";
import { costOfDeflection } from "../common/cost.js";
import { refuseStrangers } from "../common/partners.js";
import { producersOfName } from "../common/producers.js";
import { NameHashes } from "./fingerprints.js";
import { Member } from "./member.js";
import { federatedParameters } from "./parameters.js";
import { Ring } from "./ring.js";

/** For each entry, in a partner's copy of the summary. */
const SUMMARY_BYTES = 30;

/**
 * Homes by consistent hashing, and between ISPs summaries with updates, after Fan, Cao, Almeida and Broder, "Summary
 * Cache: A Scalable Wide-Area Web Cache Sharing Protocol". docs/caching/federated.md has the design.
 */
export const federated = defineScheme({
  name: "federated",
  summary:
    "A hash gives each name one home cache in the ISP. Peers exchange summaries of their caches, and lend each other Data.",
  parameters: federatedParameters,
  takesPartners: true,
  adjustable: ["partners", "openTo"],
  usesPeering: ({ partners }) => partners !== "none",
  refuse({ partners, openTo }, { hasCaches, placements, peers }) {
    if (!hasCaches) return "has no caches to share in this ISP. Give it a cache, or set its scheme to none.";
    if (placements.includes("mpc"))
      return 'keeps each name at its home, so it cannot go with the placement "mpc". Choose another.';
    return refuseStrangers(partners, peers) ?? refuseStrangers(openTo, peers);
  },
  cost(_, load) {
    const { events, memoryBytes } = costOfDeflection(load);
    return {
      events: events + load.requests,
      memoryBytes: memoryBytes + SUMMARY_BYTES * Math.min(load.capacity, load.requests),
    };
  },
  setUp: (_, isp) => ({ isp, hashes: new NameHashes(isp.seed), ring: new Ring(isp) }),
  homes:
    ({ isp, hashes, ring }) =>
    ({ name }) =>
      ring.homeOf(hashes.positionOf(name), { canReach: () => true }, producersOfName(name, isp)),
  create: (parameters, router, setup) => new Member(parameters, router, setup),
});
