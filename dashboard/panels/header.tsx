import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { formatNumber } from "../../shared/figures/quantities.js";
import type { Run } from "../state/connection.js";
import { clock } from "../state/figures.js";
import { ownIsp } from "../state/match.js";
import { Choice, IspName } from "./parts.js";

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5, 20, 100].map((speed) => ({ name: String(speed), text: `${speed}×` }));

function phaseOf({ atlas, board, frame }: Run): string {
  if (board.phase === "running" && frame.atNs < atlas.warmupNs) return "warming up";
  if (board.phase !== "running") return board.phase;
  const keepsUp = board.speed !== "unpaced" && frame.speed > 0.8 * board.speed;
  return `${formatNumber(keepsUp ? Number(board.speed) : frame.speed, 2)}× real time`;
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

export function Header(run: Run): JSX.Element {
  const { atlas, board, frame, role, connection } = run;
  const own = ownIsp(run);
  const download = async (what: "scenario" | "results"): Promise<void> => {
    const answer = await connection.insist("download", what);
    if (!answer) return;
    const href = URL.createObjectURL(new Blob([answer.text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: answer.file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  // An open list must not be drawn again with every frame, or the browser would close it.
  const pacing = useMemo(() => <Pacing board={board} connection={connection} />, [board, connection]);
  return (
    <header class="top">
      <h1>
        <img src="icon.svg" alt="" width="24" height="24" />
        Cachefed <span>{atlas.name}</span>
      </h1>
      <p class="role">
        {own !== undefined ? (
          <>
            You run <IspName atlas={atlas} isp={own} />
          </>
        ) : role.kind === "host" ? (
          "You are the host"
        ) : (
          "You are watching"
        )}
      </p>
      <p class={`clock ${board.phase}`}>
        {atlas.match && board.phase !== "finished" && (
          <b>{clock(atlas.match.endNs - Math.max(frame.atNs, atlas.warmupNs))} left</b>
        )}
        {!atlas.match && <b>{clock(frame.atNs, 1)}</b>} {phaseOf(run)}
      </p>
      {role.kind === "host" && pacing}
      <div class="buttons">
        {board.phase === "finished" && (
          <button type="button" onClick={() => download("results")}>
            Download results
          </button>
        )}
        {(!atlas.match || role.kind === "host" || board.phase === "finished") && (
          <button
            type="button"
            title="A scenario that repeats this run, to the byte"
            onClick={() => download("scenario")}
          >
            Download replay
          </button>
        )}
        <button type="button" aria-label="Switch between light and dark" onClick={switchTheme}>
          ◐
        </button>
      </div>
    </header>
  );
}

function Pacing({ board, connection }: Pick<Run, "board" | "connection">): JSX.Element | null {
  if (board.phase.startsWith("finish")) return null;
  const isPaused = board.phase === "paused";
  return (
    <div class="buttons pacing">
      <button
        type="button"
        class={isPaused ? "primary" : ""}
        onClick={() => connection.command({ type: "pause", isPaused: !isPaused })}
      >
        {isPaused ? "Resume" : "Pause"}
      </button>
      <button type="button" onClick={() => connection.command({ type: "step" })}>
        Step
      </button>
      <Choice
        label="Speed"
        value={String(board.speed)}
        options={[...SPEEDS, { name: "unpaced", text: "Max" }]}
        onChoose={(speed) => connection.command({ type: "speed", speed: speed === "unpaced" ? speed : Number(speed) })}
      />
      <button
        type="button"
        onClick={() => confirm("Finish the run for everyone?") && connection.command({ type: "finish" })}
      >
        Finish
      </button>
    </div>
  );
}
