import type { Results } from "./results.js";

/** Whether anything in the run had a cost. */
export function hasMoney({ totals: { monthly } }: Results): boolean {
  return monthly !== undefined && monthly.transit + monthly.caches > 0;
}

/** The unit of `monthly`: `EUR/month`. */
export function perMonth({ currency = "cost" }: { currency?: string | undefined }): string {
  return `${currency}/month`;
}
