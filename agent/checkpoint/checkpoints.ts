import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { messageOf } from "../../shared/base/errors.js";
import { BUILD_ID } from "../../shared/net/build.js";
import { encode } from "../../shared/net/codec.js";
import { VERSION } from "../../shared/net/handshake.js";
import type { Holdings, SaveOutcome } from "../../shared/net/protocol.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { Registry } from "../contracts/registry.js";
import type { ReadTrace } from "../equipment/schemes.js";
import { Simulation } from "../simulation.js";
import type { Start } from "../sync/rounds.js";
import { CheckpointFiles } from "./files.js";

/** Two that all agents have, and one that was being taken. */
const MOST_OFFERED = 3;

/** Most runs end before their first checkpoint, and start sooner without this. */
async function loadSnapshots(): Promise<typeof import("./snapshot/snapshot.js") & { layout: string }> {
  const snapshots = await import("./snapshot/snapshot.js");
  return { ...snapshots, layout: `${VERSION}, ${BUILD_ID}, ${snapshots.SNAPSHOT_LAYOUT}` };
}

export interface CheckpointPlace {
  folder: string;
  /** The run, and whatever but the plan decides this agent's state. */
  identity: string;
  /** Tells whoever runs this process. */
  note(line: string): void;
}

/**
 * Saves and restores one agent's simulation. A state depends only on the plan and the stop, so checkpoints of one stop
 * fit together even if different attempts wrote them.
 */
export class Checkpoints {
  private opened: CheckpointFiles | undefined = undefined;
  private savedAtNs: number | undefined = undefined;

  /** Without a place, there is only time 0 to start from. */
  constructor(
    private readonly plan: AgentPlan,
    private readonly registry: Registry,
    private readonly place: CheckpointPlace | undefined,
  ) {}

  /** Reads every file through, and removes those that are of no use. */
  async holdings(): Promise<Holdings> {
    const holdings: Holdings = { stopsNs: [], damaged: 0, outdated: 0 };
    for (const atNs of this.existing?.list().slice(-MOST_OFFERED) ?? []) {
      const checkpoint = this.files.open(atNs, (await loadSnapshots()).layout);
      if (typeof checkpoint === "object") {
        checkpoint.state.close();
        holdings.stopsNs.push(atNs);
      } else {
        holdings[checkpoint]++;
        this.files.remove(atNs);
      }
    }
    return holdings;
  }

  /** Nothing if that checkpoint turns out to be of no use. It is then no longer among the holdings. */
  async start(fromNs: number, read: ReadTrace): Promise<{ simulation: Simulation; start?: Start } | undefined> {
    this.savedAtNs = undefined;
    this.existing?.keepUpTo(fromNs);
    if (fromNs === 0) return { simulation: new Simulation(this.plan, this.registry) };
    try {
      const { restoreSimulation, layout } = await loadSnapshots();
      const checkpoint = this.files.open(fromNs, layout);
      if (typeof checkpoint === "string") throw new Error(`it is ${checkpoint}`);
      const { state, rounds } = checkpoint;
      const simulation = await restoreSimulation(this.plan, this.registry, state, read).finally(() => state.close());
      return { simulation, start: { atNs: fromNs, rounds } };
    } catch (error) {
      this.place?.note(`A checkpoint cannot be restored: ${messageOf(error)}`);
      this.existing?.remove(fromNs);
      return undefined;
    }
  }

  async save(simulation: Simulation, { atNs, rounds }: Start): Promise<SaveOutcome> {
    // Any other time would give a file that `list` does not find, and so that nothing removes.
    if (!Number.isSafeInteger(atNs)) return "unsavable";
    const { saveSimulation, layout } = await loadSnapshots();
    const state = this.place && saveSimulation(simulation, this.place.note);
    if (!state) return "unsavable";
    try {
      this.files.write({ atNs, rounds, state }, layout);
    } catch (error) {
      this.place?.note(`A checkpoint cannot be written: ${messageOf(error)}`);
      return "unwritable";
    }
    this.savedAtNs = atNs;
    return "saved";
  }

  /** To be called when the run goes on from a stop, as every agent has then saved. */
  prune(): void {
    if (this.savedAtNs !== undefined) this.files.keepUpTo(this.savedAtNs);
    this.savedAtNs = undefined;
  }

  removeAll(): void {
    this.existing?.removeAll();
  }

  /** Hashing a large plan takes time, which a run without checkpoints is spared. */
  private get existing(): CheckpointFiles | undefined {
    return this.place && existsSync(this.place.folder) ? this.files : undefined;
  }

  private get files(): CheckpointFiles {
    const { folder, identity } = this.place!;
    this.opened ??= new CheckpointFiles(
      folder,
      createHash("sha256").update(identity).update(encode(this.plan)).digest("hex").slice(0, 32),
    );
    return this.opened;
  }
}
