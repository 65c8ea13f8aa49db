import { InputError, unknownIsp } from "../../../shared/base/errors.js";
import type { IspPlan, Settings } from "../../../shared/plan/plan.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import type { PolicyNames } from "../../../shared/scenario/policy.js";
import { withDefaults } from "../../input/scenario/defaults.js";
import { bytesIn, packetBytesOf } from "../../world/caches.js";
import type { LoadedScenario } from "../../world/load.js";
import { listedPartners, takesPartners } from "../../world/partners.js";
import { refusalOf } from "../../world/scheme.js";
import type { WorldIsp } from "../../world/world.js";

export type Mapping = Record<string, unknown>;

export const VARIABLES = ["size", "where", "policy", "partners"] as const;
export type Variable = (typeof VARIABLES)[number];

/** A scheme as a scenario writes it, in its long form. */
export type WrittenScheme = Mapping & { type: string };

/** What is proposed to an ISP whose own scheme takes no partners. */
export const PROPOSED_SCHEME = "federated";

export interface Peer {
  name: string;
  scheme: WrittenScheme;
  /** The ISPs that it lists now. */
  partners: string[];
  /** Why it cannot be asked to share under a scheme, if it cannot. */
  whyNot(scheme: string): string | undefined;
}

/** The ISP that wants advice, as the scenario has it. */
export interface Subject {
  name: string;
  isp: WorldIsp;
  /** As written, with the defaults filled in. */
  cache: Mapping;
  scheme: WrittenScheme;
  /** Whether that scheme takes partners. */
  takesPartners: boolean;
  price: { perGB: number; perRouter: number };
  /** What its caches are sized in: packets of so many bytes, or with 1, bytes. */
  unitBytes: number;
  totalBytes: number;
  peers: Peer[];
  /** Those with which it has an agreement now. */
  partners: string[];
}

export function subjectOf(
  { world, scenario, document, registry }: LoadedScenario & { registry: PolicyNames },
  name: string,
  vary: readonly Variable[],
): Subject {
  const names = world.isps.map(({ plan }) => plan.name);
  const isp = world.isps[names.indexOf(name)];
  if (!isp) throw unknownIsp(name, names);
  const written = (of: string): Mapping =>
    withDefaults(
      (document.value.defaults ?? {}) as Mapping,
      (document.value.isps as Record<string, Mapping> | undefined)?.[of],
    );
  const schemeOf = (of: string): WrittenScheme => {
    const { scheme = "none" } = written(of);
    return isMapping(scheme) ? (scheme as WrittenScheme) : { type: String(scheme) };
  };
  const listedBy = ({ plan }: WorldIsp): string[] => listedPartners(plan, registry).map((index) => names[index]!);

  const { plan, trace } = isp;
  if (!plan.borders.some(({ price, relation }) => price && relation !== "peer")) {
    throw new InputError(
      `${name} pays for no transit, so no cache can save it money. Give its transit a price, such as { perGB: 0.02 }.`,
    );
  }
  const { cache } = withDefaults(scenario.defaults, scenario.isps[name]);
  const price = typeof cache === "object" ? cache.price : undefined;
  if (vary.includes("size") && !price?.perGB) {
    const remedy = "Set cache.price.perGB, with size: 0 if it has no caches yet, or leave size out of --vary.";
    throw new InputError(`${name}'s caches have no price per GB, so the largest would always be best. ${remedy}`);
  }
  const { catalog } = world.settings;
  const packetBytes = packetBytesOf(catalog, trace);
  const totalBytes = bytesIn(plan.caches, packetBytes);
  if (totalBytes === 0 && !vary.includes("size"))
    throw new InputError(`${name} has no caches. Give it some, or add size to --vary.`);
  const arePacketsAlike = typeof catalog.size === "number" && trace?.meanSizeBytes === undefined;

  const neighbours = new Set(plan.borders.flatMap(({ relation, neighbour }) => (relation === "peer" ? neighbour : [])));
  const peers = [...neighbours].map((index): Peer => {
    const other = world.isps[index]!;
    const whyNot = (type: string): string | undefined => whyNotWith(other.plan, name, type, world.settings, registry);
    return { name: other.plan.name, scheme: schemeOf(other.plan.name), partners: listedBy(other), whyNot };
  });
  const scheme = schemeOf(name);
  const hasAgreed = (peer: Peer): boolean =>
    peer.scheme.type === scheme.type && peer.partners.includes(name) && listedBy(isp).includes(peer.name);
  return {
    name,
    isp,
    cache: isMapping(written(name).cache) ? (written(name).cache as Mapping) : {},
    scheme,
    takesPartners: takesPartners(scheme.type, registry),
    price: price ?? { perGB: 0, perRouter: 0 },
    unitBytes: arePacketsAlike && plan.caches.policies[0]?.unit !== "bytes" ? packetBytes : 1,
    totalBytes,
    peers,
    partners: peers.filter(hasAgreed).map((peer) => peer.name),
  };
}

function whyNotWith(
  peer: IspPlan,
  asker: string,
  type: string,
  settings: Settings,
  policies: PolicyNames,
): string | undefined {
  if (peer.scheme?.type === type) return undefined;
  if (!peer.caches.sizes.some((size) => size > 0)) return "it has no caches.";
  const scheme = policies.scheme.find(({ name }) => name === type)!;
  const parameters = { partners: [asker] };
  // Nobody has said which values the peer would give to parameters that have no default.
  if (scheme.isNeverProposed || !scheme.parameters?.safeParse(parameters).success) return `it does not run ${type}.`;
  const refusal = refusalOf({ type, parameters }, peer, settings, policies);
  return refusal && `there, ${refusal}`;
}
