// What a snapshot names and does not hold: code, and what the agent is given again when it is restored.

import { modules } from "virtual:state-modules";
import { hashText } from "../../../shared/maths/random.js";
import type { AgentPlan } from "../../../shared/plan/agent-plan.js";
import type { StateClass } from "../../../shared/scenario/policy.js";
import type { Policy, Registry } from "../../contracts/registry.js";

const EXPORTS = Object.entries(modules).flatMap(([module, exported]) =>
  Object.entries(exported).map(([name, value]): [string, unknown] => [`${module}.${name}`, value]),
);

export function policiesOf({ placement, replacement, scheme, strategy }: Registry): Policy[] {
  return [...placement, ...replacement, ...scheme, ...strategy];
}

/** A policy's classes have a hash of their source in their names, so that an edited plug-in is given no old state. */
export function classesByName(registry: Registry): Map<string, StateClass> {
  const classes = new Map(EXPORTS.filter((entry): entry is [string, StateClass] => isClass(entry[1])));
  for (const { kind, name, stateClasses } of policiesOf(registry)) {
    for (const type of stateClasses ?? []) classes.set(`${kind}.${name}.${type.name}.${hashText(String(type))}`, type);
  }
  return classes;
}

/** None of these ever changes. The rest of the plan is small, and is saved if the simulation holds it. */
export function suppliedByName(plan: AgentPlan, registry: Registry): Map<string, unknown> {
  const supplied = new Map(EXPORTS.filter(([, value]) => typeof value === "object"));
  const addWithFields = (name: string, object: object): void => {
    supplied.set(name, object);
    for (const [key, value] of Object.entries(object)) supplied.set(`${name}.${key}`, value);
  };
  supplied.set("registry", registry);
  for (const policy of policiesOf(registry)) supplied.set(`${policy.kind}.${policy.name}`, policy);
  supplied.set(`plan of agent ${plan.agent + 1} of ${plan.lookaheadNs.length} with seed ${plan.settings.seed}`, plan);
  addWithFields("settings", plan.settings);
  for (const { isp } of plan.shares) addWithFields(`ISP ${isp.name}`, isp);
  return supplied;
}

/** The source of the built-in classes, and of the functions and numbers that their modules export. */
export function builtInSource(registry: Registry): string[] {
  const classes = policiesOf(registry).flatMap(({ stateClasses }) => stateClasses ?? []);
  const texts = EXPORTS.map(([name, value]) => name + (typeof value === "object" ? "" : value));
  return [...texts, ...classes.map(String)];
}

function isClass(value: unknown): boolean {
  return typeof value === "function" && /^class\b/.test(String(value));
}
