import { dirname, join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";

/** The key with which the scenario that is written would use a plug-in of each kind. */
const KEYS = {
  placement: "isps.A.cache.placement",
  replacement: "isps.A.cache.replacement",
  scheme: "isps.A.scheme",
  strategy: "forwarding.strategy",
};
type Kind = keyof typeof KEYS;
const KINDS = Object.keys(KEYS) as Kind[];

const STATES = {
  written: "written",
  same: "already there",
  different: "kept as it is; delete it to get a new one",
};

export function initCommand(program: Command): void {
  program
    .command("init")
    .description("write a commented scenario to start from, and optionally plug-ins with tests")
    .argument("[dir]", "a folder, or the name of a .yaml file; no file is overwritten", ".")
    .option(
      "--with <kinds>",
      `also write a plug-in of each of these kinds: ${KINDS.join(", ")}, or all (repeatable)`,
      kinds,
    )
    .action(async (target: string, { with: wanted = [] }: { with?: Kind[] }) => {
      const [{ init, shellWord }, { table }] = await Promise.all([
        import("../api/templates/init.js"),
        import("./table.js"),
      ]);
      const { scenario, files } = init(target, wanted);
      const beside = (name: string): string => shellWord(join(dirname(scenario), name));
      const run = `cachefed run ${shellWord(scenario)}`;
      const commands = wanted.flatMap((kind) => [
        `${run} --plugin ${beside(`my-${kind}.ts`)} --set ${KEYS[kind]}=my-${kind}`,
        `node --test ${beside(`my-${kind}.test.mjs`)}`,
      ]);
      const rows = files.map(({ path, state }) => [path, STATES[state]]);
      console.log([table(rows, 2), "", "Try:", ...[run, ...commands].map((line) => `  ${line}`)].join("\n"));
    });
}

function kinds(text: string, earlier: Kind[] = []): Kind[] {
  const words = text.toLowerCase().match(/[^\s,]+/g) ?? [""];
  if (!words.every((word) => word === "all" || Object.hasOwn(KEYS, word)))
    throw new InvalidArgumentError(`Expected some of ${KINDS.join(", ")} with commas between them, or all.`);
  return KINDS.filter((kind) => earlier.includes(kind) || words.includes(kind) || words.includes("all"));
}
