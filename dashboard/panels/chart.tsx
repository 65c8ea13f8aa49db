import { line } from "d3-shape";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { scaleFor } from "../../shared/figures/scales.js";
import type { Point } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { gainOf, hasPrices, ispColour, money, rate, timeOf } from "../state/figures.js";
import { ownIsp } from "../state/match.js";
import { Panel } from "./parts.js";

/** The plot is stretched to its box, in units of this many across and down. Its text is HTML, and so is not. */
const UNITS = 1000;

export function Chart(run: Run): JSX.Element {
  const { atlas, history, feed } = run;
  const own = atlas.match && ownIsp(run);
  const isBilled = hasPrices(atlas);
  const [firstNs, lastNs] = [history[0]?.atNs ?? 0, history.at(-1)?.atNs ?? 0];
  const across = (atNs: number): number => (UNITS * (atNs - firstNs)) / Math.max(1, lastNs - firstNs);
  const { scale, curves } = useMemo(() => {
    const scale = scaleFor(
      { label: "", reach: [0] },
      history.flatMap(({ values }) => values),
      3,
    );
    const curves = atlas.isps.map(({ isBilled: hasBill }, isp) => {
      const path = line<Point>(
        ({ atNs }) => across(atNs),
        ({ values }) => UNITS * (1 - scale.share(values[isp]!)),
      );
      return (
        (hasBill || !isBilled) && (
          <path
            key={isp}
            class={own === undefined ? "" : own === isp ? "own" : "other"}
            d={path(history) ?? ""}
            style={{ stroke: ispColour(isp) }}
          />
        )
      );
    });
    return { scale, curves };
  }, [atlas, history, isBilled, own]);
  const actions = feed.filter(({ isAction, atNs }) => isAction && !atlas.match && atNs > firstNs && atNs < lastNs);
  const title = atlas.match
    ? "Lead over the average score"
    : isBilled
      ? "Monthly transit bills"
      : "Transit of each ISP";
  return (
    <Panel
      name="chart"
      title={title}
      aside={
        history.length > 1 && (
          <span>
            {timeOf(firstNs, atlas)} to {timeOf(lastNs, atlas)}
            {!atlas.match && ", actions dashed"}
          </span>
        )
      }
    >
      <div class="plot">
        {history.length > 1 &&
          scale.ticks.map(({ at }) => (
            <span key={at} style={{ bottom: `${100 * scale.share(at)}%` }}>
              <small>{atlas.match ? gainOf(at, atlas) : isBilled ? money(at, atlas) : rate(at)}</small>
            </span>
          ))}
        <svg viewBox={`0 0 ${UNITS} ${UNITS}`} preserveAspectRatio="none" role="img" aria-label={`${title} over time`}>
          {actions.map(({ serial, atNs, text }) => (
            <path key={serial} class="mark" d={`M${across(atNs)} 0V${UNITS}`}>
              <title>{text}</title>
            </path>
          ))}
          {curves}
        </svg>
      </div>
    </Panel>
  );
}
