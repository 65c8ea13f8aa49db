import { z } from "zod";
import { byType, filePath, isMapping, oneOf, section, show } from "./fields.js";
import { linkOverrides, ownSeed } from "./topology.js";

/** The most ISPs in one internet. */
export const MAX_ISPS = 200_000;
/** The top tier is a full mesh. */
const MAX_TIER_1 = 1_000;
const MAX_NEIGHBOURS_DRAWN = 10;

const betweenIsps = {
  delay: linkOverrides.delay.describe("The one-way delay of every link between ISPs"),
  bandwidth: linkOverrides.bandwidth.describe("The bandwidth of every link between ISPs, or `unlimited`"),
};

const tiered = section({
  type: z.literal("tiered"),
  isps: z.int().min(1).max(MAX_ISPS).describe("How many ISPs, named AS1, AS2, ... from the top tier down"),
  tier1: z
    .int()
    .min(1)
    .max(MAX_TIER_1)
    .optional()
    .describe("The ISPs without a provider, which all peer; by default the cube root of the ISPs"),
  tier2: z.int().min(0).optional().describe("The regional providers; by default a fifth of the rest"),
  providers: z.int().min(1).max(MAX_NEIGHBOURS_DRAWN).default(2).describe("The most providers that an ISP buys from"),
  peers: z.int().min(0).max(MAX_NEIGHBOURS_DRAWN).default(1).describe("The peerings that each tier-2 ISP seeks"),
  seed: ownSeed,
  ...betweenIsps,
}).superRefine(({ isps, tier1, tier2 }, context) => {
  if ((tier1 ?? 1) + (tier2 ?? 0) <= isps) return;
  const message = `the tiers hold more than the ${isps} ISPs that there are. Lower this, or raise isps.`;
  context.addIssue({ code: "custom", path: [(tier1 ?? 1) > isps ? "tier1" : "tier2"], message });
});
export type TieredSpec = z.output<typeof tiered>;

/** The generators of whole internets, by their `type`. */
export const INTERNET_GENERATORS = {
  tiered: tiered.describe("A mesh of tier-1 ISPs, regional providers below them, and stub ISPs below those"),
};
const generator = byType("generator", INTERNET_GENERATORS);

const fromFile = section({
  file: filePath.describe("A file of CAIDA's AS relationships, or of BRITE"),
  format: z.enum(["brite", "caida"]).optional().describe("The file's format, `caida` or `brite`; by default detected"),
  largest: z
    .int()
    .min(1)
    .optional()
    .describe(
      "Keeps this many ASes, those with the most direct and indirect customers. An AS that stays keeps its providers",
    ),
  ...betweenIsps,
  inside: section(linkOverrides)
    .optional()
    .describe("A `delay`, `bandwidth`, `queue` or `loss` for all links within the ASes of a BRITE file"),
});
export type InternetFileSpec = z.output<typeof fromFile>;
const bareFile = filePath.transform((file): InternetFileSpec => ({ file }));

/** Many ISPs and the links between them: a file or a generator. */
export const internetSchema = oneOf(
  (value) => {
    if (typeof value === "string") return bareFile;
    if (!isMapping(value)) return `expected { file } or { type: tiered, isps: 20 }, found ${show(value)}.`;
    return !("file" in value) && ("type" in value || "isps" in value) ? generator : fromFile;
  },
  () => [generator, fromFile, bareFile],
);
export type InternetSpec = z.output<typeof internetSchema>;
