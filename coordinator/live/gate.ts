// Who is let in.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { nanoid } from "nanoid";
import type { Atlas, Role } from "../../shared/live/page.js";

export interface Invitation {
  label: string;
  role: Role;
  token: string;
}

export function invitationsTo({ isps }: Atlas): Invitation[] {
  const roles: [string, Role][] = [
    ["Host", { kind: "host" }],
    ...isps.flatMap(({ name, isPrivate }, isp): [string, Role][] =>
      isPrivate ? [] : [[`Operator of ${name}`, { kind: "operator", isp }]],
    ),
    ["Spectator", { kind: "spectator" }],
  ];
  return roles.map(([label, role]) => ({ label, role, token: nanoid(24) }));
}

export function digestOf(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}

/** Every token is compared, as a digest of fixed length, so that the time taken tells nothing. */
export function roleOf(token: unknown, invitations: readonly Invitation[]): Role | undefined {
  if (typeof token !== "string") return undefined;
  const [given, ...known] = [token, ...invitations.map((each) => each.token)].map(digestOf);
  return invitations.filter((_, place) => timingSafeEqual(given!, known[place]!))[0]?.role;
}

/**
 * Another site can have its own name resolve to this machine, so only addresses and the given names count as this
 * server. A page from elsewhere gives itself away by its Origin, which programs other than browsers do not send.
 */
export function isOwnRequest({ host, origin }: IncomingHttpHeaders, names: readonly string[]): boolean {
  if (host === undefined || !URL.canParse(`http://${host}`)) return false;
  const { hostname } = new URL(`http://${host}`);
  if (!isIP(hostname.replace(/^\[|\]$/g, "")) && hostname !== "localhost" && !names.includes(hostname)) return false;
  return origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
}
