/** What became of the requests of one band. */
export interface BandResults {
  requests: number;
  cacheHits: number;
  originFetches: number;
  failed: number;
  originBytes: number;
  meanDelayMs: number;
  /** Of the cache hits alone. */
  meanHitDelayMs: number;
}

/** A cohort is a download, and those of its object and ISP that start while any of them still fetches from the origin. */
export interface CohortResults {
  /** Those of more than one download; and for each, its downloads and the copies that it fetched from the origin. */
  count: number;
  meanDownloads: number;
  meanCopies: number;
  /**
   * Aggregation frequency, and the mean and deviation of the aggregated downloads' own efficiency ratios. As in CS-ERA's
   * thesis, the first download of a cohort with subordinates is taken to fetch for all. It never counts in `af`, and the
   * chunks that subordinates fetched for it count as aggregated for them, as do their cache hits.
   */
  af: number;
  aer: number;
  aerDeviation: number;
}

/** What `run.measure` asks for. The last band of a list has no end. */
export interface Measures {
  /** The private ISPs, whose requests are in none of these. */
  undisclosed?: string[];
  ranks?: ({ fromRank: number; toRank?: number } & BandResults)[];
  times?: ({ fromSeconds: number; toSeconds?: number } & BandResults)[];
  cohorts?: CohortResults;
}

/** The columns of a band's row. All hold whole numbers; bytes take two, so that no sum is ever rounded. */
export enum Band {
  Requests,
  CacheHits,
  OriginFetches,
  Failed,
  OriginMebibytes,
  OriginBytesLeft,
  DelayUs,
  HitDelayUs,
  Width,
}
export const MEBIBYTE = 2 ** 20;

/** The columns of an ended download's row, in the order by which rows are sorted. */
export enum Ended {
  Isp,
  Object,
  StartNs,
  IsSubordinate,
  /** When its last chunk from the origin came, or else when it started. */
  LastFetchNs,
  Asked,
  /** Its chunks from the origin. */
  Fetched,
  /** Its chunks that were aggregated or came from a replica, and those that a cache gave it as a subordinate. */
  Spared,
  Width,
}

/** One agent's tables, row by row. Those that were not asked for are empty. */
export interface MeasureTally {
  ranks: Float64Array;
  times: Float64Array;
  downloads: Float64Array;
}
