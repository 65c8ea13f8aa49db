import { z } from "zod";
import { NS_PER_SECOND } from "../../../shared/base/units.js";
import { positiveDuration } from "../../../shared/scenario/fields.js";
import {
  type Answer,
  defineStrategy,
  type NextHop,
  type PendingInterest,
  type Strategy,
  type StrategyRouter,
} from "../../contracts/strategy.js";
import { leastRecentlyUsed } from "./costs.js";
import { HopMeasurements } from "./hop-measurements.js";
import { isSuppressed } from "./suppression.js";

const FIRST_PROBE_WITHIN_NS = 5 * NS_PER_SECOND;
const FOR_FORWARDING = { working: 0, unmeasured: 1, failing: 2 };
const FOR_PROBING = { unmeasured: 0, working: 1, failing: 2 };

const parameters = z.object({
  probingInterval: positiveDuration.prefault("1min").describe("How often a router tries another next hop"),
  maxTimeouts: z.int().min(1).default(3).describe("After how many timeouts in a row a next hop counts as failing"),
  measurementsLifetime: positiveDuration.prefault("5min").describe("How long it remembers a next hop that is not used"),
});

interface Destination {
  nextProbeNs: number;
  byFace: Map<number, HopMeasurements>;
}

class Asf implements Strategy {
  private readonly destinations = new Map<number, Destination>();

  constructor(
    private readonly options: z.output<typeof parameters>,
    private readonly router: StrategyRouter,
  ) {}

  onInterest(interest: PendingInterest): void {
    const { nowNs } = this.router;
    if (interest.isBound) {
      if (!isSuppressed(interest, nowNs)) interest.send();
      return;
    }
    const destination = this.destinationOf(interest);
    const hops = this.rank(interest.nextHops, destination, FOR_FORWARDING);
    const isNew = !interest.isAwaited;
    const hop = isNew ? hops[0]! : leastRecentlyUsed(interest, hops);
    if (isNew || !isSuppressed(interest.outRecord(hop), nowNs)) this.send(interest, hop, destination, false);
    if (isNew && nowNs >= destination.nextProbeNs && hops.length > 1) this.probe(interest, hops.slice(1), destination);
  }

  onData({ name, destination, isBound, from, rttNs }: Answer): void {
    const hop = isBound ? undefined : this.measured(this.destinations.get(destination), from);
    hop?.onData(name, rttNs);
  }

  onNack({ name, destination, isBound }: PendingInterest, from: NextHop): void {
    if (!isBound) this.measured(this.destinations.get(destination), from)?.onNack(name);
  }

  /** An unmeasured hop comes first. Otherwise the chance of each falls evenly with its rank. */
  private probe(interest: PendingInterest, others: readonly NextHop[], destination: Destination): void {
    const hops = this.rank(others, destination, FOR_PROBING);
    let place = 0;
    if (this.statusOf(destination, hops[0]!) !== "unmeasured") {
      let draw = (this.router.random() * hops.length * (hops.length + 1)) / 2;
      while (draw >= hops.length - place) draw -= hops.length - place++;
    }
    this.send(interest, hops[place]!, destination, true);
    destination.nextProbeNs = this.router.nowNs + this.options.probingInterval;
    this.router.count("probes");
  }

  private send(interest: PendingInterest, hop: NextHop, destination: Destination, newNonce: boolean): void {
    const { nowNs } = this.router;
    const measurements = this.measured(destination, hop) ?? new HopMeasurements(nowNs);
    destination.byFace.set(hop.face, measurements);
    measurements.onSent(interest.name, nowNs);
    interest.send(hop, { newNonce });
  }

  /** The hops come in the order of their costs, which so decides all ties. */
  private rank(hops: readonly NextHop[], destination: Destination, groups: typeof FOR_PROBING): NextHop[] {
    const ranked = hops.map((hop) => {
      const { status = "unmeasured", smoothedRttNs = 0 } = this.measured(destination, hop) ?? {};
      return { hop, group: groups[status], rttNs: status === "working" ? smoothedRttNs : 0 };
    });
    return ranked.sort((a, b) => a.group - b.group || a.rttNs - b.rttNs).map(({ hop }) => hop);
  }

  private statusOf(destination: Destination, hop: NextHop): HopMeasurements["status"] {
    return this.measured(destination, hop)?.status ?? "unmeasured";
  }

  private measured(destination: Destination | undefined, { face }: NextHop): HopMeasurements | undefined {
    const { nowNs } = this.router;
    const measurements = destination?.byFace.get(face);
    if (!measurements || nowNs - measurements.usedNs >= this.options.measurementsLifetime) return undefined;
    measurements.countTimeout(nowNs, this.options.maxTimeouts);
    return measurements;
  }

  private destinationOf({ destination }: PendingInterest): Destination {
    const { destinations, router } = this;
    if (!destinations.has(destination)) {
      const nextProbeNs = router.nowNs + router.random() * FIRST_PROBE_WITHIN_NS;
      destinations.set(destination, { nextProbeNs, byFace: new Map() });
    }
    return destinations.get(destination)!;
  }
}

/**
 * Adaptive SRTT-based Forwarding, from Lehman et al., "An Experimental Investigation of Hyperbolic Routing with a Smart
 * Forwarding Plane in NDN" (NDN-0042), with NFD's rankings and defaults.
 */
export const asf = defineStrategy({
  name: "asf",
  summary: "Takes the next hop with the least measured round-trip time, and now and then probes another.",
  parameters,
  stateClasses: [Asf, HopMeasurements],
  create: (options, router) => new Asf(options, router),
});
