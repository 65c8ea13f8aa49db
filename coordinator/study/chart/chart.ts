import { z } from "zod";

const axis = z.object({
  /** With its unit: `Mean delay (ms)`. */
  label: z.string(),
  log: z.boolean().optional(),
  /** Values that the axis must reach beside the data's. */
  reach: z.array(z.number()).readonly().optional(),
  /** Its two ends, whatever the data. */
  range: z.tuple([z.number(), z.number()]).optional(),
  /** In place of round numbers. */
  ticks: z
    .array(z.object({ at: z.number(), label: z.string() }))
    .readonly()
    .optional(),
});

const look = z.object({ colour: z.string(), dash: z.array(z.number()), shape: z.string() });

const series = z.object({
  name: z.string(),
  /** The type of the policy that it stands for. */
  policy: z.string().optional(),
  look: look.optional(),
});

const row = z.object({
  panel: z.string().optional(),
  series: z.string(),
  x: z.union([z.number(), z.string()]),
  y: z.number(),
  /** The ends of its interval, and the replications that it comes from. */
  low: z.number().optional(),
  high: z.number().optional(),
  n: z.number().optional(),
});

/** A report's plots carry their chart in this form, so it may only ever grow. */
export const chartSchema = z.object({
  /** What it shows. It is not drawn, as a paper has its own caption. */
  title: z.string(),
  /** A line that is drawn above it. */
  heading: z.string().optional(),
  /** Steps hold each value until the next, as a cumulative distribution does. */
  form: z.enum(["lines", "steps", "bars", "points"]),
  x: axis,
  /** The places along x, where they are no amounts. */
  names: z.array(z.string()).readonly().optional(),
  y: axis,
  legendTitle: z.string().optional(),
  series: z.array(series),
  panels: z.array(z.string()).optional(),
  /** Whether all panels have one y axis. */
  sharesY: z.boolean().optional(),
  rows: z.array(row),
});

/** What a figure shows, apart from its size. */
export type Chart = z.output<typeof chartSchema>;
export type ChartAxis = z.output<typeof axis>;
export type ChartRow = z.output<typeof row>;
export type Series = z.output<typeof series>;
export type Look = z.output<typeof look>;

/** The members of a row that are numbers which can be drawn. */
export const endsOf = ({ y, low = y, high = y }: ChartRow): number[] => [y, low, high];

/** Without the rows that a logarithmic axis has no place for. */
export function drawableRows({ rows, x, y }: Chart): ChartRow[] {
  return rows.filter((row) => !(y.log && row.y <= 0) && !(x.log && typeof row.x === "number" && row.x <= 0));
}
