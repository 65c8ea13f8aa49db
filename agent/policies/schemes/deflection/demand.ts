/** An object that may be worth a place. Rates are requests per second. */
export interface Wanted {
  object: number;
  sizeBytes: number;
  rate: number;
  /** The rate at each ingress that asks for it. Absent where it is spread like all of the demand. */
  byRouter?: Map<number, number>;
}

export interface Demand {
  /** From the most popular down. */
  wanted: Wanted[];
  /** By router: the requests for all objects, listed or not, and the Data that answers them. */
  requestsPerSecond: Float64Array;
  bitsPerSecond: Float64Array;
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

/** By router, the requests per second for these objects, each counted as `amountOf` it. */
export function byIngress(
  { requestsPerSecond }: Demand,
  objects: readonly Wanted[],
  amountOf: (wanted: Wanted) => number = () => 1,
): Float64Array {
  const amounts = new Float64Array(requestsPerSecond.length);
  let common = 0;
  for (const wanted of objects) {
    const amount = amountOf(wanted);
    if (!wanted.byRouter) common += wanted.rate * amount;
    else for (const [router, rate] of wanted.byRouter) amounts[router]! += rate * amount;
  }
  if (common === 0) return amounts;
  const share = common / sum(requestsPerSecond);
  return amounts.map((amount, router) => amount + share * requestsPerSecond[router]!);
}

/** The part of the demand that enters at these routers. */
export function demandAt(demand: Demand, routers: ReadonlySet<number>): Demand {
  if (routers.size === demand.requestsPerSecond.length) return demand;
  const within = (amount: number, router: number): number => (routers.has(router) ? amount : 0);
  const requestsPerSecond = demand.requestsPerSecond.map(within);
  const share = sum(requestsPerSecond) / sum(demand.requestsPerSecond);
  const wanted = demand.wanted.map((each) => {
    if (!each.byRouter) return { ...each, rate: each.rate * share };
    const byRouter = new Map([...each.byRouter].filter(([router]) => routers.has(router)));
    return { ...each, byRouter, rate: sum(byRouter.values()) };
  });
  return {
    wanted: wanted.filter(({ rate }) => rate > 0).sort((a, b) => b.rate - a.rate),
    requestsPerSecond,
    bitsPerSecond: demand.bitsPerSecond.map(within),
  };
}
