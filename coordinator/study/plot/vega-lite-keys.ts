import schema from "vega-lite/vega-lite-schema.json" with { type: "json" };

function keysIn(part: unknown): string[] {
  if (typeof part !== "object" || part === null) return [];
  const own = "properties" in part ? Object.keys(part.properties as object) : [];
  return [...own, ...Object.values(part).flatMap(keysIn)];
}

/** Every key that a specification can have anywhere. */
export const VEGA_LITE_KEYS: readonly string[] = [...new Set(keysIn(schema))];
