import { z } from "zod";
import { formsOf } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { privateFileSchema, scenarioSchema } from "./schema.js";

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** The draft that editors know best. */
const TARGET = "draft-7";

/** The JSON Schemas by which an editor completes and checks files, by the names that the package gives them. */
export function jsonSchemas(policies: PolicyNames): Record<string, JsonSchema> {
  return {
    "scenario.schema.json": convert(scenarioSchema(policies).describe("A scenario for Cachefed")),
    "private-isp.schema.json": convert(privateFileSchema(policies).describe("A private ISP's own file for Cachefed")),
  };
}

function convert(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, {
    target: TARGET,
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      const forms = formsOf.get(zodSchema)?.();
      if (forms) jsonSchema.anyOf = forms.flatMap(alternativesOf);
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      // A generator is described as a whole, and an editor shows what its `type` says.
      const type = jsonSchema.properties?.type;
      if (typeof type === "object" && jsonSchema.description) type.description ??= jsonSchema.description;
    },
  });
}

/** A form that has forms of its own gives those, so that an editor can choose among them all at once. */
function alternativesOf(form: z.ZodType): JsonSchema[] {
  const { $schema: _, ...converted } = convert(form);
  return converted.anyOf && Object.keys(converted).length === 1 ? converted.anyOf : [converted];
}
