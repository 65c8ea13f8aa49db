import { KeyError, within } from "../../shared/base/errors.js";
import { formatCount } from "../../shared/base/units.js";
import type { IspPlan, Preload, Settings } from "../../shared/plan/plan.js";
import type { CacheSpec } from "../../shared/scenario/cache.js";
import type { ObjectRange } from "../../shared/scenario/demand.js";
import type { PreloadSpec } from "../../shared/scenario/preload.js";
import { groupsOf, meanSizeBytes } from "../../shared/scenario/workload.js";
import { checkRange } from "./drawn-demand.js";
import { selectRouters } from "./select.js";
import type { IspMap } from "./world.js";

type Equipped = Pick<IspPlan, "caches" | "demand">;

/** What goes into which caches, if anything. */
export function planPreloads(
  cache: CacheSpec | "none" | undefined,
  isp: Equipped,
  map: IspMap,
  settings: Settings,
  note: (line: string) => void,
): Preload[] | undefined {
  if (typeof cache !== "object" || cache.preload === undefined || cache.preload === "none") return undefined;
  const { preload } = cache;
  const isList = Array.isArray(preload);
  const isBare = !isList && !(typeof preload === "object" && "objects" in preload);
  const entries: PreloadSpec[] = isBare
    ? [{ objects: preload as PreloadSpec["objects"] }]
    : [preload as PreloadSpec].flat();
  const hasCache = (router: number): boolean => isp.caches.sizes[router]! > 0;
  return entries.map(({ at = "all", objects }, place) =>
    within(isList ? [place] : [], () => {
      const selected = selectRouters(at, map, settings.seed, `preload ${place}`);
      const routers = Int32Array.from(selected.filter(hasCache));
      if (routers.length === 0)
        note(`${map.name}: nothing is preloaded, as none of the routers that cache.preload selects has a cache.`);
      if (objects === "popular") checkPopularity(isp, settings);
      else {
        if (isp.demand?.kind === "trace" && settings.catalog.objects === undefined)
          throw new KeyError([], TRACE_HAS_NO_RANGE);
        within(isBare ? [] : ["objects"], () => checkRange(objects, settings.catalog));
        if (isp.demand?.kind === "trace")
          note(
            `${map.name}: its trace never asks for the catalogue's objects, with which its caches are preloaded. Use preload: popular.`,
          );
        if (routers.some((router) => isTooMany(objects, router, isp, settings))) {
          const count = formatCount(objects.to - objects.from + 1);
          note(`${map.name}: not all ${count} objects to preload fit in each cache. A cache takes the first that do.`);
        }
      }
      return { routers, objects };
    }),
  );
}

const TRACE_HAS_NO_RANGE = "a trace's objects have names, and no numbers to make a range of. Use preload: popular.";

function checkPopularity({ demand }: Equipped, { catalog }: Settings): void {
  if (demand?.kind === "trace") return;
  if (!demand && catalog.objects === undefined)
    throw new KeyError([], "needs to know what is popular. Give the ISP demand, or set catalog.objects.");
  if (demand && groupsOf(demand).every(({ popularity }) => popularity.type === "shot-noise"))
    throw new KeyError([], "under shot noise no object stays popular. Fill the caches with run.warmup instead.");
}

function isTooMany({ from, to }: ObjectRange, router: number, { caches }: Equipped, { catalog }: Settings): boolean {
  const bytes = meanSizeBytes(catalog.size);
  const countsBytes = caches.policies[caches.policyOf[router]!]!.unit === "bytes";
  const weight = countsBytes ? bytes : Math.ceil(bytes / (catalog.chunk ?? bytes));
  return (to - from + 1) * weight > caches.sizes[router]!;
}
