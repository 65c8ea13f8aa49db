import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Policy, Registry } from "../../agent/contracts/registry.js";
import { BUILT_IN, isPolicy, withPolicy } from "../../agent/policies/registry.js";
import { InputError, messageOf } from "../../shared/base/errors.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";
import { checked } from "./checks.js";
import { makeViewsPrintable } from "./printable-views.js";

/** The path of a TypeScript or JavaScript file that exports policies, or in an embedded run, a policy itself. */
export type Plugin = string | Policy;

/** The built-in policies and those of the plug-ins. This is the only place where a user's code is loaded. */
export async function loadRegistry(plugins: readonly Plugin[] = []): Promise<Registry> {
  let registry = BUILT_IN;
  for (const plugin of new Set(plugins)) {
    const origin = typeof plugin === "string" ? plugin : "plugins";
    const policies = new Set((typeof plugin === "string" ? await exportsOf(plugin) : [plugin]).filter(isPolicy));
    if (policies.size === 0) {
      throw new InputError(
        `${origin}: has no policy. Export what definePlacement, defineReplacement, defineScheme or defineStrategy gives.`,
      );
    }
    const code = typeof plugin === "string" ? await codeOf(plugin) : "";
    for (const policy of policies) registry = withPolicy(registry, checked(policy, origin, code), origin);
    makeViewsPrintable();
  }
  return registry;
}

async function codeOf(file: string): Promise<string> {
  const { pluginFiles } = await import("../../coordinator/study/sweep/plugin-files.js");
  return (await pluginFiles([file])).map((path) => readFileSync(path, "utf8")).join("\n");
}

async function exportsOf(file: string): Promise<unknown[]> {
  if (!existsSync(file)) throw new InputError(`${file}: no such plug-in file.`);
  const { createJiti } = await import("jiti");
  // The alias lets a plug-in lie anywhere, with nothing installed beside it.
  const alias = { cachefed: join(PACKAGE_ROOT, "dist", "index.js") };
  const loader = createJiti(import.meta.url, { alias, fsCache: false, moduleCache: false, interopDefault: false });
  try {
    return Object.values(await loader.import<object>(resolve(file))).flat();
  } catch (error) {
    throw new InputError(`${file}: the plug-in cannot be loaded: ${messageOf(error).trim()}`, { cause: error });
  }
}
