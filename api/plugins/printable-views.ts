// The objects that hooks are given have getters, and behind them the whole simulation. This makes `console.log` and
// `JSON.stringify` show the fields of their interfaces instead.
import { inspect } from "node:util";
import type { IspView } from "../../agent/contracts/isp-view.js";
import type { RouterView } from "../../agent/contracts/placement.js";
import type { StoreView } from "../../agent/contracts/replacement.js";
import type {
  DownloadView,
  SchemeData,
  SchemeInterest,
  SchemeRouter,
  SchemeStore,
} from "../../agent/contracts/scheme.js";
import type { NextHop, OutRecord, PendingInterest, StrategyRouter } from "../../agent/contracts/strategy.js";
import { IspForScheme } from "../../agent/equipment/isp-for-scheme.js";
import { DataPacketView, InterestView } from "../../agent/ndn/hooks/packet-views.js";
import { PendingView } from "../../agent/ndn/hooks/pending-view.js";
import { RouterForScheme } from "../../agent/ndn/hooks/scheme-router.js";
import { RouterForStrategy } from "../../agent/ndn/hooks/strategies.js";
import { Hop } from "../../agent/ndn/routers/next-hops.js";
import { Sending } from "../../agent/ndn/routers/out-records.js";
import { Router } from "../../agent/ndn/routers/router.js";
import { ContentStore } from "../../agent/ndn/tables/content-store.js";
import { Download } from "../../agent/workload/download.js";
import { keysOf } from "./checks.js";

type Fields<Type> = { [Key in keyof Type as Type[Key] extends (...args: never[]) => unknown ? never : Key]: true };
const fieldsOf = <Type>() => keysOf<Fields<Type>>();

const NAMED = ["name", "object", "chunk", "sizeBytes"] as const;

const VIEWS: [type: { prototype: object }, title: string, fields: readonly string[]][] = [
  [
    InterestView,
    "Interest",
    fieldsOf<SchemeInterest>()(
      ...NAMED,
      "hopsUp",
      "fromConsumer",
      "bitsPerSecond",
      "mark",
      "isOwn",
      "prefersReplica",
      "entersIsp",
      "partnerBorder",
      "isForPartner",
      "isDeflectedHere",
    ),
  ],
  [
    DataPacketView,
    "Data",
    fieldsOf<SchemeData>()(
      ...NAMED,
      "hopsDown",
      "isCopied",
      "pathHops",
      "toConsumer",
      "waitingFaces",
      "bitsPerSecond",
      "interestMark",
      "mark",
      "isBorrowed",
      "isPassingThrough",
    ),
  ],
  [
    PendingView,
    "PendingInterest",
    fieldsOf<PendingInterest>()(
      ...NAMED,
      "destination",
      "hopsUp",
      "entersIsp",
      "isRetransmission",
      "isBound",
      "isScout",
      "attempts",
      "sentNs",
      "isAwaited",
      "state",
      "nextHops",
      "neighbours",
    ),
  ],
  [
    Hop,
    "NextHop",
    fieldsOf<NextHop>()("face", "to", "cost", "isLoopFree", "leavesIsp", "delayNs", "bitsPerSecond", "queueNs"),
  ],
  [Sending, "OutRecord", fieldsOf<OutRecord>()("hop", "attempts", "sentNs", "isRefused")],
  [
    Router,
    "Router",
    fieldsOf<RouterView>()("name", "nowNs", "capacity", "capacityInPackets", "degree", "betweenness", "hasConsumers"),
  ],
  [RouterForScheme, "Router", fieldsOf<SchemeRouter>()("name", "index", "nowNs", "store", "isp")],
  [RouterForStrategy, "Router", fieldsOf<StrategyRouter>()("name", "nowNs")],
  [
    ContentStore,
    "Store",
    fieldsOf<Omit<StoreView, "links"> & SchemeStore>()("capacity", "used", "countsBytes", "routerIndex"),
  ],
  [
    IspForScheme,
    "Isp",
    fieldsOf<IspView>()(
      "name",
      "seed",
      "warmupNs",
      "catalog",
      "stride",
      "forwarding",
      "routers",
      "links",
      "borders",
      "hasTrace",
      "hasGroups",
      "wasPreloaded",
    ),
  ],
  [Download, "Download", fieldsOf<DownloadView>()("object", "chunks", "received")],
];

export function makeViewsPrintable(): void {
  for (const [{ prototype }, title, fields] of VIEWS) {
    if (Object.hasOwn(prototype, inspect.custom)) continue;
    const shown = (view: Record<string, unknown>): object =>
      Object.fromEntries(fields.map((field) => [field, view[field]]));
    Object.assign(prototype, {
      toJSON(this: Record<string, unknown>) {
        return shown(this);
      },
      [inspect.custom](this: Record<string, unknown>, depth: number, options: object) {
        return depth < 0 ? `[${title}]` : `${title} ${inspect(shown(this), { ...options, depth })}`;
      },
    });
  }
}
