import { hashKey, hashUniform, mix32 } from "../../shared/maths/random.js";
import type { Settings } from "../../shared/plan/plan.js";
import { MAX_SIZE_BYTES } from "../../shared/scenario/fields.js";
import type { Catalog } from "../../shared/scenario/workload.js";

/** Each object's size, which follows from the seed and its id alone. */
export class ObjectSizes {
  private readonly size: Catalog["size"];
  private readonly key: number;

  constructor({ seed, catalog }: Pick<Settings, "seed" | "catalog">) {
    this.size = catalog.size;
    this.key = typeof catalog.size === "number" ? 0 : hashKey(seed, "sizes");
  }

  bytesOf(object: number): number {
    const { size } = this;
    if (typeof size === "number") return size;
    if (size.type === "normal") return this.normalBytes(object, size.mean, size.deviation);
    return size.min + Math.floor(hashUniform(this.key, object) * (size.max - size.min + 1));
  }

  /** Marsaglia's polar method, which needs no sine. A size below one byte is drawn again. */
  private normalBytes(object: number, mean: number, deviation: number): number {
    for (let draws = 0; ; draws += 2) {
      const x = 2 * hashUniform(mix32(this.key + draws), object) - 1;
      const y = 2 * hashUniform(mix32(this.key + draws + 1), object) - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const bytes = mean + deviation * x * Math.sqrt((-2 * Math.log(square)) / square);
      if (bytes >= 1) return Math.min(MAX_SIZE_BYTES, Math.round(bytes));
    }
  }
}
