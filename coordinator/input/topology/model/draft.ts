import { formatCount, MAX_TIME_NS, plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { type LinkOverrides, MAX_LINKS, MAX_ROUTERS } from "../../../../shared/scenario/topology.js";
import { distanceKm, fibreDelayNs, isOnEarth, type Place } from "./delay.js";
import type { Source } from "./source.js";
import type { Relation, TopologyLink, TopologyRouter } from "./topology.js";

export interface DraftRouter extends Omit<TopologyRouter, "name"> {
  /** What the file's links call it. */
  id: string;
  /** What people call it, in a format that has labels: possibly empty, or another router's too. */
  label?: string;
  /** The autonomous system that it is, or belongs to. */
  asNumber?: number;
}

export interface DraftLink extends Partial<TopologyLink> {
  from: number;
  to: number;
  lengthKm?: number;
  relation?: Relation;
}

export type RouterDetails = Omit<DraftRouter, "id">;
export type LinkDetails = Omit<DraftLink, "from" | "to">;

const MAX_NAME_LENGTH = 1000;
const MAX_IGNORED_SHOWN = 5;

/** A graph as its file gives it, quirks and all. Every format's reader fills one, and it checks what they share. */
export class Draft {
  readonly routers: DraftRouter[] = [];
  readonly links: DraftLink[] = [];
  /** Whether the format lists a link from both of its ends, so that meeting it twice is no quirk. */
  listsBothDirections = false;
  /** Whether each node stands for a whole AS. */
  nodesAreIsps = false;
  private readonly indices = new Map<string, number>();
  private readonly declared = new Set<number>();
  private readonly remarks: string[] = [];
  private readonly ignored = new Map<string, Set<string>>();
  /** The first router whose coordinates cannot be degrees. */
  private offEarth: (Place & { line: number }) | undefined;

  constructor(
    private readonly source: Source,
    private readonly overrides: LinkOverrides = {},
  ) {}

  /** Whether the file has named that router so far. */
  has(id: string): boolean {
    return this.indices.has(id);
  }

  /** Adds a router, if it is new, that will be declared later. */
  mention(id: string): void {
    this.indexOf(id);
  }

  /** Adds a router that the file describes. Links may have named it before. */
  declare(id: string, details: RouterDetails = {}): void {
    const index = this.indexOf(id);
    if (this.declared.has(index)) this.source.fail(`the router ${show(id)} is declared twice. Remove or rename one.`);
    const { latitude = 0, longitude = 0, label = "" } = details;
    if (!isOnEarth({ latitude, longitude })) this.offEarth ??= { latitude, longitude, line: this.source.line };
    this.checkLength(label);
    this.declared.add(index);
    Object.assign(this.routers[index]!, details);
  }

  /** Adds a link, and its routers if they are new. */
  link(from: string, to: string, details: LinkDetails = {}): void {
    if (this.links.length === MAX_LINKS) this.source.fail(`a map may have at most ${formatCount(MAX_LINKS)} links.`);
    const { delayNs = 0, lengthKm = 0, weight = 0, bitsPerSecond = 1 } = details;
    if (delayNs < 0 || lengthKm < 0) this.source.fail("a link's delay and length must not be negative.");
    if (Math.max(delayNs, fibreDelayNs(lengthKm)) > MAX_TIME_NS) this.source.fail("a delay must be at most 104d.");
    if (weight < 0 || weight > Number.MAX_SAFE_INTEGER)
      this.source.fail(`${weight} cannot be a routing weight. Give a number from 0 to 9e15.`);
    if (bitsPerSecond < 1 || bitsPerSecond === Infinity) {
      this.source.fail("a bandwidth must be finite and at least 1bps. For an unlimited link, leave it out.");
    }
    this.links.push({ from: this.indexOf(from), to: this.indexOf(to), ...details });
  }

  /** Coordinates on a plane are dropped if no delay depends on them, and else refused. For when the file is read. */
  settlePlaces(): void {
    if (!this.offEarth) return;
    const { latitude, longitude, line } = this.offEarth;
    const needsPlaces = this.links.some(({ delayNs, lengthKm }) => delayNs === undefined && lengthKm === undefined);
    if (needsPlaces && this.overrides.delay === undefined) {
      this.source.line = line;
      const remedy = "Give them in degrees, or give every link a delay or a length.";
      this.source.fail(`latitude ${latitude}, longitude ${longitude} is no place on Earth. ${remedy}`);
    }
    this.remarkOnPlane(this.routers);
    for (const router of this.routers) {
      if (router.latitude !== undefined && router.city === router.label) delete router.city;
      delete router.latitude;
      delete router.longitude;
    }
  }

  /** Tells that the routers' coordinates, one for each, are ignored as they are not degrees. */
  remarkOnPlane(points: readonly Partial<Place>[]): void {
    this.remark("ignored the coordinates, which are not degrees");
    const measured = this.links.filter(({ delayNs, lengthKm }) => delayNs === undefined && lengthKm !== undefined);
    if (measured.length === 0) return;
    // TopoHub has measured SNDlib's drawings on the globe, which gives a city's network links of 10,000 km.
    const isOnGlobe = ({ from, to, lengthKm = 0 }: DraftLink): boolean =>
      Math.abs(distanceKm(points[from] as Place, points[to] as Place) - lengthKm) <= lengthKm / 100;
    const doubt = measured.every(isOnGlobe)
      ? ", though they were worked out as if the coordinates were degrees, and mean nothing (set delay to replace them)"
      : "";
    this.assume("delay", `read the lengths as km${doubt}`);
  }

  /** Records something that the reader assumed or ignored, as a clause of the file's one note. */
  remark(clause: string): void {
    if (!this.remarks.includes(clause)) this.remarks.push(clause);
  }

  /** Remarks on how a property of the links was read, unless the scenario replaces that property. */
  assume(property: keyof LinkOverrides, clause: string): void {
    if (this.overrides[property] === undefined) this.remark(clause);
  }

  /** Records a `kind` of setting that is not read, such as a column. The note names the first few of each kind. */
  ignore(kind: string, name: string): void {
    const names = this.ignored.get(kind) ?? new Set();
    if (names.size <= MAX_IGNORED_SHOWN) this.ignored.set(kind, names.add(name));
  }

  /** For a file whose links each have a direction. */
  markDirected(): void {
    this.listsBothDirections = true;
    this.remark("read directed links as two-way");
  }

  /** Takes a note of the readers of text and tables, `path:line: Sentence.`, into the file's one note. */
  remarkOnText(note: string): void {
    const rest = note.slice(this.source.path.length).replace(/^:(\d+): /, "line $1: ");
    this.remark(rest.replace(/^: /, "").replace(/\.$/, ""));
  }

  /** What the user should hear about the reading. */
  clauses(): string[] {
    // A plain list of links declares nothing, and that is no quirk.
    const undeclared = this.declared.size === 0 ? 0 : this.routers.length - this.declared.size;
    const added = undeclared === 0 ? [] : [`added ${plural(undeclared, "router")} named only by links`];
    const ignored = [...this.ignored].map(([kind, names]) => {
      const shown = [...names].slice(0, MAX_IGNORED_SHOWN).map(show).join(", ");
      return `ignored the ${kind}${names.size > 1 ? "s" : ""} ${shown}${names.size > MAX_IGNORED_SHOWN ? " and more" : ""}`;
    });
    return [...this.remarks, ...ignored, ...added];
  }

  private indexOf(id: string): number {
    const known = this.indices.get(id);
    if (known !== undefined) return known;
    if (id.trim() === "") this.source.fail("a router's name is missing. Add it, or remove this entry.");
    this.checkLength(id);
    if (this.routers.length === MAX_ROUTERS)
      this.source.fail(`a map may have at most ${formatCount(MAX_ROUTERS)} routers.`);
    this.indices.set(id, this.routers.length);
    return this.routers.push({ id }) - 1;
  }

  private checkLength(name: string): void {
    if (name.length <= MAX_NAME_LENGTH) return;
    this.source.fail(
      `a router's name may have at most ${formatCount(MAX_NAME_LENGTH)} characters, found ${show(name)}...`,
    );
  }
}
