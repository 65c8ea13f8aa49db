import { Route } from "../../../../../agent/contracts/route.js";
import { sharing } from "../../../../../agent/policies/schemes/sharing/sharing.js";

export const PEER_SESSION = 7;

/**
 * The edge router, 0, of an ISP whose router 1 has the cache and whose one border leads to "M". The test plays all the
 * others. The ISP makes the offers if its name comes before the peer's.
 */
export class Bench {
  nowNs = 0;
  index = 0;
  timers = [];
  across = [];
  inside = [];
  feed = [];

  constructor(name, parameters = {}) {
    const borders = [{ router: 0, relation: "peer", neighbourName: "M", delayNs: 1e6 }];
    this.isp = { name, seed: 1, routers: ["edge", "holder"], borders, delayNs: () => 0 };
    const parsed = sharing.parameters.parse(parameters);
    this.scheme = sharing.create(parsed, this, sharing.setUp(parsed, this.isp));
    this.scheme.start();
  }

  canReach = () => true;
  count = () => {};
  lookupBytes = () => ({ lent: 0, borrowed: 0 });
  announce = (text) => this.feed.push(text());
  send = (_, message) => this.inside.push(message);
  broadcast = (message) => this.inside.push(message);
  sendAcross = (_, message) => this.across.push(message);
  setTimer = (delayNs, timer) => this.timers.push({ atNs: this.nowNs + delayNs, timer });

  /** Runs until no timer is set, and gives what has crossed the border since the last time, statuses aside. */
  settle() {
    while (this.timers.length > 0) {
      const { atNs, timer } = this.timers.sort((a, b) => a.atNs - b.atNs).shift();
      this.nowNs = atNs;
      this.scheme.onTimer(timer);
    }
    return this.across.splice(0).filter(({ kind }) => kind !== "status");
  }

  fromPeer(kind, body = {}) {
    const heading = { session: PEER_SESSION, yourSession: 0, lentShare: 0 };
    this.scheme.onBorderMessage({ kind, sizeBytes: 0, body: { ...heading, ...body } }, 0);
    return this.settle();
  }

  fromHolder(kind, body) {
    this.scheme.onMessage({ kind, sizeBytes: 0, body }, 1);
    return this.settle();
  }

  /** Greets the peer, and learns of names with these counts in 1,000 requests. */
  open(counts) {
    const names = Object.keys(counts).map(Number);
    this.fromPeer("proposal");
    this.fromHolder("advertisement", { place: Route.towards(1), added: names, withdrawn: [], serial: 0 });
    return this.fromHolder("report", { fromConsumers: 1000, fromIsps: 0, names, counts: Object.values(counts) });
  }

  /** Where the router sends an Interest of its own ISP, or of the peer. */
  routeOf(name, fromPeer = false) {
    const interest = { name, partnerBorder: fromPeer ? 0 : -1, entersIsp: fromPeer };
    this.scheme.onInterest(interest);
    return this.scheme.route(interest);
  }

  sentInside(kind) {
    return this.inside.filter((message) => message.kind === kind).map(({ body }) => body);
  }
}
