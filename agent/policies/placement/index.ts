import type { PlacementPolicy } from "../../contracts/placement.js";
import { cac } from "./cac.js";
import { edge } from "./edge.js";
import { hpc } from "./hpc.js";
import { hvc } from "./hvc.js";
import { lcd } from "./lcd.js";
import { lce } from "./lce.js";
import { lcl } from "./lcl.js";
import { mcd } from "./mcd.js";
import { mpc } from "./mpc.js";
import { none } from "./none.js";
import { pblru } from "./pblru.js";
import { pcp } from "./pcp.js";
import { plbc } from "./plbc.js";
import { prob } from "./prob.js";
import { probcache } from "./probcache.js";
import { probcachePlus } from "./probcache-plus.js";
import { randomChoice } from "./random-choice.js";
import { twoLru } from "./two-lru.js";

export const PLACEMENT_POLICIES: readonly PlacementPolicy[] = [
  lce,
  lcd,
  none,
  mcd,
  lcl,
  edge,
  randomChoice,
  prob,
  probcache,
  probcachePlus,
  hpc,
  hvc,
  pcp,
  mpc,
  pblru,
  twoLru,
  cac,
  plbc,
];
