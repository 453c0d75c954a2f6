import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { npmPeer, type Report, type Suite, timeOnce } from "../harness/index.ts";

const ENTRIES = [
  "bigfloat",
  "ball",
  "elementary",
  "lambertw",
  "lambertw/float64",
  "quadrature",
  "quadrature/float64",
  "special",
  "zeta",
  "expression",
  "linalg",
  "eigen",
  "expsum",
];
const KILOBYTE_LIMITS: Readonly<Record<string, number>> = { lambertw: 60, "lambertw/float64": 3 };
const cwd = fileURLToPath(new URL("../..", import.meta.url));

interface Esbuild {
  buildSync(options: object): { outputFiles: { contents: Uint8Array }[] };
}

function node(...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
}

function best(measure: () => number): number {
  return Math.min(...Array.from({ length: 15 }, measure));
}

async function run(report: Report): Promise<void> {
  const esbuild = await npmPeer<Esbuild>("esbuild", "0.25.12");
  report.version("esbuild 0.25.12");
  for (const entry of ENTRIES.filter((name) => report.wants(`import ${name}`))) {
    const stdin = { contents: `export * from "@midrad/${entry}";`, resolveDir: cwd };
    const [bundle] = esbuild.buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles;
    const kilobytes = gzipSync(bundle.contents).length / 1000;
    const script = `const start = performance.now(); await import("@midrad/${entry}"); console.log(performance.now() - start);`;
    const ours = best(() => Number(node("--input-type=module", "-e", script)) / 1000);
    report.row({ name: entry, group: "import", ours, note: `${kilobytes.toFixed(1)} kB` });
    if (entry in KILOBYTE_LIMITS) report.limit(`Size of ${entry}`, kilobytes, KILOBYTE_LIMITS[entry], " kB");
  }
  if (report.wants("midrad eval 1+1")) {
    const [ours, bare] = [
      ["../packages/cli/dist/bin.js", "eval", "1+1"],
      ["-e", "0"],
    ].map((args) => best(() => timeOnce(() => node(...args)).seconds));
    report.row({ name: "midrad eval 1+1", group: "command", ours, peers: { "bare Node": bare } });
    report.limit("midrad eval 1+1, beyond bare Node", 1000 * (ours - bare), 60, " ms");
  }
  report.note(
    "Sizes are of all exports with everything below them, minified and gzipped. Times are the best of 15 fresh processes.",
  );
}

export const suites: Suite[] = [{ name: "footprint", run }];
