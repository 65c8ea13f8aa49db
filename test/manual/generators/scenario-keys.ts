// Tables from the scenario's JSON Schema, so that the manual and an editor show the same descriptions.
import type { z } from "zod";
import { BUILT_IN } from "../../../agent/policies/registry.js";
import { suggest } from "../../../shared/base/errors.js";
import { jsonSchemas } from "../../../shared/scenario/json-schema.js";

type Schema = z.core.JSONSchema.BaseSchema;

interface Key {
  name: string;
  /** Its schema in each form of the mapping that has it. The first one describes it. */
  schemas: Schema[];
  isRequired: boolean;
}

const SCHEMAS = jsonSchemas(BUILT_IN);
const ROOTS = { scenario: [SCHEMAS["scenario.schema.json"]], "private-file": [SCHEMAS["private-isp.schema.json"]] };

/**
 * `keys PATH [CHOICE...]`: the keys of the mapping at a path such as `isps.cache`, which passes through lists and names
 * of ISPs. The path `scenario` is the top level, and `private-file` that of a private ISP's file. The choices `KEY` and
 * `FIRST..LAST` keep only those keys, `-KEY` leaves one out, and `+KEY` lists the keys below one in its place.
 */
export function keys(path: string, ...choices: string[]): string[][] {
  const all = keysOf(mappingsAt(path));
  const marked = (sign: string) => choices.filter((it) => it[0] === sign).map((it) => find(all, it.slice(1)));
  const [dropped, opened] = [marked("-"), marked("+")];
  const named = choices.filter((it) => !/^[-+]/.test(it)).flatMap((range) => inRange(all, range));
  const below = ({ name, schemas }: Key) =>
    keysOf(schemas.flatMap(mappingsOf)).map((key) => ({ ...key, name: `${name}.${key.name}` }));
  const rows = (named.length > 0 ? named : all)
    .filter((key) => !dropped.includes(key))
    .flatMap((key) => (opened.includes(key) ? below(key) : [key]))
    .map((key) => [
      `\`${key.name}\``,
      capital(key.isRequired ? "required" : explain(key).byDefault),
      explain(key).meaning,
    ]);
  return [["Key", "Default", "Meaning"], ...rows];
}

/** `types PATH [-KEY...]`: the forms at the path that a `type` tells apart, each with its other keys but those named. */
export function types(path: string, ...choices: string[]): string[][] {
  const typed = mappingsAt(path).filter((form) => form.properties?.type);
  // A form may be reached in several ways, as in a single demand and in a group.
  const forms = [...new Map(typed.map((form) => [JSON.stringify(form.properties.type), form])).values()];
  const dropped = choices.map((it) => find(keysOf(forms), it.slice(1)).name);
  const rows = forms.map((form) => {
    const own = keysOf([form]);
    const type = find(own, "type");
    const others = own.filter((key) => key !== type && !dropped.includes(key.name));
    const sentences = others.map((key) => {
      const { meaning, byDefault } = explain(key);
      return `\`${key.name}\`: ${meaning[0].toLowerCase()}${meaning.slice(1)}${byDefault && ` (default: ${byDefault})`}`;
    });
    return [`\`${type.schemas[0].const}\``, explain(type).meaning, sentences.join(". ")];
  });
  return [["`type`", "Meaning", "Keys"], ...rows];
}

function mappingsAt(path: string): Schema[] {
  const steps = path.split(".");
  const root = steps[0] in ROOTS ? ROOTS[steps.shift()] : ROOTS.scenario;
  return steps.reduce((mappings, step) => find(keysOf(mappings), step).schemas.flatMap(mappingsOf), root);
}

/** The mappings with fixed keys that a value can be, or hold as a list or by names. */
function mappingsOf(schema: Schema): Schema[] {
  if (schema.properties) return [schema];
  const inner = schema.anyOf ?? [schema.items, schema.additionalProperties];
  return inner.filter((it): it is Schema => typeof it === "object").flatMap(mappingsOf);
}

function keysOf(mappings: Schema[]): Key[] {
  const names = new Set(mappings.flatMap(({ properties }) => Object.keys(properties)));
  return [...names].map((name) => ({
    name,
    schemas: mappings.flatMap(({ properties }) => (properties[name] as Schema) ?? []),
    isRequired: mappings.every(({ required }) => required?.includes(name)),
  }));
}

function find(all: Key[], name: string): Key {
  const names = all.map((key) => key.name);
  if (!names.includes(name)) throw new Error(`The schema has no key "${name}" there. ${suggest(name, names)}`);
  return all[names.indexOf(name)];
}

function inRange(all: Key[], range: string): Key[] {
  const [first, last = first] = range.split("..").map((name) => all.indexOf(find(all, name)));
  return all.slice(first, last + 1);
}

/** A default that the schema does not hold ends the description, as "; by default X" or "; X by default". */
function explain({ name, schemas: [schema] }: Key): { meaning: string; byDefault: string } {
  if (!schema.description) throw new Error(`The key "${name}" has no description. Give it one with describe().`);
  const [, meaning, after, before] = /^(.*?)(?:; by default ([^;]+)|; ([^;]+) by default)?$/s.exec(schema.description);
  const value = ["undefined", "object"].includes(typeof schema.default) ? "" : `\`${schema.default}\``;
  return { meaning, byDefault: after ?? before ?? value };
}

const capital = (text: string): string => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
