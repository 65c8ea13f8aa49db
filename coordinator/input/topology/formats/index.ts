import type { TopologyFormatName } from "../../../../shared/scenario/topology.js";
import { brite } from "./brite.js";
import { caida } from "./caida.js";
import { csv } from "./csv.js";
import { dot } from "./dot.js";
import { edgelist } from "./edgelist.js";
import type { Head, TopologyFormat } from "./format.js";
import { gexf } from "./gexf.js";
import { gml } from "./gml.js";
import { graphml } from "./graphml.js";
import { inet } from "./inet.js";
import { minindn } from "./minindn.js";
import { ndnTestbed } from "./ndn-testbed.js";
import { ndnsim } from "./ndnsim.js";
import { ned } from "./ned.js";
import { nodeLink } from "./node-link.js";
import { repetita } from "./repetita.js";
import { rocketfuelCch } from "./rocketfuel-cch.js";
import { rocketfuelIntra } from "./rocketfuel-intra.js";
import { sndlibNative } from "./sndlib-native.js";
import { sndlibXml } from "./sndlib-xml.js";

/** The readers, in the order in which they are asked: those with the surest marks first. */
export const FORMATS: Record<TopologyFormatName, TopologyFormat> = {
  graphml,
  gexf,
  "sndlib-xml": sndlibXml,
  "sndlib-native": sndlibNative,
  brite,
  dot,
  ned,
  "node-link": nodeLink,
  "ndn-testbed": ndnTestbed,
  repetita,
  gml,
  minindn,
  ndnsim,
  "rocketfuel-cch": rocketfuelCch,
  caida,
  inet,
  csv,
  "rocketfuel-intra": rocketfuelIntra,
  edgelist,
};

/** How much of a file's beginning tells its format. */
export const HEAD_LENGTH = 262_144;
const HEAD_LINES = 20;

/** What is looked at in a file that begins with `start`. */
export function headOf(path: string, start: string): Head {
  const text = start.slice(0, HEAD_LENGTH);
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"))
    .slice(0, HEAD_LINES);
  return { path, text, lines };
}

/** The format of a file that begins so, if it is surely a topology. */
export function detectFormat(head: Head): TopologyFormatName | undefined {
  const names = Object.keys(FORMATS) as TopologyFormatName[];
  return names.find((name) => FORMATS[name].recognises(head));
}
