import { startChildrenWith } from "../shared/process/child-process.js";
import { declareOwnProcess } from "../shared/process/ownership.js";
import { startInFirstThread } from "./children.js";
import { defineCommands } from "./commands.js";
import { exitCodeFor } from "./failure.js";
import { useOwnStreams } from "./streams.js";

declareOwnProcess();
useOwnStreams();
startChildrenWith(startInFirstThread);

try {
  await defineCommands().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
