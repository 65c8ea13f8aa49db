import { setImmediate } from "node:timers/promises";
import { Deferred } from "../../shared/deferred.js";
import { InputError, messageOf } from "../../shared/errors.js";
import type { ToAgent, ToCoordinator } from "../../shared/net/protocol.js";
import { dial } from "../../shared/net/sockets.js";
import type { Registry } from "../registry.js";
import { Simulation } from "../simulation.js";
import { runRounds } from "../sync/rounds.js";
import { Mesh } from "./mesh.js";
import { usageOfProcess } from "./usage.js";

export interface Seat {
  url: string;
  seat: number;
  seats: number;
  token: string;
}

/** Takes a seat in a run, and returns when the coordinator hangs up: because the run is over, or because it died. */
export async function serveSeat({ url, seat, seats, token }: Seat, registry: Registry): Promise<void> {
  const coordinator = await dial<ToAgent, ToCoordinator>(url, seat, token);
  const hungUp = new Deferred();
  // The coordinator speaks only in answer to the agent, so one answer is awaited at a time.
  let answer = new Deferred<ToAgent>();
  coordinator.listen(
    (message) => answer.resolve(message),
    () => hungUp.resolve(),
  );
  const ask = async <Type extends ToAgent["type"]>(message: ToCoordinator, _expected: Type) => {
    answer = new Deferred();
    coordinator.send(message);
    return (await answer.promise) as Extract<ToAgent, { type: Type }>;
  };

  const work = async (): Promise<void> => {
    const mesh = new Mesh(seat, seats, token, (peer) =>
      coordinator.send({ type: "failed", cause: "peer", message: `its connection to agent ${peer + 1} was lost.` }),
    );
    const { plan, peerUrls } = await ask({ type: "hello", peerUrl: await mesh.open() }, "plan");
    await mesh.connect(peerUrls);
    const simulation = new Simulation(plan, registry);
    const report = await runRounds(simulation, plan, {
      send: (peer, batch) => mesh.send(peer, batch),
      receive: (round) => mesh.receive(round),
      stop: async (stop) => (await ask({ type: "stopped", stop }, "grant")).grant,
      waitSeconds: () => mesh.waitSeconds,
      fetchTraceBlock: async (isp, block) => (await ask({ type: "need-block", isp, block }, "block")).requests,
      breathe: (progress) => {
        coordinator.send({ type: "progress", progress });
        return setImmediate();
      },
    });
    coordinator.send({ type: "done", report, usage: usageOfProcess(mesh.waitSeconds) });
  };
  work().catch((error) =>
    coordinator.send({
      type: "failed",
      cause: error instanceof InputError ? "input" : "other",
      message: messageOf(error),
    }),
  );
  await hungUp.promise;
}
