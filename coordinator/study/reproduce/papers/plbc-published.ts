/** What the text of the thesis's sections 2.3.7 and 3.4.1 gives. Its figures are bars, which we do not read off. */

export const SIZES = [100, 1000, 10_000];

export interface Policy {
  name: string;
  placement: unknown;
  /** Whether it decides by counts of requests, which go on sharpening long after the stores have filled. */
  counts?: true;
}

export const PLBC: Policy = { name: "PLbC", placement: "plbc", counts: true };
export const PC_PLUS: Policy = { name: "PC+", placement: "probcache-plus" };
export const HPC: Policy = { name: "HPC", placement: "hpc" };
export const CAC: Policy = { name: "CAC", placement: "cac", counts: true };
export const LCE: Policy = { name: "LCE", placement: "lce" };
/** Its published CF is the gateways' share of the routers, so every gateway stored all that passed. */
const LCL: Policy = { name: "LCL", placement: { type: "lcl", passing: true } };
export const POLICIES = [PLBC, PC_PLUS, HPC, CAC, LCE, LCL];

export type Metric = "CHR" | "CF" | "CER" | "Hops" | `Deviation of ${"CHR" | "CF" | "CER"}`;

/** A figure for each size, where the text has one. One that it gives for all sizes at once stands at the first. */
type BySize = readonly (string | undefined)[];

export interface Network {
  name: string;
  dataset: string;
  /** A gateway with the gateways' mean degree, 5, which the thesis asks of the producer's. */
  producerAt: string;
  /** How many routers the thesis has on its routes. */
  routers: number;
  hopsWithoutCaching: string;
  figures: Record<Metric, Record<string, BySize>>;
  /** The thesis gives PLbC's CER only as the points by which it is below that of PC+. */
  cerBelowPcPlus: BySize;
}

const NONE = undefined;
const DEVIATIONS = {
  "Deviation of CHR": { PLbC: ["3 to 4", "8", "3 to 4"] },
  "Deviation of CF": { PLbC: ["1 to 4"], "PC+": ["5 to 6"], HPC: ["2 to 6"] },
};
/** For PC+ and HPC the text has "81 to 100%" on both maps, and HPC 6 points above PC+ with the largest stores. */
const CER = { "PC+": ["100", NONE, "81"], HPC: ["100", NONE, "87"], LCE: ["100", "100", "96"] };

export const TISCALI: Network = {
  name: "AS 3257",
  dataset: "ndnsim/3257",
  // The only one.
  producerAt: "gw-235",
  routers: 61,
  hopsWithoutCaching: "4",
  figures: {
    CHR: {
      PLbC: ["7", "23", "39"],
      "PC+": ["3", "17", "51"],
      HPC: [NONE, "17", "51"],
      CAC: ["6", "6", "6"],
      LCL: [NONE, "14", "49"],
    },
    CF: { PLbC: ["4", "2", "1"], "PC+": ["17", "17", "17"], CAC: ["0"], LCE: ["100"], LCL: ["92"] },
    CER: { ...CER, CAC: ["39", "0", "0"], LCL: ["92", NONE, "86"] },
    Hops: {
      PLbC: ["3", "2", "1"],
      "PC+": ["3", "3", "1"],
      HPC: ["4", "3", "1"],
      CAC: ["3", "3", "3"],
      LCE: ["4", "3", "1"],
      LCL: ["4", "3", "1"],
    },
    ...DEVIATIONS,
    "Deviation of CER": { CAC: ["21"], LCL: ["28"] },
  },
  cerBelowPcPlus: ["1", "18", "70"],
};

export const EXODUS: Network = {
  name: "AS 3967",
  dataset: "ndnsim/3967",
  // Of nine, the first by name of the two whose routes take in the number of routers nearest to the thesis's.
  producerAt: "gw-292",
  routers: 67,
  hopsWithoutCaching: "5",
  figures: {
    CHR: {
      PLbC: ["6", "21", "38"],
      "PC+": ["3", "16", "48"],
      HPC: [NONE, "16", "48"],
      CAC: ["4", "5", "5"],
      LCL: [NONE, "13", "44"],
    },
    CF: { PLbC: ["5", "3", "1"], "PC+": ["16", "16", "16"], CAC: ["0"], LCE: ["100"], LCL: ["86"] },
    CER: { ...CER, CAC: ["44", "0", "0"], LCL: ["86", NONE, "81"] },
    // With 1,000 slots PC+ has 2 hops in chapter 2 and 3 in chapter 3. We take the later.
    Hops: { PLbC: ["4", "3", "1"], "PC+": ["4", "3", "1"], HPC: ["5"], CAC: ["4", "4", "4"], LCL: ["4", "2", "1"] },
    ...DEVIATIONS,
    "Deviation of CER": { CAC: ["21"], LCL: ["35"] },
  },
  cerBelowPcPlus: ["1", "14", "65"],
};
