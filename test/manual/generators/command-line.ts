// Tables from the help texts, so that the manual and `--help` say the same.
import type { Command, Option } from "commander";
import { defineCommands } from "../../../cli/commands.js";
import { suggest } from "../../../shared/base/errors.js";

const COMMANDS = defineCommands().commands.flatMap((each) => (each.commands.length > 0 ? each.commands : each));

/** The page that a command's name links to, from docs/running/. */
const PAGES = {
  live: "live.md",
  sweep: "sweeps.md",
  merge: "sweeps.md#shards",
  plot: "../output/plots.md",
  advise: "advice.md",
  reproduce: "../evidence/reproductions.md",
  coordinator: "distributed.md",
  agent: "distributed.md",
  explain: "../output/records.md",
  "data get": "../scenario/topologies.md#datasets",
};

/** `commands`: every command with its arguments. */
export function commands(): string[][] {
  const rows = COMMANDS.map((command) => {
    const words = command.registeredArguments.map((argument) => {
      const word = argument.name().toUpperCase() + (argument.variadic ? "..." : "");
      return argument.required ? word : `[${word}]`;
    });
    const [usage, page] = [`\`${[nameOf(command), ...words].join(" ")}\``, PAGES[nameOf(command)]];
    return [page ? `[${usage}](${page})` : usage, inMarkdown(command.description())];
  });
  return [["Command", "Purpose"], ...rows];
}

/**
 * `flags COMMAND [CHOICE...]`: a command's flags. The choice `--FLAG` keeps only the flags so named, `!--FLAG` leaves one
 * out, and `!COMMAND` leaves out all that another command has with the same help. A flag that ends in `*` is a prefix.
 */
export function flags(name: string, ...choices: string[]): string[][] {
  const { options } = commandCalled(name);
  const chosenBy = (choice: string): Option[] => {
    const found = options.filter(({ long, description }) =>
      choice.startsWith("--")
        ? new RegExp(`^${choice.replace("*", ".*")}$`).test(long)
        : commandCalled(choice).options.some((other) => other.long === long && other.description === description),
    );
    if (found.length === 0) throw new Error(`"${choice}" chooses no flag of ${name}.`);
    return found;
  };
  const kept = choices.filter((choice) => choice[0] !== "!").flatMap(chosenBy);
  const dropped = choices.filter((choice) => choice[0] === "!").flatMap((choice) => chosenBy(choice.slice(1)));
  const rows = (kept.length > 0 ? kept : options)
    .filter((option) => !dropped.includes(option))
    .map(({ flags, description, defaultValue, argChoices }) => [
      `\`${flags.replace(/<(.+)>/, (_, value) => value.toUpperCase())}\``,
      inMarkdown(description) +
        (argChoices ? `: ${argChoices.map((choice) => `\`${choice}\``).join(", ")}` : "") +
        (typeof defaultValue === "string" ? ` (default: \`${defaultValue}\`)` : ""),
    ]);
  return [["Flag", "Meaning"], ...rows];
}

const nameOf = (command: Command): string =>
  `${command.parent.parent ? `${command.parent.name()} ` : ""}${command.name()}`;

function commandCalled(name: string): Command {
  const names = COMMANDS.map(nameOf);
  if (!names.includes(name)) throw new Error(`There is no command "${name}". ${suggest(name, names)}`);
  return COMMANDS[names.indexOf(name)];
}

/** Sets flags, variables, quoted words, and words with `=`, `.` or `,` inside as code. */
function inMarkdown(help: string): string {
  const code = /(?<=^|[ (])(--[\w=-]*\w|[A-Z]+_[A-Z_]+|\w+(?:[.,=]\w+)+)(?=$|[ ,;)])/g;
  return help
    .replace(code, "`$1`")
    .replace(/"(.+?)"/g, "`$1`")
    .replace(/^[a-z]/, (letter) => letter.toUpperCase());
}
