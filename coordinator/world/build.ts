import { KeyError, within } from "../../shared/base/errors.js";
import { formatCount } from "../../shared/base/units.js";
import type { Border } from "../../shared/plan/plan.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { IspSpec, Scenario } from "../../shared/scenario/schema.js";
import { MAX_ROUTERS } from "../../shared/scenario/topology.js";
import type { ScenarioIsps } from "../input/scenario/isps.js";
import type { LoadContext } from "../input/text/context.js";
import type { Internet } from "../input/topology/internet.js";
import { loadTopology } from "../input/topology/load.js";
import { BorderBuilder } from "./borders.js";
import { changesInOrder } from "./configuration.js";
import { ELASTIC_DEMAND, isElastic } from "./demand.js";
import { hasClosedLoops } from "./demand-changes.js";
import { Directory } from "./directory.js";
import { equipIsp } from "./equip.js";
import { Incidents } from "./incidents.js";
import { addInternetLinks, DEFAULT_TRANSIT, giveTransitToTop } from "./internet-links.js";
import { arrange } from "./isp-map.js";
import { checkMatch } from "./match.js";
import { checkBillingIntervals, firstRequestNs, settleMeasuring } from "./measuring.js";
import { outlineMap, outlineTransit } from "./private-outline.js";
import { RouteFinder } from "./routes.js";
import { settingsOf } from "./settings.js";
import { closeWorld, type World, type WorldIsp } from "./world.js";

const MAX_ROUTERS_IN_ALL = 2 * MAX_ROUTERS;

/** Reads the scenario's files, and settles all that the agents are not to decide for themselves. */
export async function buildWorld(
  scenario: Scenario,
  { internet, names, own, specs }: ScenarioIsps,
  name: string,
  policies: PolicyNames,
  files: Omit<LoadContext, "seed" | "isp">,
  isLive = false,
): Promise<World> {
  const contextOf = (isp: string): LoadContext => ({ ...files, seed: scenario.seed, isp });
  let routers = 0;
  const arranged = names.map((isp, index) => {
    files.progress?.("making the maps", index / names.length);
    const entry = own[index];
    if (entry?.private) return within(["isps", isp], () => outlineMap(isp, entry, internet?.isps[index] !== undefined));
    return within(["isps", isp, "topology"], () => {
      const imported = own[index]?.topology ? undefined : internet?.isps[index]?.topology;
      const spec = specs[index]!.topology;
      if (!imported && !spec) throw new KeyError([], "is missing. Give the ISP a topology, or put one under defaults.");
      const topology = imported ?? loadTopology(spec!, contextOf(isp));
      routers += topology.routers.length;
      if (routers > MAX_ROUTERS_IN_ALL) {
        throw new KeyError(
          [],
          `takes the scenario past ${formatCount(MAX_ROUTERS_IN_ALL)} routers in all. Use smaller maps or fewer ISPs.`,
        );
      }
      return arrange(isp, topology);
    });
  });
  const maps = arranged.map(({ map }) => map);
  const directory = new Directory(maps);
  const { borders, ports } = connect(scenario, internet, directory, own);
  const producers = specs.map((spec) => (Array.isArray(spec.producers) ? spec.producers : []));
  const finder = new RouteFinder(producers, maps, borders, scenario.seed);
  const { routes, lengths } = finder.routes({
    onProgress: (fraction) => files.progress?.("finding the routes", fraction),
  });
  const settings = settingsOf(scenario, finder.destinations, names.length, isLive, policies);
  if (hasClosedLoops([...specs, ...scenario.events])) settings.hasClosedLoops = true;

  const isps: WorldIsp[] = [];
  let firstPort = ports;
  try {
    for (const [index, { map, links }] of arranged.entries()) {
      files.progress?.("settling caches and demand", index / names.length);
      const wiring = { index, links, firstPort, borders: borders[index]!, routes: routes[index]! };
      const bare = { ...wiring, map, routeLengths: lengths[index]! };
      isps.push(
        await within(["isps", map.name], () => equipIsp(bare, specs[index]!, settings, policies, contextOf(map.name))),
      );
      firstPort += 2 * links.length;
    }

    if ((scenario.baseline || scenario.sweep) && isps.some(({ plan }) => isElastic(plan))) files.note(ELASTIC_DEMAND);
    const { match: rules } = scenario;
    if (rules)
      checkMatch(
        rules,
        isps.map(({ plan }) => plan),
        settings,
      );
    const context = {
      isps,
      specs,
      settings,
      policies,
      directory,
      finder,
      isMatch: rules !== undefined,
      note: files.note,
    };
    let incidents = new Incidents(context);
    let done = 0;
    let changes = changesInOrder(scenario.events, (incident) => {
      files.progress?.("working out the events", done++ / scenario.events.length);
      return incidents.changesFor(incident);
    });
    const firstNs = firstRequestNs(isps, changes);
    // A live run has so checked them. It takes them again as their times come, among the incidents that people make.
    if (isLive) [incidents, changes] = [new Incidents(context), []];
    const world: World = {
      name,
      settings,
      isps,
      changes,
      ...(rules && { match: { rules, fees: incidents.fees } }),
      firstRequestNs: firstNs,
      changesFor: (incident, isTrial) => incidents.changesFor(incident, isTrial),
    };
    settleMeasuring(world);
    checkBillingIntervals(world);
    return world;
  } catch (error) {
    closeWorld({ isps });
    throw error;
  }
}

/** All links that leave an ISP. `own` holds what each ISP says itself, without the defaults. */
function connect(
  scenario: Scenario,
  internet: Internet | undefined,
  directory: Directory,
  own: (Scenario["isps"][string] | undefined)[],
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
    if (spec?.private) addTransit(isp, outlineTransit(spec.private, builder.borders[isp]!));
    else if (!spec?.transit && isp < (internet?.isps.length ?? 0)) undecided.push(isp);
    else addTransit(isp, spec?.transit ?? scenario.defaults.transit);
  });
  if (internet)
    giveTransitToTop(undecided, builder, (isp) => addTransit(isp, scenario.defaults.transit ?? DEFAULT_TRANSIT));
  return { borders: builder.finish(), ports: builder.ports };
}
