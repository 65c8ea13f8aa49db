import { lcd } from "./lcd.js";
import { lce } from "./lce.js";
import { none } from "./none.js";
import type { PlacementPolicy } from "./placement.js";

export const PLACEMENT_POLICIES: readonly PlacementPolicy[] = [lce, lcd, none];
