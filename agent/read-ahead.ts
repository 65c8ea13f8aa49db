import type { LineupReader } from "./engine/event-wheel.js";
import { LONGEST_LINEUP } from "./engine/lineup.js";
import { Kind, type Packet } from "./engine/packet.js";
import type { FastConsumer } from "./ndn/application-face.js";
import type { Network } from "./ndn/network.js";
import type { Face, Router } from "./ndn/routers/router.js";
import { type Pit, pitHash } from "./ndn/tables/pit.js";
import { NameTable } from "./tables/name-table.js";
import { NONE } from "./tables/record-pool.js";

const column = (): Int32Array => new Int32Array(LONGEST_LINEUP + 1);

/** The id, or 0 in place of none, without a branch. */
const orFirst = (id: number): number => id & ~(id >> 31);

/**
 * Brings the memory that the next events will need into the processor's cache. It changes nothing, so a wrong guess
 * costs only time.
 *
 * An event follows a chain of a dozen references, and in a large network each is a wait for memory. Reads that do not
 * depend on each other overlap, tenfold, if a few dozen instructions lie between them and no branch is mispredicted.
 * A change to what the pipelines read must be made here too; `test/agent/read-ahead.test.ts` checks the guesses.
 * Each loop here takes one step along the chain for all the events of a lineup, and does nothing else.
 */
export class ReadAhead implements LineupReader {
  /** Of all that was read, or the compiler would leave the reads out. */
  digest = 0;
  private readonly faces: readonly Face[];
  private readonly routers: readonly Router[];
  private readonly hasChunks: boolean;
  /** Stands in for the names of a router without a store. */
  private readonly noNames = new NameTable();

  /** The events are taken in turns: first the Data, then the Interests and the requests that turn into them. */
  private readonly places = column();
  private readonly laterPlaces = column();
  private dataTurns = 0;
  private turns = 0;
  // By turn.
  private readonly faceIds = column();
  private readonly routerIds = column();
  private readonly tables = Array.from({ length: LONGEST_LINEUP + 1 }, () => this.noNames);
  private readonly nameHashes = column();
  private readonly pitHashes = column();
  private readonly entries = column();
  // For each eviction: its turn, and its victim's slot, and then that one's hash.
  private readonly evictingTurns = column();
  private readonly victims = column();

  constructor(
    network: Network,
    private readonly pit: Pit,
    private readonly consumers: Pick<FastConsumer, "touch">,
  ) {
    this.faces = network.faces;
    this.routers = network.routers;
    this.hasChunks = network.isps[0]?.surroundings.settings.catalog.chunk !== undefined;
  }

  read(packets: readonly Packet[], count: number): void {
    this.takeTurns(packets, count);
    this.digest =
      this.readFaces() ^
      this.readRouters(packets) ^
      this.readBuckets() ^
      this.readEntries() ^
      this.readForInterests(packets) ^
      this.readForStoring() ^
      this.readForAnswers() ^
      this.readFaces();
  }

  private takeTurns(packets: readonly Packet[], count: number): void {
    const { places, laterPlaces, faceIds, hasChunks } = this;
    let turns = 0;
    let later = 0;
    for (let place = 0; place < count; place++) {
      const { kind, router } = packets[place]!;
      places[turns] = place;
      laterPlaces[later] = place;
      turns += +(kind === Kind.Data);
      later += +(kind === Kind.Interest) | (+(kind === Kind.Request) & +(router !== NONE) & +!hasChunks);
    }
    this.dataTurns = turns;
    for (let each = 0; each < later; each++) places[turns++] = laterPlaces[each]!;
    for (let turn = 0; turn < turns; turn++) faceIds[turn] = orFirst(packets[places[turn]!]!.face);
    this.turns = turns;
  }

  private readFaces(): number {
    const { faces, faceIds, turns } = this;
    let digest = 0;
    for (let turn = 0; turn < turns; turn++) {
      const { beyond, data, farAgent } = faces[faceIds[turn]!]!;
      digest ^= beyond ^ data ^ farAgent;
    }
    return digest;
  }

