import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { CODE_MARK } from "../shared/live/joining.js";
import { MapPanel } from "./map/map-panel.js";
import { Controls } from "./match/controls.js";
import { EndScreen } from "./match/end-screen.js";
import { Rules } from "./match/rules.js";
import { Standings } from "./match/standings.js";
import { Status } from "./match/status.js";
import { Agents } from "./panels/agents.js";
import { Chart } from "./panels/chart.js";
import { Door } from "./panels/door.js";
import { Feed } from "./panels/feed.js";
import { Header } from "./panels/header.js";
import { Headline } from "./panels/headline.js";
import { HostControls, Invitations } from "./panels/host-controls.js";
import { Lobby, Seats, Way } from "./panels/lobby.js";
import { OperatorControls } from "./panels/operator-controls.js";
import { Peerings } from "./panels/peerings.js";
import { Scoreboard } from "./panels/scoreboard.js";
import { type Focus, Sheet } from "./panels/sheet.js";
import { Connection, type Run, type State } from "./state/connection.js";

const REFUSAL_SHOWN_MS = 8000;

/** The address's fragment is a token, a lobby's code, or nothing. */
export function App({ fragment }: { fragment: string }): JSX.Element {
  const needsCode = fragment === "" || fragment.startsWith(CODE_MARK);
  const [{ run, trouble, refusal }, show] = useState<State>({});
  const [connection, setConnection] = useState(() =>
    needsCode ? undefined : new Connection({ token: fragment }, show),
  );
  useEffect(() => {
    const timer = refusal && setTimeout(() => connection?.dismiss(), REFUSAL_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [refusal, connection]);
  const enter = (given: { code: string; name: string }): void => {
    connection?.close();
    setConnection(new Connection(given, show));
  };

  if (!run?.frame || !connection) {
    return (
      <main class="doorstep">
        <img src="icon.svg" alt="" width="56" height="56" />
        <h1>Cachefed live</h1>
        {needsCode && !run ? (
          <Door code={fragment.slice(CODE_MARK.length)} trouble={trouble} onEnter={enter} />
        ) : (
          <p role="status">{trouble ?? (run ? "Waiting for the agents to take their seats…" : "Joining the run…")}</p>
        )}
      </main>
    );
  }
  const shown = { ...run, frame: run.frame, connection };
  const isWaiting = run.roll?.hasStarted === false && !run.board.phase.startsWith("finish");
  const outcome = run.board.match?.outcome;
  const notice = trouble ?? refusal?.text;
  return (
    <>
      {outcome ? (
        <EndScreen run={shown} outcome={outcome} />
      ) : isWaiting ? (
        <Lobby {...shown} roll={run.roll!}>
          {run.atlas.match && <Rules {...shown} />}
        </Lobby>
      ) : (
        <Dashboard {...shown} />
      )}
      <div role="alert">{notice && <p class="notice">{notice}</p>}</div>
    </>
  );
}

function Dashboard(run: Run): JSX.Element {
  const [focus, setFocus] = useState<Focus | undefined>(undefined);
  const { kind } = run.role;
  const isMatch = run.atlas.match !== undefined;
  return (
    <>
      <Header {...run} />
      <main class={isMatch ? "dashboard match" : "dashboard"}>
        {isMatch ? <Status {...run} /> : <Headline {...run} />}
        <div class="column acts">
          {kind === "spectator" && run.member && <Seats {...run} roll={run.roll!} />}
          {isMatch ? <Controls {...run} /> : kind !== "spectator" && <OperatorControls {...run} />}
          {kind === "host" && <HostControls {...run} />}
          {!isMatch && <Peerings {...run} />}
        </div>
        <div class="column sees">
          <MapPanel run={run} focus={focus} setFocus={setFocus} />
          <Chart {...run} />
        </div>
        <div class="column scores">
          {isMatch ? <Standings {...run} /> : <Scoreboard {...run} />}
          <Feed {...run} />
          {focus && <Sheet run={run} focus={focus} setFocus={setFocus} />}
        </div>
        <div class="backstage">
          {run.door && <Way door={run.door} />}
          {run.door && <Seats {...run} roll={run.roll!} />}
          {(!isMatch || kind === "host") && <Agents {...run} />}
          {run.invitations && <Invitations invitations={run.invitations} />}
        </div>
      </main>
    </>
  );
}
