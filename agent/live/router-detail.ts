import { MOST_ROWS, type RouterDetail } from "../../shared/live/view.js";
import type { Router } from "../ndn/routers/router.js";
import type { ContentStore } from "../ndn/tables/content-store.js";
import type { Simulation } from "../simulation.js";
import { NONE } from "../tables/record-pool.js";

/** A look into a router's tables. */
export function routerDetail(router: Router, simulation: Simulation): RouterDetail {
  const { counts, store, scheme } = router;
  return {
    isp: router.isp.plan.index,
    router: router.index,
    interests: counts.interests,
    hits: counts.hits,

    store: store && storeTable(store),
    pit: pitTable(router, simulation),
    sharing: scheme?.table?.(MOST_ROWS),
  };
}

/** By slot. Asking the policy for its ranking could draw a random number or move a hand, and so change the results. */
function storeTable(store: ContentStore): RouterDetail["store"] {
  const { names, used, capacity, countsBytes } = store;
  const rows = [];
  for (let slot = 0; slot < names.slotLimit && rows.length < MOST_ROWS; slot++) {
    if (store.nameAt(slot) !== NONE) rows.push({ name: store.nameAt(slot), sizeBytes: store.sizeBytesAt(slot) });
  }
  return { size: names.size, rows, used, capacity, countsBytes };
}

function pitTable(router: Router, { pit, network }: Simulation): RouterDetail["pit"] {
  const { records } = pit;
  const rows = new Map<number, RouterDetail["pit"]["rows"][number]>();
  for (const record of router.pitEntries > 0 ? records.all() : []) {
    if (network.faces[records.face(record)]!.router !== router) continue;
    const entry = records.entry(record);
    const row = rows.get(entry);
    if (row) row.waiting++;
    else if (rows.size < MOST_ROWS)
      rows.set(entry, { name: pit.nameOf(entry), waiting: 1, ageNs: router.nowNs - records.arrivalNs(record) });
  }
  return { size: router.pitEntries, rows: [...rows.values()] };
}
