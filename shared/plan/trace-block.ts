/**
 * A trace reaches the agents as blocks: `Float64Array`s of `TRACE_STRIDE` numbers per request, in order of time.
 * These are the places of a request's numbers.
 */
export const TRACE_TIME_NS = 0;
/** The router's index in its ISP. */
export const TRACE_ROUTER = 1;
/** `FIRST_TRACE_OBJECT + hashText(name)`, so that every ISP gives the same text the same id without asking another. */
export const TRACE_OBJECT = 2;
/** Negative where the trace gives none; the catalogue's size then applies. */
export const TRACE_SIZE_BYTES = 3;
export const TRACE_STRIDE = 4;

/** Ids from here up name the objects of traces. */
export const FIRST_TRACE_OBJECT = 2 ** 52;
/** From here up to those are the answers that no store keeps, each asked for once. Ids below are the catalogue's. */
export const FIRST_UNCACHEABLE_OBJECT = FIRST_TRACE_OBJECT - 2 ** 48;
