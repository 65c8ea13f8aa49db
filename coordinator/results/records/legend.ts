import { countAtMost } from "../../../shared/maths/bisect.js";
import { firstNameOf, MAX_CHUNKS } from "../../../shared/plan/names.js";
import { FIRST_UNCACHEABLE_OBJECT } from "../../../shared/plan/trace-block.js";
import { ORIGIN_SOURCE, privateSource } from "../../../shared/results/rows.js";
import type { World } from "../../world/world.js";
import { allDirections, type Direction, ORIGIN } from "../links.js";

/** A trace's objects beyond so many are shown by their numbers, as each name takes memory. */
export const MOST_LABELS = 1e6;
export const CONSUMER = "consumer";

/** Says what the numbers in rows stand for. */
export class Legend {
  /** `ISP/name`, by number. */
  readonly routers: string[];
  readonly directions: Map<number, Omit<Direction, "counts">>;
  /** With chunks: the first names of the traces' objects in ascending order, and their labels. */
  private readonly firstNames: number[];
  private readonly labelsInOrder: string[];

  /** `labels` has what the traces call their objects, by id. */
  constructor(
    private readonly world: World,
    private readonly labels: ReadonlyMap<number, string>,
  ) {
    const { stride } = world.settings;
    this.routers = world.isps.flatMap(({ plan }) => plan.routerNames.map((name) => `${plan.name}/${name}`));
    this.directions = new Map(Array.from(allDirections(world), (direction) => [direction.port, direction]));
    const named = stride === 1 ? [] : Array.from(labels, ([id, label]) => ({ name: firstNameOf(id, stride), label }));
    named.sort((a, b) => a.name - b.name);
    this.firstNames = named.map(({ name }) => name);
    this.labelsInOrder = named.map(({ label }) => label);
  }

  get hasChunks(): boolean {
    return this.world.settings.stride > 1;
  }

  /** What lies beyond a port. */
  peer(port: number): string | undefined {
    return port === -1 ? CONSUMER : this.directions.get(port)?.to;
  }

  source(source: number): string | undefined {
    if (source === ORIGIN_SOURCE) return ORIGIN;
    return source >= 0 ? this.routers[source] : this.world.isps[privateSource(source)]?.plan.name;
  }

  /** The catalogue's id or the trace's label, and the chunk, as far as they are known. */
  objectOf(name: number): [object?: string | number | undefined, chunk?: number] {
    const { stride } = this.world.settings;
    if (name < FIRST_UNCACHEABLE_OBJECT) return [Math.floor(name / stride), name % stride];
    if (stride === 1) return [this.labels.get(name) ?? name, 0];
    const place = countAtMost(this.firstNames, name) - 1;
    const chunk = name - this.firstNames[place]!;
    return chunk < MAX_CHUNKS ? [this.labelsInOrder[place], chunk] : [];
  }

  labelOf(id: number): string | number {
    return this.labels.get(id) ?? id;
  }
}
