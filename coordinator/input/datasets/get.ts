import { createHash } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { nanoid } from "nanoid";
import { fetch } from "undici";
import { InputError, messageOf, RunError, suggest } from "../../../shared/base/errors.js";
import { formatBytes, formatTime, NS_PER_MS } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { authorizationFor, dispatcherFor, proxyFor, reasonOf, statusOf, withoutCredentials } from "./access.js";
import { cacheFolder } from "./locate.js";
import { DATASETS, type Dataset, type DatasetFile } from "./registry.js";

const DEFAULT_BASE_URL = "https://raw.githubusercontent.com";
const DEFAULT_TIMEOUT_MS = 60_000;
/** The largest registered file has 1.1 MB. */
const DEFAULT_MAX_BYTES = 32e6;

export interface GetOptions {
  /** Serves `/OWNER/REPO/COMMIT/PATH`. By default `CACHEFED_MIRROR`, or else GitHub. */
  baseUrl?: string;
  /** By default the cache folder, where scenarios look. */
  folder?: string;
  /** For each file. */
  timeoutMs?: number;
  /** For each file. */
  maxBytes?: number;
  /** The datasets that may be named; by default the registered ones. */
  registry?: readonly Dataset[];
  /** Hears of each dataset once it is in place. */
  onDataset?: (dataset: FetchedDataset) => void;
}

export interface FetchedDataset {
  name: string;
  paths: string[];
  /** False if every file was already there and intact. */
  downloaded: boolean;
  credit: string;
  terms: string;
}

/** Downloads a dataset, or every member of a group such as `zoo`. A file appears only whole and with the right hash. */
export async function getDataset(name: string, options: GetOptions = {}): Promise<FetchedDataset[]> {
  const { registry = DATASETS, folder = cacheFolder() } = options;
  const baseUrl = (options.baseUrl ?? (process.env.CACHEFED_MIRROR || DEFAULT_BASE_URL)).replace(/\/$/, "");
  if (!/^https?:\/\//i.test(baseUrl) || !URL.canParse(baseUrl)) {
    throw new InputError(
      `the mirror must be a URL that starts with http:// or https://, found ${show(withoutCredentials(baseUrl))}.`,
    );
  }

  const fetched: FetchedDataset[] = [];
  for (const dataset of select(name, registry)) {
    const result: FetchedDataset = {
      name: dataset.name,
      paths: [],
      downloaded: false,
      credit: dataset.credit,
      terms: dataset.terms,
    };
    for (const file of dataset.files) {
      const path = join(folder, file.file);
      result.paths.push(path);
      if ((await readFile(path).then(sha256, () => undefined)) === file.sha256) continue;
      await store(path, await download(file, baseUrl, options));
      result.downloaded = true;
    }
    fetched.push(result);
    options.onDataset?.(result);
  }
  return fetched;
}

function select(name: string, registry: readonly Dataset[]): Dataset[] {
  const groupOf = (dataset: Dataset): string => dataset.name.split("/")[0]!;
  const chosen = registry.filter((dataset) => dataset.name === name || groupOf(dataset) === name);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(registry.map(groupOf)), ...registry.map((dataset) => dataset.name)];
  throw new InputError(`unknown dataset ${show(name)}. ${suggest(name, names)}`);
}

function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

async function download(file: DatasetFile, baseUrl: string, options: GetOptions): Promise<Buffer> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes = DEFAULT_MAX_BYTES } = options;
  const path = `${file.repo}/${file.commit}/${file.path.split("/").map(encodeURIComponent).join("/")}`;
  const url = `${withoutCredentials(baseUrl)}/${path}`;
  const signal = AbortSignal.timeout(timeoutMs);
  const proxy = proxyFor(new URL(url));
  const dispatcher = dispatcherFor(proxy);
  try {
    const response = await fetch(url, { signal, dispatcher, headers: authorizationFor(baseUrl) });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(
        `${proxy && url.startsWith("http:") ? "the proxy" : "the server"} answered ${statusOf(response.status)}`,
      );
    }
    const chunks: Uint8Array[] = [];
    let totalBytes = 0;
    for await (const chunk of response.body ?? []) {
      totalBytes += chunk.length;
      if (totalBytes > maxBytes) throw new Error(`it is larger than ${formatBytes(maxBytes)}`);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    if (sha256(bytes) !== file.sha256) throw new Error(`its SHA-256 is ${sha256(bytes)}, not ${file.sha256}`);
    return bytes;
  } catch (error) {
    const reason = signal.aborted ? `it took longer than ${formatTime(timeoutMs * NS_PER_MS)}` : reasonOf(error);
    const [way, remedy] = proxy
      ? [` through the proxy ${withoutCredentials(proxy)}`, ", name the server in NO_PROXY"]
      : ["", ""];
    throw new RunError(
      `could not download ${url}${way}: ${reason}. Try again${remedy}, or set CACHEFED_MIRROR to another server.`,
    );
  } finally {
    await dispatcher.destroy();
  }
}

async function store(path: string, bytes: Buffer): Promise<void> {
  const partial = `${path}.${nanoid(8)}.part`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, bytes);
    await rename(partial, path);
  } catch (error) {
    // Failing to tidy up must not hide why the write failed.
    await rm(partial, { force: true }).catch(() => {});
    throw new RunError(
      `could not write ${path}: ${messageOf(error)}. Set CACHEFED_CACHE to a folder that you can write to.`,
    );
  }
}
