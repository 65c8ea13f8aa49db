import type { Settings } from "../../shared/plan/plan.js";

const built = new WeakMap<Settings, Map<string, unknown>>();

/**
 * Lets the groups that have the same popularity share what is built for it. That must follow from the settings and the
 * popularity alone, so that sharing it saves time and memory and changes no result.
 */
export function oncePerRun<T>(settings: Settings, popularity: object, build: () => T): T {
  const ofRun = built.get(settings) ?? new Map<string, unknown>();
  built.set(settings, ofRun);
  const key = JSON.stringify(popularity);
  if (!ofRun.has(key)) ofRun.set(key, build());
  return ofRun.get(key) as T;
}
