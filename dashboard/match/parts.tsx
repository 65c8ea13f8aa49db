// The small pieces that several panels of a match are made of.
import type { JSX } from "preact";
import type { Atlas } from "../../shared/live/page.js";
import { amountOf } from "../../shared/live/words.js";
import type { Score } from "../../shared/scenario/match.js";
import { IspName } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { gainOf } from "../state/figures.js";
import { teamOf } from "../state/match.js";

export function Gain({ amount, atlas }: { amount: number; atlas: Atlas }): JSX.Element {
  const text = gainOf(amount, atlas);
  return <b class={`gain ${text.startsWith("+") ? "good" : text.startsWith("−") ? "bad" : ""}`}>{text}</b>;
}

/** An estimate, without the digits that it cannot vouch for. */
export function LikelyGain({ amount, atlas }: { amount: number; atlas: Atlas }): JSX.Element {
  const step = atlas.match!.feeStep / 5;
  return <Gain amount={step * Math.round(amount / step)} atlas={atlas} />;
}

export function Seat({ run, isp }: { run: Run; isp: number }): JSX.Element {
  return (
    <span class="seat">
      <IspName atlas={run.atlas} isp={isp} />{" "}
      <small>
        <bdi>{teamOf(run, isp)}</bdi>
      </small>
    </span>
  );
}

const COSTS = [
  ["transit", "Transit"],
  ["caches", "Cache"],
  ["fees", "Fees"],
  ["waiting", "Slow requests"],
  ["failures", "Failed requests"],
] as const;

/** What a score is made of. */
export function Account({ score, atlas }: { score: Score; atlas: Atlas }): JSX.Element {
  const rows = [["Income", score.income] as const, ...COSTS.map(([key, name]) => [name, -score[key]] as const)];
  return (
    <dl class="account">
      {rows.map(([name, amount]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{amountOf(amount, atlas)}</dd>
        </div>
      ))}
    </dl>
  );
}
