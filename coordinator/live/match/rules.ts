import { InputError, type KeyPath } from "../../../shared/base/errors.js";
import { formatBytes } from "../../../shared/base/units.js";
import type { AtlasMatch } from "../../../shared/live/match.js";
import type { Capacity } from "../../../shared/scenario/fields.js";
import { FEDERATED, sizesToOffer } from "../script/equipment.js";
import type { Script } from "../script/script.js";
import type { BotStyle } from "./bot.js";
import { purchase } from "./decisions.js";
import { Outlook } from "./outlook.js";

/** A step of a fee is about this part of what the first ISP pays at the start. */
const FEE_STEP_SHARE = 0.01;

function written({ amount, unit }: Capacity): string {
  return unit === "bytes" && amount > 0 ? formatBytes(amount) : String(amount);
}

/** What the page and the bots are told of a match. Refuses a scenario in which choices could not be made, or not be valued. */
export function rulesOf(script: Script): { atlas: AtlasMatch; styles: (BotStyle | undefined)[] } {
  const { document, world } = script.loaded;
  const { rules } = world.match!;
  const refuse = (path: KeyPath, problem: string): never => {
    throw new InputError(document.describe(path, problem));
  };
  const { caches } = script.plans[0]!;
  const sizes = rules.sizes?.toSorted((a, b) => a.amount - b.amount).map(written) ?? [
    "0",
    ...sizesToOffer(
      caches,
      caches.sizes.reduce((sum, size) => sum + size, 0),
    ),
  ];
  const units = [
    ...(rules.sizes ?? []).filter(({ amount }) => amount > 0),
    ...script.plans.flatMap((plan) => plan.caches.policies),
  ];
  if (new Set(units.map(({ unit }) => unit)).size > 1)
    refuse(["match", "sizes"], "must count what all the ISPs' caches count: either bytes, such as 100MB, or packets.");
  if (new Set(sizes).size < sizes.length) refuse(["match", "sizes"], "has one size twice. Remove one.");

  for (const { index: isp, name, scheme, demand, borders } of script.plans) {
    const at = (key: string): KeyPath => ["isps", name, key];
    if (scheme?.type !== FEDERATED)
      refuse(at("scheme"), `must be ${FEDERATED} in a live match, as deals are made under it.`);
    if (demand?.kind !== "synthetic" || demand.think || demand.popularity.type === "shot-noise")
      refuse(
        at("demand"),
        "a live match can estimate only one group of consumers with a rate and a fixed catalogue. Give it such a demand.",
      );
    if (!borders.some(({ relation }) => relation === "transit"))
      refuse(at("transit"), "is missing, and in a live match every ISP buys its own.");
    for (const size of sizes) {
      const refusal = script.refusalOf(0, purchase({ isp, size }, script));
      if (refusal) refuse(["match", "sizes"], `${name} cannot have ${size}: ${refusal}`);
    }
  }

  const styles = (rules.bots === "none" ? [] : rules.bots).map(({ size, shares }, place): BotStyle => {
    if (size && !sizes.includes(written(size)))
      refuse(["match", "bots", place, "size"], `is not on sale. Choose from: ${sizes.join(", ")}.`);
    return { size: size && sizes.indexOf(written(size)), shares };
  });
  return {
    atlas: {
      endNs: world.settings.durationNs,
      surprisesNs: rules.surprises.map(({ at }) => at),
      sizes,
      feeStep: roundedDown(FEE_STEP_SHARE * new Outlook(script).costOf(0) || 1),
    },
    styles: script.plans.map((_, isp) => styles[isp % styles.length]),
  };
}

/** To 1, 2 or 5 times a power of ten. */
function roundedDown(amount: number): number {
  const power = 10 ** Math.floor(Math.log10(amount));
  return power * ([5, 2].find((digit) => digit * power <= amount) ?? 1);
}
