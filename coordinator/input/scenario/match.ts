import { KeyError, type KeyPath } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import type { Scenario } from "../../../shared/scenario/schema.js";

type Mapping = Record<string, unknown>;

const NAMES =
  `Alder Birch Cedar Dogwood Elm Fir Ginkgo Hazel Ironwood Juniper Kauri Larch Maple Nutmeg Oak Pine Quince Rowan
  Spruce Teak Walnut Yew Acacia Beech Cypress Ebony Holly Linden Olive Poplar Sequoia Willow`.split(/\s+/);

/**
 * Writes a match's players and surprises out as the ISPs, links and events that they stand for, and takes them out of
 * `written`, so that a scenario which is saved from it gives the same run. Returns where each key of the outcome was written.
 */
export function spellOutMatch(written: Mapping, scenario: Scenario): (path: KeyPath) => KeyPath {
  const match = written.match as Mapping;
  const { players, surprises } = scenario.match!;
  if (players !== undefined) seatPlayers(written, scenario, players);
  if (scenario.internet)
    throw new KeyError(["match"], "cannot go with internet. List the ISPs, or give match.players.");

  const isps = Object.keys(written.isps ?? {});
  const events = [...((written.events ?? []) as Mapping[])];
  const origins = new Map<number, KeyPath>();
  for (const [place, { at: atNs, outage }] of surprises.entries()) {
    const { at, text, outage: _, ...changed } = (match.surprises as Mapping[])[place]!;
    const add = (make: (isp: string) => Mapping): void => {
      for (const isp of isps) origins.set(events.push(make(isp)) - 1, ["match", "surprises", place]);
    };
    if (Object.keys(changed).length > 0) add((isp) => ({ at, isp, ...changed }));
    if (outage !== undefined) {
      add((isp) => ({ at, down: { transit: isp } }));
      add((isp) => ({ at: `${atNs + outage}ns`, up: { transit: isp } }));
    }
    (match.surprises as Mapping[])[place] = { at, text };
  }
  if (origins.size > 0) written.events = events;

  return (path) => {
    const [top, place, ...below] = path;
    if (top === "links" && players !== undefined) return ["match", "peering"];
    const origin = top === "events" && origins.get(Number(place));
    return origin ? [...origin, ...(below[0] === "down" || below[0] === "up" ? ["outage"] : below)] : path;
  };
}

/** Every ISP has the same map, and the same place in the ring. */
function seatPlayers(written: Mapping, { isps, links, match, seed }: Scenario, players: number): void {
  if (Object.keys(isps).length > 0 || links.length > 0) {
    throw new KeyError(
      ["match", "players"],
      'makes the ISPs and links from defaults, and this scenario lists its own. Remove them, or start from the bundled scenario "match".',
    );
  }
  const names = NAMES.slice(0, players);
  const { at, delay } = match!.peering;
  written.isps = Object.fromEntries(names.map((name) => [name, null]));
  written.links = names.map((name, seat) => ({
    peers: [`${name}/${at[0]}`, `${names[(seat + 1) % players]}/${at[1]}`],
    delay: `${delay}ns`,
  }));
  const { topology } = Object(written.defaults) as Mapping;
  if (isMapping(topology) && topology.type === "isp") topology.seed ??= seed;
  const { players: _, peering: __, ...rest } = written.match as Mapping;
  written.match = rest;
}
