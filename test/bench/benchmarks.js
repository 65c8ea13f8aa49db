import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { InputError, list } from "../../dist/index.js";
import { measureClass } from "./class.js";
import { CLI, measure, measureBesideTwin, measureBuild, measurePeer, median, sideBySide } from "./measure.js";
import { measureSpectators } from "./spectators.js";
import { measureSweep } from "./sweep.js";

const file = (name) => join(import.meta.dirname, `${name}.yaml`);
const on =
  (agents, scenario, ...changes) =>
  () =>
    measure(scenario, "--agents", String(agents), ...changes.flatMap((change) => ["--set", change]));
const seconds = (runs) => median(runs, (run) => run.simulateSeconds);
const megabytes = (runs) => median(runs, (run) => run.rssBytes) / 1e6;
const eventNs = (runs) => (1e9 * seconds(runs)) / runs[0].events;
const show = (what, value, unit = "") =>
  console.log(`  ${what.padEnd(48)} ${value.toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`);

/** An embedded run in another checkout, if one is given. */
function inOtherBuild(checkout, scenario, ...changes) {
  const flags = ["--agents", "0", ...changes.flatMap((change) => ["--set", change])];
  return checkout && { other: () => measureBuild(resolve(checkout, "dist/cli/main.js"), scenario, ...flags) };
}

function showAgainst(runs, others) {
  if (others) show("embedded against the other build", seconds(others) / seconds(runs), "times as fast");
}

function requireSameResults(...groups) {
  if (new Set(groups.flat().map((run) => run.hash)).size > 1) throw new Error("The results differ between runs.");
}

function showWhole(run) {
  show("requests", run.requests);
  show("events", run.events);
  show("the whole run", run.wallSeconds, "s");
  show("memory", megabytes([run]), "MB");
  show("hit ratio", 100 * run.totals.hitRatio, "%");
}

/** These run by default, in a few minutes. */
export const QUICK = {
  exodus({ repeats, peer, against }) {
    const peers = peer && { peer: () => measurePeer(peer) };
    const runs = sideBySide(repeats, {
      embedded: on(0, file("exodus")),
      two: on(2, file("exodus")),
      ...peers,
      ...inOtherBuild(against, file("exodus")),
    });
    requireSameResults(runs.embedded, runs.two);
    const rate = runs.embedded[0].requests / seconds(runs.embedded);
    show("embedded", rate, "requests/s");
    show("an event", eventNs(runs.embedded), "ns");
    show("2 agents against embedded, same bytes", seconds(runs.embedded) / seconds(runs.two), "times as fast");
    showAgainst(runs.embedded, runs.other);
    if (!peer) return console.log("  No peer was given: see --peer in docs/evidence/performance.md.");
    show("the peer", median(runs.peer), "requests/s");
    show("embedded against the peer", rate / median(runs.peer), "times as fast");
  },

  dense({ repeats, against }) {
    const { embedded, two, other } = sideBySide(repeats, {
      embedded: on(0, file("dense")),
      two: on(2, file("dense")),
      ...inOtherBuild(against, file("dense")),
    });
    requireSameResults(embedded, two);
    show("embedded", embedded[0].requests / seconds(embedded), "requests/s");
    show("an event", eventNs(embedded), "ns");
    show("events in a round", two[0].eventsPerRound);
    show("2 agents against embedded, same bytes", seconds(embedded) / seconds(two), "times as fast");
    showAgainst(embedded, other);
  },

  sharing({ repeats }) {
    const { embedded, two } = sideBySide(repeats, { embedded: on(0, "two-isps"), two: on(2, "two-isps") });
    requireSameResults(embedded, two);
    show("embedded", seconds(embedded), "s");
    show("events in a round", two[0].eventsPerRound);
    show("2 agents against embedded, same bytes", seconds(two) / seconds(embedded), "times as slow");
  },

  round({ repeats }) {
    const { two } = sideBySide(repeats, { two: on(2, file("round")) });
    show("an empty round between 2 agents", (1e6 * seconds(two)) / two[0].rounds, "µs");
  },

  deep({ repeats }) {
    const { full, empty } = sideBySide(repeats, {
      full: on(0, file("deep")),
      empty: on(0, file("deep"), "isps.line.cache.size=1"),
    });
    show("resident memory for each entry", (1e6 * (megabytes(full) - megabytes(empty))) / full[0].entries, "bytes");
    show("the same, counting the whole process", (1e6 * megabytes(full)) / full[0].entries, "bytes");
  },

  wide({ against }) {
    const { embedded, four, other } = sideBySide(1, {
      embedded: on(0, file("wide")),
      four: on(4, file("wide")),
      ...inOtherBuild(against, file("wide")),
    });
    requireSameResults(embedded, four);
    show("set-up and merging, embedded", embedded[0].wallSeconds - seconds(embedded), "s");
    show("an event", eventNs(embedded), "ns");
    show("memory, embedded", megabytes(embedded), "MB");
    show("the same, until the results are written", embedded[0].wholeRssBytes / 1e6, "MB");
    show("the largest of 4 agents against the first", megabytes(four) / megabytes(embedded), "times");
    showAgainst(embedded, other);
    if (!other) return;
    show("memory against the other build", megabytes(embedded) / megabytes(other), "times");
    show("the same, until the results are written", embedded[0].wholeRssBytes / other[0].wholeRssBytes, "times");
  },

  start({ repeats }) {
    const timed =
      (...args) =>
      () => {
        const start = performance.now();
        execFileSync(process.execPath, args, { stdio: "pipe" });
        return performance.now() - start;
      };
    const small = join(import.meta.dirname, "../cases/aggregation");
    const ms = sideBySide(5 * repeats, {
      bare: timed("-e", "0"),
      help: timed(CLI, "--help"),
      run: timed(CLI, "run", small, "--agents", "0"),
    });
    show("--help, beyond a bare node", median(ms.help) - median(ms.bare), "ms");
    show("three requests embedded, beyond a bare node", median(ms.run) - median(ms.bare), "ms");
  },
};

