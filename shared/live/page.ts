// What the coordinator of a live run and its page say to each other.

import type { Score } from "../scenario/match.js";
import type { Command, Speed } from "./commands.js";
import type { LobbyCommand, Roll } from "./lobby.js";
import type { AtlasMatch, MatchBoard, Verdict } from "./match.js";
import type { RouterAddress, RouterDetail } from "./view.js";

export type Role = { kind: "host" } | { kind: "operator"; isp: number } | { kind: "spectator" };

export interface AtlasIsp {
  name: string;
  /** If so, `routers` are only its border routers. */
  isPrivate: boolean;
  /** Whether its routers lie by their coordinates, and so must not be turned. */
  isGeographic: boolean;
  /** Each lies within the unit circle. */
  routers: { name: string; x: number; y: number; hasUsers: boolean }[];
  peers: number[];
  /** Whether a price is known for anything that it buys. */
  isBilled: boolean;
  /** The cache sizes that its operator can choose from, as a scenario writes them. */
  sizes: string[];
}

export interface AtlasLink {
  kind: "internal" | "peering" | "provider" | "transit";
  /** The customer, where there is one. */
  from: RouterAddress;
  /** Absent where the link leads to the rest of the Internet. */
  to?: RouterAddress;
}

/** What stays the same for the whole run. */
export interface Atlas {
  name: string;
  currency?: string | undefined;
  warmupNs: number;
  isps: AtlasIsp[];
  links: AtlasLink[];
  choices: Record<"placement" | "replacement" | "scheme", { name: string; summary: string }[]>;
  /** The lookahead is null where nothing can reach the agent. */
  agents: { isps: number[]; lookaheadNs: number | null }[];
  match?: AtlasMatch | undefined;
}

export type EquipmentKey = "size" | "placement" | "replacement" | "scheme";

export type Equipment = Record<EquipmentKey, string> & {
  /** The peers that it is willing to share with. */
  partners: number[];
};

/** What people have set. */
export interface Board {
  phase: "running" | "paused" | "finishing" | "finished";
  speed: Speed;
  /** Null for a private ISP. */
  isps: (Equipment | null)[];
  downLinks: number[];
  match?: MatchBoard | undefined;
}

/** Rates are for each simulated second, over the last one and a half. */
export interface IspFigures {
  hitRatio: number;
  failedRatio: number;
  delayMs: number;
  deliveredBps: number;
  peeringBps: number;
  transitBps: number;
  /** The Data that it sends to its customers. */
  soldBps: number;
  /** What a month at this rate would cost. */
  bill: number;
  /** The same before anyone acted. */
  startTransitBps: number;
  startBill: number;
  /** The part of that which is no longer paid, in money or else in traffic. It is 0 if chance or failures could explain it. */
  saving: number;
}

/** An ISP is failing if more of its requests than this do. */
export const MOST_FAILED = 0.02;

/** A whole picture, so that any can be dropped. */
export interface Frame {
  atNs: number;
  /** The speed that was reached. */
  speed: number;
  isps: IspFigures[];
  /** Of all together. */
  saving: number;
  /** Two characters for each link: the level of the Data that goes to its `from` end, and of that which leaves it. */
  loads: string;
  /** For each pair of peers, the Data that each gets from the other. */
  peerings: { a: number; b: number; toABps: number; toBBps: number }[];
  agents: { clockNs: number; eventsPerSecond: number; waitShare: number }[];
  /** In a match. */
  scores?: Score[] | undefined;
  /** The newest point of the chart. */
  point: Point | undefined;
}

/** A load is written as the character whose code is `LEVEL_ZERO` plus a level up to `TOP_LEVEL`. */
export const LEVEL_ZERO = 97;
export const TOP_LEVEL = 25;
export const MOST_POINTS = 150;

/** Each ISP's monthly bill, or in a run without prices its transit in bits per second. In a match, its lead over the mean score. */
export interface Point {
  atNs: number;
  values: number[];
}

export interface FeedLine {
  serial: number;
  atNs: number;
  text: string;
  /** Whether it tells of an incident, and not of what the routers did about it. */
  isAction: boolean;
  /** How many like it this one stands for, if several. It then comes again under its serial, with the latest text. */
  times?: number | undefined;
  isp?: number | undefined;
}

export interface Journey {
  name: number;
  /** `link` is the one over which the packet came. */
  steps: { at: RouterAddress; afterNs: number; link?: number | undefined; isAnswer: boolean; text: string }[];
  summary: string;
}

/** All that a page needs to show the present. */
export interface Welcome {
  role: Role;
  atlas: Atlas;
  board: Board;
  frame: Frame | undefined;
  history: Point[];
  feed: FeedLine[];
  roll?: Roll | undefined;
  /** For someone who came in by the code. The token lets them in again. */
  member?: { id: number; token: string } | undefined;
  /** These two are for the host only. */
  door?: { url: string; code: string } | undefined;
  invitations?: { label: string; token: string }[] | undefined;
}

export type Answer<Value> = { value: Value } | { refusal: string };

/** Each question, with what it takes and what it gives. */
export interface Questions {
  command: [Command, null];
  lobby: [LobbyCommand, null];
  inspect: [RouterAddress, RouterDetail];
  follow: [RouterAddress, Journey];
  /** For an ISP: why each choice that cannot be made now would be refused. */
  refusals: [number, Record<EquipmentKey, Record<string, string>>];
  /** For an ISP, once a match is over. */
  verdicts: [number, Verdict[]];
  download: ["scenario" | "results", { file: string; text: string }];
}

export interface ToPage {
  welcome(welcome: Welcome): void;
  frame(frame: Frame): void;
  board(board: Board): void;
  roll(roll: Roll): void;
  feed(lines: FeedLine[]): void;
}

export type FromPage = {
  [Name in keyof Questions]: (
    question: Questions[Name][0],
    reply: (answer: Answer<Questions[Name][1]>) => void,
  ) => void;
};
