import type { ToCoordinator } from "../../shared/net/protocol.js";
import type { Batch } from "../sync/batch.js";
import type { Transport } from "../sync/neighbourhood.js";

/** All that an agent sends goes through its gate, which gives what may leave in its place. */
export interface Gate {
  toCoordinator(message: ToCoordinator): ToCoordinator;
  toNeighbour(batch: Batch): Batch;
  /** Sees each batch that comes in. */
  fromNeighbour(batch: Batch): void;
}

/** For an agent that has nothing to hide. */
export const OPEN_GATE: Gate = {
  toCoordinator: (message) => message,
  toNeighbour: (batch) => batch,
  fromNeighbour() {},
};

/** Rounds with the neighbours, through a gate. */
export function through(gate: Gate, transport: Transport): Transport {
  if (gate === OPEN_GATE) return transport;
  return {
    send: (neighbour, batch) => transport.send(neighbour, gate.toNeighbour(batch)),
    async receive(neighbours) {
      const batches = await transport.receive(neighbours);
      for (const batch of batches) gate.fromNeighbour(batch);
      return batches;
    },
  };
}
