import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { formatTime } from "../../shared/base/units.js";
import type { Answer, Journey } from "../../shared/live/page.js";
import type { RouterAddress } from "../../shared/live/view.js";
import { routerName } from "../../shared/live/words.js";
import type { Run } from "../state/connection.js";
import { objectName } from "../state/figures.js";
import { Panel } from "./parts.js";
import { RouterTables } from "./router-tables.js";

/** The router that is being looked at, and the request that is followed from it. */
export interface Focus {
  at: RouterAddress;
  journey?: Answer<Journey> | "waiting";
}

export interface FocusProps {
  run: Run;
  focus: Focus | undefined;
  setFocus(focus: Focus | undefined | ((present: Focus | undefined) => Focus | undefined)): void;
}

export async function follow({ run, setFocus }: FocusProps, at: RouterAddress): Promise<void> {
  const waiting: Focus = { at, journey: "waiting" };
  setFocus(waiting);
  const journey = await run.connection.ask("follow", at);
  setFocus((present) => (present === waiting ? { at, journey } : present));
}

/** It lies over the scoreboard, or on a phone rises from the bottom, so that the map stays in sight. */
export function Sheet(props: FocusProps & { focus: Focus }): JSX.Element {
  const { run, focus, setFocus } = props;
  const { at, journey } = focus;
  const close = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === "Escape") close.current?.click();
    };
    const isOverMap = getComputedStyle(close.current!.closest("section")!).position === "fixed";
    if (isOverMap) document.querySelector(".map")!.scrollIntoView();
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  const closer = (
    <button type="button" ref={close} aria-label="Close" onClick={() => setFocus(undefined)}>
      ✕
    </button>
  );
  return (
    <Panel name="sheet" title={`${journey ? "A request at" : "Router"} ${routerName(run.atlas, at)}`} aside={closer}>
      <div class="buttons">
        <button type="button" class="primary" onClick={() => follow(props, at)}>
          Follow its next request
        </button>
        {journey && (
          <button type="button" onClick={() => setFocus({ at })}>
            Tables
          </button>
        )}
      </div>
      {journey ? (
        <Steps run={run} journey={journey} />
      ) : (
        <RouterTables key={`${at.isp} ${at.router}`} connection={run.connection} at={at} />
      )}
    </Panel>
  );
}

function Steps({ run, journey }: { run: Run; journey: NonNullable<Focus["journey"]> }): JSX.Element {
  if (journey === "waiting")
    return <p class="empty">Waiting for a request{run.board.phase === "paused" && ", once the run goes on"}…</p>;
  if ("refusal" in journey) return <p class="empty">{journey.refusal}</p>;
  const { name, steps, summary } = journey.value;
  return (
    <>
      <p class="verdict" role="status">
        <code>{objectName(name)}</code> {summary}
      </p>
      <ol class="steps">
        {steps.map(({ at, afterNs, isAnswer, text }, place) => (
          <li key={place} class={isAnswer ? "answer" : ""}>
            <p class="line">
              <b>{routerName(run.atlas, at)}</b>
              <small>{formatTime(afterNs)}</small>
            </p>
            {text}
          </li>
        ))}
      </ol>
    </>
  );
}
