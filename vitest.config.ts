import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // As a dependency, the command would have to be built before it could be linked.
  resolve: { alias: { "@midrad/cli": fileURLToPath(new URL("packages/cli/src/index.ts", import.meta.url)) } },
  ssr: { resolve: { conditions: ["midrad-source"] } },
  test: {
    include: ["{packages/*,oracle,bench,tooling}/src/**/*.test.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Only a guard against hangs: no test measures time.
    testTimeout: 120_000,
  },
});
