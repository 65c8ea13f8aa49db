import type { z } from "zod";
import type { PolicyInfo } from "../../shared/scenario/policy.js";

/** What a placement policy sees of its router. */
export interface RouterView {
  /** `ISP/name` */
  readonly name: string;
  readonly nowNs: number;
  /** Of its Content Store, in packets or bytes. A router with none sees Interests, but is never asked to store. */
  readonly capacity: number;
  /** The same in packets. For a store sized in bytes, they are taken to have the catalogue's mean size. */
  readonly capacityInPackets: number;
  /** Its links inside the ISP. */
  readonly degree: number;
  /** How many shortest paths between the ISP's other routers pass through it. */
  readonly betweenness: number;
  readonly hasConsumers: boolean;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
  /** Whether its Content Store has the name. */
  has(name: number): boolean;
  /** Sends a copy of the Data to each neighbour in the ISP. The policy must be defined with `offPath: true`. */
  suggest(data: Named): void;
}

/** What every packet has. The objects that show packets are used again for the next: do not keep them. */
export interface Named {
  /** Identifies one Data packet. */
  readonly name: number;
  /** The same for all chunks of an object. */
  readonly object: number;
  /** From 0. */
  readonly chunk: number;
  /** Of the Data's payload. */
  readonly sizeBytes: number;
}

export interface PassingInterest extends Named {
  /** Links crossed since the consumer's router. */
  readonly hopsUp: number;
  readonly fromConsumer: boolean;
  /** The bandwidth of the link that it came over; infinite if there is none. */
  readonly bitsPerSecond: number;
  /** A number that it carries upstream for the policy. It starts at 0 in each ISP. */
  mark: number;
}

export interface PassingData extends Named {
  /** Links crossed since the source: 1 at the first router below it. */
  readonly hopsDown: number;
  /** Whether a router between the source and this one has chosen to store it. */
  readonly isCopied: boolean;
  /** Links from the source to the router of the consumer whose Interest this router forwarded. */
  readonly pathHops: number;
  /** Whether a consumer of this router waits for it. */
  readonly toConsumer: boolean;
  /** How many faces wait for it. All of the router's consumers share one. */
  readonly waitingFaces: number;
  /** The bandwidth of the link that it came over; infinite if there is none. */
  readonly bitsPerSecond: number;
  /** The Interest's mark as it left this router. */
  readonly interestMark: number;
  /** A number that it carries downstream. It starts as the mark of the Interest where that was answered, or left the ISP. */
  mark: number;
}

/** Decides whether a router stores a passing Data packet. Each router has an instance of its own. */
export interface Placement {
  /** An Interest has arrived, and the store has not been searched yet. */
  onInterest?(interest: PassingInterest): void;
  /** The store answers the Interest. False removes the entry afterwards. */
  keepAfterHit?(interest: PassingInterest): boolean;
  shouldStore(data: PassingData): boolean;
  /** A neighbour has suggested Data. True stores it. */
  acceptSuggestion?(data: Named): boolean;
  /** The size of its table of statistics, if it keeps one. It is read after each Interest, and the peak is in the results. */
  readonly tableEntries?: number;
}

export interface PlacementPolicy<Parameters extends z.ZodObject = z.ZodObject> extends PolicyInfo {
  readonly kind: "placement";
  readonly parameters?: Parameters;
  create(parameters: z.output<Parameters>, router: RouterView): Placement;
}

/** Defines a placement policy, which a scenario can then name. */
export function definePlacement<Parameters extends z.ZodObject>(
  policy: Omit<PlacementPolicy<Parameters>, "kind">,
): PlacementPolicy<Parameters> {
  return { ...policy, kind: "placement" };
}
