import { InputError, unknownIsp } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import { withDefaults } from "../../input/scenario/defaults.js";
import { equipmentOf } from "../../live/script/equipment.js";
import { bytesIn, packetBytesOf } from "../../world/caches.js";
import type { LoadedScenario } from "../../world/load.js";
import type { WorldIsp } from "../../world/world.js";

export type Mapping = Record<string, unknown>;

export const VARIABLES = ["size", "where", "policy", "partners"] as const;
export type Variable = (typeof VARIABLES)[number];

/** A scheme as a scenario writes it, in its long form. */
export type WrittenScheme = Mapping & { type: string };

export interface Peer {
  name: string;
  scheme: WrittenScheme;
  /** The ISPs that it lists now. */
  partners: string[];
  /** Why it could not share under `federated`, if it could not. */
  obstacle: string | undefined;
}

/** The ISP that wants advice, as the scenario has it. */
export interface Subject {
  name: string;
  isp: WorldIsp;
  /** As written, with the defaults filled in. */
  cache: Mapping;
  scheme: WrittenScheme;
  price: { perGB: number; perRouter: number };
  /** What its caches are sized in: packets of so many bytes, or with 1, bytes. */
  unitBytes: number;
  totalBytes: number;
  peers: Peer[];
  /** Those with which it has an agreement now. */
  partners: string[];
}

export function subjectOf(
  { world, scenario, document }: LoadedScenario,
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
  const partnersOf = ({ plan }: WorldIsp): string[] => equipmentOf(plan).partners.map((index) => names[index]!);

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
    const { sizes, policies } = other.plan.caches;
    const usesMpc = policies.some(({ placement }) => placement.type === "mpc");
    const obstacle = !sizes.some((size) => size > 0) ? "has no caches" : usesMpc ? "uses mpc" : undefined;
    return { name: other.plan.name, scheme: schemeOf(other.plan.name), partners: partnersOf(other), obstacle };
  });
  const scheme = schemeOf(name);
  const hasAgreed = (peer: Peer): boolean =>
    peer.scheme.type === scheme.type && peer.partners.includes(name) && partnersOf(isp).includes(peer.name);
  return {
    name,
    isp,
    cache: isMapping(written(name).cache) ? (written(name).cache as Mapping) : {},
    scheme,
    price: price ?? { perGB: 0, perRouter: 0 },
    unitBytes: arePacketsAlike && plan.caches.policies[0]?.unit !== "bytes" ? packetBytes : 1,
    totalBytes,
    peers,
    partners: peers.filter(hasAgreed).map((peer) => peer.name),
  };
}
