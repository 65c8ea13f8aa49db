import { InputError } from "../../shared/base/errors.js";
import { LOOPBACK } from "../../shared/net/addresses.js";
import type { AgentCommand } from "./local-agent.js";

/** The Slurm job that this process is in. */
export class Allocation {
  private readonly nodes = Number(process.env.SLURM_JOB_NUM_NODES ?? 1);

  constructor() {
    if (!process.env.SLURM_JOB_ID)
      throw new InputError("--slurm works inside an allocation. Run this under sbatch or salloc.");
  }

  /** Where to listen for the agents. `salloc` may leave its command on a login node, which has no node name. */
  get host(): string {
    return this.nodes === 1 && process.env.SLURMD_NODENAME ? LOOPBACK : "0.0.0.0";
  }

  /** A step for each agent, so that one can be started again alone. They are dealt to the nodes in turn. */
  step(seat: number, words: readonly string[]): AgentCommand {
    const place = ["--nodes=1", "--ntasks=1", `--relative=${seat % this.nodes}`];
    // Steps that overlap would otherwise all be bound to a node's first core. The token goes in the environment.
    const sharing = ["--overlap", "--cpu-bind=none", "--export=ALL"];
    return {
      words: ["srun", "--quiet", `--job-name=cachefed-${seat + 1}`, ...place, ...sharing, ...words],
      isWrapper: true,
    };
  }
}
