import type { ReplacementPolicy } from "../../contracts/replacement.js";
import { arc } from "./arc.js";
import { belady } from "./belady.js";
import { clock } from "./clock.js";
import { fifo } from "./fifo.js";
import { gdsf } from "./gdsf.js";
import { lfu } from "./lfu.js";
import { lirs } from "./lirs.js";
import { lru } from "./lru.js";
import { perfectLfu } from "./perfect-lfu.js";
import { random } from "./random.js";
import { s3Fifo } from "./s3-fifo.js";
import { sieve } from "./sieve.js";
import { slru } from "./slru.js";
import { wTinyLfu } from "./w-tinylfu.js";

export const REPLACEMENT_POLICIES: readonly ReplacementPolicy[] = [
  lru,
  fifo,
  random,
  lfu,
  perfectLfu,
  slru,
  arc,
  sieve,
  s3Fifo,
  clock,
  lirs,
  wTinyLfu,
  gdsf,
  belady,
];
