// eigsh and eigs beside ARPACK, through SciPy, and Spectra.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type EigshOptions, type EigsOptions, eigs, eigsh } from "@midrad/eigen";
import { SparseMatrix } from "@midrad/linalg";
import {
  cacheDirectory,
  compilePeer,
  geometricMean,
  isolated,
  type Report,
  runProgram,
  runPython,
  type Suite,
  timeOnce,
} from "../harness/index.ts";
import { hankelPencil } from "./matrices.ts";
import { type Problem, problems, type Stored } from "./problems.ts";

const tolerance = 1e-10;

function solve(
  { solver, k, target }: Problem,
  [a, mass]: readonly [Stored, SparseMatrix?],
  extra: { verify: boolean; basisSize?: number },
) {
  const options = {
    k,
    mass,
    tolerance,
    ...extra,
    ...(typeof target === "number" ? { sigma: target } : { which: target }),
  };
  const result = solver === "eigsh" ? eigsh(a, options as EigshOptions) : eigs(a, options as EigsOptions);
  if (result.status !== "converged") throw new Error(`${solver} ended ${result.status}`);
  const { values } = result;
  return {
    ...result,
    vectors: [],
    re: "re" in values ? values.re : values,
    sizes: "re" in values ? values.re.map((re, i) => Math.hypot(re, values.im[i])) : values.map(Math.abs),
  };
}

/** The better of two runs where that is cheap, as for the peers. */
function timeBest<T>(work: () => T): { seconds: number; result: T } {
  const first = timeOnce(work);
  return first.seconds > 2 ? first : { ...first, seconds: Math.min(first.seconds, timeOnce(work).seconds) };
}

export function writeMatrix(directory: string, name: string, matrix: Stored): void {
  const sparse =
    matrix instanceof SparseMatrix ? { pointers: matrix.rowPointers, indices: matrix.colIndices } : {};
  for (const [field, array] of Object.entries({ ...sparse, re: matrix.re, im: matrix.im })) {
    if (array) writeFileSync(join(directory, `${name}.${field}`), array);
  }
}

interface PeerRun {
  readonly seconds: number;
  readonly products: number;
  readonly residual: number;
  /** The sum of the real parts, which shows a missed value. */
  readonly trace: number;
  readonly version: string;
}

/** Runs a peer, which gives up after `limit` seconds of solving. */
type Peer = (args: string[]) => string;

function runPeer(peer: Peer, args: (string | number)[]): PeerRun | undefined {
  try {
    return JSON.parse(peer(args.map(String))) ?? undefined;
  } catch (error) {
    if (peer !== peers.newerSciPy) throw error;
    return undefined;
  }
}

const peers = {
  SciPy: (args) => runPython("arpack.py", args),
  newerSciPy: (args) => runPython("arpack.py", args, { interpreter: "python3" }),
  Spectra: (args) => runProgram(compilePeer("spectra.cpp", ["-I/usr/include/eigen3"]), args),
} satisfies Record<string, Peer>;

function measure(report: Report, problem: Problem): number | undefined {
  const matrices = problem.make();
  const [a, mass] = matrices;
  const plain = timeBest(() => solve(problem, matrices, { verify: false }));
  const verified = timeBest(() => solve(problem, matrices, { verify: true }));
  const { re, sizes, completeness } = verified.result;
  const directory = cacheDirectory(`eigen-${process.pid}`);
  writeMatrix(directory, "a", a);
  if (mass) writeMatrix(directory, "m", mass);
  // Where we factorise, the peers get a pole just beyond the wanted end, which a user would have had to guess.
  const beyond = mass ? 0 : re[0] + 0.1 * (re[0] - re[re.length - 1]);
  const target = typeof problem.target === "number" || completeness !== "inertia" ? problem.target : beyond;
  // Their tolerances are relative to each value, and ours to ‖A‖ + |λ|; this makes the bounds agree.
  const norm = normOf(a);
  const peerTolerance = typeof target === "number" ? tolerance : tolerance * (1 + norm / Math.max(...sizes));
  let best: (PeerRun & { name: string }) | undefined;
  let arpackProducts: number | undefined;
  for (const basis of [40, 0]) {
    for (const [name, peer] of Object.entries(peers)) {
      if (name === "Spectra" && a.complex) continue;
      // A run that has taken longer than the best so far cannot win.
      const run = runPeer(peer, [
        directory,
        problem.solver,
        a.rows,
        problem.k,
        target,
        basis,
        peerTolerance,
        norm,
        best?.seconds ?? 300,
      ]);
      if (run) report.version(run.version);
      if (basis === 40 && name === "SciPy") arpackProducts = run?.products;
      if (run && run.seconds < (best?.seconds ?? Infinity))
        best = { ...run, name: `${run.version} with ${basis || "its default"} vectors` };
    }
  }
  rmSync(directory, { recursive: true });
  const trace = re.slice(0, problem.k).reduce((sum, value) => sum + value, 0);
  const agrees = (other: number) => (Math.abs(other - trace) <= 1e-7 * norm ? "" : ", other values");
  const ours = `residual ${Math.max(...plain.result.residuals).toPrecision(1)}, ${plain.result.products} products`;
  const note = `${ours}; ${best?.name}: residual ${best?.residual.toPrecision(1)}, ${best?.products} products${agrees(best?.trace ?? 0)}`;
  const times = { "best peer": best?.seconds };
  report.row({ name: problem.name, group: problem.solver, ours: plain.seconds, peers: times, note });
  report.row({
    name: problem.name,
    group: `${problem.solver} verified`,
    ours: verified.seconds,
    peers: times,
    note: `verified by ${completeness}`,
  });
  return problem.solver === "eigs" && arpackProducts
    ? solve(problem, matrices, { verify: false, basisSize: 40 }).products / arpackProducts
    : undefined;
}

