import type { z } from "zod";
import type { PolicyInfo } from "../../shared/scenario/policy.js";

/** What a placement policy sees of its router. */
export interface RouterView {
  /** The router's name, as `ISP/name`. */
  readonly name: string;
  /** The simulated time, in nanoseconds. */
  readonly nowNs: number;
  /** Its store's capacity, in packets or bytes. A router without a store has 0, and sees only Interests. */
  readonly capacity: number;
  /** The same in packets, which are taken to have the catalogue's mean size. */
  readonly capacityInPackets: number;
  /** The number of its links inside the ISP. */
  readonly degree: number;
  /** How many shortest paths between the ISP's other routers pass through it. */
  readonly betweenness: number;
  /** Whether any consumer sits on it. */
  readonly hasConsumers: boolean;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
  /** Whether its store has the name. */
  has(name: number): boolean;
  /** Sends the Data to each neighbour in the ISP. The policy must be defined with `offPath: true`. */
  suggest(data: Named): void;
}

/** What every packet has. The objects that show packets are used again for the next: do not keep them. */
export interface Named {
  /** A number that identifies one Data packet. */
  readonly name: number;
  /** A number that is the same for all chunks of an object. */
  readonly object: number;
  /** The chunk's place in its object, from 0. */
  readonly chunk: number;
  /** The size of the Data's payload. */
  readonly sizeBytes: number;
}

export interface PassingInterest extends Named {
  /** The links crossed since the consumer's router. */
  readonly hopsUp: number;
  /** Whether it comes from one of this router's consumers. */
  readonly fromConsumer: boolean;
  /** The bandwidth of the link that it came over, which may be infinite. */
  readonly bitsPerSecond: number;
  /** A number that the policy may set, and that travels upstream. It starts at 0 in each ISP. */
  mark: number;
}

export interface PassingData extends Named {
  /** The links crossed since the source: 1 at the first router below it. */
  readonly hopsDown: number;
  /** Whether a router upstream has chosen to store it. */
  readonly isCopied: boolean;
  /** The links from the source to the router of the consumer that asked. */
  readonly pathHops: number;
  /** Whether a consumer of this router waits for it. */
  readonly toConsumer: boolean;
  /** How many faces wait for it. All of the router's consumers share one. */
  readonly waitingFaces: number;
  /** The bandwidth of the link that it came over, which may be infinite. */
  readonly bitsPerSecond: number;
  /** The Interest's mark as it left this router. */
  readonly interestMark: number;
  /**
   * A number that the policy may set, and that travels downstream. It starts as the Interest's last mark in the ISP.
   */
  mark: number;
}

/** Decides whether a router stores a passing Data packet. Each router has an instance of its own. */
export interface Placement {
  /** An Interest has arrived, and the store has not been searched yet. */
  onInterest?(interest: PassingInterest): void;
  /** The store answers the Interest. False removes the entry afterwards. */
  keepAfterHit?(interest: PassingInterest): boolean;
  /** Data passes a router that has a store. True stores it. */
  shouldStore(data: PassingData): boolean;
  /** A neighbour has suggested Data. True stores it. */
  acceptSuggestion?(data: Named): boolean;
  /** The size of the policy's table of statistics, whose peak is in the results. */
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
