import type { Command } from "commander";

export function dataCommand(program: Command): void {
  program
    .command("data")
    .description("fetch public datasets")
    .command("get")
    .description("download a dataset, or a group such as zoo, into the cache folder")
    .argument("<name>", 'a name that "cachefed list datasets" shows')
    .option("--mirror <url>", "download from this server instead of GitHub")
    .action(async (name: string, flags: { mirror?: string }) => {
      const { getDataset } = await import("../coordinator/input/datasets/get.js");
      const datasets = await getDataset(name, {
        baseUrl: flags.mirror,
        onDataset: ({ name, paths, downloaded }) =>
          console.log(`${name}: ${downloaded ? "downloaded to" : "already in"} ${paths.join(", ")}`),
      });
      for (const credit of new Set(datasets.map(({ credit, terms }) => `\n${credit}\n${terms}`))) console.log(credit);
    });
}
