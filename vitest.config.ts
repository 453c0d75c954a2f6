import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The oracle's quick pass is a third of all the work. Started last, it would leave the other cores idle. */
class OracleFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.endsWith("quick.test.ts") ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  // As a dependency, the command would have to be built before it could be linked.
  resolve: { alias: { "@midrad/cli": fileURLToPath(new URL("packages/cli/src/index.ts", import.meta.url)) } },
  ssr: { resolve: { conditions: ["midrad-source"] } },
  test: {
    include: ["{packages/*,oracle,bench,tooling}/src/**/*.test.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    sequence: { sequencer: OracleFirst },
    // Only a guard against hangs: no test measures time.
    testTimeout: 120_000,
  },
});
