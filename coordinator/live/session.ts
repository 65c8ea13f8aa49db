import { EventEmitter } from "node:events";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../shared/base/errors.js";
import type { Command, Speed } from "../../shared/live/commands.js";
import type { Verdict } from "../../shared/live/match.js";
import type { Atlas, Board, FeedLine, Frame, Journey, Questions, Role, Welcome } from "../../shared/live/page.js";
import type { RouterAddress, RouterDetail } from "../../shared/live/view.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import { type Grant, type Stop, TO_THE_END } from "../../shared/plan/stops.js";
import type { Results } from "../../shared/results/results.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import { Legend } from "../results/records/legend.js";
import type { LoadedScenario } from "../world/load.js";
import { actionOf, checkRole, describeIncident, moveOf, refusalsFor } from "./actions.js";
import { atlasOf, type WiredLink, wiredLinks } from "./atlas.js";
import { Feed } from "./feed.js";
import { Gauges } from "./gauges.js";
import { journeyOf } from "./journey.js";
import type { Move } from "./match/market.js";
import { Match } from "./match/match.js";
import { type PlayAgain, Review } from "./match/review.js";
import { ownPartOf } from "./own-part.js";
import { Pace } from "./pace.js";
import { Probes } from "./probes.js";
import { equipmentOf } from "./script/equipment.js";
import { Script, type WrittenIncident } from "./script/script.js";

/** Each action is kept for the replay, and by the agents. The limit keeps that memory bounded. */
const MOST_ACTIONS = 5000;

/** One live run: it paces the agents from stop to stop, and takes people's commands. It knows nothing of sockets. */
export class Session extends EventEmitter<{ frame: [Frame]; board: [Board]; feed: [FeedLine[]] }> {
  readonly atlas: Atlas;
  results: Results | undefined;
  private readonly links: WiredLink[];
  private readonly script: Script;
  private readonly pace: Pace;
  private readonly gauges: Gauges;
  private readonly probes = new Probes();
  private readonly feed = new Feed();
  private readonly match: Match | undefined;
  private readonly movesOf = new Map<number, number>();
  private review: Review | undefined;
  /** In a match, where many act at once, what they change goes out with the next frame. */
  private isBoardStale = false;
  private readonly durationNs: number;
  private frame: Frame | undefined;
  private legend: Legend | undefined;
  private actions = 0;
  /** The stop that the agents are at or are heading for. None of them has passed it, so incidents are stamped with it. */
  private stampNs = 0;
  private isEnding = false;

  constructor(
    loaded: LoadedScenario,
    plans: readonly AgentPlan[],
    policies: PolicyNames,
    speed: Speed,
    isPaused: boolean,
  ) {
    super();
    this.links = wiredLinks(loaded.world);
    const atlas = atlasOf(loaded.world, this.links, plans, policies);
    this.script = new Script(loaded, policies);
    this.match = loaded.world.match && new Match(this.script, atlas);
    this.atlas = this.match?.atlas ?? atlas;
    this.gauges = new Gauges(this.atlas, this.links);
    this.durationNs = loaded.world.settings.durationNs;
    this.pace = new Pace(speed);
    this.pace.setPaused(isPaused);
  }

  get hasStarted(): boolean {
    return this.frame !== undefined;
  }

