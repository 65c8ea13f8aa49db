import { resolvedScenario } from "../coordinator/input/scenario/resolved.js";
import { type Download, serveAudience } from "../coordinator/live/audience.js";
import { invitationsTo } from "../coordinator/live/gate.js";
import { Lobby } from "../coordinator/live/lobby.js";
import type { Session } from "../coordinator/live/session.js";
import { claimFolder } from "../coordinator/results/output/claim.js";
import { written } from "../coordinator/results/output/folder.js";
import { toJson } from "../coordinator/results/output/json.js";
import { liveRecording } from "../coordinator/results/records/recording-plan.js";
import { closeWorld } from "../coordinator/world/world.js";
import { InputError, RunError } from "../shared/base/errors.js";
import { commandSchema, type Speed } from "../shared/live/commands.js";
import type { Role } from "../shared/live/page.js";
import { isPrivate } from "../shared/plan/agent-plan.js";
import type { Stop } from "../shared/plan/stops.js";
import { type CoordinateOptions, guestsOf, tlsOf } from "./operators/coordinate.js";
import type { Guests } from "./running/hosting.js";
import type { RunOutput } from "./running/output.js";
import { checkOutput, writeOutput } from "./running/output.js";
import { playingAgain } from "./running/play-again.js";
import { type Prepared, prepare, type ScenarioOptions, type ScenarioSource } from "./running/prepare.js";
import { simulate } from "./running/simulate.js";

export interface LiveOptions extends ScenarioOptions {
  /** The address to listen on. By default only this machine can join. */
  host?: string | undefined;
  /** By default any that is free. */
  port?: number | undefined;
  /** Files in PEM, with which the page is served over HTTPS. */
  cert?: string | undefined;
  key?: string | undefined;
  /** Simulated seconds for each second; 1 by default. */
  speed?: Speed | undefined;
  /** Whether to wait after the warm-up, for the host to resume. */
  paused?: boolean | undefined;
  /** Lets people in by a short code, to take their own seats. The run then waits for the host to start it. By default a match has one. */
  lobby?: boolean | undefined;
  /** Replaces the scenario's `match.players`. */
  players?: number | undefined;
  /** A folder for the result files, which are written when the run ends. */
  out?: string | undefined;
  /** Leaves all seats but the `local` ones to agents that others start, as `cachefed coordinator` does. */
  seats?: Pick<CoordinateOptions, "listen" | "port" | "local" | "onCommands"> | undefined;
  /** Hears of agents that join or are lost. */
  onNews?: ((line: string) => void) | undefined;
}

export interface LiveRun {
  /** The host's first, then one for each ISP's operator, then the spectators'. Whoever has a link has its role. */
  links: { label: string; role: Role["kind"]; url: string }[];
  /** With `lobby`: where people go, and the code that lets them in. */
  door?: { url: string; code: string };
  /** Settles when the run has ended. The page is served until `close`. */
  finished: Promise<RunOutput>;
  /** Ends the run in good order, as the host can. */
  finish(): void;
  /** Stops the server, and the run too if it is still going, in which case `finished` rejects. */
  close(): Promise<void>;
}

/** Starts a paced run that people watch and steer from their browsers. */
export async function live(source: ScenarioSource, options: LiveOptions = {}): Promise<LiveRun> {
  const { host = "127.0.0.1", port = 0, speed = 1, paused = false, out } = options;
  if (!commandSchema.safeParse({ type: "speed", speed }).success) {
    throw new InputError(`speed: expected a number from 0.001 to 1,000,000, or unpaced, found ${speed}.`);
  }
  const [{ Session }, { startServer }] = await Promise.all([
    import("../coordinator/live/session.js"),
    import("../coordinator/live/server.js"),
  ]);
  const tls = tlsOf(options);
  const guests = options.seats && guestsOf({ ...options.seats, onNews: options.onNews });
  const set = { ...options.set, ...(options.players !== undefined && { "match.players": options.players }) };
  const prepared = await prepare(source, { ...options, set }, { isLive: true, hasGuests: guests !== undefined });
  let claim: { release(): void } | undefined;
  try {
    if (out !== undefined) checkOutput(out, prepared);
    const recording = liveRecording(prepared.world);
    for (const plan of prepared.plans) if (!isPrivate(plan)) plan.recording = recording;
    const hasLobby = options.lobby ?? prepared.world.match !== undefined;
    const session = new Session(prepared, prepared.plans, prepared.registry, speed, paused || hasLobby);
    const lobby = hasLobby ? new Lobby(session.atlas) : undefined;
    const invitations = invitationsTo(session.atlas);
    if (out !== undefined) claim = await claimFolder(out);
    const server = await startServer(host, port, tls);
    serveAudience(server.io, session, invitations, downloadsOf(session, prepared), lobby && { lobby, url: server.url });

    const stopper = new AbortController();
    const stop = (): void => stopper.abort(new RunError("The live run was stopped before its end."));
    const finished = play(session, prepared, options, guests, stopper.signal).finally(claim?.release);
    const ended = finished.then(
      () => {},
      () => server.close(),
    );
    return {
      links: invitations.map(({ label, role, token }) => ({ label, role: role.kind, url: `${server.url}#${token}` })),
      ...(lobby && { door: { url: server.url, code: lobby.code } }),
      finished,
      // Seats that are still empty may never be taken.
      finish: () => (guests && !session.hasStarted ? stop() : session.finish()),
      close: async () => {
        stop();
        await ended;
        await server.close();
      },
    };
  } catch (error) {
    claim?.release();
    closeWorld(prepared.world);
    throw error;
  }
}

async function play(
  session: Session,
  prepared: Prepared,
  options: LiveOptions,
  guests: Guests | undefined,
  signal: AbortSignal,
): Promise<RunOutput> {
  const { out, onWarning } = options;
  const onStop = (stop: Stop) => (signal.aborted ? Promise.reject(signal.reason) : session.onStop(stop));
  const onNews = (line: string): void => {
    options.onNews?.(line);
    session.hearNews(line);
  };
  try {
    const { results, run, dismiss } = await simulate(prepared, { signal, onStop, onNews }, { guests, onWarning });
    await dismiss?.(undefined);
    const output = { results, run, warnings: [...prepared.warnings] };
    const document = replayOf(session, prepared);
    if (out !== undefined) await written(output, () => writeOutput(out, output, { ...prepared, document }));
    void session.conclude(results, playingAgain(prepared, signal));
    return output;
  } finally {
    closeWorld(prepared.world);
  }
}

/** The scenario with the run's incidents in place of its own. A baseline or a sweep would be other runs, and is left out. */
function replayOf(session: Session, { document }: Prepared): Pick<Prepared["document"], "value" | "folder"> {
  const { baseline: _, sweep: __, replications: ___, ...kept } = document.value;
  // What the bots did is among the incidents.
  if (kept.match) kept.match = { ...kept.match, bots: "none" };
  return { folder: document.folder, value: { ...kept, events: session.incidents() } };
}

function downloadsOf(session: Session, prepared: Prepared): Download {
  const { name, settings } = prepared.world;
  return (what) => {
    if (what === "scenario") {
      const text = resolvedScenario(replayOf(session, prepared), name, settings.seed, prepared.document.folder);
      return { file: `${name}.replay.yaml`, text };
    }
    if (!session.results) throw new InputError("There are results only when the run has finished.");
    return { file: "results.json", text: toJson(session.results) };
  };
}
