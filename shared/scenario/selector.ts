import { z } from "zod";
import { suggest } from "../base/errors.js";
import { isMapping, label, oneOf, section } from "./fields.js";

const count = z.int().min(1);
const role = label
  .optional()
  .describe(
    "Selects the routers with this role, such as `gw`. Beside another key, it limits that key's choice to them",
  );

const RULES = {
  random: section({ random: count.describe("Selects this many routers at random"), role }),
  highest: section({
    highest: z
      .enum(["degree"])
      .describe("With the value `degree`, selects the routers with the most links inside the ISP. Ties go by name"),
    count: count.default(1).describe("How many routers `highest` selects"),
    role,
  }),
  perCity: section({ perCity: count.describe("Selects up to this many routers at random in each city"), role }),
  role: section({ role: label.describe("Selects all routers with this role, such as `gw` or `bb`") }),
};
const RULE_NAMES = Object.keys(RULES) as (keyof typeof RULES)[];
const names = z.array(label).min(1);

/** Chooses some of an ISP's routers: `all`, a name, a list of names, or a rule. */
export const selectorSchema = oneOf(
  (value) => {
    if (value === undefined) return "is missing. Name a router, or use all, { random: 2 } or { highest: degree }.";
    if (Array.isArray(value)) return names;
    if (!isMapping(value)) return label;
    const rule = RULE_NAMES.find((name) => name in value);
    const [key = ""] = Object.keys(value);
    return rule ? RULES[rule] : `unknown way to select routers, "${key}". ${suggest(key, RULE_NAMES)}`;
  },
  () => [...Object.values(RULES), names, z.literal("all"), label],
);
export type Selector = z.output<typeof selectorSchema>;
