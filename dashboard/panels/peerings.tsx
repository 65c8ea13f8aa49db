import type { JSX } from "preact";
import type { Run } from "../state/connection.js";
import { areSharing, ispColour, isWilling, rate } from "../state/figures.js";
import { IspName, Panel } from "./parts.js";

/** A trickle is not worth a figure. */
const LEAST_SHARE_SHOWN = 0.002;

function stateOf({ board }: Run, a: number, b: number): string {
  if (!board.isps[a] || !board.isps[b]) return "private";
  if (areSharing(board, a, b)) return "sharing";
  return isWilling(board, a, b) || isWilling(board, b, a) ? "proposed" : "not sharing";
}

export function Peerings(run: Run): JSX.Element | null {
  const { atlas, frame } = run;
  if (frame.peerings.length === 0) return null;
  return (
    <Panel name="peerings" title="Peerings" aside={<span>what each gets</span>}>
      <ul>
        {frame.peerings.map(({ a, b, toABps, toBBps }) => (
          <li key={`${a} ${b}`}>
            <p class="line">
              <IspName atlas={atlas} isp={a} />
              <small class={areSharing(run.board, a, b) ? "peering" : ""}>{stateOf(run, a, b)}</small>
              <IspName atlas={atlas} isp={b} />
            </p>
            {toABps + toBBps > LEAST_SHARE_SHOWN * (frame.isps[a]!.deliveredBps + frame.isps[b]!.deliveredBps) && (
              <p class="line facts">
                <span>{rate(toABps)}</span>
                <span class="bar">
                  <i style={{ flexGrow: toABps / (toABps + toBBps), background: ispColour(a) }} />
                  <i style={{ flexGrow: toBBps / (toABps + toBBps), background: ispColour(b) }} />
                </span>
                <span>{rate(toBBps)}</span>
              </p>
            )}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
