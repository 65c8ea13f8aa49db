import type { Server, Socket } from "socket.io";
import { z } from "zod";
import { InputError } from "../../shared/base/errors.js";
import { addressSchema, commandSchema } from "../../shared/live/commands.js";
import { lobbyCommandSchema } from "../../shared/live/lobby.js";
import type { FromPage, Questions, Role, ToPage } from "../../shared/live/page.js";
import { checkRole } from "./actions.js";
import { Allowance } from "./allowance.js";
import { type Invitation, roleOf } from "./gate.js";
import { type Lobby, type Person, roleOfPerson } from "./lobby.js";
import type { Session } from "./session.js";

const MOST_SPECTATORS = 1000;
const MOST_OPEN_QUESTIONS = 8;
/** A download is made anew each time, so it counts as this many questions. */
const DOWNLOAD_COST = 8;
const TRIALS_COST = 4;
const LOBBY_COST = 2;
const NO_LOBBY = "This run has no lobby. Ask the host for a link.";
const TOO_FAST = "That is too much at once. Wait a moment.";

export type LiveIo = Server<FromPage, ToPage, Record<string, never>, { role: Role; person?: Person | undefined }>;
type Visitor = Socket<FromPage, ToPage, Record<string, never>, { role: Role; person?: Person | undefined }>;
export type Download = (what: Questions["download"][0]) => Questions["download"][1];

/** Shows the session to every browser with a token, and passes on what each may ask. */
export function serveAudience(
  io: LiveIo,
  session: Session,
  invitations: readonly Invitation[],
  download: Download,
  door?: { lobby: Lobby; url: string },
): void {
  // A broadcast is encoded once for all. A volatile one is dropped for whoever has not taken the last message yet.
  session.on("frame", (frame) => io.volatile.emit("frame", frame));
  session.on("board", (board) => io.emit("board", board));
  session.on("feed", (lines) => io.emit("feed", lines));

  // Commands are counted by role, so that more connections and more people in a team buy no more of them.
  const commands = new Map(invitations.map(({ role }) => [JSON.stringify(role), new Allowance(20, 3)]));
  const lobby = door?.lobby;
  const welcome = (socket: Visitor): void => {
    const { role, person } = socket.data;
    const forHost = role.kind === "host" && {
      invitations: invitations.slice(1).map(({ label, token }) => ({ label, token })),
      door: door && { url: door.url, code: door.lobby.code },
    };
    const member = person && { id: person.id, token: person.token };
    socket.emit("welcome", { ...session.welcome(role), ...forHost, roll: lobby?.roll, member });
  };
  if (lobby) followLobby(io, lobby, welcome);
  // A seat stays a person's while their page is closed, as a phone closes it whenever its screen goes dark.
  const linked = new Set<number>();
  const countPeople = (): void =>
    session.setPeopled(new Set([...linked, ...(lobby?.roll.members ?? []).flatMap(({ isp }) => isp ?? [])]));
  lobby?.on("roll", countPeople);

  io.use((socket, next) => {
    try {
      const isFull = io.sockets.sockets.size >= MOST_SPECTATORS;
      socket.data = admit(socket.handshake, invitations, lobby, isFull);
      next();
    } catch (error) {
      next(error instanceof InputError ? error : new Error("The server could not do that."));
    }
  });

  io.on("connection", (socket) => {
    const { person } = socket.data;
    const answer = answererFor(socket);
    answer("command", commandSchema, 1, (command) => {
      const { role } = socket.data;
      if (role.kind !== "spectator" && !commands.get(JSON.stringify(role))!.spend()) throw new InputError(TOO_FAST);
      if (lobby?.roll.hasStarted === false && role.kind !== "host") throw new InputError("The host has yet to start.");
      session.command(role, command);
      return null;
    });
    answer("lobby", lobbyCommandSchema, LOBBY_COST, (command) => {
      if (!lobby) throw new InputError(NO_LOBBY);
      if (command.type === "sit") {
        if (!person) throw new InputError("Your link has its role already.");
        lobby.sit(person, command.isp);
      } else if (socket.data.role.kind !== "host") throw new InputError("Only the host can do that.");
      else if (command.type === "lock") lobby.lock(command.isLocked);
      else if (command.type === "remove") lobby.remove(command.member);
      else {
        session.command(socket.data.role, { type: "pause", isPaused: false });
        lobby.start();
      }
      return null;
    });
    answer("inspect", addressSchema, 1, (address) => session.inspect(address));
    answer("follow", addressSchema, 1, (address) => session.follow(address));
    answer("refusals", z.int().min(0), TRIALS_COST, (isp) => {
      checkRole(socket.data.role, { type: "equip", isp, key: "size", value: "" }, session.atlas);
      return session.refusals(isp);
    });
    answer("verdicts", z.int().min(0), 1, (isp) => session.verdicts(isp));
    answer("download", z.enum(["scenario", "results"]), DOWNLOAD_COST, download);
    if (!person && socket.data.role.kind === "operator") linked.add(socket.data.role.isp);
    countPeople();
    welcome(socket);
    if (!person) return;
    lobby!.countPage(person, 1);
    socket.on("disconnect", () => lobby!.countPage(person, -1));
  });
}

/** By a link's token, by that of someone who has been here, or by the lobby's code. */
function admit(
  { auth: { token, code, name }, address }: Socket["handshake"],
  invitations: readonly Invitation[],
  lobby: Lobby | undefined,
  isFull: boolean,
): Visitor["data"] {
  let person = lobby?.withToken(token);
  const role = person ? roleOfPerson(person) : roleOf(token, invitations);
  if (!role && code === undefined)
    throw new InputError("This link is not for the present run. Ask the host for a new one.");
  if (isFull && (role?.kind ?? "spectator") === "spectator") throw new InputError("The run is full.");
  if (role) return { role, person };
  if (!lobby) throw new InputError(NO_LOBBY);
  person = lobby.enter(code, name, address);
  return { role: roleOfPerson(person), person };
}

function followLobby(io: LiveIo, lobby: Lobby, welcome: (socket: Visitor) => void): void {
  const pagesOf = (person: Person): Visitor[] =>
    [...io.sockets.sockets.values()].filter(({ data }) => data.person === person);
  lobby.on("roll", (roll) => io.emit("roll", roll));
  lobby.on("seat", (person) => {
    for (const socket of pagesOf(person)) {
      socket.data.role = roleOfPerson(person);
      welcome(socket);
    }
  });
  lobby.on("removal", (person) => {
    for (const socket of pagesOf(person)) socket.disconnect(true);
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
