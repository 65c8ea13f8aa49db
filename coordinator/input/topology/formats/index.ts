import type { TopologyFormatName } from "../../../../shared/scenario/topology.js";
import { brite } from "./brite.js";
import { caida } from "./caida.js";
import { csv } from "./csv.js";
import type { TopologyFormat } from "./format.js";
import { gml } from "./gml.js";
import { graphml } from "./graphml.js";
import { minindn } from "./minindn.js";
import { ndnsim } from "./ndnsim.js";
import { rocketfuelCch } from "./rocketfuel-cch.js";
import { rocketfuelIntra } from "./rocketfuel-intra.js";
import { sndlibNative } from "./sndlib-native.js";
import { sndlibXml } from "./sndlib-xml.js";

/** The readers, in the order in which they are asked: those with the surest marks first. */
export const FORMATS: Record<TopologyFormatName, TopologyFormat> = {
  graphml,
  "sndlib-xml": sndlibXml,
  "sndlib-native": sndlibNative,
  brite,
  gml,
  minindn,
  ndnsim,
  "rocketfuel-cch": rocketfuelCch,
  caida,
  csv,
  "rocketfuel-intra": rocketfuelIntra,
};

/** How much of a file's beginning tells its format. */
export const HEAD_LENGTH = 262_144;
const HEAD_LINES = 20;

/** The format of a file that begins with `start`, if it is a topology. */
export function detectFormat(path: string, start: string): TopologyFormatName | undefined {
  const text = start.slice(0, HEAD_LENGTH);
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"))
    .slice(0, HEAD_LINES);
  const names = Object.keys(FORMATS) as TopologyFormatName[];
  return names.find((name) => FORMATS[name].recognises({ path, text, lines }));
}
