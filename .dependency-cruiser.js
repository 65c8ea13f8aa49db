// The order of the layers, which `npm run lint` holds, types included. docs/project/architecture.md has it as a picture.
// This tool's parser reads no JSX, so biome.json holds the order of dashboard/.

const inside = (top, folders) => folders.map((folder) => `${top}/${folder}`.replace(/\/$/, ""));

/** From the top down. A folder's own files import only from the folders after it. */
const SHARED = inside("shared", ["net", "process", "figures", "results", "plan", "live", "scenario", "maths", "base"]);
const API = [
  // Advice runs sweeps, as any program may.
  "api(/advising)?",
  ...inside("api", ["explaining", "checking", "sweeping", "templates", "operators", "running", "plugins"]),
];
const COORDINATOR = inside("coordinator", [
  ...inside("study", ["advise", "reproduce/papers", "reproduce", "plot", "report", "chart", "sweep"]),
  ...inside("live", ["", "match", "script"]),
  ...inside("run", ["", "recovery", "partition"]),
  ...inside("results", ["records", "map", "notes", "", "output"]),
  "world",
  ...inside("input", [
    "scenario",
    ...inside("trace", ["", "formats", "log-format", "model"]),
    ...inside("topology", ["", "formats", "generators", "model"]),
    "datasets",
    "text",
  ]),
]);
const POLICIES = inside("policies", [
  "",
  "schemes",
  "schemes/(?!common/)[^/]+",
  "schemes/common",
  "placement",
  "replacement",
  "strategies",
]);
const AGENT = inside("agent", [
  ...["net", "host", "checkpoint", "checkpoint/snapshot", "sync", "live", "", "equipment", "recording", "workload"],
  ...inside("ndn", ["", "hooks", "transport", "routers", "tables"]),
  ...["meters", "engine", ...POLICIES, "contracts", "tables"],
]);

const filesOf = (folders) => `^(${folders.join("|")})/[^/]+$`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });
const SOURCE = "^(index\\.ts|(cli|api|coordinator|agent|shared|dashboard)/)";

function inOrder(folders, below) {
  return folders.map((folder, place) =>
    rule(
      "layers",
      { path: filesOf([folder]) },
      { path: SOURCE, pathNot: filesOf([...folders.slice(place), ...below]) },
    ),
  );
}

export default {
  forbidden: [
    rule("no-cycles", {}, { circular: true }),
    rule("resolvable", {}, { path: "^\\.", couldNotResolve: true }),
    ...inOrder(["cli", ...API], [...COORDINATOR, ...AGENT, ...SHARED]),
    ...[COORDINATOR, AGENT].flatMap((block) => inOrder(block, SHARED)),
    ...inOrder(SHARED, []),
    rule(
      "every-folder-has-a-layer",
      { path: "/", pathNot: filesOf(["cli", ...API, ...COORDINATOR, ...AGENT, ...SHARED]) },
      {},
    ),
    // A built-in policy can so do nothing that a plug-in cannot.
    rule(
      "policies-see-only-contracts",
      { path: "^agent/policies/(placement|replacement|strategies|schemes/[^/]+)/" },
      { path: "^agent/", pathNot: "^agent/(contracts|tables|policies/schemes/common|policies/$1)/" },
    ),
    rule(
      "simulation-names-no-policy",
      { path: "^agent/", pathNot: "^agent/(policies|checkpoint)/" },
      { path: "^agent/policies/" },
    ),
    rule(
      "simulation-knows-no-sockets",
      { path: "^agent/", pathNot: "^agent/(net|host|checkpoint)/" },
      { path: "^shared/(net|process)/" },
    ),
  ],
  options: { parser: "swc", includeOnly: `${SOURCE}|^\\.`, moduleSystems: ["es6"] },
};