  async onStop(stop: Stop): Promise<Grant> {
    const { script, pace, probes } = this;
    const { atNs, nextNs } = stop;
    const views = (stop.views ?? []).map((view) => ownPartOf(view, this.atlas));
    probes.take(views);
    this.frame = this.gauges.frame(atNs, views, pace.reached, this.match?.scores(atNs, views));
    // The frame goes first: a connection that is busy with another message would drop it.
    this.emit("frame", this.frame);
    if (this.isBoardStale) this.showBoard();
    // In a match the players negotiate, and their routers would only say it all again.
    const heard = this.match ? [] : views.flatMap(({ announcements }) => announcements);
    this.tell(heard.sort((a, b) => a.atNs - b.atNs).map((line) => ({ ...line, isAction: false })));
    // Even an unpaced run must let commands in.
    await setImmediate();
    await pace.rest();

    const hasRunOut = nextNs === Number.POSITIVE_INFINITY && !script.hasUpcoming && !script.hasChanges;
    if (this.isEnding || hasRunOut || atNs >= this.durationNs) {
      this.playOwnIncidents(Number.POSITIVE_INFINITY);
      this.end();
      return { ...TO_THE_END, changes: script.takeChanges() };
    }
    this.stampNs = Math.min(this.durationNs, atNs + pace.grantNs(this.atlas.warmupNs - atNs));
    this.playTurns(this.stampNs);
    this.playOwnIncidents(this.stampNs);
    const changes = script.takeChanges();
    return { untilNs: this.stampNs, changes, hasLaterChanges: script.hasUpcoming, watch: probes.nextWatch() };
  }

  /** Refuses with an `InputError`. */
  command(role: Role, command: Command): void {
    checkRole(role, command, this.atlas);
    if (this.isEnding) throw new InputError("The run is over.");
    if (command.type === "pause") this.pace.setPaused(command.isPaused);
    else if (command.type === "step") this.pace.step();
    else if (command.type === "speed") this.pace.speed = command.speed;
    else if (command.type === "finish") this.finish();
    else if (command.type === "play") this.seatHost(command.isp);
    else if (this.actions >= MOST_ACTIONS) throw new InputError(`A run takes at most ${MOST_ACTIONS} actions.`);
    else if (this.match && (command.type === "equip" || command.type === "share")) {
      this.move(this.match, moveOf(command));
      return;
    } else {
      const { incident, text, isp } = actionOf(command, this.atlas, this.script, this.stampNs);
      this.record(this.stampNs, incident, text, isp);
      this.actions++;
    }
    this.showBoard();
  }

  /** In a match, bots play the seats that are not among these. */
  setPeopled(isps: ReadonlySet<number>): void {
    if (!this.match || this.isEnding) return;
    this.match.peopled = isps;
    this.isBoardStale = true;
  }

  /** Stops the demand. The packets in flight then finish, and the scenario's incidents that were to come never do. */
  finish(): void {
    if (this.isEnding) return;
    this.script.takeDue(Number.POSITIVE_INFINITY);
    for (const incident of this.script.endings(this.stampNs)) this.script.add(this.stampNs, incident);
    this.end();
  }

  /** What has happened to the agents, once people are watching. */
  hearNews(text: string): void {
    if (this.hasStarted) this.tell([{ atNs: this.frame!.atNs, text, isAction: true }]);
  }

  /** Settles when a match has been reviewed, too. */
  async conclude(results: Results, playAgain: PlayAgain): Promise<void> {
    const { match, atlas, script } = this;
    this.results = results;
    const scores = match && atlas.isps.map(({ name }) => results.match!.scores[name]!);
    this.review =
      scores && new Review(atlas, match.taken, script.incidents, scores).on("progress", () => this.showBoard());
    this.showBoard();
    await this.review?.judge(playAgain);
  }

  verdicts(isp: number): Verdict[] {
    if (!this.review) throw new InputError("Decisions are judged only when a match is over.");
    return this.review.verdictsFor(isp);
  }

  /** Those of a scenario that repeats the run. Before the end, it is the run as it would be if finished now. */
  incidents(): WrittenIncident[] {
    return [...this.script.incidents, ...(this.isEnding ? [] : this.script.endings(this.stampNs))];
  }

  welcome(role: Role): Welcome {
    const { atlas, frame, feed } = this;
    return { role, atlas, board: this.board(), frame, history: this.gauges.history, feed: feed.lines };
  }

  refusals(isp: number): Questions["refusals"][1] {
    return refusalsFor(this.checked({ isp, router: 0 }).isp, this.atlas, this.script, this.stampNs);
  }

