// On the operator's machine: a private ISP's outline, filled in from its file.

import { KeyError, RunError, within } from "../../shared/base/errors.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { Change } from "../../shared/plan/changes.js";
import type { Border, IspPlan, Settings } from "../../shared/plan/plan.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { PrivateFile } from "../../shared/scenario/schema.js";
import type { LoadContext } from "../input/text/context.js";
import { loadTopology } from "../input/topology/load.js";
import { BorderBuilder, inBorderOrder } from "./borders.js";
import { Configuration, changesInOrder } from "./configuration.js";
import { hasClosedLoops } from "./demand-changes.js";
import { Directory } from "./directory.js";
import { equipIsp } from "./equip.js";
import { arrange } from "./isp-map.js";
import { checkBillingIntervals } from "./measuring.js";
import type { IspMap, WorldIsp } from "./world.js";

export interface Inside {
  isp: WorldIsp;
  plan: AgentPlan;
  /** What a change that the coordinator made for the outline means for the real ISP. */
  translate(change: Change): Change;
}

/** Makes the plan that the ISP would have had in the open. The caller must close its trace. */
export async function fillOutline(
  given: AgentPlan,
  file: PrivateFile,
  policies: PolicyNames,
  context: LoadContext,
): Promise<Inside> {
  const { isp: outline, borderOwners: outlineOwners } = given.shares[0]!;
  const settings = { ...given.settings, mayChange: given.settings.mayChange || file.events.length > 0 };
  if (hasClosedLoops([file, ...file.events])) settings.hasClosedLoops = true;
  checkAgainstOutline(file, outline, settings);
  const { map, links } = within(["topology"], () => arrange(outline.name, loadTopology(file.topology!, context)));
  const { borders, firstPort } = wire(outline, file, map, settings.seed);
  const translator = new Translator(outline, borders);
  const routes = translator.routes(outline.routes);
  const routeLengths = Float32Array.from(routes.wayOf, (way) =>
    routes.ways[way]!.exits.length > 0 ? 1 : Number.POSITIVE_INFINITY,
  );
  const bare = { index: outline.index, map, links, firstPort, borders, routes, routeLengths };
  const isp = await equipIsp(bare, file, settings, policies, context);
  try {
    checkIntervals(isp, settings);
    const configuration = new Configuration(isp, file, settings, policies, context.note);
    const translate = (change: Change): Change => translator.change(change);
    const changes = [
      ...given.changes.map(translate),
      ...changesInOrder(file.events, (incident) => configuration.change(incident)),
    ];
    const ownerAt = new Map(outline.borders.map(({ port }, place) => [port, outlineOwners[place]!]));
    const share = {
      isp: isp.plan,
      routerOwners: new Int32Array(map.routers.length).fill(given.agent),
      borderOwners: Int32Array.from(borders, ({ port }) => ownerAt.get(port) ?? given.agent),
    };
    return { isp, plan: { ...given, settings, shares: [share], changes, recording: undefined }, translate };
  } catch (error) {
    isp.trace?.close();
    throw error;
  }
}

const isTransit = ({ relation }: Border): boolean => relation === "transit";

function checkAgainstOutline(file: PrivateFile, { name, borders }: IspPlan, { durationNs }: Settings): void {
  if (file.name !== undefined && file.name !== name) {
    throw new KeyError(
      ["name"],
      `this file is for ${file.name}, but the token is for ${name}'s seat. Use the token and the file of the same ISP.`,
    );
  }
  if (!file.topology) throw new KeyError(["topology"], "is missing. A private ISP takes nothing from defaults.");
  if (Array.isArray(file.producers) && file.producers.length > 0) {
    throw new KeyError(
      ["producers"],
      "a private ISP can have none, as every ISP's routes depend on them. Remove them.",
    );
  }
  const transit = Array.isArray(file.transit) ? file.transit : [];
  const isExpected = borders.some(isTransit);
  if (isExpected !== transit.length > 0) {
    const [has, remedy] = isExpected ? ["transit", "Add it"] : ["no transit", "Remove it"];
    throw new KeyError(
      ["transit"],
      `the scenario says that ${name} has ${has} of its own. ` +
        `${remedy} here, or ask the scenario's author to set isps.${name}.private.transit to ${!isExpected}.`,
    );
  }
  const byPercentile = transit.findIndex(({ price }) => price && "perMbps" in price);
  if (byPercentile >= 0 && !Number.isFinite(durationNs)) {
    throw new KeyError(
      ["transit", byPercentile, "price"],
      "cannot be billed here without knowing when the run ends. Ask the scenario's author to set run.duration, or use perGB.",
    );
  }
}

