import { fitting } from "./axes.js";
import type { Chart } from "./chart.js";
import { type Layout, tenth, widest } from "./layout.js";
import { FONT, INK } from "./lettering.js";

/** As many columns as fit above the plot, which starts at `left`. */
function legendOf(chart: Chart, { width, fontSize }: Layout, left: number): object {
  const names = chart.series.map(({ name }) => name);
  const isLined = chart.form === "lines" || chart.form === "steps";
  // A sample of the line reaches beyond its mark on both sides.
  const beyond = isLined ? 1.2 * fontSize : 0;
  const [room, sample] = [width - left, 2 * beyond + 2.2 * fontSize];
  const fits = (columns: number): boolean => {
    const inColumn = (column: number): string[] => names.filter((_, place) => place % columns === column);
    const widths = Array.from({ length: columns }, (_, column) => widest(inColumn(column), fontSize) + sample);
    return widths.reduce((sum, each) => sum + each) <= room + fontSize;
  };
  let columns = Math.min(names.length, 10);
  while (columns > 1 && !fits(columns)) columns--;
  const even = Math.ceil(names.length / Math.ceil(names.length / columns)) || 1;
  return {
    columns: fits(even) ? even : columns,
    labelOffset: tenth(beyond + 0.15 * fontSize),
    columnPadding: tenth(beyond + 1.1 * fontSize),
    ...fitting(names, fontSize, room - sample),
  };
}

/** The sizes and colours of all that is not data. They follow the size of the font. */
export function configOf(chart: Chart, layout: Layout, left: number): object {
  const { fontSize } = layout;
  const [line, text] = [tenth(fontSize / 7), { fontSize, fontWeight: "normal", color: INK }];
  const labels = { labelFontSize: fontSize, labelColor: INK, labelLimit: 0 };
  const titles = { titleFontSize: fontSize, titleColor: INK, titleFontWeight: "normal", titleLimit: 0 };
  const thin = tenth(fontSize / 14);
  return {
    font: FONT,
    aria: false,
    view: { stroke: null },
    title: { ...text, anchor: "start", frame: "group", offset: 0.5 * fontSize },
    axis: {
      ...{
        ...labels,
        ...titles,
        titlePadding: tenth(0.6 * fontSize),
        labelOverlap: "greedy",
        labelSeparation: fontSize / 2,
      },
      ...{ domainColor: INK, tickColor: INK, gridColor: "#e3e3e3", labelFlush: false, tickRound: false },
      ...{ domainWidth: thin, tickWidth: thin, gridWidth: thin, tickSize: tenth(fontSize / 3) },
    },
    legend: {
      ...{
        ...labels,
        ...titles,
        orient: "top",
        direction: "horizontal",
        offset: tenth(0.7 * fontSize),
        symbolLimit: 0,
      },
      ...{ rowPadding: tenth(fontSize / 5), titlePadding: tenth(fontSize / 3), symbolStrokeWidth: line },
      ...{ symbolSize: tenth(0.36 * fontSize ** 2), symbolOpacity: 1 },
      ...legendOf(chart, layout, left),
    },
    header: { ...labels, labelPadding: tenth(fontSize / 2), labelFontWeight: "bold" },
    line: { strokeWidth: line },
    point: { filled: true, opacity: 1, size: tenth(0.36 * fontSize ** 2) },
    errorbar: { thickness: tenth(fontSize / 11), ticks: { size: tenth(0.6 * fontSize), opacity: 1 } },
    text,
  };
}
