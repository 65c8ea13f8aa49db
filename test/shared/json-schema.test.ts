import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { BUILT_IN } from "../../agent/policies/registry.js";
import { parsePath, setValue } from "../../coordinator/input/scenario/overrides.js";
import { scenarioSchema } from "../../shared/scenario/schema.js";
import { ROOT } from "../support/cli.js";
import { randomScenario } from "../support/random-scenario.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const [schema, privateSchema] = ["scenario", "private-isp"].map((name) => JSON.parse(read(`dist/${name}.schema.json`)));
// It refuses a schema that is not valid, or has a keyword that it does not know.
const ajv = new Ajv({ strictTuples: false, allowUnionTypes: true, code: { optimize: false } });
const isValid = ajv.compile(schema);
const faultsOf = (value) =>
  isValid(value) ? [] : isValid.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
const isLoaded = (
  (loader) => (value) =>
    loader.safeParse(value).success
)(scenarioSchema(BUILT_IN));

function changed(path, value) {
  const scenario = { isps: { A: { topology: { type: "line", routers: 2 }, demand: { rate: 1 }, cache: { size: 1 } } } };
  setValue(scenario, parsePath(path), value);
  return scenario;
}

/** Every key of every mapping that it allows, with the way to it. */
function* keysIn(node, path = "") {
  for (const [key, property] of Object.entries(node.properties ?? {})) {
    yield [`${path}.${key}`, property];
    yield* keysIn(property, `${path}.${key}`);
  }
  for (const inner of [node.anyOf, node.allOf, node.items, node.additionalProperties].flat())
    if (typeof inner === "object") yield* keysIn(inner, path);
}

describe("the JSON Schema", () => {
  test("accepts the bundled scenarios, the stored ones, the benchmarks, and random ones", () => {
    const patterns = ["scenarios/**/*.yaml", "test/{bench,cases,inputs,stored}/**/*.yaml"];
    const files = globSync(patterns, { cwd: ROOT, ignore: "**/checkpoints/**" });
    expect(files.filter((file) => file.startsWith("scenarios/")).length).toBeGreaterThan(5);
    for (const file of files) {
      const value = parse(read(file), { merge: true });
      expect(
        value.isps || value.internet || value.match ? faultsOf(value) : ajv.validate(privateSchema, value) && [],
        file,
      ).toEqual([]);
    }
    for (let seed = 1; seed <= 60; seed++) expect(faultsOf(randomScenario(seed)), `seed ${seed}`).toEqual([]);
  });

  test("describes every key, and says what it takes", () => {
    const keys = [...keysIn(schema), ...keysIn(privateSchema)];
    expect(keys.map(([path]) => path)).toEqual(
      expect.arrayContaining([".isps.demand.think.cap", ".events.cache.overrides.placement.alpha", ".disclose"]),
    );
    const without = (has) => [...new Set(keys.flatMap(([path, key]) => (has(key) ? [] : path.split(".").at(-1))))];
    expect(without(({ description }) => description)).toEqual([]);
    expect(without(({ type, anyOf }) => type ?? anyOf)).toEqual([]);
  });

  test("offers every built-in policy by name", () => {
    const forms = new Map(keysIn(schema));
    const keys = {
      placement: "cache.placement",
      replacement: "cache.replacement",
      scheme: "scheme",
      strategy: "strategy",
    };
    for (const [kind, policies] of Object.entries(BUILT_IN)) {
      const offered = forms.get(`.isps.${keys[kind]}`).anyOf.flatMap(({ properties }) => properties?.type.const ?? []);
      expect(offered, kind).toEqual(policies.map(({ name }) => name));
    }
  });

  test.each([
    ["isps.A.cache.placement", "my-own"],
    ["isps.A.cache.replacement", { type: "my-own", depth: 3 }],
    ["isps.A.scheme", "my-own"],
    ["forwarding.strategy", { type: "my-own" }],
  ])("leaves a plug-in alone: %s: %j", (path, value) => {
    expect(faultsOf(changed(path, value))).toEqual([]);
  });

  test.each([
    ["ips", {}],
    ["isps.A.cache.sise", 5],
    ["isps.A.cache.size", "5Mb"],
    ["isps.A.cache.size", 1.5],
    ["isps.A.cache.placement", { type: "hpc", alpa: 1 }],
    ["isps.A.cache.placement", { type: "hpc", alpha: -1 }],
    ["isps.A.cache.preload", "top"],
    ["isps.A.topology.type", "star"],
    ["isps.A.topology", { links: [["r1"]] }],
    ["isps.A.transit", [{ at: "r1" }]],
    ["isps.A.transit", { at: "r1", delay: 20 }],
    ["isps.A.demand.rate", "2"],
    ["isps.A.demand.at", { rnadom: 2 }],
    ["isps.A.demand", [{ rate: 1 }]],
    ["isps.A.demand", [{ name: "a", trace: "a.csv" }]],
    ["catalog.popularity", "zipf"],
    ["links", [{ peers: ["A/r1"], delay: "1ms" }]],
    ["events", [{ down: "A/r1" }]],
    ["run.duration", "10 sec"],
    ["version", 2],
  ])("rejects, as a run does, %s: %j", (path, value) => {
    expect([isValid(changed(path, value)), isLoaded(changed(path, value))]).toEqual([false, false]);
  });

  test("takes a value of any look wherever a run does", () => {
    const values = [
      0,
      1,
      2.5,
      true,
      "none",
      "all",
      "5ms",
      " 1.5e3 µs",
      ".5s",
      "10 KiB",
      "1Gbps",
      "2.5 %",
      "5%",
      "aimd",
    ];
    values.push(
      "uniform",
      "constant",
      "unlimited",
      "popular",
      [],
      [1],
      ["a"],
      {},
      { from: 1, to: 2 },
      { min: 1, max: 2 },
    );
    const paths = [...keysIn(schema)].map(([path]) => path.replace(/^\.isps/, "isps.A").replace(/^\./, ""));
    let accepted = 0;
    for (const path of new Set(
      paths.filter((each) => !/^(defaults|events)/.test(each) && each.split(".").length < 5),
    )) {
      for (const scenario of values.map((value) => changed(path, value)).filter(isLoaded)) {
        expect(faultsOf(scenario), JSON.stringify(scenario)).toEqual([]);
        accepted++;
      }
    }
    expect(accepted).toBeGreaterThan(300);
  });

  test("of a private ISP's file takes its own keys, and no failure", () => {
    const file = { name: "B", topology: "b.csv", demand: [{ name: "a", think: "1s" }], disclose: ["costs"] };
    const events = [[{ at: "1s", cache: { size: 4 } }], [{ at: "1s", down: "B/r1" }]];
    expect(events.map((each) => ajv.validate(privateSchema, { ...file, events: each }))).toEqual([true, false]);
  });
});