/** The links to other ISPs keep their ports. The rest never leave the agent, so any others will do for them. */
function wire(
  outline: Pick<IspPlan, "routerNames" | "borders">,
  { transit }: PrivateFile,
  map: IspMap,
  seed: number,
): Pick<IspPlan, "borders" | "firstPort"> {
  const routers = outline.routerNames.map((name) => {
    const router = map.indexOf.get(name);
    if (router !== undefined) return router;
    throw new KeyError(
      ["topology"],
      `has no router "${name}", which the scenario lists among the borders of ${map.name}. Give a router that name.`,
    );
  });
  const builder = new BorderBuilder(new Directory([map]), seed);
  builder.ports = outline.borders.reduce((free, { port }) => Math.max(free, (port | 1) + 1), 0);
  if (Array.isArray(transit)) within(["transit"], () => builder.addTransit(0, transit));
  const toOthers = outline.borders.flatMap((border) =>
    isTransit(border) ? [] : { ...border, router: routers[border.router]! },
  );
  return { borders: inBorderOrder([...toOthers, ...builder.finish()[0]!]), firstPort: builder.ports };
}

function checkIntervals(isp: WorldIsp, settings: Settings): void {
  try {
    checkBillingIntervals({ settings, isps: [isp] });
  } catch (error) {
    throw error instanceof KeyError ? new KeyError(["transit"], error.problem) : error;
  }
}

/** Turns places among the outline's borders into places among the real ones. */
class Translator {
  private readonly places: number[][];

  constructor(
    private readonly outline: IspPlan,
    borders: readonly Border[],
  ) {
    const transit = [...borders.keys()].filter((place) => isTransit(borders[place]!));
    const placeAt = new Map(borders.map(({ port }, place) => [port, place]));
    this.places = outline.borders.map((border) => (isTransit(border) ? transit : [placeAt.get(border.port)!]));
  }

  routes({ ways, wayOf }: IspPlan["routes"]): IspPlan["routes"] {
    return { ways: ways.map(({ exits }) => ({ producers: [], exits: this.borders(exits) })), wayOf };
  }

  /** The coordinator has a say over the ISP's borders and routes, and over nothing else in it. */
  change(change: Change): Change {
    if (change.kind !== "outage" && change.kind !== "routes") {
      throw new RunError(
        `The coordinator tried to change the ${change.kind} of ${this.outline.name}, which is private.`,
      );
    }
    const outage = change.outage && { routers: [], links: [], borders: this.borders(change.outage.borders) };
    return change.kind === "outage"
      ? { ...change, outage: outage! }
      : { ...change, outage, routes: this.routes(change.routes) };
  }

  private borders(places: readonly number[]): number[] {
    return places.flatMap((place) => this.places[place] ?? []).sort((a, b) => a - b);
  }
}

/** The ISP of an operator's file alone, without its neighbours or its scheme. The caller must close its trace. */
export async function sketchInside(
  file: PrivateFile,
  settings: Settings,
  policies: PolicyNames,
  context: LoadContext,
): Promise<WorldIsp> {
  if (!file.topology) throw new KeyError(["topology"], "is missing. Add the ISP's map.");
  const { map, links } = within(["topology"], () => arrange(context.isp, loadTopology(file.topology!, context)));
  const { borders, firstPort } = wire({ routerNames: [], borders: [] }, file, map, settings.seed);
  const routes = { ways: [], wayOf: new Int32Array(0) };
  const bare = { index: 0, map, links, firstPort, borders, routes, routeLengths: Float32Array.of(1) };
  return equipIsp(bare, { ...file, scheme: undefined }, settings, policies, context);
}
