import { type Command, InvalidArgumentError } from "commander";
import type { PlotOptions } from "../api/plot.js";
import { repeated, warn, wholeNumber } from "./options.js";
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
    .description("draw a figure for a paper, as PDF and SVG, with its data and its specification")
    .argument("<source>", "a sweep's folder, a report's plots/NAME.svg, or an edited NAME.vl.json")
    .option("--list", "show the sweep's keys and metrics")
    .option("--metric <name>", "what the y axis shows (default: hitRatio); each makes a figure (repeatable)", repeated)
    .option("--x <key>", "the swept key along the x axis, such as cache.size, or isp")
    .option("--series <key>", "the key with a line or a bar for each value, or none")
    .option("--panels <key>", "a key with a panel for each value (repeatable)", repeated)
    .option(
      "--where <key=values>",
      "show only these values, such as placement=lce,lcd (repeatable)",
      pairs("cache.size=100"),
    )
    .option("--isp <name>", "show this ISP's figures, and not all together")
    .option("--form <form>", "lines, bars or points (default: lines over amounts, bars over names)")
    .option("--log <axes>", "the logarithmic axes: x, y, xy or none")
    .option("--x-range <low:high>", "the ends of the x axis", range)
    .option("--y-range <low:high>", "the ends of the y axis, in its unit", range)
    .option("--share-y", "give all panels one y axis (default: only for bars)")
    .option("--no-share-y", "give each panel its own")
    .option("--x-label <text>", "the x axis's label")
    .option("--y-label <text>", "the y axis's label")
    .option("--label <old=new>", "other words for a swept value or key (repeatable)", pairs("lce=Everywhere"))
    .option("--title <text>", "a line above the figure")
    .option("--size <size>", "column, page, 120mm or 120x60mm (default: column; with panels, page)")
    .option("--font-size <points>", "the size of all text (default: 8)", (text) => number(text.replace(/pt$/, "")))
    .option("--columns <n>", "panels side by side", wholeNumber)
    .option("--out <dir>", "where the files go (default: figures in the sweep's folder)")
    .option("--name <name>", "the files' name, without an ending")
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
