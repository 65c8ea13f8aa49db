import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { MapPanel } from "./map/map-panel.js";
import { Agents } from "./panels/agents.js";
import { Chart } from "./panels/chart.js";
import { Feed } from "./panels/feed.js";
import { Header } from "./panels/header.js";
import { Headline } from "./panels/headline.js";
import { HostControls, Invitations } from "./panels/host-controls.js";
import { OperatorControls } from "./panels/operator-controls.js";
import { Peerings } from "./panels/peerings.js";
import { Scoreboard } from "./panels/scoreboard.js";
import { type Focus, Sheet } from "./panels/sheet.js";
import { Connection, type Run, type State } from "./state/connection.js";

const REFUSAL_SHOWN_MS = 8000;

export function App({ token }: { token: string }): JSX.Element {
  const [{ run, trouble, refusal }, show] = useState<State>({});
  const connection = useMemo(() => new Connection(token, show), [token]);
  useEffect(() => {
    const timer = refusal && setTimeout(() => connection.dismiss(), REFUSAL_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [refusal, connection]);

  if (!run?.frame) {
    return (
      <main class="doorstep">
        <img src="icon.svg" alt="" width="56" height="56" />
        <h1>Cachefed live</h1>
        <p role="status">{trouble ?? (run ? "Waiting for the agents to take their seats…" : "Joining the run…")}</p>
      </main>
    );
  }
  const notice = trouble ?? refusal?.text;
  return (
    <>
      <Dashboard {...run} frame={run.frame} connection={connection} />
      <div role="alert">{notice && <p class="notice">{notice}</p>}</div>
    </>
  );
}

function Dashboard(run: Run): JSX.Element {
  const [focus, setFocus] = useState<Focus | undefined>(undefined);
  const { kind } = run.role;
  return (
    <>
      <Header {...run} />
      <main class="dashboard">
        <Headline {...run} />
        <div class="column acts">
          {kind !== "spectator" && <OperatorControls {...run} />}
          {kind === "host" && <HostControls {...run} />}
          <Peerings {...run} />
        </div>
        <div class="column sees">
          <MapPanel run={run} focus={focus} setFocus={setFocus} />
          <Chart {...run} />
        </div>
        <div class="column scores">
          <Scoreboard {...run} />
          <Feed {...run} />
          {focus && <Sheet run={run} focus={focus} setFocus={setFocus} />}
        </div>
        <div class="backstage">
          <Agents {...run} />
          {run.invitations && <Invitations invitations={run.invitations} />}
        </div>
      </main>
    </>
  );
}
