import type { StateClass } from "../../../shared/scenario/policy.js";

/** V8 settles how much room a constructor's objects get from the first few that it makes. */
const SPECIMENS = 8;

/**
 * A constructor of instances of the class that have no fields yet, and room for so many. The class's own is not run.
 *
 * `Object.create` would do, but for speed: V8 gives its objects room for four fields, keeps more in a second block,
 * and turns an object with many into a hash table. A constructor that inherits from the class gets the class's room.
 */
export function blankOf(type: StateClass, fields: number): new () => Record<string, unknown> {
  function Blank(): void {}
  Object.setPrototypeOf(Blank, type);
  Blank.prototype = type.prototype;
  const blank = Blank as unknown as new () => Record<string, unknown>;
  // Other names than the real ones, so that V8 learns nothing wrong about the real fields' types.
  for (let made = 0; made < SPECIMENS; made++) {
    const specimen = new blank();
    for (let field = 0; field < fields; field++) specimen[`specimen ${field}`] = 0;
  }
  return blank;
}
