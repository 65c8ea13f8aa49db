import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { readError } from "../../coordinator/input/text/file-errors.js";
import type { Invitation } from "../../coordinator/run/hosting.js";
import { InputError, messageOf } from "../../shared/base/errors.js";
import { LOOPBACK, parseSocketUrl } from "../../shared/net/addresses.js";
import { TOKEN_VARIABLE } from "../../shared/net/handshake.js";
import type { RunOptions } from "../running/conduct.js";
import { conduct } from "../running/conduct.js";
import type { Guests } from "../running/hosting.js";
import type { RunOutput } from "../running/output.js";
import type { ScenarioSource } from "../running/prepare.js";

export interface CoordinateOptions extends RunOptions {
  port?: number | undefined;
  /** What the other operators dial, if that is not where the coordinator listens. */
  url?: string | undefined;
  /** Files in PEM. */
  cert?: string | undefined;
  key?: string | undefined;
  /** The seats that the coordinator fills itself. */
  local?: readonly string[] | undefined;
  /** A file for the seats' commands, in place of `onCommands`. */
  commands?: string | undefined;
  onCommands(text: string): void;
}

/** Runs a scenario on agents that other operators start. They then run its baseline too. */
export async function coordinate(source: ScenarioSource | undefined, options: CoordinateOptions): Promise<RunOutput> {
  return conduct(source, options, guestsOf(options));
}

/** Where other operators' agents come in, and how they are invited. */
export function guestsOf(options: CoordinateOptions): Guests {
  const { listen: host = LOOPBACK, port, local = [], commands } = options;
  const tls = tlsOf(options);
  const url = options.url === undefined ? undefined : parseSocketUrl(options.url);
  const invite = (invitations: Invitation[]): void => {
    const text = invitations.map((invitation) => commandFor({ ...invitation, url: url ?? invitation.url })).join("");
    if (commands === undefined) options.onCommands(text);
    else writeSecretly(commands, text);
    const where = commands === undefined ? "" : ` They are in ${commands}.`;
    options.onNews?.(`Give each seat's operator its command, and nobody else: it holds a secret token.${where}`);
  };
  return { door: { host, port, tls }, local, invite };
}

export function tlsOf({
  cert,
  key,
}: Pick<CoordinateOptions, "cert" | "key">): { cert: Buffer; key: Buffer } | undefined {
  if ((cert === undefined) !== (key === undefined))
    throw new InputError("--cert and --key go together. Give both, or neither.");
  return cert === undefined ? undefined : { cert: readFile(cert), key: readFile(key!) };
}

function commandFor({ seat, isps, isPrivate, url, token }: Invitation): string {
  const word = /^[\w:/.-]+$/.test(url) ? url : `'${url.replaceAll("'", "%27")}'`;
  const command = `cachefed agent ${word}${isPrivate ? " --isp FILE" : ""}`;
  // The operator's system is not known here. As comments, the lines for Windows leave the whole a script for sh.
  return [
    `# Seat ${seat}: ${isps.replace(/\s/g, " ")}${isPrivate ? ", private" : ""}`,
    `${TOKEN_VARIABLE}=${token} ${command}`,
    `#   PowerShell: $env:${TOKEN_VARIABLE} = '${token}'; ${command}`,
    `#   cmd.exe:    set "${TOKEN_VARIABLE}=${token}" && ${command.replaceAll("'", '"')}`,
    "",
  ].join("\n");
}

function readFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw readError(path, error);
  }
}

/** A file that is there already may be readable by others, so only an earlier list of commands is replaced. */
function writeSecretly(path: string, text: string): void {
  const write = (): void => writeFileSync(path, text, { mode: 0o600, flag: "wx" });
  try {
    write();
  } catch (error) {
    const isEarlier = (error as NodeJS.ErrnoException).code === "EEXIST" && /^# Seat \d/.test(String(readFile(path)));
    if (!isEarlier) throw new InputError(`--commands: ${messageOf(error)}. Name a new file.`);
    rmSync(path);
    write();
  }
}
