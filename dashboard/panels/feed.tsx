import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Run } from "../state/connection.js";
import { ispColour, timeOf } from "../state/figures.js";
import { Panel } from "./parts.js";

export function Feed({ atlas, feed }: Run): JSX.Element {
  const lines = useMemo(
    () =>
      feed.toReversed().map(({ serial, atNs, text, isAction, isp, times }) => {
        const name = isp === undefined ? "" : atlas.isps[isp]?.name;
        return (
          <li
            key={serial}
            class={isAction ? "action" : ""}
            style={{ borderColor: isp === undefined ? undefined : ispColour(isp) }}
          >
            <time>{timeOf(atNs, atlas)}</time>
            <span>
              {isAction || !name || text.includes(name) ? text : `${name} ${text}`}
              {times && <small> ×{times}</small>}
            </span>
          </li>
        );
      }),
    [atlas, feed],
  );
  return (
    <Panel name="feed" title="Negotiation" aside={<span>newest first</span>}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard must be able to do. */}
      <ol tabIndex={0} aria-label="Offers, refusals and withdrawals">
        {lines.length > 0 ? (
          lines
        ) : (
          <li class="empty">
            {atlas.match
              ? "Proposals, deals and new caches are listed here."
              : "Once two ISPs agree to share, their routers bargain here over what to lend each other."}
          </li>
        )}
      </ol>
    </Panel>
  );
}
