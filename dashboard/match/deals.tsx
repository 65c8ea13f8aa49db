import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Dealings, Lending, Terms } from "../../shared/live/match.js";
import type { Atlas } from "../../shared/live/page.js";
import { amountOf } from "../../shared/live/words.js";
import { Panel } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { sizeInWords } from "../state/match.js";
import { LikelyGain, Seat } from "./parts.js";

const LENDINGS: Record<Lending, { name: string; summary: string }> = {
  even: { name: "Even swap", summary: "Each lends only as much as it borrows" },
  open: { name: "Open lending", summary: "Each borrows all that it can use" },
};

function feeInWords(fee: number, atlas: Atlas): string {
  return fee === 0 ? "no fee" : `you ${fee > 0 ? "pay" : "get"} ${amountOf(Math.abs(fee), atlas)}`;
}

export function Deals({ run, isp }: { run: Run; isp: number }): JSX.Element {
  return (
    <Panel name="deals" title="Your neighbours" aside={<span>amounts a month</span>}>
      <fieldset disabled={run.board.phase.startsWith("finish")}>
        <ul>
          {run.board.match!.players[isp]!.dealings.map((dealings) => (
            <Neighbour key={`${isp} ${dealings.peer}`} run={run} isp={isp} dealings={dealings} />
          ))}
        </ul>
      </fieldset>
    </Panel>
  );
}

function Neighbour({ run, isp, dealings }: { run: Run; isp: number; dealings: Dealings }): JSX.Element {
  const { atlas, board, connection } = run;
  const { peer, deal, proposal, worth } = dealings;
  const { name } = atlas.isps[peer]!;
  /** Terms that are being drawn up. */
  const [draft, setDraft] = useState<Terms | undefined>(undefined);
  const send = (terms: Terms | undefined): void => {
    setDraft(undefined);
    connection.command({ type: "share", isp, peer, isWanted: terms !== undefined, terms });
  };
  const button = (verb: string, onClick: () => void, isPrimary = false): JSX.Element => (
    <button type="button" class={isPrimary ? "primary" : ""} aria-label={`${verb}: ${name}`} onClick={onClick}>
      {verb}
    </button>
  );
  const estimate = ({ lending, fee }: Terms): JSX.Element | undefined =>
    worth && (
      <p class="estimate">
        Likely gain: you <LikelyGain amount={worth[lending][0] - fee} atlas={atlas} />, they{" "}
        <LikelyGain amount={worth[lending][1] + fee} atlas={atlas} />
      </p>
    );
  const described = (what: string, terms: Terms): JSX.Element => (
    <div>
      <p title={LENDINGS[terms.lending].summary}>
        <b>{what}</b> {LENDINGS[terms.lending].name.toLowerCase()},{" "}
        <span class="fee">{feeInWords(terms.fee, atlas)}</span>
      </p>
      {estimate(terms)}
    </div>
  );

  const drawn = draft ?? (deal || proposal ? undefined : { lending: "even" as const, fee: 0 });
  const buttons = (): (JSX.Element | undefined)[] => {
    if (drawn && worth)
      return [
        button("Propose", () => send(drawn), true),
        (deal ?? proposal) && button("Cancel", () => setDraft(undefined)),
      ];
    if (proposal?.isOwn) return [button("Withdraw", () => send(undefined))];
    if (proposal) {
      return [
        button("Accept", () => send(proposal.terms), true),
        button("Decline", () => send(undefined)),
        button("Bargain", () => setDraft(proposal.terms)),
      ];
    }
    return deal ? [button("Change terms", () => setDraft(deal)), button("End", () => send(undefined))] : [];
  };
  const size = atlas.match!.sizes[board.match!.players[peer]!.size];
  return (
    <li aria-label={name} class={proposal?.isOwn === false ? "asks" : deal ? "agreed" : ""}>
      <p class="line">
        <Seat run={run} isp={peer} />
        <small>{size !== undefined && sizeInWords(size)}</small>
      </p>
      {deal && described("Deal:", deal)}
      {proposal && described(proposal.isOwn ? "You propose" : "They propose", proposal.terms)}
      {!worth && <small>A deal needs a cache on both sides.</small>}
      {worth && drawn && <Drafting atlas={atlas} terms={drawn} onChange={setDraft} />}
      {drawn && estimate(drawn)}
      <div class="buttons">{buttons()}</div>
    </li>
  );
}

function Drafting({
  atlas,
  terms,
  onChange,
}: {
  atlas: Atlas;
  terms: Terms;
  onChange(terms: Terms): void;
}): JSX.Element {
  const { feeStep } = atlas.match!;
  const step = (by: number) => (): void =>
    onChange({ ...terms, fee: feeStep * (Math.round(terms.fee / feeStep) + by) });
  return (
    <div class="drafting">
      <div class="buttons">
        {(Object.keys(LENDINGS) as Lending[]).map((lending) => (
          <button
            key={lending}
            type="button"
            title={LENDINGS[lending].summary}
            aria-pressed={terms.lending === lending}
            onClick={() => onChange({ ...terms, lending })}
          >
            {LENDINGS[lending].name}
          </button>
        ))}
      </div>
      <p class="line">
        <button type="button" onClick={step(1)}>
          Offer more
        </button>
        <span>{feeInWords(terms.fee, atlas)}</span>
        <button type="button" onClick={step(-1)}>
          Ask more
        </button>
      </p>
    </div>
  );
}
