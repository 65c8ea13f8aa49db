import type { Settings } from "../../shared/plan/plan.js";
import type { Popularity } from "../../shared/scenario/workload.js";

const built = new WeakMap<Settings, Map<string, unknown>>();

/**
 * Lets the ISPs that have the same popularity share what is built for it. That must follow from the settings and the
 * popularity alone, so that sharing it saves time and memory and changes no result.
 */
export function oncePerRun<T>(settings: Settings, popularity: Popularity, build: () => T): T {
  const ofRun = built.get(settings) ?? new Map<string, unknown>();
  built.set(settings, ofRun);
  const key = JSON.stringify(popularity);
  if (!ofRun.has(key)) ofRun.set(key, build());
  return ofRun.get(key) as T;
}
