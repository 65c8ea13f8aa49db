import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Run } from "../state/connection.js";
import { areSharing, isWilling } from "../state/figures.js";
import { EquipmentChoices } from "./equipment.js";
import { Choice, IspName, Panel } from "./parts.js";

type Props = Pick<Run, "atlas" | "board" | "role" | "connection">;

/** It is drawn again when a setting changes or is refused, and not with every frame, which would close an open list. */
export function OperatorControls({ atlas, board, role, connection }: Props): JSX.Element {
  const { refusal } = connection.state;
  // A refused choice springs back by being drawn again.
  return useMemo(() => <Controls {...{ atlas, board, role, connection }} />, [atlas, board, role, connection, refusal]);
}

function Controls(props: Props): JSX.Element | null {
  const { atlas, board, role, connection } = props;
  const open = atlas.isps.flatMap(({ name, isPrivate }, isp) => (isPrivate ? [] : { name: String(isp), text: name }));
  const [chosen, choose] = useState(Number(open[0]?.name));
  const isp = role.kind === "operator" ? role.isp : chosen;
  const equipment = board.isps[isp];
  if (!equipment) return null;
  const aside =
    role.kind === "host" ? (
      <Choice label="Act as" value={String(isp)} options={open} onChoose={(value) => choose(Number(value))} />
    ) : (
      <IspName atlas={atlas} isp={isp} />
    );
  return (
    <Panel name="operator" title="Your ISP" aside={aside}>
      <fieldset disabled={board.phase.startsWith("finish")}>
        <ul>
          {atlas.isps[isp]!.peers.map((peer) => (
            <Partner key={peer} {...props} isp={isp} peer={peer} />
          ))}
        </ul>
        <EquipmentChoices {...{ atlas, connection, isp, equipment }} />
      </fieldset>
    </Panel>
  );
}

/** A host who tries things alone can answer for the peer, and is told so. */
function Partner({ atlas, board, connection, isp, peer, role }: Props & { isp: number; peer: number }): JSX.Element {
  const [isOurs, isTheirs] = [isWilling(board, isp, peer), isWilling(board, peer, isp)];
  const { name, isPrivate } = atlas.isps[peer]!;
  const [state, verb] = isOurs
    ? isTheirs
      ? [areSharing(board, isp, peer) ? "shares with you" : "runs another scheme", "End"]
      : [isPrivate ? "answers in private" : "has yet to accept", "Withdraw"]
    : isTheirs
      ? ["proposes to share", "Accept"]
      : ["does not share", "Propose"];
  const share = (by: number, other: number, isWanted: boolean) => (): void =>
    connection.command({ type: "share", isp: by, peer: other, isWanted });
  return (
    <li class={isTheirs && !isOurs ? "asks" : ""}>
      <p>
        <IspName atlas={atlas} isp={peer} />
        <small class={areSharing(board, isp, peer) ? "peering" : ""}>{state}</small>
      </p>
      <button
        type="button"
        class={isOurs ? "" : "primary"}
        aria-label={`${verb} sharing with ${name}`}
        onClick={share(isp, peer, !isOurs)}
      >
        {verb}
      </button>
      {role.kind === "host" && isOurs && !isTheirs && !isPrivate && (
        <button type="button" class="primary wide" onClick={share(peer, isp, true)}>
          Accept for {name}
        </button>
      )}
    </li>
  );
}
