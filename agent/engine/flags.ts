// The flags of a packet. Those of Interests come first, since a PIT keeps only them.

/** Set on the packets of a request that was issued after the warm-up. */
export const MEASURED = 1;
/** Set on an Interest until it leaves its consumer's ISP. */
export const AT_HOME = 2;
/** Set on an Interest that entered this ISP from a peer or a provider. */
export const FOREIGN = 4;
/** Set on an Interest that its consumer has sent before. */
export const RETRY = 8;
/** Set at the wish of the ISP's scheme, which alone reads it. It is cleared at borders, and when an Interest is answered. */
export const FOR_SCHEME = 16;
/** Set on the packets of a request from an HTTP log, which a copy with fewer bytes cannot answer. */
export const NEEDS_ALL_BYTES = 32;
/** Set with that where the log's sizes include the response's headers. */
export const SIZE_HAS_HEADERS = 64;
/** Set on any event that has `extras`. Clearing it drops them. */
export const HAS_EXTRAS = 128;
export const INTEREST_FLAG_BITS = 8;

/** Set on Data that entered this ISP over a link that the ISP pays for. */
export const BOUGHT = 256;
/** Set on Data that a router has chosen to store since it left its source. */
export const COPIED = 512;
/** Set on Data that entered this ISP from a peer's cache. */
export const BORROWED = 1024;
/** Set on Data from a cache that an earlier Interest of the same request had filled from the origin. */
export const RETRY_HIT = 2048;
export const FLAG_BITS = 12;

/** The flags that all of a request's Interests and Data have, in every ISP. */
export const OF_REQUEST = MEASURED | NEEDS_ALL_BYTES | SIZE_HAS_HEADERS;
/** The flags that Data keeps as it is handed to each of those who wait for it. */
export const OF_DATA = BOUGHT | FOR_SCHEME | COPIED | BORROWED | HAS_EXTRAS;
