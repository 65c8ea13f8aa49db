import { type Command, InvalidArgumentError } from "commander";
import type { PlotOptions } from "../api/plot.js";
import { focusOption, repeated, warn, wholeNumber } from "./options.js";
import { table } from "./table.js";

const MOST_VALUES_LISTED = 24;

type Pair = [key: string, value: string];

interface PlotFlags extends Omit<PlotOptions, "where" | "labels"> {
  where?: Pair[];
  label?: Pair[];
  list?: boolean;
}

/** An = between spaces belongs to a name, as in `p = 0.3`, unless there is no other. */
function pairs(example: string): (text: string, earlier?: Pair[]) => Pair[] {
  return (text, earlier = []) => {
    const equals = /(?<! )=|=(?! )/.exec(text)?.index ?? text.indexOf("=");
    if (equals < 1) throw new InvalidArgumentError(`Expected two words around an =, such as ${example}.`);
    return [...earlier, [text.slice(0, equals).trim(), text.slice(equals + 1).trim()]];
  };
}

function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Expected a number, such as 7.5.");
  return Number(text);
}

function range(text: string): [number, number] {
  const ends = text.split(/:|\.\./);
  if (ends.length !== 2) throw new InvalidArgumentError("Expected two numbers, such as 0:100.");
  return [number(ends[0]!), number(ends[1]!)];
}

export function plotCommand(program: Command): void {
  program
    .command("plot")
    .description("draw a figure for a paper, as PDF and SVG, with its data and a Vega-Lite specification to edit")
    .argument("<source>", "a sweep's folder, a report's plots/NAME.svg, or an edited NAME.vl.json")
    .option("--list", "show the sweep's keys and metrics")
    .option(
      "--metric <name>",
      "show this metric on the y axis; repeat it for more figures (default: hitRatio)",
      repeated,
    )
    .option("--x <key>", "put this swept key on the x axis, such as cache.size, or isp")
    .option("--series <key>", "draw a line or a bar for each value of this key, or none")
    .option("--panels <key>", "draw a panel for each value of this key (repeatable)", repeated)
    .option(
      "--where <key=values>",
      "show only these values, such as placement=lce,lcd (repeatable)",
      pairs("cache.size=100"),
    )
    .addOption(focusOption())
    .option(
      "--form <form>",
      "draw lines, bars or points (default: lines if the x axis has numbers, and otherwise bars)",
    )
    .option("--log <axes>", "make these axes logarithmic: x, y, xy or none")
    .option("--x-range <low:high>", "set the ends of the x axis", range)
    .option("--y-range <low:high>", "set the ends of the y axis, in its unit", range)
    .option("--share-y", "give all panels one y axis (default: only for bars)")
    .option("--no-share-y", "give each panel its own y axis")
    .option("--x-label <text>", "replace the x axis's label")
    .option("--y-label <text>", "replace the y axis's label")
    .option("--label <old=new>", "rename a swept value or key in the figure (repeatable)", pairs("lce=Everywhere"))
    .option("--title <text>", "put this title above the figure")
    .option(
      "--size <size>",
      "set the figure's size: column, page, 120mm or 120x60mm (default: column; with panels, page)",
    )
    .option("--font-size <points>", "set the size of all text (default: 8)", (text) => number(text.replace(/pt$/, "")))
    .option("--columns <n>", "put this many panels side by side", wholeNumber)
    .option("--out <dir>", "write the files into this folder (default: figures/ in the sweep's folder)")
    .option("--name <name>", "give the files this name, without an extension")
    .action(async (source: string, { list, where, label, ...options }: PlotFlags) => {
      const { plot, plotChoices } = await import("../api/plot.js");
      if (list) {
        const { keys, metrics } = await plotChoices(source);
        const listed = (values: string[]): string =>
          values.slice(0, MOST_VALUES_LISTED).join(" | ") + (values.length > MOST_VALUES_LISTED ? " | ..." : "");
        console.log(
          table([["key", "values"], ...Object.entries(keys).map(([key, values]) => [key, listed(values)])], 2),
        );
        console.log(`\n${table([["metric", "label"], ...Object.entries(metrics)], 2)}`);
        return;
      }
      const valuesOf = (key: string): string[] => where!.filter(([other]) => other === key).map(([, value]) => value);
      const figures = await plot(source, {
        ...options,
        where: where && Object.fromEntries(where.map(([key]) => [key, valuesOf(key)])),
        labels: label && Object.fromEntries(label),
        onWarning: warn,
      });
      for (const { name, files, widthMm, heightMm } of figures) {
        console.log(files.join("\n"));
        console.error(`${name} is ${widthMm} × ${heightMm} mm.`);
      }
    });
}
