import { join, resolve } from "node:path";
import type { Door, Hosting, Invitation } from "../../coordinator/run/hosting.js";
import { Allocation } from "../../coordinator/run/srun.js";
import { InputError, suggest } from "../../shared/base/errors.js";
import { isLoopback, LOOPBACK, plainTextWarning } from "../../shared/net/addresses.js";
import { type AgentPlan, isPrivate } from "../../shared/plan/agent-plan.js";
import { heapFlags } from "../../shared/process/child-process.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";
import type { Prepared } from "./prepare.js";

const AGENT_PROGRAM = join(PACKAGE_ROOT, "dist", "api", "agent-process.js");

export interface HostingOptions {
  /** Starts the agents with `srun`. The process must be inside a Slurm allocation. */
  slurm?: boolean | undefined;
  /** The address at which agents on other machines find this one. */
  listen?: string | undefined;
}

/** Other operators, who get every seat but the `local` ones. */
export interface Guests {
  door: Door;
  /** Seats' numbers, from 1, or ISPs' names. */
  local: readonly string[];
  /** Those of the run just before, whose tokens hold for this one too. */
  earlier?: readonly Invitation[] | undefined;
  invite(invitations: Invitation[]): void;
}

/** Where the agents of a run are. By default all are processes on this machine. */
export interface Hosts extends HostingOptions {
  guests?: Guests | undefined;
  /** Hears of connections that are not encrypted. That says nothing about the results, so it is not among their warnings. */
  onWarning?: ((warning: string) => void) | undefined;
}

/** Settles who starts which agent, and how. */
export function hostingFor(
  prepared: Prepared,
  { slurm, listen, guests, onWarning }: Hosts,
  checkpointFolder = "",
): Hosting {
  const plugins = prepared.plugins.map((plugin) => {
    if (typeof plugin === "string") return resolve(plugin);
    throw new InputError(
      `plugins: "${plugin.name}" cannot be sent to an agent. Give its file's path, or use agents: 0.`,
    );
  });
  const allocation = slurm ? new Allocation() : undefined;
  const host = allocation ? (listen ?? allocation.host) : LOOPBACK;
  if (!isLoopback(host))
    onWarning?.(
      "The agents' connections are not encrypted (plain ws), so anyone on the cluster's network could read or change the run.",
    );
  if (guests && !guests.door.tls && !isLoopback(guests.door.host))
    onWarning?.(plainTextWarning(`Listening on ${guests.door.host}`));
  return {
    host,
    command(url, seat) {
      const words = [process.execPath, ...heapFlags(), AGENT_PROGRAM, url, checkpointFolder, ...plugins];
      return allocation?.step(seat, words) ?? { words };
    },
    ...(guests && { guests: { ...guests, seats: seatsLeft(prepared.plans, guests.local) } }),
  };
}

function seatsLeft(plans: readonly AgentPlan[], local: readonly string[]): Set<number> {
  const left = new Set(plans.keys());
  const ispsOf = ({ shares }: AgentPlan): string[] => shares.map(({ isp }) => isp.name);
  for (const word of local) {
    // An ISP of an imported internet may have a number for its name.
    const named = plans.filter((plan) => ispsOf(plan).includes(word));
    const others = plans.filter((plan) => (word === "all" ? !isPrivate(plan) : String(plan.agent + 1) === word));
    const chosen = named.length > 0 ? named : others;
    if (chosen.length === 0 && word !== "all") {
      const remedy = suggest(word, [...new Set(plans.flatMap(ispsOf))]);
      throw new InputError(`--local: "${word}" is neither an ISP nor a seat from 1 to ${plans.length}. ${remedy}`);
    }
    if (chosen.some(isPrivate)) throw new InputError(`--local: ${word} is private, so only its operator can run it.`);
    for (const { agent } of chosen) left.delete(agent);
  }
  return left;
}
