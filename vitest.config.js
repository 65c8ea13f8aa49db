import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/scratch-root.ts",
    setupFiles: "test/support/after-each-file.ts",
    // Loading the source afresh for each file would take longer than most files' tests.
    isolate: false,
    unstubEnvs: true,
    // Many tests spend their time waiting for other processes.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
