import type { Draft, LinkDetails } from "../model/draft.js";
import type { Source } from "../model/source.js";

/** The bandwidth of an SNDlib link. A capacity of zero means that the network is yet to be designed. */
export function installedCapacity(text: string, source: Source, draft: Draft): LinkDetails {
  const bitsPerSecond = source.megabits(text);
  if (bitsPerSecond === 0) return {};
  draft.remark("read the installed capacities as Mbps");
  return { bitsPerSecond };
}
