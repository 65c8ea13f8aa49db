import { CHECKSUMS } from "./checksums.js";

/** A file at one commit of a public GitHub repository. */
export interface DatasetFile {
  /** Its place under a data folder. */
  file: string;
  repo: string;
  commit: string;
  /** Its place in the repository. */
  path: string;
  sha256: string;
}

/** Other people's data, which is downloaded on request and never shipped. */
export interface Dataset {
  /** `group/member` */
  name: string;
  summary: string;
  /** Whom to cite. */
  credit: string;
  terms: string;
  /** The first is the one that a scenario reads; the others belong beside it. */
  files: DatasetFile[];
}

const ICARUS = { repo: "icarus-sim/icarus", commit: "49af6eaa4decc1bf98d1185e667041c8aa4c8805" };
const NDNSIM_SAMPLES = { repo: "cawka/ndnSIM-sample-topologies", commit: "06c3ce30c364436ac89cff975733736a0060e124" };
const ZOO = { repo: "mroughan/InternetTopologyZoo", commit: "a725bbc4763bf1d0eaea64089ba00c2fe9427fe3" };

const ROCKETFUEL_CREDIT = "The Rocketfuel project, University of Washington";
const NO_LICENCE = "No licence is stated. Cite the Rocketfuel project, and ask its authors before passing the data on.";

function fileAt(origin: { repo: string; commit: string }, file: string, path: string): DatasetFile {
  return { file, ...origin, path, sha256: CHECKSUMS[file]! };
}

/** A dataset for each checksummed file that matches, made from the part that the pattern captures. */
function family(pattern: RegExp, describe: (member: string, file: string) => Dataset): Dataset[] {
  return Object.keys(CHECKSUMS).flatMap((file) => {
    const member = pattern.exec(file)?.[1];
    return member === undefined ? [] : describe(member, file);
  });
}

/** Everything that `dataset:` may name. */
export const DATASETS: readonly Dataset[] = [
  ...family(/^rocketfuel\/(\d+)\/latencies\.intra$/, (as) => ({
    name: `rocketfuel/${as}`,
    summary: `The backbone of AS ${as}, with cities, delays and IGP weights`,
    credit: `${ROCKETFUEL_CREDIT}; as kept by the Icarus simulator (${ICARUS.repo})`,
    terms: NO_LICENCE,
    files: ["latencies.intra", "weights.intra"].map((name) =>
      fileAt(ICARUS, `rocketfuel/${as}/${name}`, `resources/topologies/rocketfuel-latency/${as}/${name}`),
    ),
  })),
  ...family(/^rocketfuel\/(.+\.cch)$/, (name, file) => ({
    name: `rocketfuel/${name}`,
    summary: `A router-level map of AS ${Number.parseInt(name, 10)}, without delays`,
    credit: `${ROCKETFUEL_CREDIT}; as kept in ${NDNSIM_SAMPLES.repo}`,
    terms: NO_LICENCE,
    files: [fileAt(NDNSIM_SAMPLES, file, `topologies/rocketfuel_maps_cch/${name}`)],
  })),
  ...family(/^ndnsim\/(\d+)\./, (as, file) => ({
    name: `ndnsim/${as}`,
    summary: `AS ${as} as converted for ndnSIM, with roles and with random delays and bandwidths`,
    credit: `${ROCKETFUEL_CREDIT}; converted for ndnSIM in ${NDNSIM_SAMPLES.repo}`,
    terms: NO_LICENCE,
    files: [fileAt(NDNSIM_SAMPLES, file, `topologies/bw-delay-rand-1/${as}.r0-conv-annotated.txt`)],
  })),
  ...family(/^zoo\/(.+)\.graphml$/, (network, file) => ({
    name: `zoo/${network}`,
    summary: `The points of presence of ${network}, from the Internet Topology Zoo`,
    credit: "The Internet Topology Zoo (Knight et al., IEEE JSAC, 2011)",
    terms: "CC BY 4.0. Cite the paper.",
    files: [fileAt(ZOO, file, `graphml/${network}.graphml`)],
  })),
];
