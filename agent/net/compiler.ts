import { setFlagsFromString } from "node:v8";

/**
 * Lets V8 inline a whole pipeline into the event loop, which its default budget is too small for. That saves about a
 * tenth of the time. It is done as late as can be, since Node's own modules load more slowly once a flag has changed.
 */
export function widenInlining(): void {
  setFlagsFromString("--max-inlined-bytecode-size=900");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=3000");
}
