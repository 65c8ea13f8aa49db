import { none } from "./none.js";
import type { SchemePolicy } from "./scheme.js";

export const SCHEMES: readonly SchemePolicy[] = [none];
