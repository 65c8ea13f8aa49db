import type { SchemePolicy } from "../../contracts/scheme.js";
import { csEra } from "./cs-era/index.js";
import { cach } from "./deflection/cach.js";
import { optimal } from "./deflection/optimal.js";
import { federated } from "./federated/federated.js";
import { none } from "./none.js";
import { sharing } from "./sharing/sharing.js";

export const SCHEMES: readonly SchemePolicy[] = [none, cach, optimal, sharing, federated, csEra];
