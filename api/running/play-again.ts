import { parse } from "yaml";
import { resolvedScenario } from "../../coordinator/input/scenario/resolved.js";
import type { PlayAgain } from "../../coordinator/live/match/review.js";
import { Script } from "../../coordinator/live/script/script.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { TO_THE_END } from "../../shared/plan/stops.js";
import { type Prepared, prepare } from "./prepare.js";
import { simulate } from "./simulate.js";

/** Plays a match again in this process, from the scenario as it was read: its file may have been edited since. */
export function playingAgain({ document, world, plugins }: Prepared, signal: AbortSignal): PlayAgain {
  return async (write) => {
    const bare = { folder: document.folder, value: { ...document.value, events: [] } };
    const scenario = parse(resolvedScenario(bare, world.name, world.settings.seed, "."));
    const prepared = await prepare(scenario, { plugins, agents: 0 }, { isLive: true });
    try {
      const script = new Script(prepared, prepared.registry);
      write(script);
      const onStop = async () => ({ ...TO_THE_END, changes: script.takeChanges() });
      const { results } = await simulate(prepared, { signal, onStop });
      return world.isps.map(({ plan }) => results.match!.scores[plan.name]!.score);
    } finally {
      closeWorld(prepared.world);
    }
  };
}
