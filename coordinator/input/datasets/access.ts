import { STATUS_CODES } from "node:http";
import { unescape as unescapeText } from "node:querystring";
import ipaddr from "ipaddr.js";
import { Agent, type Dispatcher, ProxyAgent } from "undici";
import { InputError, messageOf } from "../../../shared/base/errors.js";

/** The URL with no user or password, even if it is not well formed. */
export function withoutCredentials(url: string): string {
  const credentials = URL.canParse(url) && /^https?:/i.test(url) ? /^(\w+:\/*)[^/?#]*@/ : /^(\w+:\/\/)?.*@/s;
  return url.replace(credentials, "$1");
}

/** `fetch` refuses a URL that has a user and a password, so they go in a header. */
export function authorizationFor(url: string): Record<string, string> {
  const { username, password } = new URL(url);
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(unescapeText(`${username}:${password}`)).toString("base64")}` };
}

/** The proxy on the way to a server, if HTTPS_PROXY or HTTP_PROXY names one and NO_PROXY allows it. As for curl, it needs no scheme. */
export function proxyFor(url: URL): string | undefined {
  const setting = (name: string): string => process.env[name.toLowerCase()] || process.env[name] || "";
  const variable = url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = setting(variable);
  const exceptions = setting("NO_PROXY")
    .toLowerCase()
    .split(/[\s,]+/);
  if (!proxy || exceptions.some((exception) => covers(exception, url))) return undefined;
  const uri = proxy.includes("://") ? proxy : `http://${proxy}`;
  if (/^https?:/i.test(uri) && URL.canParse(uri)) return uri;
  throw new InputError(`${variable} must be a URL such as http://proxy:3128, found "${withoutCredentials(proxy)}".`);
}

/** An entry of NO_PROXY is `*`, a host with or without its port, a domain, an address or a subnet. */
function covers(exception: string, { host, hostname }: URL): boolean {
  const bare = (text: string): string => text.replace(/^\[(.*)\](\/\d+)?$/, "$1$2");
  const [entry, address] = [bare(exception), bare(hostname)];
  if (exception === "*" || exception === host || entry === address) return true;
  if (!ipaddr.isValid(address)) return `.${hostname}`.endsWith(`.${exception.replace(/^\*?\./, "")}`);
  if (!ipaddr.isValidCIDR(entry)) return false;
  const [own, subnet] = [ipaddr.parse(address), ipaddr.parseCIDR(entry)];
  return own.kind() === subnet[0].kind() && own.match(subnet);
}

/** Only https goes through a tunnel: a stock Squid allows CONNECT to port 443 alone. */
export function dispatcherFor(proxy: string | undefined): Dispatcher {
  return proxy === undefined ? new Agent() : new ProxyAgent({ uri: proxy, proxyTunnel: false });
}

/** `fetch` says only "fetch failed", and keeps the reason in a chain of causes. */
export function reasonOf(error: unknown): string {
  const { cause, errors } = Object(error) as { cause?: unknown; errors?: unknown[] };
  const deeper = cause ?? errors?.[0];
  const message = (deeper !== undefined && reasonOf(deeper)) || messageOf(error).replace(/\.$/, "");
  const status = /^Proxy (?:response|Authentication Required) \((\d+)\)/.exec(message)?.[1];
  return status ? `the proxy answered ${statusOf(Number(status))}` : message;
}

/** `403 Forbidden` */
export function statusOf(code: number): string {
  return `${code} ${STATUS_CODES[code] ?? ""}`.trim();
}
