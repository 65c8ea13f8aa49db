import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Choice, Panel } from "../panels/parts.js";
import type { Run } from "../state/connection.js";
import { ownIsp } from "../state/match.js";
import { Caches } from "./caches.js";
import { Deals } from "./deals.js";
import { Account } from "./parts.js";
import { Rules } from "./rules.js";

/** What this page's player can decide. */
export function Controls(run: Run): JSX.Element {
  const { atlas, frame, role, connection } = run;
  const isp = ownIsp(run);
  // An open list must not be drawn again with every frame.
  const seating = useMemo(() => {
    const options = [
      { name: "", text: "nobody" },
      ...atlas.isps.map(({ name }, place) => ({ name: String(place), text: name })),
    ];
    const play = (value: string): void => connection.command({ type: "play", isp: value ? Number(value) : undefined });
    return <Choice label="Play as" value={String(isp ?? "")} options={options} onChoose={play} />;
  }, [atlas, connection, isp]);
  return (
    <>
      {isp === undefined ? (
        <Rules {...run} />
      ) : (
        <>
          <Caches run={run} isp={isp} />
          <Deals run={run} isp={isp} />
          <Panel name="books" title="Your account">
            <Account score={frame.scores![isp]!} atlas={atlas} />
          </Panel>
        </>
      )}
      {role.kind === "host" && <div class="panel">{seating}</div>}
    </>
  );
}
