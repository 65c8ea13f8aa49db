import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { linkName } from "../../shared/live/words.js";
import type { Run } from "../state/connection.js";
import { Choice, Panel } from "./parts.js";

const KIND_ORDER = ["transit", "peering", "provider", "internal"];

export function HostControls({ atlas, board, connection }: Run): JSX.Element {
  const links = useMemo(
    () =>
      [...atlas.links.entries()]
        .sort(([, a], [, b]) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind))
        .map(([place, link]) => ({ name: String(place), text: linkName(atlas, link) })),
    [atlas],
  );
  const [link, setLink] = useState(links[0]?.name ?? "");
  const [isp, setIsp] = useState("0");
  // There may be thousands of links, so the lists are made only when a choice changes.
  const linkChoice = useMemo(
    () => <Choice label="Link" value={link} options={links} onChoose={setLink} />,
    [link, links],
  );
  const ispChoice = useMemo(() => {
    const options = atlas.isps.map(({ name }, place) => ({ name: String(place), text: name }));
    return <Choice label="Flash crowd in" value={isp} options={options} onChoose={setIsp} />;
  }, [atlas, isp]);
  const isDown = board.downLinks.includes(Number(link));
  return (
    <Panel name="trouble" title="Make trouble">
      <fieldset disabled={board.phase.startsWith("finish")}>
        {linkChoice}
        <button type="button" onClick={() => connection.command({ type: "cut", link: Number(link), isDown: !isDown })}>
          {isDown ? "Restore" : "Cut"}
        </button>
        {ispChoice}
        <button type="button" onClick={() => connection.command({ type: "crowd", isp: Number(isp) })}>
          Start
        </button>
      </fieldset>
    </Panel>
  );
}

/** The addresses are not written out, as the host's screen is often the one that everyone sees. */
export function Invitations({ invitations }: { invitations: NonNullable<Run["invitations"]> }): JSX.Element {
  return (
    <Panel name="invitations" title="Invite" aside={<span>whoever has a link has its role</span>}>
      <ul>
        {invitations.map(({ label, token }) => (
          <li key={token}>
            <a href={`#${token}`} target="_blank" rel="noopener">
              {label}
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