  inspect(address: RouterAddress): Promise<RouterDetail> {
    return this.probes.inspect(this.checked(address));
  }

  async follow(address: RouterAddress): Promise<Journey> {
    const { demand } = this.script.plans[this.checked(address).isp]!;
    if (!demand?.routers.includes(address.router)) throw new InputError("This router has no users. Choose another.");
    const rows = await this.probes.follow(address);
    this.legend ??= new Legend(this.script.loaded.world, new Map());
    return journeyOf(rows, this.legend, this.atlas, this.links);
  }

  private checked(address: RouterAddress): RouterAddress {
    const isp = this.atlas.isps[address.isp];
    if (!isp?.routers[address.router]) throw new InputError("There is no such router.");
    if (isp.isPrivate) throw new InputError(`${isp.name} is private, and shows only its totals.`);
    return address;
  }

  private end(): void {
    this.isEnding = true;
    this.probes.close();
    this.showBoard();
  }

  /** Each ISP has its own part of the actions, so that none can use up the others'. */
  private move(match: Match, move: Move): void {
    const [made, most] = [this.movesOf.get(move.isp) ?? 0, Math.floor(MOST_ACTIONS / this.atlas.isps.length)];
    if (made >= most) throw new InputError(`An ISP can make at most ${most} moves in this match.`);
    this.tell([match.move(move, this.stampNs)]);
    this.movesOf.set(move.isp, made + 1);
    this.actions++;
    this.isBoardStale = true;
  }

  private seatHost(isp: number | undefined): void {
    if (!this.match) throw new InputError("This run is no match, and the host can act for every ISP.");
    this.match.hostIsp = isp === undefined ? undefined : this.checked({ isp, router: 0 }).isp;
  }

  private playTurns(beforeNs: number): void {
    while (this.match && this.match.nextTurnNs < beforeNs) {
      this.playOwnIncidents(this.match.nextTurnNs + 1);
      const news = this.match.playTurn();
      this.tell(news);
      this.isBoardStale ||= news.length > 0;
    }
  }

  private playOwnIncidents(beforeNs: number): void {
    const due = this.script.takeDue(beforeNs);
    for (const { atNs, incident } of due) {
      try {
        // A match announces its surprises, and each is an incident for every ISP.
        if (this.match) this.script.add(atNs, incident);
        else this.record(atNs, incident, describeIncident(incident));
      } catch (error) {
        // What people did meanwhile can make it wrong. It is then left out of the replay too.
        if (!(error instanceof InputError)) throw error;
        this.tell([{ atNs, text: `One of the scenario's events is left out: ${error.message}`, isAction: true }]);
      }
    }
    if (due.length > 0) this.showBoard();
  }

  private record(atNs: number, incident: WrittenIncident, text: string, isp?: number): void {
    this.script.add(atNs, incident);
    this.gauges.noteIncident(atNs);
    this.tell([{ atNs, text, isp, isAction: true }]);
  }

  private tell(news: Omit<FeedLine, "serial">[]): void {
    if (news.length > 0) this.emit("feed", this.feed.add(news));
  }

  private showBoard(): void {
    this.isBoardStale = false;
    this.emit("board", this.board());
  }

  private board(): Board {
    const { script, pace, links } = this;
    const isDown = ({ kind, from, place }: WiredLink): boolean =>
      script.outages[from.isp]?.[kind === "internal" ? "links" : "borders"].includes(place) ?? false;
    const ending = this.results ? "finished" : "finishing";
    return {
      phase: this.isEnding ? ending : pace.isPaused ? "paused" : "running",
      speed: pace.speed,
      isps: script.plans.map((plan) => (plan.isPrivate ? null : equipmentOf(plan, script.policies))),
      downLinks: [...links.keys()].filter((link) => isDown(links[link]!)),
      match: this.match && { ...this.match.board(this.stampNs), outcome: this.review?.outcome },
    };
  }
}
