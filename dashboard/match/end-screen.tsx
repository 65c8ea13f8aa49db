import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { plural } from "../../shared/base/units.js";
import type { Outcome, Verdict } from "../../shared/live/match.js";
import { amountOf } from "../../shared/live/words.js";
import { Header } from "../panels/header.js";
import { IspName, Panel } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { ispColour, timeOf } from "../state/figures.js";
import { ordinal, ownIsp, standings, teamOf } from "../state/match.js";
import { Account, Gain, Seat } from "./parts.js";

/** How often a page asks for the verdicts while some are missing. */
const ASKING_MS = 1000;

type Props = { run: Run; outcome: Outcome };

export function EndScreen({ run, outcome }: Props): JSX.Element {
  const { atlas } = run;
  const rows = standings(outcome.scores);
  const own = rows.find(({ isp }) => isp === ownIsp(run));
  const winners = rows.filter(({ rank }) => rank === 1);
  const [chosen, choose] = useState((own ?? rows[0]!).isp);
  const show = (isp: number): void => {
    choose(isp);
    document.querySelector(".decisions")?.scrollIntoView({ block: "nearest" });
  };
  const team = winners.length === 1 ? teamOf(run, rows[0]!.isp) : "";
  return (
    <>
      <Header {...run} />
      <main class="ending">
        <section class="panel winner" aria-label="The winner" style={{ borderColor: ispColour(rows[0]!.isp) }}>
          <h2>
            {winners.length === 1 ? `${atlas.isps[rows[0]!.isp]!.name} wins` : `${winners.length} ISPs share the win`},
            with {amountOf(rows[0]!.own.score, atlas)}
          </h2>
          <p>
            {team !== "" && (
              <>
                Played by <bdi>{team === "bot" ? "a bot" : team}</bdi>.{" "}
              </>
            )}
            {own && own.rank > 1 && `You came ${ordinal(own.rank)} of ${rows.length}. `}
          </p>
          <p>
            <Cooperation run={run} outcome={outcome} />
          </p>
        </section>
        <Panel name="final" title="Final scores" aside={<span>choose an ISP to see its decisions</span>}>
          <table>
            <thead>
              <tr>
                <th colSpan={2}>ISP</th>
                <th>Score</th>
                <th>Full cooperation</th>
              </tr>
            </thead>
            <tbody>
              {rows.map(({ isp, rank, own: { score } }) => (
                <tr key={isp} aria-label={atlas.isps[isp]!.name} class={isp === chosen ? "chosen" : ""}>
                  <td>{rank}</td>
                  <td>
                    <button type="button" aria-pressed={isp === chosen} onClick={() => show(isp)}>
                      <Seat run={run} isp={isp} />
                    </button>
                  </td>
                  <td class="score">{amountOf(score, atlas)}</td>
                  <td>{outcome.cooperation ? amountOf(outcome.cooperation[isp]!, atlas) : "…"}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Panel>
        <div class="column">
          <Decisions key={chosen} run={run} outcome={outcome} isp={chosen} />
          <Panel name="books" title="Account" aside={<IspName atlas={atlas} isp={chosen} />}>
            <Account score={outcome.scores[chosen]!} atlas={atlas} />
          </Panel>
        </div>
      </main>
    </>
  );
}

function Cooperation({ run: { atlas }, outcome: { scores, cooperation, fault } }: Props): JSX.Element {
  if (!cooperation) return <>{fault === undefined && "Working out what full cooperation would have given…"}</>;
  const more = cooperation.reduce((sum, score, isp) => sum + score - scores[isp]!.score, 0) / scores.length;
  return (
    <>
      With the same caches, full cooperation would have given the average ISP{" "}
      <b>
        {amountOf(Math.abs(more), atlas)} {more < 0 ? "less" : "more"}
      </b>
      .
    </>
  );
}

function Decisions({ run: { atlas, connection }, outcome, isp }: Props & { isp: number }): JSX.Element {
  const [verdicts, setVerdicts] = useState<Verdict[] | undefined>(undefined);
  const isOpen = verdicts?.some(({ gain }) => gain === null) ?? true;
  useEffect(() => {
    if (!isOpen) return;
    const ask = (): void =>
      void connection.ask("verdicts", isp).then((answer) => "value" in answer && setVerdicts(answer.value));
    ask();
    const timer = setInterval(ask, ASKING_MS);
    return () => clearInterval(timer);
  }, [connection, isp, isOpen]);
  return (
    <Panel name="decisions" title="What each decision gained" aside={<IspName atlas={atlas} isp={isp} />}>
      <ol>
        {verdicts?.length === 0 && <li class="empty">It made no decision.</li>}
        {verdicts?.map(({ atNs, text, gain }, place) => (
          <li key={place}>
            <time>{timeOf(atNs, atlas)}</time>
            <span>{text}</span>
            {gain === null ? <small>…</small> : <Gain amount={gain} atlas={atlas} />}
          </li>
        ))}
      </ol>
      <small>
        Each amount is the score less that of the same match played again without the decision, so the amounts need not
        add up, and small ones may be chance.
        {outcome.fault === undefined &&
          outcome.unjudged > 0 &&
          ` Still to play: ${plural(outcome.unjudged, "decision")}.`}
        {outcome.fault !== undefined && ` The match could not be played again: ${outcome.fault}`}
      </small>
    </Panel>
  );
}
