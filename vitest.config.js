import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { stateModulesPlugin } from "./scripts/state-modules.js";

const SLOW = "test/**/*.slow.test.ts";

export default defineConfig(({ mode }) => ({
  plugins: [stateModulesPlugin],
  test: {
    ...(mode === "slow" ? { include: [SLOW] } : { include: ["test/**/*.test.ts"], exclude: [SLOW] }),
    globalSetup: "test/support/scratch-root.ts",
    setupFiles: "test/support/after-each-file.ts",
    // Loading the source afresh for each file would take longer than most files' tests.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    unstubEnvs: true,
    // Many tests spend their time waiting for other processes.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // It only ends a test that hangs. Some slow ones take minutes while others share the processor.
    testTimeout: mode === "slow" ? 900_000 : 240_000,
    hookTimeout: 240_000,
  },
}));
