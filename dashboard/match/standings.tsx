import type { JSX } from "preact";
import { plural } from "../../shared/base/units.js";
import { MOST_FAILED } from "../../shared/live/page.js";
import { amountOf } from "../../shared/live/words.js";
import { Panel } from "../panels/parts.js";
import { Sources, SourcesLegend } from "../panels/scoreboard.js";
import type { Run } from "../state/connection.js";
import { percent } from "../state/figures.js";
import { ownIsp, sizeInWords, standings } from "../state/match.js";
import { Seat } from "./parts.js";

/** With more players each has a single line. */
const MOST_IN_FULL = 5;

export function Standings(run: Run): JSX.Element {
  const { atlas, board, frame } = run;
  const isFull = atlas.isps.length <= MOST_IN_FULL;
  return (
    <Panel
      name={`scoreboard standings ${isFull ? "" : "many"}`}
      title="Scoreboard"
      aside={<span>income less all costs so far</span>}
    >
      <ol>
        {standings(frame.scores!).map(({ isp, rank, own }) => {
          const [{ size, dealings }, figures] = [board.match!.players[isp]!, frame.isps[isp]!];
          const held = atlas.match!.sizes[size];
          return (
            <li key={isp} aria-label={atlas.isps[isp]!.name} class={ownIsp(run) === isp ? "own" : ""}>
              <p class="line">
                <small class="rank">{rank}</small>
                <Seat run={run} isp={isp} />
                {!isFull && <Sources {...figures} />}
                <b>{amountOf(own.score, atlas)}</b>
              </p>
              {isFull && <Sources {...figures} />}
              {isFull && (
                <p class="line facts">
                  {held !== undefined && <span>{sizeInWords(held)}</span>}
                  <span>{plural(dealings.filter(({ deal }) => deal).length, "deal")}</span>
                  {figures.failedRatio > MOST_FAILED ? (
                    <span class="failing">{percent(figures.failedRatio)} fail</span>
                  ) : (
                    <span>{Math.round(figures.delayMs)} ms delay</span>
                  )}
                </p>
              )}
            </li>
          );
        })}
      </ol>
      <SourcesLegend />
    </Panel>
  );
}
