import { defineScheme } from "../../../contracts/scheme.js";
import { refuseStrangers } from "../common/partners.js";
import { HashRule } from "./hash-rule.js";
import { Member } from "./member.js";
import { sharingParameters } from "./parameters.js";
import { TableCells } from "./table-cells.js";

const RANKING_POLICIES = ["lru", "lfu", "perfect-lfu", "gdsf"];

/**
 * Matsuda, Hasegawa and Murata, "Cooperative cache sharing among ISPs for reducing inter-ISP transit cost in
 * content-centric networking".
 */
export const sharing = defineScheme({
  name: "sharing",
  summary: "Routers advertise what they cache and keep one copy; peering ISPs lend each other equally popular Data.",
  parameters: sharingParameters,
  takesPartners: true,
  isNeverProposed: true,
  adjustable: ["partners"],
  usesPeering: ({ partners }) => partners !== "none",
  refuse({ partners }, { hasCaches, replacements, catalog, peers }) {
    if (!hasCaches) return "has no caches to share in this ISP. Give it a cache, or set its scheme to none.";
    const unranked = replacements.find((name) => !RANKING_POLICIES.includes(name));
    if (unranked !== undefined) {
      return `cannot rank the entries of replacement "${unranked}". Choose from: ${RANKING_POLICIES.join(", ")}.`;
    }
    if (catalog.freshness !== undefined) {
      return "needs advertised Data to stay in its store, but catalog.freshness makes it expire. Remove one of the two.";
    }
    return refuseStrangers(partners, peers);
  },
  cost({ advertiseInterval }, { routers, caches, capacity, replacements, names, requests, durationNs }) {
    const depth = Math.max(1, Math.log2(routers) / 2);
    // Under lru, what is advertised never stops changing.
    const changes = Math.min(
      depth * requests,
      replacements.includes("lru") && names > capacity ? Infinity : 8 * capacity,
    );
    const advertisements = Math.min(changes, (caches * durationNs) / advertiseInterval);
    return {
      events: routers * (advertisements * (1 + depth) + changes),
      memoryBytes: routers * (12 * routers + 30 * Math.min(capacity, names, changes)),
    };
  },
  setUp: (_, isp) => ({ hashRule: new HashRule(isp), cells: new TableCells(isp.routers.length) }),
  create: (parameters, router, { hashRule, cells }) => new Member(parameters, router, hashRule, cells),
});
