import { fifo } from "./fifo.js";
import { lru } from "./lru.js";
import type { ReplacementPolicy } from "./replacement.js";

export const REPLACEMENT_POLICIES: readonly ReplacementPolicy[] = [lru, fifo];
