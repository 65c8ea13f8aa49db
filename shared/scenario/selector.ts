import { z } from "zod";
import { suggest } from "../base/errors.js";
import { isMapping, label, oneOf, section } from "./fields.js";

const count = z.int().min(1);

const RULES = {
  random: section({ random: count, role: label.optional() }),
  highest: section({ highest: z.enum(["degree"]), count: count.default(1), role: label.optional() }),
  perCity: section({ perCity: count, role: label.optional() }),
  role: section({ role: label }),
};
const RULE_NAMES = Object.keys(RULES) as (keyof typeof RULES)[];

/** Chooses some of an ISP's routers: `all`, a name, a list of names, or a rule. */
export const selectorSchema = oneOf((value) => {
  if (value === undefined) return "is missing. Name a router, or use all, { random: 2 } or { highest: degree }.";
  if (Array.isArray(value)) return z.array(label).min(1);
  if (!isMapping(value)) return label;
  const rule = RULE_NAMES.find((name) => name in value);
  const [key = ""] = Object.keys(value);
  return rule ? RULES[rule] : `unknown way to select routers, "${key}". ${suggest(key, RULE_NAMES)}`;
});
export type Selector = z.output<typeof selectorSchema>;
