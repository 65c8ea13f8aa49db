import { InputError, messageOf, RunError } from "./errors.js";

/** What marks a stack's frame as not the user's. This module is bundled into the built program's top folder. */
const OWN_CODE = [new URL(".", import.meta.url).href, "node_modules", "node:"];

/**
 * The message of an error, for another process to show without its stack. If a user's code threw it, the line is added.
 * The file's folder is not, as the reader may be another operator.
 */
export function describeFault(error: unknown): string {
  const message = messageOf(error);
  if (!(error instanceof Error) || error instanceof InputError || error instanceof RunError) return message;
  if (/allocation failed/i.test(message))
    return `${message}: the machine is out of memory. Use smaller caches, or more machines.`;
  for (const frame of error.stack?.match(/^ +at .*/gm) ?? []) {
    const place = /([^/\\( ]+:\d+):\d+\)?$/.exec(frame)?.[1];
    if (place && !OWN_CODE.some((sign) => frame.includes(sign))) return `${message} (at ${place})`;
  }
  return message;
}
