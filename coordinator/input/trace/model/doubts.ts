import { formatCount, plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { TraceRequest, TraceSource } from "./source.js";

/** In a shorter trace, anything is plausible. */
const FEWEST_JUDGED = 20;
const MOST_CLIENTS_KEPT = 2000;

/** Notices a reading of a trace that is hardly what its owner means. */
export class Doubts {
  private requests = 0;
  private first: TraceRequest | undefined;
  private hasTwoObjects = false;
  /** Those of the first requests, until one comes again. */
  private readonly clients = new Set<string>();
  private hasTwoClients = false;
  private hasClientTwice = false;

  add(request: TraceRequest): void {
    const { object, part, client } = request;
    this.first ??= request;
    this.requests++;
    this.hasTwoObjects ||= object !== this.first.object || part !== this.first.part;
    this.hasTwoClients ||= client !== this.first.client;
    if (this.hasClientTwice || this.requests > MOST_CLIENTS_KEPT) return;
    this.hasClientTwice = this.clients.size === this.clients.add(client).size;
  }

  finish(name: string, { columns }: TraceSource, note: (line: string) => void): void {
    const { first, requests } = this;
    if (!first || requests < FEWEST_JUDGED) return;
    const all = `${name}: all ${plural(requests, "request")}`;
    const remedy = 'See how it is read with "cachefed inspect", and set columns or logFormat.';
    if (!this.hasTwoObjects)
      note(`${all} are for one object, ${show(first.object)}. If that is wrong, nearly every hit is false. ${remedy}`);
    const source = columns.forwarded ?? columns.client;
    if (source === undefined || columns.router) return;
    if (!this.hasTwoClients && first.client === "") note(`${all} have no client in ${show(source)}. ${remedy}`);
    else if (!this.hasTwoClients) {
      const cause =
        "If that is a proxy, set columns.forwarded to the clients' own addresses, or give a logFormat that has them.";
      note(`${all} have one client, ${show(first.client)}, so they all go to one router. ${cause}`);
    } else if (!this.hasClientTwice) {
      const judged = requests > MOST_CLIENTS_KEPT ? ` in the first ${formatCount(MOST_CLIENTS_KEPT)} requests` : "";
      note(`${name}: no client comes twice${judged}, so ${show(source)} may not be the client. ${remedy}`);
    }
  }
}
