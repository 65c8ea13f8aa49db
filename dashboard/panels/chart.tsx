import { line } from "d3-shape";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { scaleFor } from "../../shared/figures/scales.js";
import type { Point } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { clock, hasPrices, ispColour, money, rate } from "../state/figures.js";
import { Panel } from "./parts.js";

/** The plot is stretched to its box, in units of this many across and down. Its text is HTML, and so is not. */
const UNITS = 1000;

export function Chart({ atlas, history, feed }: Run): JSX.Element {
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
      return (hasBill || !isBilled) && <path key={isp} d={path(history) ?? ""} style={{ stroke: ispColour(isp) }} />;
    });
    return { scale, curves };
  }, [atlas, history, isBilled]);
  const actions = feed.filter(({ isAction, atNs }) => isAction && atNs > firstNs && atNs < lastNs);
  const title = isBilled ? "Monthly transit bills" : "Transit of each ISP";
  return (
    <Panel
      name="chart"
      title={title}
      aside={
        history.length > 1 && (
          <span>
            {clock(firstNs)} to {clock(lastNs)}, actions dashed
          </span>
        )
      }
    >
      <div class="plot">
        {history.length > 1 &&
          scale.ticks.map(({ at }) => (
            <span key={at} style={{ bottom: `${100 * scale.share(at)}%` }}>
              <small>{isBilled ? money(at, atlas) : rate(at)}</small>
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
