import { onTestFinished } from "vitest";
import { PACKET_WORDS, Packet } from "../../agent/engine/packet.js";
import { batchFrame } from "../../agent/net/batch-frames.js";
import { coordinate } from "../../api/operators/coordinate.js";
import { Deferred } from "../../shared/base/deferred.js";
import { decode } from "../../shared/net/codec.js";
import { Dialler } from "../../shared/net/dialler.js";
import { agentOf, CONTROL, controlFrame, HEADER_BYTES } from "../../shared/net/frames.js";
import { Link } from "../../shared/net/link.js";
import { seatsIn, until } from "./harness.js";

/** One end of a link, which says whatever a test tells it to. */
export class Puppet {
  heard = [];
  link = new Link(
    (frame) => this.heard.push(agentOf(frame) === CONTROL ? decode(frame.subarray(HEADER_BYTES)) : { type: "batch" }),
    () => {},
  );

  constructor() {
    onTestFinished(() => this.link.close());
  }

  static async dial(target) {
    const puppet = new Puppet();
    const session = String(Math.random());
    await new Dialler(puppet.link, { session, mostFrameBytes: 1e8, ...target }).connect(() => false);
    return puppet;
  }

  async next(type) {
    const place = () => this.heard.findIndex((message) => message.type === type);
    await until(() => place() >= 0);
    return this.heard.splice(place(), 1)[0];
  }

  say(message) {
    this.link.send(controlFrame(message));
  }

  sendBatch(to, batch) {
    this.link.send(
      batchFrame(to, { atNs: 0, firstNs: 0, pathEvents: 0, packets: new Uint8Array(0), extras: [], ...batch }),
    );
  }

  /** Behaves as an agent until it is told to go, and gives its plan. `dialPeers` is called when it is time to. */
  async sitDown(dialPeers = undefined) {
    const { plan } = await this.next("welcome");
    this.say({ type: "hello", wantsRelay: !dialPeers });
    const { attempt, peers } = await this.next("start");
    this.say({ type: "ready", attempt, holdings: { stopsNs: [], damaged: 0, outdated: 0 } });
    await this.next("connect");
    await dialPeers?.(peers);
    this.say({ type: "connected", unreachable: [] });
    await this.next("go");
    return plan;
  }
}

/** An Interest, or with `fields` any other packet, as it is sent to another agent. */
export function packed(fields) {
  const words = new Int32Array(PACKET_WORDS);
  Object.assign(new Packet(), { name: 1, sizeBytes: 1000, mark: 0, ...fields }).pack(
    new Float64Array(words.buffer),
    words,
    0,
  );
  return new Uint8Array(words.buffer);
}

/** A coordinator in this process. `failure` gives the message with which its run ends. */
export async function openRun(scenario, options = {}) {
  const commands = new Deferred();
  const controller = new AbortController();
  const news = [];
  const output = coordinate(scenario, {
    signal: controller.signal,
    onCommands: commands.resolve,
    onNews: (line) => news.push(line),
    ...options,
  });
  const failure = output.then(
    () => "none",
    (error) => error.message,
  );
  output.catch(commands.reject);
  onTestFinished(async () => {
    controller.abort(new Error("The test is over."));
    await failure;
  });
  return { seats: seatsIn(await commands.promise), output, failure, news };
}
