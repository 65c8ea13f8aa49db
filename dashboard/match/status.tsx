import type { JSX } from "preact";
import { NS_PER_SECOND } from "../../shared/base/units.js";
import { MOST_FAILED } from "../../shared/live/page.js";
import { amountOf } from "../../shared/live/words.js";
import type { Run } from "../state/connection.js";
import { clock, percent } from "../state/figures.js";
import { ordinal, ownIsp, standings } from "../state/match.js";

/** A surprise stays in the headline for so long after it has come. */
const SHOWN_NS = 8 * NS_PER_SECOND;

function newsOf(run: Run): { text: string; isAlarm: boolean } {
  const { atlas, board, frame } = run;
  const { surprise, players } = board.match!;
  const own = ownIsp(run);
  if (board.phase === "finishing") return { text: "The match is over. The last packets are arriving.", isAlarm: false };
  if (surprise && frame.atNs < surprise.atNs + SHOWN_NS) {
    const seconds = Math.ceil((surprise.atNs - frame.atNs) / NS_PER_SECOND);
    return { text: `${seconds > 0 ? `In ${seconds} s` : "Now"}: ${surprise.text}`, isAlarm: true };
  }
  if (own === undefined) return { text: "Who keeps the most of a month's income?", isAlarm: false };
  const { failedRatio } = frame.isps[own]!;
  if (failedRatio > MOST_FAILED) return { text: `${percent(failedRatio)} of your requests fail.`, isAlarm: true };
  const asking = players[own]!.dealings.find(({ proposal }) => proposal?.isOwn === false);
  const text = asking ? `${atlas.isps[asking.peer]!.name} proposes a deal.` : "Buy the right cache, and make deals.";
  return { text, isAlarm: false };
}

export function Status(run: Run): JSX.Element {
  const { atlas, frame } = run;
  const { endNs, surprisesNs } = atlas.match!;
  const along = (atNs: number): string => percent(Math.max(0, atNs - atlas.warmupNs) / (endNs - atlas.warmupNs));
  const own = ownIsp(run);
  const rows = standings(frame.scores!);
  const shown = rows.find(({ isp }) => isp === own) ?? rows[0]!;
  const { text, isAlarm } = newsOf(run);
  return (
    <section class="headline status" aria-label="Summary">
      <div>
        <h2 aria-live="polite" class={isAlarm ? "alarm" : ""}>
          {text}
        </h2>
        <div class="timeline" role="img" aria-label={`${clock(endNs - frame.atNs)} left`}>
          <i style={{ width: along(frame.atNs) }} />
          {surprisesNs.map((atNs) => (
            <b key={atNs} title="A surprise" class={atNs < frame.atNs ? "past" : ""} style={{ left: along(atNs) }}>
              ?
            </b>
          ))}
        </div>
      </div>
      <p class="total">
        <span>
          {own === undefined
            ? `In the lead: ${atlas.isps[shown.isp]!.name}`
            : `Your score, ${ordinal(shown.rank)} of ${rows.length}`}
        </span>
        <b>{amountOf(shown.own.score, atlas)}</b>
      </p>
    </section>
  );
}
