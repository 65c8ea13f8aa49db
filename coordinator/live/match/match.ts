import { NS_PER_SECOND } from "../../../shared/base/units.js";
import type { AtlasMatch, MatchBoard } from "../../../shared/live/match.js";
import type { Atlas, FeedLine } from "../../../shared/live/page.js";
import type { AgentView } from "../../../shared/live/view.js";
import type { Score } from "../../../shared/scenario/match.js";
import { scoresAt } from "../../results/match.js";
import type { Script } from "../script/script.js";
import { Bot } from "./bot.js";
import { carryOut, decisionInWords, ifPossible } from "./decisions.js";
import { Market, type Move } from "./market.js";
import type { Taken } from "./review.js";
import { rulesOf } from "./rules.js";

/** Bots move at whole turns of simulated time, so that the pace has no say in what they do. */
const TURN_NS = NS_PER_SECOND;
const NOTICE_NS = 10 * NS_PER_SECOND;

export type News = Omit<FeedLine, "serial">;

/** The game in a live run: who plays each seat, their moves, the surprises and the scores. */
export class Match {
  readonly atlas: Atlas & { match: AtlasMatch };
  readonly taken: Taken[] = [];
  hostIsp: number | undefined = undefined;
  /** The ISPs that people other than the host play. */
  peopled: ReadonlySet<number> = new Set();
  private readonly market: Market;
  private readonly bots: (Bot | undefined)[];
  /** The next one last. */
  private readonly unannounced: NonNullable<MatchBoard["surprise"]>[];
  private surprise: MatchBoard["surprise"];
  private turn = 1;
  /** It is worked out again only after a move or an incident. */
  private known: { incidents: number; players: Omit<MatchBoard["players"][number], "isBot">[] } | undefined;

  constructor(
    private readonly script: Script,
    atlas: Atlas,
  ) {
    const rules = rulesOf(script);
    this.atlas = { ...atlas, match: rules.atlas };
    this.market = new Market(script, this.atlas);
    this.bots = rules.styles.map(
      (style, isp) => style && new Bot(isp, atlas.isps[isp]!.peers, style, this.market, rules.atlas),
    );
    const { surprises } = script.loaded.world.match!.rules;
    this.unannounced = surprises
      .map(({ at, text }) => ({ atNs: at, text }))
      .sort((a, b) => a.atNs - b.atNs)
      .reverse();
  }

  get nextTurnNs(): number {
    return this.atlas.warmupNs + this.turn * TURN_NS;
  }

  /** Every incident up to `nextTurnNs` must be in the script, and none after. */
  playTurn(): News[] {
    const { turn, nextTurnNs: atNs, unannounced } = this;
    const news: News[] = [];
    while (unannounced.length > 0 && unannounced.at(-1)!.atNs <= atNs + NOTICE_NS) {
      this.surprise = unannounced.pop()!;
      const seconds = Math.round((this.surprise.atNs - atNs) / NS_PER_SECOND);
      news.push({ atNs, text: `${seconds > 0 ? `In ${seconds} s: ` : ""}${this.surprise.text}`, isAction: true });
    }
    for (const [isp, bot] of this.bots.entries()) {
      if (!this.isBot(isp)) continue;
      // The scenario's own events can make a move impossible, which ends that bot's turn.
      ifPossible(() => {
        for (const move of bot!.moves(turn, atNs)) news.push(this.move(move, atNs, true));
      });
    }
    this.turn++;
    return news;
  }

  /** Refuses with an `InputError`. */
  move(move: Move, atNs: number, isBots = false): News {
    const { script } = this;
    const outcome = this.market.take(move, atNs);
    this.known = undefined;
    if (typeof outcome === "string") return { atNs, isp: move.isp, text: outcome, isAction: false };
    const before = script.incidents.length;
    carryOut(outcome, script, atNs);
    const text = decisionInWords(outcome, this.atlas);
    const isOfPeople = !isBots || ("peer" in outcome && !this.isBot(outcome.peer));
    this.taken.push({ atNs, decision: outcome, text, isOfPeople, incidents: [before, script.incidents.length] });
    return { atNs, isp: move.isp, text, isAction: true };
  }

  scores(atNs: number, views: readonly AgentView[]): Score[] {
    const { plans, loaded } = this.script;
    const usages = plans.map(() => ({ transitBill: 0, delayNs: 0, failed: 0 }));
    const bytesInto = new Map<number, number>();
    for (const { isps, ports, portBytes } of views) {
      for (const { isp, delayNs, failed } of isps) {
        usages[isp]!.delayNs += delayNs;
        usages[isp]!.failed += failed;
      }
      for (const [place, port] of ports.entries()) bytesInto.set(port, portBytes[place]!);
    }
    for (const { index, borders } of plans) {
      for (const { price, port } of borders)
        if (price && "perGB" in price)
          usages[index]!.transitBill += (price.perGB * (bytesInto.get(port ^ 1) ?? 0)) / 1e9;
    }
    return scoresAt(loaded.world, atNs, usages);
  }

  board(atNs: number): MatchBoard {
    const { market, script, hostIsp, surprise } = this;
    if (this.known?.incidents !== script.incidents.length) {
      const players = this.atlas.isps.map(({ peers }, isp) => ({
        ...market.cachesFor(isp, atNs),
        dealings: peers.map((peer) => market.dealings(isp, peer)),
      }));
      this.known = { incidents: script.incidents.length, players };
    }
    const players = this.known.players.map((player, isp) => ({ ...player, isBot: this.isBot(isp) }));
    return { players, hostIsp, surprise };
  }

  private isBot(isp: number): boolean {
    return this.bots[isp] !== undefined && isp !== this.hostIsp && !this.peopled.has(isp);
  }
}
