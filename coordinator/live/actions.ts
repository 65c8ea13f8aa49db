// Turns what someone did on the page into a scenario's incident, and into a line for the feed.

import { InputError } from "../../shared/base/errors.js";
import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { Command } from "../../shared/live/commands.js";
import type { Atlas, EquipmentKey, Questions, Role } from "../../shared/live/page.js";
import { linkName, routerName } from "../../shared/live/words.js";
import type { IspPlan } from "../../shared/plan/plan.js";
import { isMapping } from "../../shared/scenario/fields.js";
import { groupsOf } from "../../shared/scenario/workload.js";
import type { Move } from "./match/market.js";
import { sizeValue, USUAL_SHARING } from "./script/equipment.js";
import type { Script, WrittenIncident } from "./script/script.js";

const CROWD = { duration: 15 * NS_PER_SECOND, share: 0.6, objects: 200, rateFactor: 3 };

type Of<Type extends Command["type"]> = Extract<Command, { type: Type }>;

export interface Action {
  incident: WrittenIncident;
  text: string;
  isp?: number;
}

/** The host, who hands out every link, may also do what any operator may. */
export function checkRole(role: Role, command: Command, atlas: Atlas): void {
  if (role.kind === "host") return;
  if (role.kind === "spectator") throw new InputError("Spectators only watch. Ask the host for an operator's link.");
  if (command.type !== "equip" && command.type !== "share") throw new InputError("Only the host can do that.");
  if (command.isp !== role.isp) throw new InputError(`You operate ${atlas.isps[role.isp]!.name}, and no other ISP.`);
}

export function actionOf(
  command: Of<"equip" | "share" | "cut" | "crowd">,
  atlas: Atlas,
  script: Script,
  atNs: number,
): Action {
  if (command.type === "cut") return cut(command, atlas);
  const plan = script.plans[command.isp];
  if (!plan) throw new InputError("There is no such ISP.");
  if (plan.isPrivate) throw new InputError(`${plan.name} is private, and cannot be changed from here.`);
  const { incident, text } =
    command.type === "crowd"
      ? crowd(plan, atNs)
      : command.type === "share"
        ? share(command, plan, atlas, script)
        : equip(command, plan, atlas, script);
  return { incident: { isp: plan.name, ...incident }, text, isp: plan.index };
}

/** In a match, the policies are the same for all. A proposal without terms is for an even swap. */
export function moveOf(command: Of<"equip" | "share">): Move {
  const { isp } = command;
  if (command.type === "share") {
    const { peer, isWanted, terms = { lending: "even", fee: 0 } } = command;
    return { isp, peer, terms: isWanted ? terms : undefined };
  }
  if (command.key !== "size") throw new InputError("In a match only the cache's size can be chosen.");
  return { isp, size: command.value };
}

/** Tries each of an operator's choices, and changes nothing. */
export function refusalsFor(isp: number, atlas: Atlas, script: Script, atNs: number): Questions["refusals"][1] {
  const among = (key: EquipmentKey): Record<string, string> =>
    Object.fromEntries(
      offered(key, isp, atlas).flatMap((value) => {
        const refusal = script.refusalOf(
          atNs,
          actionOf({ type: "equip", isp, key, value }, atlas, script, atNs).incident,
        );
        return refusal === undefined ? [] : [[value, refusal]];
      }),
    );
  return {
    size: among("size"),
    placement: among("placement"),
    replacement: among("replacement"),
    scheme: among("scheme"),
  };
}

function offered(key: EquipmentKey, isp: number, atlas: Atlas): string[] {
  return key === "size" ? atlas.isps[isp]!.sizes : atlas.choices[key].map(({ name }) => name);
}

function equip({ key, value }: Of<"equip">, plan: IspPlan, atlas: Atlas, script: Script): Action {
  const values = offered(key, plan.index, atlas);
  if (!values.includes(value)) throw new InputError(`Choose the ${key} from: ${values.join(", ")}.`);
  const text = `${plan.name} sets its ${key === "scheme" ? key : `cache ${key}`} to ${value}.`;
  if (key === "scheme")
    return {
      incident: {
        scheme: script.takesPartners(value) ? script.schemeWith(plan.index, value, { partners: [] }) : value,
      },
      text,
    };
  return { incident: { cache: { [key]: key === "size" ? sizeValue(value) : value } }, text };
}

