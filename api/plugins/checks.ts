import type { z } from "zod";
// Plug-ins are loaded with no check of their types, so what the compiler would have said is said here.

import { basename } from "node:path";
import { types } from "node:util";
import type { Placement, PlacementPolicy } from "../../agent/contracts/placement.js";
import type { Policy } from "../../agent/contracts/registry.js";
import type { Replacement, ReplacementPolicy } from "../../agent/contracts/replacement.js";
import type { Scheme, SchemePolicy } from "../../agent/contracts/scheme.js";
import type { Strategy, StrategyPolicy } from "../../agent/contracts/strategy.js";
import { wrongResult } from "../../agent/contracts/verdicts.js";
import { InputError, nearestTo, suggest } from "../../shared/base/errors.js";

/** All keys of a type. The compiler refuses a list that lacks one. */
export function keysOf<Type>() {
  return <const Keys extends readonly (keyof Type & string)[]>(
    ...keys: Keys &
      ([Exclude<keyof Type, Keys[number]>] extends [never] ? unknown : { missing: Exclude<keyof Type, Keys[number]> })
  ): readonly string[] => keys;
}

const COMMON = [
  "kind",
  "name",
  "summary",
  "parameters",
  "offPath",
  "stopsItsTimers",
  "stateClasses",
  "create",
] as const;

const KINDS = {
  placement: {
    keys: keysOf<PlacementPolicy>()(...COMMON),
    hooks: keysOf<Placement>()("shouldStore", "onInterest", "keepAfterHit", "acceptSuggestion", "tableEntries"),
    required: ["shouldStore"],
  },
  replacement: {
    keys: keysOf<ReplacementPolicy>()(...COMMON, "setUp", "refuse", "warn"),
    hooks: keysOf<Replacement>()(
      "inserted",
      "hit",
      "victim",
      "removed",
      "admit",
      "missed",
      "likelyVictim",
      "nextVictim",
    ),
    required: ["inserted", "hit", "victim", "removed"],
  },
  scheme: {
    keys: keysOf<SchemePolicy>()(
      ...COMMON,
      "setUp",
      "refuse",
      "cost",
      "adjustable",
      "usesPeering",
      "homes",
      "takesPartners",
      "isNeverProposed",
    ),
    hooks: keysOf<Scheme>()(
      ...([
        "start",
        "stop",
        "adjust",
        "onInterest",
        "mayLend",
        "mayAnswer",
        "route",
        "fetchMiss",
        "onRefused",
      ] as const),
      ...(["hasReplica", "mayLeave", "onData", "onChunk", "onDownloadEnd", "shouldStore", "onStoreUsed"] as const),
      ...(["onStoreChanged", "onMessage", "onBorderMessage", "onTimer", "table", "keepAfterHit"] as const),
    ),
    required: [],
  },
  strategy: {
    keys: keysOf<StrategyPolicy>()(...COMMON, "needs"),
    hooks: keysOf<Strategy>()("onInterest", "onData", "onNack", "onExpiry", "onTimer"),
    required: ["onInterest"],
  },
};

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
/** `condition && "text"` gives false. */
const isTextOrNothing = (value: unknown): boolean => typeof value === "string" || !value;

/** What the functions of a definition must return. The engine checks the results of hooks. */
const ANSWERS: Record<string, [wanted: string, fits: (result: unknown) => boolean]> = {
  refuse: ["a reason in words, or undefined", isTextOrNothing],
  warn: ["a warning in words, or undefined", isTextOrNothing],
  usesPeering: ["true or false", (result) => typeof result === "boolean"],
  needs: ["an object", (result) => result === undefined || isObject(result)],
  homes: ["a function, or undefined", (result) => result === undefined || typeof result === "function"],
  cost: [
    "{ events, memoryBytes }",
    (result) => isObject(result) && typeof result.events === "number" && typeof result.memoryBytes === "number",
  ],
};

/** What NFD calls a strategy's hooks. */
const NFD_HOOKS: Record<string, string> = {
  afterReceiveInterest: "onInterest",
  afterReceiveData: "onData",
  beforeSatisfyInterest: "onData",
  afterReceiveNack: "onNack",
  beforeExpirePendingInterest: "onExpiry",
};

