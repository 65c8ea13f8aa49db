import type { JSX } from "preact";
import { amountOf } from "../../shared/live/words.js";
import { Panel } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { sizeInWords } from "../state/match.js";
import { LikelyGain } from "./parts.js";

export function Caches({ run: { atlas, board, connection }, isp }: { run: Run; isp: number }): JSX.Element {
  const { size: held, offers } = board.match!.players[isp]!;
  return (
    <Panel name="caches" title="Your cache" aside={<span>rent, and likely gain, a month</span>}>
      <fieldset disabled={board.phase.startsWith("finish")}>
        {atlas.match!.sizes.map((size, place) => (
          <button
            key={size}
            type="button"
            aria-pressed={place === held}
            onClick={() => place !== held && connection.command({ type: "equip", isp, key: "size", value: size })}
          >
            <b>{sizeInWords(size)}</b>
            <small>{amountOf(offers[place]!.price, atlas)}</small>
            {place === held ? <b class="gain">yours</b> : <LikelyGain amount={offers[place]!.worth} atlas={atlas} />}
          </button>
        ))}
      </fieldset>
    </Panel>
  );
}
