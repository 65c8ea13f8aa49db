// Plug-ins are loaded with no check of their types. So what a hook returns is checked where it is used, at the cost of
// one comparison: a promise or a text would otherwise count as true.
import { InputError } from "../../shared/base/errors.js";

/** The error for a hook, such as `a placement's shouldStore`, that has returned something else than is `wanted`. */
export function wrongResult(hook: string, wanted: string, result: unknown): InputError {
  if (result instanceof Promise) {
    result.catch(() => {});
    return new InputError(`In a plug-in, ${hook} returned a promise. Hooks cannot be async: return ${wanted} at once.`);
  }
  const found =
    typeof result === "object" && result !== null
      ? "an object"
      : typeof result === "string"
        ? JSON.stringify(result.slice(0, 40))
        : typeof result === "function"
          ? "a function"
          : String(result);
  return new InputError(`In a plug-in, ${hook} returned ${found}. It must return ${wanted}.`);
}

export function verdict(hook: string, result: unknown): boolean {
  if (result === true || result === false) return result;
  throw wrongResult(hook, "true or false", result);
}

/** For a hook that may be absent, or may leave the matter open. */
export function optionalVerdict(hook: string, result: unknown): boolean | undefined {
  return result === undefined ? undefined : verdict(hook, result);
}

export function routeFrom(hook: string, result: unknown): number {
  if (result === ((result as number) | 0)) return result as number;
  throw wrongResult(hook, "a Route", result);
}
