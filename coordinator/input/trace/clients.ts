import ipaddr from "ipaddr.js";
import { type InputError, KeyError } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import type { LoadContext } from "../text/context.js";
import { readTable } from "../text/table.js";
import { readText } from "../text/text.js";
import { clientName } from "./names.js";

/** An entry of `clients`. */
export interface ClientEntry {
  client: string;
  router: string;
  error(problem: string): InputError;
}

const ANY_CLIENT = "*";
const MOST_REMEMBERED = 100_000;
const BITS = 128;
/** IPv4 has its place among IPv6's addresses, where a server that listens to both logs it. */
const IPV4_BITS_BEFORE = 96;

/** The entries of a mapping, or of the table that is named in its place. */
export function clientEntries(clients: string | Record<string, string>, context: LoadContext): ClientEntry[] {
  if (typeof clients !== "string") {
    return Object.entries(clients).map(([client, router]) => ({
      client: clientName(client.trim().normalize()),
      router: router.normalize(),
      error: (problem) => new KeyError(["clients", client], problem),
    }));
  }
  const path = context.locate(clients);
  const note = (line: string): void => context.note(line);
  const { table, rows } = readTable(path, readText(path, { note }), {
    columns: {
      client: { names: ["client", "subnet", "prefix", "network", "cidr", "ip", "address", "user"], required: true },
      router: { names: ["router", "router_name", "node", "pop", "site"], required: true },
    },
    note,
  });
  return rows.map((row) => ({
    client: clientName(table.text(row, "client")),
    router: table.text(row, "router"),
    error: (problem) => table.error(row, problem),
  }));
}

function parseAddress(text: string): { value: bigint; bitsBefore: number } | undefined {
  const isFour = ipaddr.IPv4.isValidFourPartDecimal(text);
  if (!isFour && !ipaddr.IPv6.isValid(text)) return undefined;
  const address = isFour ? ipaddr.IPv4.parse(text).toIPv4MappedAddress() : ipaddr.IPv6.parse(text);
  const value = address.parts.reduce((sum, part) => (sum << 16n) | BigInt(part), 0n);
  return { value, bitsBefore: isFour ? IPV4_BITS_BEFORE : 0 };
}

/** Finds a client's router: by its name, else by the smallest subnet that holds it, else by `*`. */
export class ClientMap {
  /** The first client that only a subnet could have placed, and that is no address. */
  firstNonAddress: string | undefined;
  private readonly byName = new Map<string, number>();
  /** By the length of their prefixes, the longest first. */
  private readonly subnets: [bits: number, routers: Map<bigint, number>][];
  private readonly remembered = new Map<string, number | undefined>();

  constructor(entries: ClientEntry[], indexOf: (entry: ClientEntry) => number) {
    const subnets = new Map<number, Map<bigint, number>>();
    for (const entry of entries) {
      const router = indexOf(entry);
      const put = <Key>(routers: Map<Key, number>, key: Key): void => {
        if ((routers.get(key) ?? router) !== router)
          throw entry.error(`${show(entry.client)} is given two different routers. Keep one.`);
        routers.set(key, router);
      };
      if (entry.client === "") throw entry.error("this names no client. Give a subnet or a name.");
      const [, base = entry.client, length] = /^([\da-f]*[.:][\da-f.:]*)\/(\d+)$/i.exec(entry.client) ?? [];
      const address = parseAddress(base);
      const bits = length === undefined ? BITS : (address?.bitsBefore ?? 0) + Number(length);
      if (length !== undefined && (!address || bits > BITS)) {
        throw entry.error(`expected a subnet such as 10.1.0.0/16 or 2001:db8::/32, found ${show(entry.client)}.`);
      }
      if (address && !subnets.has(bits)) subnets.set(bits, new Map());
      if (address) put(subnets.get(bits)!, address.value >> BigInt(BITS - bits));
      else put(this.byName, entry.client);
    }
    this.subnets = [...subnets].sort(([a], [b]) => b - a);
  }

  routerOf(client: string): number | undefined {
    const { remembered } = this;
    if (!remembered.has(client)) {
      if (remembered.size === MOST_REMEMBERED) remembered.clear();
      // A copy, since a slice of a text keeps all of that in memory.
      const key = Buffer.from(client).toString();
      remembered.set(key, this.byName.get(client) ?? this.byAddress(client) ?? this.byName.get(ANY_CLIENT));
    }
    return remembered.get(client);
  }

  private byAddress(client: string): number | undefined {
    if (this.subnets.length === 0) return undefined;
    const address = parseAddress(client);
    if (!address && client !== "") this.firstNonAddress ??= client;
    if (!address) return undefined;
    for (const [bits, routers] of this.subnets) {
      const router = routers.get(address.value >> BigInt(BITS - bits));
      if (router !== undefined) return router;
    }
    return undefined;
  }
}
