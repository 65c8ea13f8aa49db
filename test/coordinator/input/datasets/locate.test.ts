import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { inspect } from "../../../../index.js";
import { folder, linksOf, load, write } from "../topology/harness.js";

describe("a scenario's dataset", () => {
  beforeEach(() => {
    vi.stubEnv("CACHEFED_DATA", join(folder, "data"));
    vi.stubEnv("CACHEFED_CACHE", join(folder, "cache"));
  });
  afterEach(() => vi.unstubAllEnvs());

  it("comes from CACHEFED_DATA once all of its files are there, and until then from the cache", () => {
    write("cache/rocketfuel/1221/latencies.intra", "Perth1 Perth2 1\n");
    write("cache/rocketfuel/1221/weights.intra", "Perth1 Perth2 1\n");
    write("data/rocketfuel/1221/latencies.intra", "Perth1 Perth2 2\n");
    expect(linksOf(load({ dataset: "rocketfuel/1221" }))).toEqual(["Perth1-Perth2 1"]);
    write("data/rocketfuel/1221/weights.intra", "Perth1 Perth2 1\n");
    expect(linksOf(load({ dataset: "rocketfuel/1221" }))).toEqual(["Perth1-Perth2 2"]);
  });

  it("gives the command that downloads it when it is missing", () => {
    expect(() => load({ dataset: "zoo/Abilene" })).toThrow(/^dataset: .* cachefed data get zoo\/Abilene$/);
  });

  it("can be inspected by its name", async () => {
    write("cache/rocketfuel/1239/latencies.intra", "Perth1 Perth2 1\nPerth2 Perth3 1\n");
    write("cache/rocketfuel/1239/weights.intra", "Perth1 Perth2 1\nPerth2 Perth3 1\n");
    expect(await inspect("rocketfuel/1239")).toMatchObject({ routers: 3, links: 2 });
  });

  it("suggests the name that was meant", () => {
    expect(() => load({ dataset: "zoo/abilene" })).toThrow('Did you mean "zoo/Abilene"?');
  });
});
