import type { JSX } from "preact";
import { formatCount, formatTime } from "../../shared/base/units.js";
import type { Run } from "../state/connection.js";
import { clock, percent } from "../state/figures.js";
import { IspName, Panel } from "./parts.js";

export function Agents({ atlas, frame }: Run): JSX.Element {
  return (
    <Panel name="agents" title="Agents" aside={<span>each may run ahead of the others by its lookahead</span>}>
      <table>
        <thead>
          <tr>
            {["Runs", "Clock", "Lookahead", "Waiting", "Events/s"].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {atlas.agents.map(({ isps, lookaheadNs }, agent) => (
            <tr key={agent}>
              <td>
                {isps.map((isp) => (
                  <IspName key={isp} atlas={atlas} isp={isp} />
                ))}
              </td>
              <td>{clock(frame.agents[agent]!.clockNs, 4)}</td>
              <td>{lookaheadNs === null ? "no limit" : formatTime(lookaheadNs)}</td>
              <td>{percent(frame.agents[agent]!.waitShare)}</td>
              <td>{formatCount(frame.agents[agent]!.eventsPerSecond)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}
