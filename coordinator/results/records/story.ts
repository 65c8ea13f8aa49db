// Tells in words what became of one request, from its row and the rows of the packets with its name.
import { formatBytes, formatTime, plural } from "../../../shared/base/units.js";
import {
  ACTIONS,
  type Action,
  DETAILS,
  type Detail,
  FIRST_FAILURE,
  ORIGIN_SOURCE,
  OUTCOMES,
  PACKET_KINDS,
  type Row,
} from "../../../shared/results/rows.js";
import { ORIGIN } from "../links.js";
import { CONSUMER, type Legend } from "./legend.js";

type PacketRow = Row<"packets">;

export interface Story {
  opening: string;
  /** What one packet, timer or expiry brought about at one router. */
  steps: { afterNs: number; router: string; text: string; cause: PacketRow }[];
  ending: string;
}

/** What lies beyond a transit link, and how a request is answered by it. */
const USUAL_WORDS = { origin: "the origin", originFetch: "by the origin, over transit" };
type Words = typeof USUAL_WORDS;

const REASONS: Partial<Record<Detail, string>> = {
  congestion: "a PIT is full",
  duplicate: "it is a duplicate",
  noRoute: "there is no route, or no copy where it was sent to look",
  subordinate: "another consumer is further ahead in the object",
  declined: "the peer will not lend",
  queue: "the queue is full",
  loss: "the link loses it",
  linkDown: "the link is down",
  hopLimit: "its HopLimit is used up",
};
const FAILURES: Partial<Record<(typeof OUTCOMES)[number], string>> = {
  timeout: "no Data came in time",
  pitFull: "a PIT was full",
  noRoute: "there was no route",
  routerDown: "its router was down",
  duplicate: "it was refused as a duplicate",
  scheme: "the scheme refused it",
};

const actionOf = (row: PacketRow): Action => ACTIONS[row.action]!;
const isInterest = (row: PacketRow): boolean => PACKET_KINDS[row.packet] === "interest";

export function storyOf(
  request: Row<"requests">,
  packets: readonly PacketRow[],
  legend: Legend,
  words = USUAL_WORDS,
): Story {
  const nonces = new Set<number>();
  const steps: Story["steps"] = [];
  const isAsked = (row: PacketRow): boolean => row.request === request.request && row.router === request.router;
  for (const rows of stepsOf(packets)) {
    const [first] = rows as [PacketRow];
    const isArrival = actionOf(first) === "arrive";
    if (isArrival && isAsked(first)) nonces.add(first.nonce);
    // A strategy may give a copy of the Interest a nonce of its own.
    if (isArrival && isInterest(first) && nonces.has(first.nonce)) for (const { nonce } of rows) nonces.add(nonce);
    nonces.delete(Number.NaN);
    if (!rows.some(({ nonce }) => nonces.has(nonce))) continue;
    const told = rows.filter(
      ({ nonce }) => Number.isNaN(nonce) || nonces.has(nonce) || (isArrival && nonce === first.nonce),
    );
    const text = told
      .map((row) => sentenceOf(row, legend, words))
      .filter(Boolean)
      .join(" ");
    if (text)
      steps.push({ afterNs: first.timeNs - request.timeNs, router: legend.routers[first.router]!, text, cause: first });
  }
  const label = legend.labelOf(request.objectId);
  const object = `${legend.hasChunks ? `chunk ${request.chunk} of ` : ""}object ${JSON.stringify(label)}`;
  const opening = `At ${formatTime(request.timeNs)}, a consumer at ${legend.routers[request.router]} asks for ${object} (${formatBytes(request.objectBytes)}).`;
  return { opening, steps, ending: endingOf(request, legend, words) };
}

/** Rows come router by router within an instant. Over links without delay, the hops tell what came first. */
function stepsOf(packets: readonly PacketRow[]): PacketRow[][] {
  const steps: PacketRow[][] = [];
  for (const row of packets) {
    const first = steps.at(-1)?.[0];
    const goesOn = first?.timeNs === row.timeNs && first.router === row.router && actionOf(first) !== "forget";
    if (goesOn && actionOf(row) !== "arrive") steps.at(-1)!.push(row);
    else steps.push([row]);
  }
  const turn = ([first]: PacketRow[]): number =>
    actionOf(first!) === "forget" ? -1 : isInterest(first!) ? first!.hops : 2 ** 30 + (first!.hops || 0);
  return steps.sort((a, b) => a[0]!.timeNs - b[0]!.timeNs || turn(a) - turn(b));
}

function sentenceOf(row: PacketRow, legend: Legend, words: Words): string {
  const detail = DETAILS[row.detail];
  const name = legend.peer(row.port);
  const peer = name === ORIGIN ? words.origin : name === CONSUMER ? "the consumer" : name;
  const packet = isInterest(row)
    ? detail === "scout"
      ? "A scout"
      : "The Interest"
    : PACKET_KINDS[row.packet] === "data"
      ? "The Data"
      : "A Nack";
  switch (actionOf(row)) {
    case "arrive":
      if (name === CONSUMER) return detail === "retry" ? "The consumer asks again." : "The consumer asks.";
      if (packet === "A Nack") return `${peer} refuses it, as ${REASONS[detail!]}.`;
      return `${packet} arrives from ${peer}${name === ORIGIN ? ", over transit" : ""}.`;
    case "hit":
      return "Found in the cache.";
    case "miss":
      return "Not in this cache.";
    case "produce":
      return "The producer here answers.";
    case "replica":
      return "Another consumer here has it.";
    case "wait":
      return "It waits in the PIT.";
    case "send":
      if (detail === "deflected") return `The scheme sends it on to ${peer}.`;
      if (packet === "The Interest") return `It goes on to ${peer}.`;
      return `${packet}${detail === "aggregated" ? ", fetched for another request," : ""} goes to ${peer}.`;
    case "drop":
      return `${packet} is dropped between here and ${peer}, as ${REASONS[detail!]}.`;
    case "store":
      return "It is stored here.";
    case "forget":
      return detail === "expired" ? "The Interest expires." : "Routes change, and the Interest is forgotten.";
    default:
      return "";
  }
}

function endingOf({ outcome, tries, delayNs, source }: Row<"requests">, legend: Legend, words: Words): string {
  const after = tries > 1 ? ` after ${plural(tries, "try", "tries")}` : "";
  if (outcome >= FIRST_FAILURE) return `The request fails${after}: ${FAILURES[OUTCOMES[outcome]!]}.`;
  const from = legend.source(source);
  const how = {
    cacheHit: `from the cache of ${from}`,
    aggregated: `with Data from ${source === ORIGIN_SOURCE ? words.origin : from} that was already on its way`,
    replicaHit: `by another consumer at ${from}`,
    originFetch: source === ORIGIN_SOURCE ? words.originFetch : `by the producer at ${from}`,
  };
  return `Answered ${how[OUTCOMES[outcome] as keyof typeof how]}, in ${formatTime(delayNs)}${after}.`;
}
