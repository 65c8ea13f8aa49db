import type { Paper } from "../paper.js";
import { csEra } from "./cs-era.js";
import { deflection } from "./deflection.js";
import { plbc } from "./plbc.js";
import { probabilistic } from "./probabilistic.js";
import { sharing } from "./sharing.js";

export const PAPERS: readonly Paper[] = [deflection, probabilistic, plbc, csEra, sharing];
