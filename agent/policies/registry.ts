import { InputError } from "../../shared/base/errors.js";
import type { Policy, Registry } from "../contracts/registry.js";
import { PLACEMENT_POLICIES } from "./placement/index.js";
import { REPLACEMENT_POLICIES } from "./replacement/index.js";
import { SCHEMES } from "./schemes/index.js";
import { STRATEGIES } from "./strategies/index.js";

const stoppingItsTimers = <Kind extends Policy>(policy: Kind): Kind => ({ ...policy, stopsItsTimers: true });

export const BUILT_IN: Registry = {
  placement: PLACEMENT_POLICIES,
  replacement: REPLACEMENT_POLICIES,
  scheme: SCHEMES.map(stoppingItsTimers),
  strategy: STRATEGIES.map(stoppingItsTimers),
};

export function isPolicy(value: unknown): value is Policy {
  const { kind, name, create } = Object(value) as Partial<Policy>;
  return Object.hasOwn(BUILT_IN, String(kind)) && typeof name === "string" && typeof create === "function";
}

/** The registry with one more policy, which comes from `origin`. */
export function withPolicy(registry: Registry, policy: Policy, origin: string): Registry {
  if (registry[policy.kind].some(({ name }) => name === policy.name)) {
    throw new InputError(
      `${origin}: there already is a ${policy.kind} called "${policy.name}". Give yours another name.`,
    );
  }
  if (policy.parameters && !policy.parameters.shape) {
    throw new InputError(`${origin}: the parameters of "${policy.name}" must be a z.object({ ... }).`);
  }
  return { ...registry, [policy.kind]: [...registry[policy.kind], policy] };
}
