import { createHash } from "node:crypto";
import { resolve } from "node:path";
import type { Registry } from "../../agent/contracts/registry.js";
import { OPEN_GATE } from "../../agent/net/gate.js";
import { checkPolicies, type Role } from "../../agent/net/role.js";
import type { Farewell } from "../../agent/net/serve.js";
import { type SeatOptions, serveSeat } from "../../agent/net/serve.js";
import { readText } from "../../coordinator/input/text/text.js";
import { withClaim } from "../../coordinator/results/output/claim.js";
import { written } from "../../coordinator/results/output/folder.js";
import { hashFiles } from "../../coordinator/run/recovery/run-folder.js";
import { pluginFiles } from "../../coordinator/study/sweep/plugin-files.js";
import { ELASTIC_DEMAND, isElastic } from "../../coordinator/world/demand.js";
import { InputError } from "../../shared/base/errors.js";
import { isLoopback, parseSocketUrl, plainTextWarning } from "../../shared/net/addresses.js";
import { printable } from "../../shared/net/codec.js";
import { TOKEN_VARIABLE } from "../../shared/net/handshake.js";
import { type AgentPlan, isPrivate } from "../../shared/plan/agent-plan.js";
import { loadRegistry } from "../plugins/load.js";
import type { OwnOutput } from "./own-output.js";
import { PrivateGate } from "./private-gate.js";
import type { PrivateIsp } from "./private-isp.js";

const MAX_FILE_BYTES = 1e6;

export interface JoinOptions extends Pick<SeatOptions, "listen" | "port" | "publicPort" | "relay" | "note"> {
  tokenFile?: string | undefined;
  /** A file with the certificates to trust. */
  ca?: string | undefined;
  /** A private ISP's file. */
  isp?: string | undefined;
  plugins?: readonly string[] | undefined;
  checkpoints: string;
  /** A folder for a private ISP's own results. */
  out?: string | undefined;
}

/** Runs one seat of another's run. Every file that is read, written or loaded is named in the options. */
export async function join(address: string, options: JoinOptions): Promise<OwnOutput | undefined> {
  const { plugins = [], note, out, isp } = options;
  if (out !== undefined && isp === undefined)
    throw new InputError(
      "--out goes with --isp: only a private ISP has results of its own. Leave it out, as the coordinator writes all others.",
    );
  const own = out === undefined ? undefined : await import("./own-output.js");
  own?.checkOwnFolder(out!, isp!);
  const read = (file: string): string => readText(file, { maxBytes: MAX_FILE_BYTES, note });
  const url = parseSocketUrl(address);
  const token = takeToken(options.tokenFile === undefined ? undefined : read(options.tokenFile));
  const isPlain = url.startsWith("ws:");
  if (isPlain && !isLoopback(new URL(url).hostname)) note(plainTextWarning(url));
  if (options.listen !== undefined && (options.relay || !isPlain))
    throw new InputError(
      "--listen has no use with --relay or under wss, where everything goes through the coordinator. Leave it out.",
    );
  if (isPlain && !isLoopback(options.listen ?? "localhost")) note(plainTextWarning(`Listening on ${options.listen}`));
  const registry = await loadRegistry(plugins);
  const code = (await hashFiles(await pluginFiles(plugins))).map(({ hash }) => hash).join();

  async function sit(
    isBaseline: boolean,
  ): Promise<Farewell & { inside: PrivateIsp | undefined; output: OwnOutput | undefined }> {
    let inside: PrivateIsp | undefined;
    const gate = new PrivateGate();
    const adopt = async (given: AgentPlan): Promise<Role> => {
      inside = await openInside(given, registry, options, isBaseline);
      gate.isp = inside;
      const plan = inside?.plan ?? given;
      checkPolicies(plan, registry);
      const isps = printable(given.shares.map(({ isp }) => isp.name).join(", "));
      const what = isBaseline ? "baseline" : "run";
      note(
        `Took seat ${given.agent + 1} of ${given.lookaheadNs.length} (${isps}). The ${what} starts when all are taken.`,
      );
      return { plan, registry, fingerprint: code + (inside ? hashOfTrace(inside) : ""), inside };
    };
    try {
      const farewell = await serveSeat({
        ...options,
        url,
        token,
        ca: options.ca === undefined ? undefined : read(options.ca),
        isStarted: false,
        isReturning: isBaseline,
        gate: isp === undefined ? OPEN_GATE : gate,
        checkpointFolder: resolve(options.checkpoints),
        adopt,
      });
      return {
        ...farewell,
        inside,
        output: farewell.settlement && inside?.results(gate.keptTally, farewell.settlement),
      };
    } finally {
      inside?.close();
    }
  }

  return withClaim(out, undefined, async () => {
    const { inside, output, hasBaseline } = await sit(false);
    if (output && hasBaseline && isElastic(inside!.isp.plan)) {
      output.warnings.push(ELASTIC_DEMAND);
      note(ELASTIC_DEMAND);
    }
    const keep = async (): Promise<unknown> =>
      output && written(output, () => own?.writeOwnOutput(out!, output, inside!));
    if (inside?.baseline && !hasBaseline)
      note("The coordinator runs no baseline, so the baseline in this ISP's file is not used.");
    try {
      const baseline = hasBaseline ? (await sit(true)).output?.results : undefined;
      if (output) output.baseline = baseline;
    } finally {
      // The run's own results are kept even if its baseline fails.
      await keep();
    }
    return output;
  });
}

/** It leaves the environment, which plug-ins and their child processes would see. */
function takeToken(fromFile: string | undefined): string {
  const token = (fromFile ?? process.env[TOKEN_VARIABLE] ?? "").trim();
  delete process.env[TOKEN_VARIABLE];
  if (/^[\w-]{1,200}$/.test(token)) return token;
  throw new InputError(`Give the seat's token, and nothing else, in ${TOKEN_VARIABLE} or with --token-file.`);
}

async function openInside(
  plan: AgentPlan,
  registry: Registry,
  options: JoinOptions,
  isBaseline: boolean,
): Promise<PrivateIsp | undefined> {
  const { isp, note } = options;
  if (isp !== undefined)
    return (await import("./private-isp.js")).openPrivateIsp(isp, plan, registry, note, isBaseline);
  if (isPrivate(plan)) throw new InputError("This seat is a private ISP's. Give its file with --isp.");
  return undefined;
}

/** The rest of what the operator's files say is in the plan. */
function hashOfTrace({ plan, readTraceBlock }: PrivateIsp): string {
  const { index, demand } = plan.shares[0]!.isp;
  const hash = createHash("sha256");
  for (let block = 0; demand?.kind === "trace" && block < demand.blocks; block++)
    hash.update(readTraceBlock(index, block));
  return hash.digest("hex");
}
