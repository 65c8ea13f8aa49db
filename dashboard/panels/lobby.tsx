import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import { encode } from "uqr";
import { CODE_MARK } from "../../shared/live/joining.js";
import type { LobbyCommand, Roll } from "../../shared/live/lobby.js";
import type { Welcome } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { IspName, Panel } from "./parts.js";

type Props = Run & { roll: Roll };

/** The whole page, until the host starts the run. */
export function Lobby({ children, ...run }: Props & { children: ComponentChildren }): JSX.Element {
  const { door, connection, role } = run;
  const waiting =
    role.kind === "operator" ? "You have a seat. The host will start soon." : "Take a seat, or join a team.";
  return (
    <main class="lobby">
      <header>
        <h1>
          <img src="icon.svg" alt="" width="32" height="32" />
          {door ? "Come and run an ISP" : run.member ? waiting : "The host will start soon."}
        </h1>
        {door && (
          <button type="button" class="primary start" onClick={() => connection.insist("lobby", { type: "start" })}>
            Start
          </button>
        )}
      </header>
      {door && <Way door={door} />}
      {role.kind === "operator" && children}
      <Seats {...run} />
      {role.kind !== "operator" && children}
    </main>
  );
}

export function Way({ door: { url, code } }: { door: NonNullable<Welcome["door"]> }): JSX.Element {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(`${url}#${CODE_MARK}${code}`, { border: 3 });
    return {
      size,
      path: data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ""))).join(""),
    };
  }, [url, code]);
  return (
    <section class="panel way" aria-label="How to join">
      <svg
        viewBox={`0 0 ${size} ${size}`}
        role="img"
        aria-label="A QR code of the address and the code"
        shape-rendering="crispEdges"
      >
        <path d={path} />
      </svg>
      <p>
        Scan this, or go to <b>{url}</b> and type
        <b class="code">{code}</b>
      </p>
    </section>
  );
}

export function Seats({ atlas, board, roll, role, member, connection }: Props): JSX.Element {
  const send = (command: LobbyCommand) => (): void => void connection.insist("lobby", command);
  const isHost = role.kind === "host";
  const own = role.kind === "operator" ? role.isp : undefined;
  const mayMove = member && !roll.isLocked && !(roll.hasStarted && own !== undefined);
  const seats = [...atlas.isps.flatMap(({ isPrivate }, isp) => (isPrivate ? [] : isp)), undefined];
  const aside = isHost ? (
    <button type="button" onClick={send({ type: "lock", isLocked: !roll.isLocked })}>
      {roll.isLocked ? "Unlock" : "Lock"}
    </button>
  ) : (
    roll.isLocked && <span>locked</span>
  );
  return (
    <Panel name="seats" title="Seats" aside={aside}>
      <ul>
        {seats.map((isp) => {
          const team = roll.members.filter((each) => each.isp === isp);
          const name = isp === undefined ? "Watching" : atlas.isps[isp]!.name;
          const isHosts = isp !== undefined && board.match?.hostIsp === isp;
          const isFree = isp !== undefined && team.length === 0 && !isHosts;
          const verb = isp === undefined ? "Only watch" : isFree ? "Take the seat" : "Join the team";
          const vacancy =
            isp === undefined ? "nobody" : board.match?.players[isp]?.isBot ? "free: a bot plays" : "free";
          return (
            <li key={isp ?? -1} aria-label={name} class={(member && own === isp) || (isHost && isHosts) ? "own" : ""}>
              {isp === undefined ? <b>{name}</b> : <IspName atlas={atlas} isp={isp} />}
              <p>
                {isHosts ? <span class="person">the host</span> : team.length === 0 && <small>{vacancy}</small>}
                {team.map(({ id, name, isPresent }) => (
                  <span key={id} class={isPresent ? "person" : "person away"}>
                    <bdi>{name}</bdi>
                    {isHost && (
                      <button
                        type="button"
                        aria-label={`Remove ${name}`}
                        onClick={send({ type: "remove", member: id })}
                      >
                        ✕
                      </button>
                    )}
                  </span>
                ))}
              </p>
              {isHost && board.match && !roll.hasStarted && (isFree || isHosts) && (
                <button
                  type="button"
                  onClick={() => connection.command({ type: "play", isp: isHosts ? undefined : isp })}
                >
                  {isHosts ? "Leave the seat" : "Play here"}
                </button>
              )}
              {mayMove && own !== isp && (
                <button type="button" class={isFree ? "primary" : ""} onClick={send({ type: "sit", isp })}>
                  {verb}
                </button>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
