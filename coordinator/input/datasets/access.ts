import { unescape as unescapeText } from "node:querystring";
import { Agent, type Dispatcher, ProxyAgent } from "undici";
import { InputError } from "../../../shared/base/errors.js";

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

/** The way to a server, by HTTPS_PROXY, HTTP_PROXY and NO_PROXY. As for curl, a proxy needs no scheme. */
export function proxyFor({ protocol, hostname, host }: URL): Dispatcher {
  const setting = (name: string): string => process.env[name.toLowerCase()] || process.env[name] || "";
  const variable = protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = setting(variable);
  const exceptions = setting("NO_PROXY")
    .toLowerCase()
    .split(/[\s,]+/)
    .map((name) => name.replace(/^\*?\./, ""));
  const isExcepted = (name: string): boolean => name === "*" || name === host || `.${hostname}`.endsWith(`.${name}`);
  if (!proxy || exceptions.some(isExcepted)) return new Agent();
  const uri = proxy.includes("://") ? proxy : `http://${proxy}`;
  if (/^https?:/i.test(uri) && URL.canParse(uri)) return new ProxyAgent(uri);
  throw new InputError(`${variable} must be a URL such as http://proxy:3128, found "${withoutCredentials(proxy)}".`);
}
