import { readdirSync } from "node:fs";
import { Argument, Command } from "commander";
import { writePages } from "./harness/page/write.ts";
import { Report, type Suite } from "./harness/report.ts";
import { writeResults } from "./harness/results.ts";

const here = new URL("./", import.meta.url);
const packageNames = readdirSync(here, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "harness")
  .map((entry) => entry.name);

/** The `suites` exported by a package's files; files without that export are helpers. */
async function discover(packageName: string): Promise<Suite[]> {
  const directory = new URL(`${packageName}/`, here);
  const found: Suite[] = [];
  for (const file of readdirSync(directory).filter((name) => name.endsWith(".js"))) {
    const module: { suites?: Suite[] } = await import(new URL(file, directory).href);
    found.push(...(module.suites ?? []));
  }
  return found;
}

const program = new Command("npm run bench --")
  .description(
    "Times the built packages beside their peers, and updates bench/results and the figures in the manual.",
  )
  .addArgument(new Argument("[package]", "only this package").choices(packageNames))
  .option("--only <text>", "only suites whose name contains this")
  .option("--rows <text>", "only rows whose name contains this; writes no results")
  .option("--data <directory>", "published data sets, for the suites that need them")
  .option("--no-write", "leave the results and the manual as they are")
  .option("--redraw", "time nothing, and draw the figures from the stored results")
  .parse();
const {
  only = "",
  rows,
  data,
  write,
  redraw,
} = program.opts<{ only?: string; rows?: string; data?: string; write: boolean; redraw?: true }>();

let suitesRun = 0;
for (const packageName of redraw ? [] : program.args.length > 0 ? program.args : packageNames) {
  for (const suite of await discover(packageName)) {
    if (!suite.name.includes(only)) continue;
    suitesRun++;
    console.log(`\n== ${suite.name} ==`);
    if (suite.needsData && data === undefined) {
      console.log("skipped: it needs --data, a directory that holds corpus/cases.json");
      continue;
    }
    const report = new Report(rows, data);
    try {
      await suite.run(report);
    } catch (error) {
      console.error(`${suite.name} did not finish (docs/oracle.md lists what the peers need):`, error);
      process.exitCode = 1;
      continue;
    }
    if (!write || rows !== undefined) continue;
    const command = `npm run bench -- ${packageName} --only ${suite.name}${suite.needsData ? " --data <directory>" : ""}`;
    writeResults(suite.name, report.results(command));
  }
}
if (suitesRun === 0 && !redraw) program.error(`No suite's name contains "${only}".`);
if (write && rows === undefined) writePages();