function share({ peer, isWanted, terms }: Of<"share">, plan: IspPlan, atlas: Atlas, script: Script): Action {
  if (terms) throw new InputError("Only the deals of a match have terms.");
  if (!atlas.isps[plan.index]!.peers.includes(peer)) throw new InputError(`That ISP is not a peer of ${plan.name}.`);
  const other = script.plans[peer]!;
  const partners = script.partnersOf(plan.index);
  if (partners.includes(peer) === isWanted)
    throw new InputError(`${plan.name} is already ${isWanted ? "willing" : "unwilling"} to share with ${other.name}.`);
  const [ours, theirs] = [plan.scheme?.type, other.scheme?.type];
  if (isWanted && script.takesPartners(ours) && script.takesPartners(theirs) && ours !== theirs)
    throw new InputError(`${plan.name} runs ${ours} and ${other.name} runs ${theirs}. Partners need the same scheme.`);
  const type =
    [ours, theirs, script.sharedUnder[plan.index]![0]?.type].find((each) => script.takesPartners(each)) ??
    USUAL_SHARING;
  const isMutual = script.partnersOf(peer).includes(plan.index);
  const [start, end] = isMutual ? ["agrees to share", "stops sharing"] : ["asks to share", "no longer asks to share"];
  const wanted = isWanted ? [...partners, peer] : partners.filter((partner) => partner !== peer);
  return {
    incident: { scheme: script.schemeWith(plan.index, type, { partners: wanted }) },
    text: `${plan.name} ${isWanted ? start : end} with ${other.name}.`,
  };
}

function cut({ link: place, isDown }: Of<"cut">, atlas: Atlas): Action {
  const link = atlas.links[place];
  if (!link) throw new InputError("There is no such link.");
  const isp = atlas.isps[link.from.isp]!;
  const from = routerName(atlas, link.from);
  const target = link.to ? [from, routerName(atlas, link.to)] : { transit: isp.isPrivate ? isp.name : from };
  return {
    incident: { [isDown ? "down" : "up"]: target },
    text: `The host ${isDown ? "cuts" : "restores"} the link ${linkName(atlas, link)}.`,
  };
}

function crowd({ name, demand }: IspPlan, atNs: number): Action {
  const joined = groupsOf(demand).map((group) => {
    const toCome = group.flashCrowds.filter(({ from, duration }) => from + duration > atNs);
    if (toCome.some(({ from }) => from <= atNs)) throw new InputError(`${name} has a flash crowd already.`);
    const flashCrowds = [...toCome, { from: atNs, ...CROWD }].map((each) => ({
      ...each,
      from: `${each.from}ns`,
      duration: `${each.duration}ns`,
    }));
    return { ...(group.name !== undefined && { name: group.name }), flashCrowds };
  });
  if (joined.length === 0) throw new InputError(`${name} has no drawn demand for a crowd to join.`);
  return {
    incident: { demand: demand?.kind === "groups" ? joined : joined[0] },
    text: `A flash crowd hits ${name}: ${CROWD.rateFactor} times the requests for ${CROWD.duration / NS_PER_SECOND} s, most of them for new objects.`,
  };
}

/** For an incident of the scenario's own. */
export function describeIncident({ down, up, isp, move, to, at: _, ...changed }: WrittenIncident): string {
  if (move !== undefined) return `The scenario moves the producer ${move} to ${to}.`;
  if (isp !== undefined) return `The scenario changes the ${Object.keys(changed).join(" and ")} of ${isp}.`;
  const target = down ?? up;
  const [kind, names] = isMapping(target) ? Object.entries(target)[0]! : [undefined, target];
  return `The scenario ${down ? "takes down" : "restores"} ${kind ? `the ${kind} of ` : ""}${[names].flat().join(" – ")}.`;
}