/** ‖A‖₂ to a few percent, from below. */
function normOf(a: Stored): number {
  let [x, y] = [0, 1].map(() => ({
    re: new Float64Array(a.rows).map((_, i) => Math.sin(i * i)),
    im: new Float64Array(a.rows),
  }));
  let size = 0;
  for (let step = 0; step < 12; step++) {
    const length = Math.sqrt(x.re.reduce((sum, re, i) => sum + re * re + x.im[i] ** 2, 0));
    for (const part of [x.re, x.im]) for (let i = 0; i < part.length; i++) part[i] /= length;
    a[step % 2 === 0 ? "apply" : "applyAdjoint"](a.complex ? x : x.re, a.complex ? y : y.re);
    [x, y, size] = [y, x, length];
  }
  return size;
}

export function solveOnce(name: string): void {
  for (const problem of problems) if (problem.name === name) solve(problem, problem.make(), { verify: true });
}

export function solveHankel(n: number): { seconds: number; residual: number; products: number } {
  const [a, mass] = hankelPencil(1, n);
  const { seconds, result } = timeOnce(() => eigs(a, { mass, sigma: 0, k: 10, tolerance, verify: false }));
  if (result.status !== "converged") throw new Error(`eigs ended ${result.status}`);
  return { seconds, residual: Math.max(...result.residuals), products: result.products };
}

function run(report: Report): void {
  const ratios = problems
    .filter(({ name }) => report.wants(name))
    .flatMap((problem) => measure(report, problem) ?? []);
  report.target({ name: "eigsh", group: "eigsh", peer: "best peer", atMost: 1 / 2 });
  report.target({ name: "eigsh", group: "eigsh", peer: "best peer", atMost: 1.3, each: true });
  report.target({ name: "eigsh with verification", group: "eigsh verified", peer: "best peer", atMost: 1 });
  report.target({ name: "eigs", group: "eigs", peer: "best peer", atMost: 1 / 1.3 });
  report.target({ name: "eigs with verification", group: "eigs verified", peer: "best peer", atMost: 1 });
  const meanRatio = geometricMean(ratios);
  report.limit(
    `Products of eigs with 40 vectors (geometric mean of ${ratios.length})`,
    meanRatio,
    1,
    "× ARPACK",
  );
  const graph = problems.find(({ name }) => name.includes("graph"));
  if (graph && report.wants(graph.name)) {
    report.limit(
      "Peak memory for ten pairs of 10⁶ rows, matrix included",
      isolated(import.meta.url, "solveOnce", graph.name).peakMegabytes,
      1500,
      " MB",
    );
  }
  for (const exponent of [12, 14, 16, 18]) {
    const name = `pair of Hankel matrices of order 2^${exponent}: 10 eigenvalues nearest 0`;
    if (!report.wants(name)) continue;
    const { result, peakMegabytes } = isolated<ReturnType<typeof solveHankel>>(
      import.meta.url,
      "solveHankel",
      2 ** exponent,
    );
    const paper = exponent === 18 ? "; Huang and Feng report 226 s on their machine" : "";
    report.row({
      name,
      ours: result.seconds,
      note: `residual ${result.residual.toPrecision(1)}, ${result.products} solves${paper}`,
    });
    if (exponent === 18)
      report.limit("Peak memory for the Hankel pencil of order 2^18", peakMegabytes, 1000, " MB");
  }
}

export const suites: Suite[] = [{ name: "eigen-values", run }];
