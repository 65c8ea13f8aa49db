import { BUILT_IN } from "../../../../agent/policies/registry.js";
import { choose } from "../../../../shared/scenario/policy.js";

const named = (name, chunk = 0) => ({ name: name + chunk, object: name, chunk, sizeBytes: 50_000 });

/** A router whose random draw, clock and links a test sets. `bitsPerSecond` is that of its link upstream. */
class Router {
  capacity = 10;
  get capacityInPackets() {
    return this.capacity;
  }
  nowNs = 0;
  draw = 0.5;
  hasConsumers = true;
  waitingFaces = 1;
  bitsPerSecond = Number.POSITIVE_INFINITY;
  suggested = [];

  constructor({ type, ...parameters }, traits) {
    Object.assign(this, traits);
    const [policy, settings] = choose(BUILT_IN.placement, { type, parameters });
    this.policy = policy.create(settings, this);
  }
  random() {
    return this.draw;
  }
  suggest(data) {
    this.suggested.push(data.name);
  }
  /** Interests that reach this router alone. */
  ask(name, times = 1, chunk = 0) {
    for (let count = 0; count < times; count++) {
      this.policy.onInterest({ ...named(name, chunk), mark: 0, bitsPerSecond: Number.POSITIVE_INFINITY });
    }
  }
  /** Whether it would store Data for its own consumer, two hops below the source. */
  stores(name, chunk = 0) {
    return this.policy.shouldStore({
      ...named(name, chunk),
      hopsDown: 2,
      isCopied: true,
      pathHops: 2,
      toConsumer: true,
    });
  }
}

export const router = (choice, traits = {}) => new Router(choice, traits);

/** The line of the thesis's figures: the consumer at r1, and the publisher one hop beyond the last router. */
export class Path {
  constructor(choice, ...traits) {
    this.routers = (traits.length > 0 ? traits : [{}, {}, {}]).map((each) => new Router(choice, each));
  }

  /** Sends an Interest up the line. The function that it returns brings the Data back, and names who stores it. */
  express(name) {
    const interest = { ...named(name), mark: 0, bitsPerSecond: Number.POSITIVE_INFINITY };
    const marks = this.routers.map(({ policy, bitsPerSecond }) => {
      policy.onInterest?.(interest);
      interest.bitsPerSecond = bitsPerSecond;
      return interest.mark;
    });
    return () => {
      const data = { ...interest, hopsDown: 0, isCopied: false, pathHops: marks.length };
      const storing = [];
      for (let index = marks.length - 1; index >= 0; index--) {
        const { policy, capacity, waitingFaces, bitsPerSecond } = this.routers[index];
        Object.assign(data, { waitingFaces, bitsPerSecond, toConsumer: index === 0, interestMark: marks[index] });
        data.hopsDown++;
        if (capacity > 0 && policy.shouldStore(data)) storing.unshift(`r${index + 1}`);
        data.isCopied = storing.length > 0;
      }
      return storing.join(" ");
    };
  }

  fetch(name) {
    return this.express(name)();
  }

  /** Each router's probability of storing, to six places, found as the draw at which its verdict turns. */
  chances(name) {
    const deliver = this.express(name);
    return this.routers.map((each, index) => turningDraw(each, () => deliver().includes(`r${index + 1}`)));
  }
}

export function turningDraw(router, stores) {
  let [low, high] = [0, 1];
  while (high - low > 1e-9) {
    router.draw = (low + high) / 2;
    if (stores()) low = router.draw;
    else high = router.draw;
  }
  return round(low);
}

export const round = (chance) => Number(chance.toFixed(6));
