import type { Chart, Look, Series } from "./chart.js";

/** The first six are Okabe and Ito's, which colour-blind readers can tell apart. Their yellow is too pale for a line. */
export const COLOURS = [
  ...["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"],
  ...["#7b4fa3", "#8c510a", "#999933"],
];
/** In widths of the line. */
const DASHES = [[], [4, 1.5], [1, 1.5], [5, 1.5, 1, 1.5], [8, 2], [2.2, 2.2], [4, 1.2, 1, 1.2, 1, 1.2]];

/** A mark with its corners at these distances from the middle, in turn. Vega's own marks reach 1. */
function polygon(corners: number, radii: number[], turn = 0): string {
  const points = Array.from({ length: corners }, (_, corner) => {
    const [angle, radius] = [(2 * Math.PI * (corner + turn)) / corners, radii[corner % radii.length]!];
    return [Math.sin(angle), -Math.cos(angle)].map((part) => Number((radius * part).toFixed(2)));
  });
  return `M${points.join("L")}Z`;
}

export const SHAPES = {
  circle: "M1,0A1,1 0 1 1 -1,0A1,1 0 1 1 1,0Z",
  square: polygon(4, [1.25], 0.5),
  triangle: polygon(3, [1.4]),
  diamond: polygon(4, [1.3]),
  wedge: polygon(3, [1.4], 0.5),
};
const MARKS = [
  ...["circle", SHAPES.square, SHAPES.triangle, SHAPES.diamond, SHAPES.wedge],
  ...["cross", polygon(10, [1.5, 0.6]), polygon(8, [1.5, 0.45], 1), polygon(3, [1.4], 0.75)],
];

/** Series differ in dash and mark too, for print in grey. */
export function lookAt(place: number): Look {
  const round = Math.floor(place / COLOURS.length);
  return {
    colour: COLOURS[place % COLOURS.length]!,
    dash: DASHES[place % DASHES.length]!,
    shape: MARKS[(place + 3 * round) % MARKS.length]!,
  };
}

/**
 * The built-in policies as papers write them, by kind. A place in its list is a policy's look in every figure, so a new
 * one goes at the end. Those that are often compared are less than nine apart, which gives them different colours.
 */
const KINDS: Record<string, string>[] = [
  {
    ...{ lce: "LCE", lcd: "LCD", prob: "Prob", "probcache-plus": "ProbCache+", hpc: "HPC", cac: "CAC", plbc: "PLbC" },
    ...{ lcl: "LCL", probcache: "ProbCache", pcp: "PCP", hvc: "HVC", mpc: "MPC", edge: "Edge", mcd: "MCD" },
    ...{ "random-choice": "Random choice", "two-lru": "2-LRU", pblru: "PBLRU" },
  },
  {
    ...{ lru: "LRU", lfu: "LFU", fifo: "FIFO", random: "Random", "perfect-lfu": "Perfect LFU", arc: "ARC" },
    ...{ "w-tinylfu": "W-TinyLFU", "s3-fifo": "S3-FIFO", belady: "Belady", clock: "CLOCK", gdsf: "GDSF" },
    ...{ lirs: "LIRS", sieve: "SIEVE", slru: "SLRU" },
  },
  { sharing: "Sharing", federated: "Federated", cach: "CACH", optimal: "Optimal", "cs-era": "CS-ERA" },
  {
    ...{ aggregate: "Aggregate", "best-route": "Best route", multicast: "Multicast", random: "Random", asf: "ASF" },
    "nearest-replica": "Nearest replica",
  },
];
const KNOWN = new Map<string, { name: string; look: Look }>([
  ...KINDS.flatMap((kind) =>
    Object.entries(kind).map(([type, name], place) => [type, { name, look: lookAt(place) }] as const),
  ),
  ["none", { name: "None", look: { colour: "#666666", dash: [1.5, 2], shape: polygon(3, [1.4], 0.25) } }],
  ["published", { name: "Published", look: { colour: "#222222", dash: [2, 1], shape: "M-1.4,-0.5H1.4V0.5H-1.4Z" } }],
]);
/** No built-in policy has these, so a plug-in stands out among them. */
const OF_PLUGINS: Look[] = [
  { colour: "#b2182b", dash: [], shape: polygon(12, [1.5, 0.75]) },
  { colour: "#332288", dash: [10, 1.5, 3, 1.5], shape: polygon(8, [1.6, 0.5]) },
  { colour: "#004d40", dash: [3, 1], shape: polygon(6, [1.6, 0.4]) },
];

/** A policy's type as a paper writes it. */
export function policyName(type: string): string {
  return KNOWN.get(type)?.name ?? type;
}

/** The look that a series has wherever it is free. A series that is only named like a built-in policy is one. */
function ownLook({ name, policy }: Series): Look | undefined {
  if (policy === undefined) {
    // Of a pair such as `Always + LRU`, the last decides.
    const lower = name === "PC+" ? "probcache-plus" : name.split(" + ").at(-1)!.toLowerCase();
    return (KNOWN.get(lower) ?? [...KNOWN.values()].find((known) => known.name.toLowerCase() === lower))?.look;
  }
  const hash = [...policy].reduce((sum, letter) => (31 * sum + letter.codePointAt(0)!) % 1009, 0);
  return KNOWN.get(policy)?.look ?? OF_PLUGINS[hash % OF_PLUGINS.length];
}

const isSame = (a: Look, b: Look): boolean => a.shape === b.shape && String(a.dash) === String(b.dash);

/** A look for each name in these lists. It is the same in all of them, and no two in one list share it. */
export function looksOf(lists: readonly (readonly Series[])[]): Map<string, Look> {
  const all = lists.flat();
  const looks = new Map(all.flatMap(({ name, look }) => (look ? [[name, look] as const] : [])));
  const takenBeside = (name: string): Look[] =>
    lists
      .filter((list) => list.some((series) => series.name === name))
      .flatMap((list) => list.flatMap((series) => looks.get(series.name) ?? []));
  // A policy without parameters goes before its variants.
  const isVariant = ({ name, policy }: Series): number => Number(policy !== undefined && name !== policyName(policy));
  for (const series of all.toSorted((a, b) => isVariant(a) - isVariant(b))) {
    const own = looks.has(series.name) ? undefined : ownLook(series);
    if (own && !takenBeside(series.name).some((other) => isSame(own, other))) looks.set(series.name, own);
  }
  for (const { name } of all) {
    if (looks.has(name)) continue;
    const taken = takenBeside(name);
    const spare = Array.from({ length: taken.length + 1 }, (_, place) => lookAt(place)).filter(
      (look) => !taken.some((other) => isSame(look, other)),
    );
    const unlike = spare.find(({ colour }) => !taken.some((other) => other.colour === colour));
    looks.set(name, unlike ?? spare[0] ?? lookAt(taken.length));
  }
  return looks;
}

/** The charts of one page, with a look for every series. */
export function withLooks(charts: readonly Chart[]): Chart[] {
  const looks = looksOf(charts.map(({ series }) => series));
  return charts.map((chart) => ({
    ...chart,
    series: chart.series.map((series) => ({ ...series, look: series.look ?? looks.get(series.name) })),
  }));
}
