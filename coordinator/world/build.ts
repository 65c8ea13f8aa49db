import { destinationOf } from "../../shared/destinations.js";
import { KeyError, within } from "../../shared/errors.js";
import type { Border, IspPlan, Settings } from "../../shared/plan.js";
import type { PolicyNames } from "../../shared/policy.js";
import type { IspSpec, Scenario } from "../../shared/scenario/schema.js";
import { MAX_ROUTERS } from "../../shared/scenario/topology.js";
import { formatCount } from "../../shared/units.js";
import { EventCompiler } from "../events/compiler.js";
import type { LoadContext } from "../input/context.js";
import { withDefaults } from "../scenario/defaults.js";
import { type Internet, loadInternet } from "../topology/internet.js";
import { loadTopology } from "../topology/load.js";
import { BorderBuilder } from "./borders.js";
import { planCaches } from "./caches.js";
import { planDemand } from "./demand.js";
import { Directory } from "./directory.js";
import { addInternetLinks, DEFAULT_TRANSIT, giveTransitToTop } from "./internet-links.js";
import { arrange } from "./isp-map.js";
import { settleBillingIntervals } from "./prices.js";
import { RoutePlanner } from "./routes.js";
import { planScheme } from "./scheme.js";
import { settingsOf } from "./settings.js";
import { closeWorld, type World, type WorldIsp } from "./world.js";

const MAX_ROUTERS_IN_ALL = 2 * MAX_ROUTERS;

/** Reads the scenario's files, and settles all that the agents are not to decide for themselves. */
export async function buildWorld(
  scenario: Scenario,
  name: string,
  policies: PolicyNames,
  files: Omit<LoadContext, "seed" | "isp">,
  isLive = false,
): Promise<World> {
  const contextOf = (isp: string): LoadContext => ({ ...files, seed: scenario.seed, isp });
  const internet = within(["internet"], () => scenario.internet && loadInternet(scenario.internet, contextOf("")));
  const names = [...new Set([...(internet?.isps.map((isp) => isp.name) ?? []), ...Object.keys(scenario.isps)])];
  if (names.length === 0) throw new KeyError(["isps"], "the scenario has no ISP. Add one, with a topology and demand.");
  const own = names.map((isp) => (Object.hasOwn(scenario.isps, isp) ? scenario.isps[isp] : undefined));
  const specs = own.map((spec) => withDefaults(scenario.defaults, spec));

  let routers = 0;
  const arranged = names.map((isp, index) =>
    within(["isps", isp, "topology"], () => {
      const imported = own[index]?.topology ? undefined : internet?.isps[index]?.topology;
      const spec = specs[index]!.topology;
      if (!imported && !spec) throw new KeyError([], "is missing. Give the ISP a topology, or put one under defaults.");
      const topology = imported ?? loadTopology(spec!, contextOf(isp));
      routers += topology.routers.length;
      if (routers > MAX_ROUTERS_IN_ALL) {
        throw new KeyError([], `takes the scenario past ${formatCount(MAX_ROUTERS_IN_ALL)} routers in all.`);
      }
      return arrange(isp, topology);
    }),
  );
  const maps = arranged.map(({ map }) => map);
  const directory = new Directory(maps);
  const { borders, ports } = connect(scenario, internet, directory, own);
  const producers = specs.map((spec) => (Array.isArray(spec.producers) ? spec.producers : []));
  const planner = new RoutePlanner(producers, maps, borders, scenario.seed);
  const { routes, lengths } = planner.routes();
  const settings = settingsOf(scenario, planner.destinations, names.length, isLive);

  const isps: WorldIsp[] = [];
  let firstPort = ports;
  try {
    for (const [index, { map, links }] of arranged.entries()) {
      const { cache, demand: wanted, scheme } = specs[index]!;
      const at = <T>(key: string, work: () => T): T => within(["isps", map.name, key], work);
      if (typeof wanted === "object")
        checkRoutes(map.name, lengths[index]!, wanted.trace !== undefined, settings, files.note);
      const caches = at("cache", () => planCaches(cache, map, settings));
      const demand = await at("demand", () => planDemand(wanted, map, settings, contextOf(map.name)));
      const plan: IspPlan = {
        index,
        name: map.name,
        routerNames: map.routers.map((router) => router.name),
        links,
        firstPort,
        borders: borders[index]!,
        routes: routes[index]!,
        caches,
        demand: demand.plan,
        usesAllLinks: false,
        usesPeering: false,
      };
      // Listed before its scheme can be refused, so that its trace is closed if that happens.
      isps.push({ plan, map, forecast: demand.forecast, trace: demand.trace, routeLengths: lengths[index]! });
      const schemePlan = at("scheme", () => planScheme(scheme, plan, settings, policies));
      Object.assign(plan, schemePlan);
      firstPort += 2 * links.length;
    }

    const compiler = new EventCompiler({ isps, specs, settings, policies, directory, planner });
    const changes = [...scenario.events.entries()]
      .sort(([, a], [, b]) => a.at - b.at)
      .flatMap(([place, event]) => within(["events", place], () => compiler.compile(event)));
    const world: World = { name, settings, isps, changes, compileEvent: (event) => compiler.compile(event) };
    settleBillingIntervals(world);
    return world;
  } catch (error) {
    closeWorld({ isps });
    throw error;
  }
}

/** An ISP with demand must have a route to some objects, and hears if it lacks one to others. */
function checkRoutes(
  isp: string,
  lengths: number[],
  hasTrace: boolean,
  settings: Settings,
  note: (line: string) => void,
): void {
  if (!lengths.some(Number.isFinite)) throw new KeyError(["isps", isp], NO_ROUTE);
  const { destinations, catalog } = settings;
  const last = hasTrace ? Number.POSITIVE_INFINITY : (catalog.objects ?? 0);
  const objects = destinations.starts.flatMap((start) =>
    Array.from({ length: destinations.modulus }, (_, i) => start + i),
  );
  if (objects.some((object) => object <= last && !Number.isFinite(lengths[destinationOf(destinations, object)]))) {
    note(`${isp} has no route to a part of the catalogue, so its requests for those objects will fail.`);
  }
}

const NO_ROUTE =
  "has demand, but no route to the content. Give it transit, such as [{ at: r1, delay: 20ms }], " +
  "or a producer, or make it a customer of an ISP that has one. A peer does not lend its transit.";

/** All links that leave an ISP. `own` holds what each ISP says itself, without the defaults. */
function connect(
  scenario: Scenario,
  internet: Internet | undefined,
  directory: Directory,
  own: (IspSpec | null | undefined)[],
): { borders: Border[][]; ports: number } {
  const { maps } = directory;
  const builder = new BorderBuilder(directory, scenario.seed);
  if (internet) addInternetLinks(internet, maps, builder);
  for (const [place, link] of scenario.links.entries()) within(["links", place], () => builder.addLink(link));

  const addTransit = (isp: number, transit: IspSpec["transit"]): void => {
    if (Array.isArray(transit)) within(["isps", maps[isp]!.name, "transit"], () => builder.addTransit(isp, transit));
  };
  const undecided: number[] = [];
  own.forEach((spec, isp) => {
    if (!spec?.transit && isp < (internet?.isps.length ?? 0)) undecided.push(isp);
    else addTransit(isp, spec?.transit ?? scenario.defaults.transit);
  });
  if (internet)
    giveTransitToTop(undecided, builder, (isp) => addTransit(isp, scenario.defaults.transit ?? DEFAULT_TRANSIT));
  return { borders: builder.finish(), ports: builder.ports };
}
