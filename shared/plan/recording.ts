export const RECORD_KINDS = ["packets", "requests", "routers", "links", "stores"] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** What the agents are to record. It changes nothing that they simulate. */
export interface Recording {
  kinds: RecordKind[];
  /** Routers are numbered ISP after ISP. These are each ISP's first number. */
  firstRouter: number[];
  /** The ISPs that record nothing, and name no router as the source of Data. */
  privateIsps: number[];
  /** Whether people may follow requests as the run goes. */
  isLive?: boolean | undefined;
  /** The names of all groups of consumers. */
  groups: string[];
  /** Each narrows what is recorded. The ranges of names ascend, and each ends before `to`. */
  routers?: number[] | undefined;
  names?: { from: number; to: number }[] | undefined;
  fromNs: number;
  untilNs: number;
  /** The intervals of the time series. */
  series: { fromNs: number; everyNs: number };
}
