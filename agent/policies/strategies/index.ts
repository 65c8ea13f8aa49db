import type { StrategyPolicy } from "../../contracts/strategy.js";
import { aggregate } from "./aggregate.js";
import { asf } from "./asf.js";
import { bestRoute } from "./best-route.js";
import { multicast } from "./multicast.js";
import { nearestReplica } from "./nearest-replica.js";
import { random } from "./random.js";

export const STRATEGIES: readonly StrategyPolicy[] = [aggregate, bestRoute, multicast, random, asf, nearestReplica];
