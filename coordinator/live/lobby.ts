import { EventEmitter } from "node:events";
import { customAlphabet, nanoid } from "nanoid";
import { InputError } from "../../shared/base/errors.js";
import { CODE_LENGTH, LONGEST_NAME } from "../../shared/live/joining.js";
import type { Roll } from "../../shared/live/lobby.js";
import type { Atlas, Role } from "../../shared/live/page.js";
import { Allowance } from "./allowance.js";
import { digestOf } from "./gate.js";

/** No two of them look alike on a projector, and without vowels they spell no word. */
const newCode = customAlphabet("34679CDFGHJKMNPRTWXY", CODE_LENGTH);
const MOST_MEMBERS = 500;
const MOST_ADDRESSES = 10_000;

export interface Person {
  readonly id: number;
  readonly name: string;
  readonly token: string;
  isp: number | undefined;
  pages: number;
}

/** Lets people in by a short code, and gives them seats. It knows nothing of sockets. */
export class Lobby extends EventEmitter<{ roll: [Roll]; seat: [Person]; removal: [Person] }> {
  readonly code = newCode();
  private isLocked = false;
  private hasStarted = false;
  private entered = 0;
  /** By their tokens' digests. */
  private readonly people = new Map<string, Person>();
  /** Only wrong codes count, since a whole class may share one address. */
  private readonly guesses = new Map<string, Allowance>();
  private readonly allGuesses = new Allowance(300, 10);

  constructor(private readonly atlas: Atlas) {
    super();
  }

  get roll(): Roll {
    const members = Array.from(this.people.values(), ({ id, name, isp, pages }) => ({
      id,
      name,
      isp,
      isPresent: pages > 0,
    }));
    return { isLocked: this.isLocked, hasStarted: this.hasStarted, members };
  }

  withToken(token: unknown): Person | undefined {
    return typeof token === "string" ? this.people.get(digestOf(token).toString("hex")) : undefined;
  }

  /** Refuses with an `InputError`, as all its methods do. */
  enter(code: unknown, givenName: unknown, address: string): Person {
    this.checkCode(code, address);
    if (this.isLocked) throw new InputError("The host has locked the lobby.");
    if (this.people.size >= MOST_MEMBERS) throw new InputError("The lobby is full.");
    // Without what is invisible or turns the text around, a name cannot pass for another.
    const name = (typeof givenName === "string" ? givenName : "")
      .normalize("NFKC")
      .replace(/\s+/g, " ")
      .replace(/\p{C}/gu, "")
      .trim();
    if (name === "" || [...name].length > LONGEST_NAME)
      throw new InputError(`Give a name of up to ${LONGEST_NAME} characters.`);
    if (this.roll.members.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      throw new InputError("Someone here has that name. Choose another.");
    const person = { id: ++this.entered, name, token: nanoid(24), isp: undefined, pages: 0 };
    this.people.set(digestOf(person.token).toString("hex"), person);
    return person;
  }

  countPage(person: Person, change: 1 | -1): void {
    person.pages += change;
    this.emit("roll", this.roll);
  }

  /** Once the run has started nobody changes sides, or they could spoil one ISP and win with another. */
  sit(person: Person, isp: number | undefined): void {
    if (isp !== undefined && this.atlas.isps[isp]?.isPrivate !== false) throw new InputError("There is no such seat.");
    if (this.isLocked) throw new InputError("The host has locked the seats.");
    if (this.hasStarted && person.isp !== undefined)
      throw new InputError("The run has started, so you keep your seat.");
    person.isp = isp;
    this.emit("seat", person);
    this.emit("roll", this.roll);
  }

  lock(isLocked: boolean): void {
    this.isLocked = isLocked;
    this.emit("roll", this.roll);
  }

  remove(id: number): void {
    const [digest, person] = [...this.people].find(([, each]) => each.id === id) ?? [];
    if (!person) throw new InputError("That person has already left.");
    this.people.delete(digest!);
    this.emit("removal", person);
    this.emit("roll", this.roll);
  }

  start(): void {
    this.hasStarted = true;
    this.emit("roll", this.roll);
  }

  /** Whoever has used up their guesses is refused even with the right code, or waiting would not be needed. */
  private checkCode(code: unknown, address: string): void {
    const { guesses, allGuesses } = this;
    const own = guesses.get(address) ?? new Allowance(30, 0.5);
    if (!own.has(1) || !allGuesses.has(1)) throw new InputError("There have been too many wrong codes. Wait a minute.");
    if (typeof code === "string" && code.toUpperCase().replace(/[\s-]/g, "") === this.code) return;
    if (guesses.size >= MOST_ADDRESSES) guesses.clear();
    guesses.set(address, own);
    own.spend();
    allGuesses.spend();
    throw new InputError("That is not the code on the host's screen.");
  }
}

export function roleOfPerson({ isp }: Person): Role {
  return isp === undefined ? { kind: "spectator" } : { kind: "operator", isp };
}
