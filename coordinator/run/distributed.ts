import { nanoid } from "nanoid";
import { Deferred } from "../../shared/deferred.js";
import { InputError, RunError } from "../../shared/errors.js";
import type { AgentView } from "../../shared/live-view.js";
import type { Execution, RunControl } from "../../shared/net/execution.js";
import type { ToAgent, ToCoordinator } from "../../shared/net/protocol.js";
import { type Channel, listen } from "../../shared/net/sockets.js";
import type { AgentPlan } from "../../shared/plan.js";
import { TO_THE_END } from "../../shared/stops.js";
import { LocalAgent } from "./local-agent.js";

/** When an agent dies its connections break too. This is how long the death gets to be reported as the cause. */
const CAUSE_GRACE_MS = 300;
const MOST_ISPS_NAMED = 3;

/**
 * Runs each plan in an agent process of its own, and leaves no process behind however the run ends.
 * `command` gives the arguments with which Node starts an agent.
 */
export async function runDistributed(
  plans: readonly AgentPlan[],
  command: (url: string, seat: number) => string[],
  control: RunControl,
): Promise<Execution> {
  const token = nanoid(32);
  const outcome = new Deferred<Execution>();
  const channels: Channel<ToCoordinator, ToAgent>[] = [];
  const agents: LocalAgent[] = [];
  const peerUrls: string[] = [];
  const execution: Execution = { reports: [], usages: [], simulateSeconds: 0 };
  const arrived = { hello: 0, stopped: 0, done: 0 };
  const views: AgentView[] = [];
  let startedAt = 0;

  const fail = (seat: number, what: string): void =>
    outcome.reject(new RunError(`Agent ${seat + 1} (${ispsOf(plans[seat]!)}, pid ${agents[seat]?.pid}) ${what}`));
  const failUnlessExplained = (seat: number, what: string): void => {
    setTimeout(() => fail(seat, what), CAUSE_GRACE_MS).unref();
  };

  const handle = (seat: number, message: ToCoordinator): void => {
    switch (message.type) {
      case "hello":
        peerUrls[seat] = message.peerUrl;
        if (++arrived.hello < plans.length) break;
        for (const plan of plans) channels[plan.agent]!.send({ type: "plan", plan, peerUrls });
        break;
      case "stopped":
        views.push(...(message.stop.views ?? []));
        if (++arrived.stopped % plans.length > 0) break;
        startedAt ||= performance.now();
        (control.onStop?.({ ...message.stop, views: views.splice(0) }) ?? Promise.resolve(TO_THE_END)).then((grant) => {
          for (const channel of channels) channel.send({ type: "grant", grant });
        }, outcome.reject);
        break;
      case "need-block":
        channels[seat]!.send({ type: "block", requests: control.readTraceBlock(message.isp, message.block) });
        break;
      case "progress":
        control.onProgress(seat, message.progress);
        break;
      case "done":
        execution.reports[seat] = message.report;
        execution.usages[seat] = message.usage;
        execution.simulateSeconds = (performance.now() - startedAt) / 1000;
        if (++arrived.done === plans.length) outcome.resolve(execution);
        break;
      case "failed":
        if (message.cause === "input") outcome.reject(new InputError(message.message));
        else (message.cause === "peer" ? failUnlessExplained : fail)(seat, `failed: ${message.message}`);
        break;
    }
  };

  const listener = await listen<ToCoordinator, ToAgent>(token, plans.length, (seat, channel) => {
    channels[seat] = channel;
    channel.listen(
      (message) => handle(seat, message),
      (fault) => (fault ? outcome.reject(fault) : failUnlessExplained(seat, "lost its connection to the coordinator.")),
    );
  });
  const abort = (): void => outcome.reject(control.signal!.reason);
  control.signal?.addEventListener("abort", abort);
  try {
    control.signal?.throwIfAborted();
    for (const { agent: seat } of plans) {
      agents.push(
        new LocalAgent(command(listener.url, seat), token, (how) => fail(seat, `${how}, so the run has stopped.`)),
      );
    }
    return await outcome.promise;
  } finally {
    control.signal?.removeEventListener("abort", abort);
    await Promise.all(agents.map((agent) => agent.stop()));
    listener.close();
  }
}

function ispsOf({ shares }: AgentPlan): string {
  const names = shares.slice(0, MOST_ISPS_NAMED).map(({ isp }) => isp.name);
  return names.join(", ") + (shares.length > names.length ? ` and ${shares.length - names.length} more` : "");
}
