// Runs every library in other JavaScript engines, and compares its digits with this Node's. All but Firefox, about 500 MB,
// are installed into a scratch directory. An argument keeps only those whose names contain it.
import { deepStrictEqual, match, ok } from "node:assert";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { exec } from "../workspace.ts";
import { findFirefox, reportsFromFirefox } from "./firefox.ts";
import { ensureAllWork, installEverything, packTarballs, scratch, step } from "./projects.ts";

const system = `${process.platform}-${process.arch}`;
const RUNTIMES = [
  { source: `node-${system}@22`, program: "bin/node", args: [] },
  { source: `node-${system}@24`, program: "bin/node", args: [] },
  { source: `@oven/bun-${system.replace("arm64", "aarch64")}@1`, program: "bin/bun", args: [] },
  {
    source: `@deno/${system}${process.platform === "linux" ? "-glibc" : ""}@2`,
    program: "deno",
    args: ["run"],
  },
];

/** What fixtures/report.js exports. */
type Report = Record<"libraries" | "beyondCap" | "digits", Record<string, string>>;

const [wanted = ""] = process.argv.slice(2);
packTarballs();
const project = installEverything();
const ours: Report = JSON.parse(exec(project, process.execPath, "print-report.js"));
for (const [name, text] of Object.entries({ ...ours.digits, ...ours.beyondCap }))
  ok(!text.startsWith("threw"), `${name} ${text}`);

function compare(report: unknown): void {
  const { libraries, beyondCap, digits } = report as Report;
  ensureAllWork(libraries);
  const differing = Object.keys(ours.digits).filter((name) => digits[name] !== ours.digits[name]);
  deepStrictEqual(
    differing.map((name) => `${name}: ${digits[name].slice(0, 200)}`),
    [],
  );
  for (const [name, text] of Object.entries(beyondCap))
    if (text !== ours.beyondCap[name]) match(text, /^threw RangeError: .* longer bigint .* fewer digits/);
}

const firefox = findFirefox();
if (!firefox) console.log("skipped firefox: install it, or set FIREFOX to its program");
else if ("firefox".includes(wanted)) {
  await step("firefox, in a page and in a worker", async () => {
    console.log(`        ${exec(project, firefox, "--version").trim()}`);
    for (const report of await reportsFromFirefox(firefox, project)) compare(report);
  });
}
for (const [index, { source, program, args }] of RUNTIMES.entries()) {
  if (!source.includes(wanted)) continue;
  await step(source, () => {
    const directory = join(scratch, `runtime-${index}`);
    mkdirSync(directory);
    exec(
      directory,
      "npm",
      "install",
      "--prefix",
      ".",
      "--no-bin-links",
      "--no-audit",
      "--no-fund",
      `runtime@npm:${source}`,
    );
    const path = join(directory, "node_modules/runtime", program);
    console.log(`        ${exec(project, path, "--version").split("\n")[0]}`);
    compare(JSON.parse(exec(project, path, ...args, "print-report.js")));
  });
}
