import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, get, type Server, type ServerResponse } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { getDataset } from "../../../../coordinator/input/datasets/get.js";
import { InputError, RunError } from "../../../../shared/base/errors.js";

/** The hash of "abc", from FIPS 180. */
const sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
const registry = ["one", "two"].map((name) => ({
  name: `maps/${name}`,
  credit: "A test",
  terms: "None",
  files: [{ file: `maps/${name}.txt`, repo: "owner/repo", commit: "c0ffee", path: `my maps/${name}.txt`, sha256 }],
}));

describe("downloading a dataset", () => {
  let server: Server;
  let folder: string;
  let asked: unknown[];
  let answer: (response: ServerResponse) => unknown;

  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), "cachefed-cache-"));
    asked = [];
    answer = (response) => response.end("abc");
    server = createServer((request, response) => {
      asked.push(request.url);
      answer(response);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    vi.stubEnv("CACHEFED_MIRROR", `http://127.0.0.1:${server.address().port}/`);
    vi.stubEnv("CACHEFED_CACHE", folder);
    for (const name of ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"].flatMap((each) => [each, each.toLowerCase()]))
      vi.stubEnv(name, "");
  });

  afterEach(() => {
    server.closeAllConnections();
    server.close();
    rmSync(folder, { recursive: true });
    vi.unstubAllEnvs();
  });

  it("asks for the file at its commit, caches it, and gives the credit", async () => {
    const path = join(folder, "maps/one.txt");
    expect(await getDataset("maps/one", { registry })).toEqual([
      { name: "maps/one", paths: [path], downloaded: true, credit: "A test", terms: "None" },
    ]);
    expect([asked, readFileSync(path, "utf8")]).toEqual([["/owner/repo/c0ffee/my%20maps/one.txt"], "abc"]);
  });

  it("gets a whole group, and the second time only what is damaged", async () => {
    await getDataset("maps", { registry });
    writeFileSync(join(folder, "maps/two.txt"), "ab");
    expect((await getDataset("maps", { registry })).map(({ downloaded }) => downloaded)).toEqual([false, true]);
    expect([asked.length, readdirSync(join(folder, "maps"))]).toEqual([3, ["one.txt", "two.txt"]]);
  });

  it.each([
    ["a wrong hash", (response) => response.end("abd"), {}, "its SHA-256 is"],
    ["a missing file", (response) => response.writeHead(404).end(), {}, "answered 404"],
    ["too many bytes", (response) => response.write("a".repeat(2000)), { maxBytes: 1000 }, "larger than 1 kB"],
    ["a stalled server", (response) => response.write("a"), { timeoutMs: 50 }, "longer than 50 ms"],
    ["a dropped connection", (response) => response.destroy(), {}, "could not download"],
  ])("leaves nothing behind after %s", async (_, fault, options, message) => {
    answer = fault;
    const error = await getDataset("maps/one", { registry, ...options }).catch((error) => error);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toContain(message);
    expect(readdirSync(folder)).toEqual([]);
  });

  /** As a stock Squid does, it passes plain requests on and denies a tunnel to any port but 443. */
  async function startProxy(status = undefined) {
    const heard = [];
    const hear = ({ method, url, headers }) =>
      heard.push([method, url, atob(headers["proxy-authorization"]?.slice(6) ?? "")]);
    const proxy = createServer((incoming, response) => {
      hear(incoming);
      if (status) response.writeHead(status).end();
      else get(incoming.url, (far) => far.pipe(response));
    }).on("connect", (incoming, client) => {
      hear(incoming);
      client.end("HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n");
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => proxy.close());
    return { heard, address: `127.0.0.1:${proxy.address().port}`, host: `127.0.0.1:${server.address().port}` };
  }

  it("asks a proxy for an http mirror's file, and for a tunnel to an https one", async () => {
    const { heard, address, host } = await startProxy();
    vi.stubEnv("http_proxy", `you:secret@${address}`);
    await getDataset("maps/one", { registry });
    vi.stubEnv("HTTPS_PROXY", `http://me:secret@${address}`);
    await expect(getDataset("maps/two", { registry, baseUrl: `https://${host}` })).rejects.toThrow(
      `through the proxy http://${address}: the proxy answered 403 Forbidden. Try again`,
    );
    expect(heard).toEqual([
      ["GET", `http://${host}/owner/repo/c0ffee/my%20maps/one.txt`, "you:secret"],
      ["CONNECT", host, "me:secret"],
    ]);
  });

  it.each([
    [403, "403 Forbidden"],
    [407, "407 Proxy Authentication Required"],
  ])("names a proxy that answers %i", async (status, words) => {
    const { address } = await startProxy(status);
    vi.stubEnv("http_proxy", address);
    await expect(getDataset("maps/one", { registry })).rejects.toThrow(`${address}: the proxy answered ${words}.`);
  });

  it.each([
    ["localhost, 127.0.0.1", 0],
    ["10.0.0.0/8,127.0.0.0/8", 0],
    ["*", 0],
    ["127.0.1.0/24, ::1/128, 0.0.1", 1],
  ])("with NO_PROXY=%s asks the proxy %i times", async (exceptions, times) => {
    const { heard, address } = await startProxy();
    vi.stubEnv("http_proxy", address);
    vi.stubEnv("no_proxy", exceptions);
    await getDataset("maps/one", { registry });
    expect([heard.length, asked.length]).toEqual([times, 1]);
  });

  it("sends a mirror's password, and never prints it", async () => {
    let given = "";
    answer = (response) => {
      given = atob(response.req.headers.authorization.split(" ")[1]);
      response.writeHead(401).end();
    };
    const host = `127.0.0.1:${server.address().port}`;
    const failure = (baseUrl) => getDataset("maps/one", { registry, baseUrl }).catch(({ message }) => message);
    expect(await failure(`http://me:hunter%402@${host}`)).toContain(`download http://${host}/owner`);
    expect(given).toBe("me:hunter@2");
    for (const url of [
      `ftp://me:hunter2@${host}`,
      `me:hunter2@${host}`,
      `http://me:hunter/2@${host}`,
      `http://hunter2@${host}`,
    ])
      expect(await failure(url)).not.toContain("hunter");
    vi.stubEnv("HTTP_PROXY", `socks5://me:hunter2@${host}`);
    expect(await failure(`http://${host}`)).toMatch(/^HTTP_PROXY must be a URL.*"socks5:\/\/127/);
  });

  it("checks a registered dataset against its registered hash", async () => {
    await expect(getDataset("zoo/Abilene")).rejects.toThrow("its SHA-256 is");
    expect(asked[0]).toMatch(/^\/mroughan\/InternetTopologyZoo\/[0-9a-f]{40}\/graphml\/Abilene.graphml$/);
  });

  it("refuses an unknown name or a mirror that is no URL, without asking anyone", async () => {
    await expect(getDataset("rocketful")).rejects.toThrow('Did you mean "rocketfuel"?');
    await expect(getDataset("zoo", { baseUrl: "not a url" })).rejects.toThrow(InputError);
    expect(asked).toEqual([]);
  });
});