/** The same policy, but one that says what its `create` lacks or has misspelt. `code` is the text of its files. */
export function checked(policy: Policy, origin: string, code: string): Policy {
  const { keys, hooks, required } = KINDS[policy.kind];
  const fault = (problem: string): InputError => new InputError(`${basename(origin)}: ${problem}`);
  for (const key of Object.keys(policy).filter((each) => !keys.includes(each) && !isUsed(each, code))) {
    const meant = nearestTo(
      key,
      keys.filter((each) => !(each in policy)),
    );
    if (meant) throw fault(`the ${policy.kind} "${policy.name}" has an unknown key "${key}". Did you mean "${meant}"?`);
  }
  if (policy.kind === "scheme" && policy.takesPartners && !hasPartnersParameter(policy))
    throw fault(
      `the scheme "${policy.name}" has takesPartners, so it needs a parameter "partners" that takes "none" and a list of ISPs' names.`,
    );
  const cleared = new Set<string>(hooks);
  const create = (...args: unknown[]): unknown => {
    const made: unknown = Reflect.apply(policy.create, policy, args);
    if (made instanceof Promise || (required.length === 0 && !isObject(made)))
      throw wrongResult(`the create function of "${policy.name}"`, "an object with its hooks", made);
    const instance: Record<string, unknown> = Object(made);
    const methods = methodsOf(instance);
    for (const hook of hooks.filter((each) => each !== "tableEntries" && instance[each] !== undefined)) {
      const problem = problemOfHook(instance[hook]);
      if (problem) throw fault(`the hook ${hook} of "${policy.name}" ${problem}`);
    }
    for (const name of [...methods.keys()].filter((each) => !cleared.has(each))) {
      const remedy = isUsed(name, [code, policy.create, ...methods.values()].join())
        ? undefined
        : remedyFor(name, hooks, instance);
      if (remedy)
        throw fault(
          `"${name}" is no hook of a ${policy.kind}, so it would never be called in "${policy.name}". ${remedy}`,
        );
      cleared.add(name);
    }
    const lacking = required.filter((method) => typeof instance[method] !== "function");
    if (lacking.length === 0) return instance;
    throw fault(`the create function of "${policy.name}" must return an object with ${lacking.join(", ")}.`);
  };
  const answers = Object.entries(ANSWERS).flatMap(([key, [wanted, fits]]) => {
    const given: unknown = Reflect.get(policy, key);
    if (typeof given !== "function") return [];
    const answer = (...args: unknown[]): unknown => {
      const result: unknown = Reflect.apply(given, policy, args);
      if (result instanceof Promise || !fits(result))
        throw wrongResult(`the ${key} of "${policy.name}"`, wanted, result);
      return result;
    };
    return [[key, answer]];
  });
  return { ...policy, ...Object.fromEntries(answers), create } as Policy;
}

/** What an async hook did after its first `await` would come at no simulated time, and a generator would do nothing. */
function problemOfHook(hook: unknown): string | undefined {
  if (typeof hook !== "function") return "must be a function.";
  if (types.isAsyncFunction(hook)) return "is async. Hooks cannot be, as the simulation does not wait for them.";
  return types.isGeneratorFunction(hook) ? "is a generator. Make it a plain function." : undefined;
}

/** A method that the plug-in itself calls is its own, whatever it is called. */
function isUsed(name: string, code: string): boolean {
  return code
    .split(`.${name}`)
    .slice(1)
    .some((rest) => !/^[\w$]/.test(rest));
}

/** Nothing for a name that does not look like a hook's. */
function remedyFor(name: string, hooks: readonly string[], instance: object): string | undefined {
  const absent = hooks.filter((hook) => !(hook in instance));
  // `onHit` and `onInsert` are as likely as a slip of the finger.
  const meant = NFD_HOOKS[name] ?? nearestTo(name, absent) ?? nearestTo(name.replace(/^on/, ""), absent);
  if (meant && absent.includes(meant)) return `Did you mean "${meant}"?`;
  const isHookOfOther = Object.values(KINDS).some((kind) => kind.hooks.includes(name) && /[A-Z]/.test(name));
  return isHookOfOther || /^(on|should|may|after|before)[A-Z]/.test(name) ? suggest("", hooks) : undefined;
}

function methodsOf(instance: object): Map<string, unknown> {
  const methods = new Map<string, unknown>();
  for (let layer = instance; layer !== null && layer !== Object.prototype; layer = Object.getPrototypeOf(layer)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(layer)))
      if (typeof value === "function" && name !== "constructor") methods.set(name, value);
  }
  return methods;
}

function hasPartnersParameter({ parameters }: SchemePolicy): boolean {
  const partners: z.ZodType | undefined = parameters?.shape.partners;
  return ["none", ["A", "B"]].every((value) => partners?.safeParse(value).success);
}