  private readRouters(packets: readonly Packet[]): number {
    const { faces, faceIds, routers, routerIds, places, tables, nameHashes, pitHashes, noNames, turns } = this;
    let digest = 0;
    for (let turn = 0; turn < turns; turn++) routerIds[turn] = faces[faceIds[turn]!]!.router.id;
    for (let turn = 0; turn < turns; turn++) {
      const packet = packets[places[turn]!]!;
      // A request has no face, and names its router.
      const ifRequest = packet.face >> 31;
      const id = (routerIds[turn]! & ~ifRequest) | (packet.router & ifRequest);
      routerIds[turn] = id;
      nameHashes[turn] = packet.nameHash;
      pitHashes[turn] = pitHash(id, packet);
    }
    for (let turn = 0; turn < turns; turn++) {
      const { counts, store, applicationFace } = routers[routerIds[turn]!]!;
      digest ^= applicationFace ^ counts.peakPitEntries ^ (store === undefined ? 0 : store.used);
    }
    for (let turn = 0; turn < turns; turn++) {
      const { store } = routers[routerIds[turn]!]!;
      tables[turn] = store === undefined ? noNames : store.names;
      if (store !== undefined) digest ^= store.touch();
    }
    return digest;
  }

  private readBuckets(): number {
    const { tables, nameHashes, pitHashes, pit, turns } = this;
    let digest = 0;
    for (let turn = 0; turn < turns; turn++) digest ^= tables[turn]!.touchBucket(nameHashes[turn]!);
    for (let turn = 0; turn < turns; turn++) digest ^= pit.touchBucket(pitHashes[turn]!);
    return digest;
  }

  private readEntries(): number {
    const { pitHashes, entries, pit, turns } = this;
    for (let turn = 0; turn < turns; turn++) entries[turn] = pit.firstCandidate(pitHashes[turn]!);
    for (let turn = 0; turn < turns; turn++) entries[turn] = pit.olderCandidate(entries[turn]!);
    return 0;
  }

  private readForInterests(packets: readonly Packet[]): number {
    const { routers, routerIds, faceIds, places, tables, nameHashes, dataTurns, turns } = this;
    let digest = 0;
    for (let turn = dataTurns; turn < turns; turn++) digest ^= tables[turn]!.touchCandidate(nameHashes[turn]!);
    for (let turn = dataTurns; turn < turns; turn++) {
      const { isp, index } = routers[routerIds[turn]!]!;
      faceIds[turn] = orFirst(isp.fib.nextHop(index, packets[places[turn]!]!));
    }
    return digest;
  }

  private readForStoring(): number {
    const { routers, routerIds, tables, evictingTurns, victims, dataTurns } = this;
    let digest = 0;
    let evictions = 0;
    for (let turn = 0; turn < dataTurns; turn++) {
      const { store } = routers[routerIds[turn]!]!;
      if (store === undefined || store.lastSlot === NONE) continue;
      digest ^= store.names.touchSlot(store.lastSlot);
      const victim = store.likelyVictim();
      evictingTurns[evictions] = turn;
      victims[evictions] = victim;
      evictions += +(victim !== NONE);
    }
    for (let each = 0; each < evictions; each++) victims[each] = tables[evictingTurns[each]!]!.hashAt(victims[each]!);
    for (let each = 0; each < evictions; each++) digest ^= tables[evictingTurns[each]!]!.touchBucket(victims[each]!);
    for (let each = 0; each < evictions; each++) digest ^= tables[evictingTurns[each]!]!.touchChain(victims[each]!);
    return digest;
  }

  private readForAnswers(): number {
    const { entries, faceIds, consumers, dataTurns } = this;
    const { records } = this.pit;
    let digest = 0;
    for (let turn = 0; turn < dataTurns; turn++) faceIds[turn] = records.face(entries[turn]!);
    for (let turn = 0; turn < dataTurns; turn++) digest ^= consumers.touch(orFirst(records.token(entries[turn]!)));
    return digest;
  }
}
