import type { JSX } from "preact";
import { formatMs } from "../../shared/figures/quantities.js";
import type { IspFigures } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { costOf, percent, rate } from "../state/figures.js";
import { IspName, Panel, Saving } from "./parts.js";

/** Savings this close count as a tie, so that rows do not swap with every frame. */
const RANK_STEP = 0.1;

export function Scoreboard({ atlas, frame, role }: Run): JSX.Element {
  const rows = frame.isps
    .map((figures, isp) => ({ isp, figures, cost: costOf([figures], atlas.isps[isp]!.isBilled, atlas) }))
    .sort((a, b) => Math.round(b.figures.saving / RANK_STEP) - Math.round(a.figures.saving / RANK_STEP));
  return (
    <Panel name="scoreboard" title="Scoreboard" aside={<span>by saving since the start</span>}>
      <ol>
        {rows.map(({ isp, figures, cost }) => (
          <li
            key={isp}
            aria-label={atlas.isps[isp]!.name}
            class={role.kind === "operator" && role.isp === isp ? "own" : ""}
          >
            <p class="line">
              <IspName atlas={atlas} isp={isp} />
              <Saving saving={figures.saving} />
              <b>
                {cost}
                {atlas.isps[isp]!.isBilled && <small>/month</small>}
              </b>
            </p>
            <Sources {...figures} />
            <p class="line facts">
              <span>{figures.deliveredBps > 0 ? `${percent(figures.hitRatio)} hits` : "no users served"}</span>
              {figures.deliveredBps > 0 && <span>{formatMs(Math.round(figures.delayMs))} delay</span>}
              {figures.failedRatio >= 0.005 && <span class="failing">{percent(figures.failedRatio)} fail</span>}
              <span class="transit-rate">{rate(figures.transitBps)} transit</span>
            </p>
            {figures.soldBps > 0 && (
              <p class="line facts">The bar includes {rate(figures.soldBps)} for its customers.</p>
            )}
          </li>
        ))}
      </ol>
      <SourcesLegend />
    </Panel>
  );
}

/** Where the ISP's traffic comes from: that for its users, and that for its customers. */
export function Sources({ deliveredBps, soldBps, peeringBps, transitBps }: IspFigures): JSX.Element {
  const allBps = Math.max(1, deliveredBps + soldBps, peeringBps + transitBps);
  const ownBps = Math.max(0, deliveredBps + soldBps - peeringBps - transitBps);
  const [own, swapped, bought] = [ownBps, peeringBps, transitBps].map((bps) => bps / allBps) as [
    number,
    number,
    number,
  ];
  return (
    <div
      class="bar"
      role="img"
      aria-label={`${percent(own)} own, ${percent(swapped)} from neighbours, ${percent(bought)} bought`}
    >
      <i class="internal" style={{ flexGrow: own }} />
      <i class="peering" style={{ flexGrow: swapped }} />
      <i class="transit" style={{ flexGrow: bought }} />
    </div>
  );
}

export function SourcesLegend(): JSX.Element {
  return (
    <p class="legend">
      <span>
        <i class="internal" />
        own caches
      </span>
      <span>
        <i class="peering" />
        from neighbours
      </span>
      <span>
        <i class="transit" />
        bought
      </span>
    </p>
  );
}