/** These run only when they are named. */
export const LONG = {
  internet({ repeats, against }) {
    const { embedded, other } = sideBySide(repeats, {
      embedded: on(0, file("internet")),
      ...inOtherBuild(against, file("internet")),
    });
    show("an event", eventNs(embedded), "ns");
    showAgainst(embedded, other);
  },

  agents() {
    for (const [name, agents] of [
      ["dense", 8],
      ["internet", 32],
    ]) {
      const [alone, run] = [on(0, file(name))(), on(agents, file(name))()];
      requireSameResults([alone, run]);
      const busiest = Math.max(...run.agents.map(({ events }) => events));
      console.log(`  ${name} on ${agents} agents`);
      show("all events against the busiest agent's", run.events / busiest, "times");
      show("all events against the critical path", run.events / run.criticalPathEvents, "times");
      show("processor time against one process", run.cpuSeconds / alone.cpuSeconds, "times");
      show("processor time that each agent adds", (run.cpuSeconds - alone.cpuSeconds) / agents, "s");
      show("set-up, start and merging", run.wallSeconds - run.simulateSeconds, "s");
    }
  },

  async cores({ repeats }) {
    for (const name of ["exodus", "dense"]) {
      const [alone, beside, two] = [[], [], []];
      for (let turn = 0; turn < repeats; turn++) {
        alone.push(on(0, file(name))());
        beside.push(await measureBesideTwin(file(name), "--agents", "0"));
        two.push(on(2, file(name))());
      }
      show(`${name}: two separate runs at once do`, (2 * seconds(alone)) / seconds(beside), "times the work of one");
      show(`${name}: 2 agents against embedded`, seconds(alone) / seconds(two), "times as fast");
    }
  },

  million() {
    const sizes = ["topology.routers=1000000", "topology.links=1800000", "demand.requests=10000000"];
    const run = on(0, file("wide"), ...sizes.map((size) => `isps.big.${size}`))();
    show("events", run.events);
    show("an event", eventNs([run]), "ns");
    show("the run, without writing", run.wallSeconds, "s");
    show("memory, until the results are written", run.wholeRssBytes / 1e6, "MB");
  },

  longer({ repeats }) {
    const { once, tenfold } = sideBySide(repeats, {
      once: on(0, file("exodus")),
      tenfold: on(0, file("exodus"), "isps.exodus.demand.requests=50000000"),
    });
    show("ten times the requests of exodus: time", seconds(tenfold) / seconds(once), "times");
    show("ten times the requests of exodus: memory", megabytes(tenfold) / megabytes(once), "times");
  },

  async policies({ repeats }) {
    const listing = await list();
    const changes = ["placement", "replacement"].flatMap((kind) => listing[kind].map(({ name }) => `${kind}=${name}`));
    // It needs a trace.
    changes.splice(changes.indexOf("replacement=belady"), 1);
    changes.push("placement={ type: plbc, lifetime: 1h }");
    const under = (change) => on(0, file("exodus"), `isps.exodus.cache.${change}`);
    const runs = sideBySide(repeats, Object.fromEntries(changes.map((change) => [change, under(change)])));
    for (const change of changes)
      show(change, eventNs(runs[change]) / eventNs(runs["placement=lce"]), "times as slow as lce with lru");
  },

  upstream({ repeats }) {
    const under = (strategy) => on(0, file("exodus"), `forwarding.strategy=${strategy}`);
    const plugin = join(import.meta.dirname, "with-out-records.mjs");
    const { history, outRecords } = sideBySide(repeats, {
      history: under("aggregate"),
      outRecords: () =>
        measure(file("exodus"), "--agents", "0", "--plugin", plugin, "--set", "forwarding.strategy=with-out-records"),
    });
    if (history[0].events !== outRecords[0].events) throw new Error("The two runs differ in their events.");
    show("the same forwarding with out-records", seconds(outRecords) / seconds(history), "times as slow");
  },

  cooperation({ repeats, against }) {
    const under = (scheme) => on(0, file("cooperation"), `defaults.scheme=${scheme}`);
    const start = ["defaults.scheme=sharing", "run.duration=20s", "run.warmup=0s"];
    const runs = sideBySide(repeats, {
      cach: under("cach"),
      federated: under("federated"),
      sharing: on(0, file("cooperation"), ...start),
      ...inOtherBuild(against, file("cooperation"), ...start),
    });
    show("federated against cach", seconds(runs.federated) / seconds(runs.cach), "times as slow");
    show("the first 20 s of sharing", seconds(runs.sharing), "s");
    showAgainst(runs.sharing, runs.other);
  },

  caida() {
    if (!process.env.CACHEFED_DATA) throw new InputError("CACHEFED_DATA must hold caida/20120601.as-rel.txt.");
    showWhole(
      on(0, file("caida"), `internet.file=${resolve(process.env.CACHEFED_DATA, "caida/20120601.as-rel.txt")}`)(),
    );
  },

  thesis() {
    const run = on(0, file("thesis"))();
    const used = Object.values(run.routers).filter((router) => router.data > 0);
    showWhole(run);
    show("routers on a path", used.length);
    show("of which are full", used.filter((router) => router.entries === 1e6).length);
    show("the emptiest holds", Math.min(...used.map((router) => router.entries)), "entries");
    show("entries in all", run.entries);
    show("hops", run.totals.meanHops);
    show("CHR", 100 * run.totals.chrMean, "%");
    show("a download", run.totals.meanDownloadMs / 1000, "s");
  },

  sweep({ repeats }) {
    show("a sweep on 2 cores against 1", measureSweep(repeats).speedUp, "times as fast");
  },

  async class() {
    const { pace, framesPerSecond, slowestAnswerMs, decisions, reviewSeconds } = await measureClass();
    show("32 players and 100 spectators reach", pace, "times real time");
    show("the page that got the fewest frames got", framesPerSecond, "a second");
    show("the slowest answer to a move took", slowestAnswerMs, "ms");
    show(`judging ${decisions} decisions took`, reviewSeconds, "s");
  },

  async spectators({ repeats }) {
    const { wallSlowdown, cpuSlowdown } = await measureSpectators(repeats);
    show("100 spectators slow an unpaced run by", 100 * wallSlowdown, "%");
    show("and raise the server's CPU time by", 100 * cpuSlowdown, "%");
  },
};
