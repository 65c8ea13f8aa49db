import type { JSX } from "preact";
import { Panel } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { clock } from "../state/figures.js";

export function Rules({ atlas }: Run): JSX.Element {
  const { endNs, surprisesNs } = atlas.match!;
  return (
    <Panel name="rules" title="How to play" aside={<span>{clock(endNs - atlas.warmupNs)} stands for a month</span>}>
      <ul>
        <li>
          You run an internet provider (ISP). What its cache lacks, it <b class="transit">buys from the Internet</b>,
          and its users wait. Slow and failed requests cost money too.
        </li>
        <li>A larger cache answers more requests, and has a higher rent. You can change it at any time.</li>
        <li>
          With a deal, two neighbours <b class="peering">borrow from each other's caches</b>: as much as they lend in an
          even swap, or without limit. Either may ask a fee.
        </li>
        <li>
          Whoever keeps the most of their income wins.
          {surprisesNs.length > 0 && " Each surprise is announced a few seconds ahead."}
        </li>
      </ul>
    </Panel>
  );
}
