import { Argument, type Command } from "commander";
import type { ListedItem, Listing } from "../api/list.js";
import { pluginOption } from "./options.js";
import { table } from "./table.js";

const TITLES: Record<keyof Listing, string> = {
  placement: "Placement policies (cache.placement)",
  replacement: "Replacement policies (cache.replacement)",
  schemes: "Schemes (scheme)",
  strategies: "Forwarding strategies (forwarding.strategy)",
  topologies: "Topology generators (topology.type)",
  internets: "Internet generators (internet.type)",
  datasets: "Datasets (topology.dataset)",
  scenarios: "Bundled scenarios (cachefed run NAME)",
};

export function listCommand(program: Command): void {
  program
    .command("list")
    .description("show the policies, schemes, strategies, generators, datasets and bundled scenarios")
    .addArgument(new Argument("[kind]", "show only these").choices(Object.keys(TITLES)))
    .addOption(pluginOption())
    .option("--json", "print the list as JSON")
    .action(async (only: keyof Listing | undefined, flags: { json?: boolean; plugin?: string[] }) => {
      const listing = await (await import("../api/list.js")).list({ plugins: flags.plugin });
      const kinds = only ? [only] : (Object.keys(TITLES) as (keyof Listing)[]);
      if (flags.json) console.log(JSON.stringify(only ? listing[only] : listing, null, 2));
      else console.log(kinds.map((kind) => `${TITLES[kind]}\n${table(listing[kind].flatMap(rows), 2)}`).join("\n\n"));
    });
}

function rows({ name, summary, parameters }: ListedItem): string[][] {
  const details = parameters.map((parameter) => {
    const value = parameter.required
      ? " (required)"
      : "default" in parameter
        ? ` = ${JSON.stringify(parameter.default)}`
        : "";
    return ["", `  ${parameter.name}${value}${parameter.summary ? `: ${parameter.summary}` : ""}`];
  });
  return [[`  ${name}`, summary], ...details];
}
