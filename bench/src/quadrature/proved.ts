import { integrate } from "@midrad/quadrature";
import { ARB_LIBRARIES, compilePeer, isolated, runProgram, type Suite, timeCall } from "../harness/index.ts";
import { BENCHMARKS } from "./johansson-suite.ts";

/** With Arb's goals: a relative or absolute error of 2^−bits. Returns the number of evaluations. */
export function integrateBenchmark(index: number, bits: number): number {
  const { name, f, limits } = BENCHMARKS[index];
  const { status, evaluations } = integrate(f, ...limits(bits), {
    precision: bits,
    absoluteTolerance: `0x1p-${bits}`,
  });
  if (status !== "converged") throw new Error(`${name} at ${bits} bits: ${status}`);
  return evaluations;
}

export const suites: Suite[] = [
  {
    name: "proved-integrals",
    run(report) {
      const peer = compilePeer("integrals.c", ARB_LIBRARIES);
      const firstCalls = [];
      for (const bits of [64, 333]) {
        for (const [index, benchmark] of BENCHMARKS.entries()) {
          const name = `${benchmark.name}, ${bits} bits`;
          if (!report.wants(name)) continue;
          const [version, first, later, calls] = runProgram(peer, [`${index}`, `${bits}`]).split(" ");
          report.version(`Arb ${version}`);
          const cold = isolated<number>(import.meta.url, "integrateBenchmark", index, bits);
          const ours = timeCall(() => integrateBenchmark(index, bits));
          report.row({
            name,
            group: `${bits}`,
            ours,
            peers: { Arb: Number(later) },
            note: `${cold.result} evaluations; Arb ${Number(calls)}`,
          });
          firstCalls.push({ name, group: "first call", ours: cold.seconds, peers: { Arb: Number(first) } });
        }
      }
      for (const row of firstCalls) report.row(row);
      report.note(
        "A first call runs in a fresh process: it builds the nodes and tables, and compiles the code.",
      );
      report.target({ name: "The 16 benchmarks at 64 bits", peer: "Arb", atMost: 1.5, group: "64" });
      report.target({ name: "The 16 benchmarks at 333 bits", peer: "Arb", atMost: 2.5, group: "333" });
    },
  },
];
