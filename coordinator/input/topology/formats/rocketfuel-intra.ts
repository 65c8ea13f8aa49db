import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { NS_PER_MS } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft } from "../model/draft.js";
import { openSource, parseDecimal, type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";

/** Rocketfuel's inferred backbones: `ROUTER ROUTER NUMBER`, in a `latencies.intra` and a `weights.intra`. */
export const rocketfuelIntra: TopologyFormat = {
  recognises({ path, lines: [line = ""] }) {
    const [from = "", to = "", value = "", more] = wordsOf(line);
    if (more !== undefined || parseDecimal(value) === undefined) return false;
    return basename(path).includes(".intra") || [from, to].every((name) => /^\p{L}\D+\d+$/u.test(name));
  },

  read(source, draft) {
    draft.listsBothDirections = true;
    const givenWeights = holdsWeights(source.path);
    const partnerPath = otherHalf(source.path);
    const partner = partnerPath === undefined ? undefined : openSource(partnerPath);
    if (!partner && givenWeights) draft.remark("found no latencies file beside it");
    else if (!partner) draft.remark("found no weights file beside it, so routes follow the delays");

    const partnerValues = new Map<string, number>();
    for (const [from, to, value] of partner ? rows(partner) : []) partnerValues.set(`${from} ${to}`, value);

    const declare = declarer(draft);
    for (const [from, to, value] of rows(source)) {
      const other = partnerValues.get(`${from} ${to}`) ?? partnerValues.get(`${to} ${from}`);
      if (partner && other === undefined) {
        source.fail(`this link is not in ${partner.path}. The two files must describe the same map.`);
      }
      const [delayMs, weight] = givenWeights ? [other, value] : [value, other];
      declare(from);
      declare(to);
      draft.link(from, to, { delayNs: delayMs === undefined ? undefined : Math.round(delayMs * NS_PER_MS), weight });
    }
  },
};

/** The two files look alike, so only its name tells which one this is. */
function holdsWeights(path: string): boolean {
  return basename(path).includes("weights");
}

/** The weights file beside a latencies file, or the reverse, if there is one. */
export function otherHalf(path: string): string | undefined {
  const name = basename(path);
  const other = holdsWeights(path) ? name.replace("weights", "latencies") : name.replace("latencies", "weights");
  const otherPath = join(dirname(path), other);
  return other !== name && existsSync(otherPath) ? otherPath : undefined;
}

function* rows(source: Source): Generator<[string, string, number]> {
  source.limitRows();
  for (const line of source.lines()) {
    const words = wordsOf(line);
    if (words.length !== 3) source.fail(`expected two routers and a number, found ${show(line)}.`);
    const value = source.number(words[2], "the latency or weight");
    if (value < 0) source.fail(`a latency or weight must not be negative, found ${value}.`);
    yield [words[0]!, words[1]!, value];
  }
}

/** Declares each router when it first appears. `San+Jose,+CA471` is in `San Jose, CA`. */
function declarer(draft: Draft): (name: string) => void {
  const seen = new Set<string>();
  return (name) => {
    if (seen.has(name)) return;
    seen.add(name);
    let end = name.length;
    while (/\d/.test(name.charAt(end - 1))) end--;
    draft.declare(name, { city: name.slice(0, end).replaceAll("+", " ") || undefined });
  };
}
