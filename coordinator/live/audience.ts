import type { Server, Socket } from "socket.io";
import { z } from "zod";
import { InputError } from "../../shared/base/errors.js";
import { addressSchema, commandSchema } from "../../shared/live/commands.js";
import type { FromPage, Questions, Role, ToPage } from "../../shared/live/page.js";
import { checkRole } from "./actions.js";
import { Allowance } from "./allowance.js";
import { type Invitation, roleOf } from "./gate.js";
import type { Session } from "./session.js";

const MOST_SPECTATORS = 1000;
const MOST_OPEN_QUESTIONS = 8;
/** A download is made anew each time, so it counts as this many questions. */
const DOWNLOAD_COST = 8;
const TRIALS_COST = 4;
const TOO_FAST = "That is too much at once. Wait a moment.";

export type LiveIo = Server<FromPage, ToPage, Record<string, never>, { role: Role }>;
export type Download = (what: Questions["download"][0]) => Questions["download"][1];

/** Shows the session to every browser with a token, and passes on what each may ask. */
export function serveAudience(
  io: LiveIo,
  session: Session,
  invitations: readonly Invitation[],
  download: Download,
): void {
  // A broadcast is encoded once for all. A volatile one is dropped for whoever has not taken the last message yet.
  session.on("frame", (frame) => io.volatile.emit("frame", frame));
  session.on("board", (board) => io.emit("board", board));
  session.on("feed", (lines) => io.emit("feed", lines));

  // Commands are counted by role, so that more connections buy no more of them.
  const commands = new Map(invitations.map(({ role }) => [role, new Allowance(20, 3)]));

  io.use((socket, next) => {
    const role = roleOf(socket.handshake.auth.token, invitations);
    if (!role) return next(new Error("This link is not for the present run. Ask the host for a new one."));
    if (role.kind === "spectator" && io.sockets.sockets.size >= MOST_SPECTATORS)
      return next(new Error("The run is full."));
    socket.data.role = role;
    next();
  });

  io.on("connection", (socket) => {
    const { role } = socket.data;
    const answer = answererFor(socket);
    answer("command", commandSchema, 1, (command) => {
      if (role.kind !== "spectator" && !commands.get(role)!.spend()) throw new InputError(TOO_FAST);
      session.command(role, command);
      return null;
    });
    answer("inspect", addressSchema, 1, (address) => session.inspect(address));
    answer("follow", addressSchema, 1, (address) => session.follow(address));
    answer("refusals", z.int().min(0), TRIALS_COST, (isp) => {
      checkRole(role, { type: "equip", isp, key: "size", value: "" }, session.atlas);
      return session.refusals(isp);
    });
    answer("download", z.enum(["scenario", "results"]), DOWNLOAD_COST, download);
    const handedOut =
      role.kind === "host" ? invitations.slice(1).map(({ label, token }) => ({ label, token })) : undefined;
    socket.emit("welcome", { ...session.welcome(role), invitations: handedOut });
  });
}

/** Nothing that a browser sends is trusted: not its shape, not its pace, and not that it wants a reply. */
function answererFor(socket: Socket) {
  const allowance = new Allowance(40, 8);
  const patience = new Allowance(200, 20);
  let open = 0;
  socket.onAny(() => patience.spend() || socket.disconnect(true));
  return <Name extends keyof Questions>(
    name: Name,
    schema: z.ZodType<Questions[Name][0]>,
    cost: number,
    work: (question: Questions[Name][0]) => Questions[Name][1] | Promise<Questions[Name][1]>,
  ): void => {
    socket.on(name as string, async (question: unknown, reply: unknown) => {
      if (typeof reply !== "function") return;
      open++;
      try {
        if ((name !== "command" && open > MOST_OPEN_QUESTIONS) || !allowance.spend(cost))
          throw new InputError(TOO_FAST);
        const parsed = schema.safeParse(question);
        if (!parsed.success) throw new InputError(`That is not a valid ${name}.`);
        const value = work(parsed.data);
        if (!(value instanceof Promise)) return reply({ value });
        reply({ value: await value });
      } catch (error) {
        if (!(error instanceof InputError)) console.error(error);
        reply({ refusal: error instanceof InputError ? error.message : "The server could not do that." });
      } finally {
        open--;
      }
    });
  };
}
