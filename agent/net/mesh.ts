import { Deferred } from "../../shared/deferred.js";
import { type Channel, dial, listen } from "../../shared/net/sockets.js";
import { Inbox } from "../sync/inbox.js";
import type { Batch } from "../sync/rounds.js";

type WireBatch = [round: number, earliestNs: number[], packets: Uint8Array, messages: Batch["messages"]];
type PeerChannel = Channel<WireBatch, WireBatch>;

/** One agent's direct connections to all the others. It dials those before it, and is dialled by those after. */
export class Mesh {
  /** Seconds spent waiting for the others' batches. */
  waitSeconds = 0;
  private readonly channels: PeerChannel[] = [];
  private readonly complete = new Deferred();
  private readonly inbox: Inbox;
  private joined = 0;

  constructor(
    private readonly seat: number,
    private readonly seats: number,
    private readonly token: string,
    private readonly onLoss: (peer: number) => void,
  ) {
    this.inbox = new Inbox(seats - 1);
    if (seats === 1) this.complete.resolve();
  }

  /** Starts to listen, and gives the address. */
  async open(): Promise<string> {
    return (await listen<WireBatch, WireBatch>(this.token, this.seats, (peer, channel) => this.add(peer, channel))).url;
  }

  async connect(urls: readonly string[]): Promise<void> {
    for (let peer = 0; peer < this.seat; peer++) this.add(peer, await dial(urls[peer]!, this.seat, this.token));
    await this.complete.promise;
  }

  send(peer: number, { round, earliestNs, packets, messages }: Batch): void {
    this.channels[peer]!.send([round, earliestNs, packets, messages]);
  }

  async receive(round: number): Promise<Map<number, Batch>> {
    const start = performance.now();
    const batches = await this.inbox.receive(round);
    this.waitSeconds += (performance.now() - start) / 1000;
    return batches;
  }

  private add(peer: number, channel: PeerChannel): void {
    this.channels[peer] = channel;
    channel.listen(
      ([round, earliestNs, packets, messages]) => this.inbox.deliver(peer, { round, earliestNs, packets, messages }),
      () => this.onLoss(peer),
    );
    if (++this.joined === this.seats - 1) this.complete.resolve();
  }
}
