// svds beside SciPy's svds at the better of its default basis and 40 vectors, and beside PROPACK. All to 1e-10.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bidiagonalize, eigs, svds } from "@midrad/eigen";
import { DenseMatrix, hankel, SparseMatrix } from "@midrad/linalg";
import { RandomSource, zeroVector } from "@midrad/linalg/internal";
import {
  cacheDirectory,
  isolated,
  type Report,
  runPython,
  type Suite,
  timeCall,
  timeOnce,
} from "../harness/index.ts";
import { nameOf } from "./requests.ts";

type Stored = SparseMatrix | DenseMatrix;
type Entry = readonly [row: number, col: number, value: number];

const tolerance = 1e-10;

function fromEntries(rows: number, cols: number, count: number, entry: (p: number) => Entry): SparseMatrix {
  const [rowIndices, colIndices, values] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
  ];
  for (let p = 0; p < count; p++) [rowIndices[p], colIndices[p], values[p]] = entry(p);
  return SparseMatrix.fromTriplets({ rows, cols, rowIndices, colIndices, values });
}

/** Uniform entries at uniform places; if `graded`, column j is divided by √j. */
function scattered(rows: number, cols: number, count: number, graded: boolean): SparseMatrix {
  const random = new RandomSource(1);
  const place = (size: number) => Math.floor((size * (1 + random.next())) / 2);
  return fromEntries(rows, cols, count, () => {
    const col = place(cols);
    return [place(rows), col, random.next() / (graded ? Math.sqrt(col + 1) : 1)];
  });
}

function lowRankWithNoise(rows: number, cols: number, rank: number): DenseMatrix {
  const random = new RandomSource(2);
  const uniform = (m: number, n: number) =>
    DenseMatrix.fromColumnMajor({
      rows: m,
      cols: n,
      values: new Float64Array(m * n).map(() => random.next()),
    });
  const a = uniform(rows, rank).multiply(uniform(rank, cols));
  const noise = (0.01 * a.frobeniusNorm()) / Math.sqrt((rows * cols) / 3);
  for (let p = 0; p < a.re.length; p++) a.re[p] += noise * random.next();
  return a;
}

/** A row for each edge of the grid, those to the fixed boundary included. */
function gradient(nx: number, ny: number): SparseMatrix {
  const across = (nx + 1) * ny;
  return fromEntries(across + nx * (ny + 1), nx * ny, 4 * nx * ny, (p) => {
    const [node, side] = [p >> 2, p & 1];
    return [p & 2 ? across + node + side * nx : node + Math.floor(node / nx) + side, node, 1 - 2 * side];
  });
}

function convection(nx: number, ny: number): SparseMatrix {
  const n = nx * ny;
  const steps = Array.from({ length: n }, (_, k): Entry[] => [
    ...((k + 1) % nx > 0 ? [[k, k + 1, 1] as const] : []),
    ...(k + nx < n ? [[k, k + nx, 0.5] as const] : []),
  ]).flat();
  return fromEntries(n, n, 2 * steps.length, (p) => {
    const [i, j, value] = steps[p >> 1];
    return p & 1 ? [j, i, -value] : [i, j, value];
  });
}

const problems: readonly [name: string, make: () => Stored, k: number, which: "largest" | "smallest"][] = [
  ["sparse and uneven, 200000 × 20000", () => scattered(2e5, 2e4, 2e6, true), 20, "largest"],
  ["sparse and uneven, 20000 × 200000", () => scattered(2e5, 2e4, 2e6, true).transpose(), 20, "largest"],
  ["sparse and random, 50000 × 50000", () => scattered(5e4, 5e4, 5e5, false), 6, "largest"],
  ["dense, 4000 × 1500", () => lowRankWithNoise(4000, 1500, 30), 30, "largest"],
  ["gradient on a grid of 150 × 160", () => gradient(150, 160), 6, "largest"],
  ["gradient on a grid of 150 × 160", () => gradient(150, 160), 3, "smallest"],
];

/** For each solver, the faster of Debian's SciPy and the one on the path. */
function scipy(report: Report, a: Stored, k: number, which: string): Record<string, number | undefined> {
  const directory = cacheDirectory("svds");
  const arrays =
    a instanceof SparseMatrix
      ? { values: a.re, columns: a.colIndices, pointers: a.rowPointers }
      : { values: a.re };
  for (const [name, array] of Object.entries(arrays)) writeFileSync(join(directory, name), array);
  writeFileSync(join(directory, "shape.json"), JSON.stringify([a.rows, a.cols, a instanceof DenseMatrix]));
  const best: Record<string, number | undefined> = {};
  for (const interpreter of [undefined, "python3"]) {
    const lines = runPython("svds.py", [directory, `${k}`, which], { interpreter }).split("\n");
    const { version, ...times } = JSON.parse(lines.find((line) => line.startsWith("{")) ?? "");
    report.version(version);
    for (const [solver, seconds] of Object.entries<number | null>(times)) {
      if (seconds !== null) best[solver] = Math.min(seconds, best[solver] ?? seconds);
    }
  }
  rmSync(directory, { recursive: true });
  return best;
}

/** The better of two runs, or one if it is long, as the peer is timed. */
function timeSolve<T extends { status: string }>(solve: () => T): { seconds: number; result: T } {
  const first = timeOnce(solve);
  if (first.result.status !== "converged") throw new Error(`the solve ended as ${first.result.status}`);
  return first.seconds < 1.5
    ? { ...first, seconds: Math.min(first.seconds, timeOnce(solve).seconds) }
    : first;
}

function compare(report: Report): void {
  for (const [title, make, k, which] of problems) {
    const name = nameOf(title, "svds", { k, which });
    if (!report.wants(name)) continue;
    const a = make();
    const [quick, verified] = [false, true].map((verify) =>
      timeSolve(() => svds(a, { k, which, tolerance, verify })),
    );
    const peers = scipy(report, a, k, which);
    for (const [group, { seconds, result }] of [
      ["svds", quick],
      ["svds verified", verified],
    ] as const) {
      const times = { "SciPy svds": peers.svds, PROPACK: peers.propack };
      report.row({ name, group, ours: seconds, peers: times, note: `${result.products} products` });
    }
  }
  report.target({ name: "svds", peer: "SciPy svds", atMost: 1 / 1.5, group: "svds" });
  report.target({ name: "svds", peer: "PROPACK", atMost: 1, group: "svds" });
  report.note(
    "For the smallest values we factorise, so SciPy may use shift-invert eigsh on AᵀA. PROPACK has no time where it did not converge.",
  );

  const name = "skew-symmetric 200 × 210 grid, 10 largest";
  if (!report.wants(name)) return;
  const a = convection(200, 210);
  const { seconds, result } = timeSolve(() => eigs(a, { k: 10, tolerance, verify: false }));
  report.row({
    name,
    ours: seconds,
    peers: { "SciPy eigs": scipy(report, a, 10, "skew").eigs },
    note: `${result.products} products`,
  });
}

/** Our 30 steps store 60 vectors, so ARPACK is given both sizes. */
function countSkewProducts(report: Report): void {
  if (!report.wants("skew-symmetric products")) return;
  const a = convection(40, 30);
  for (const k of [2, 10, 20]) {
    const options = { k, tolerance: 1e-8, verify: false };
    const { products } = eigs(a, options);
    const arpack = scipy(report, a, k, "skew-products");
    report.note(
      `Products for ${k} eigenvalues of the skew-symmetric 40 × 30 grid, to 1e-8: ${products} with 30 steps; ARPACK ${arpack[30]} with 30 vectors and ${arpack[60]} with 60.`,
    );
  }
}

function randomHankel(n: number) {
  const random = new RandomSource(3);
  const [re, im] = [0, 1].map(() => new Float64Array(2 * n - 1).map(() => random.next()));
  return hankel({ re, im });
}

/** Megabytes before the solve, and those of the matrix and of a basis of 2k vectors on each side. */
export function solveForMemory(): { before: number; matrix: number; basis: number } {
  const a = problems[0][1]() as SparseMatrix;
  const before = process.memoryUsage().rss / 2 ** 20;
  svds(a, { k: 20, tolerance });
  return { before, matrix: (12 * a.nonzeros) / 2 ** 20, basis: (8 * 40 * (a.rows + a.cols)) / 2 ** 20 };
}

function scaling(report: Report): void {
  for (const power of [12, 16, 20]) {
    const name = `svds, one product with a complex Hankel matrix of order 2^${power}`;
    if (!report.wants(name)) continue;
    const a = randomHankel(2 ** power);
    const [x, y] = [zeroVector(a.cols, true), zeroVector(a.rows, true)];
    const ours = timeCall(() => a.apply(x, y));
    report.row({ name, ours, note: `${((1e9 * ours) / (power * 2 ** power)).toFixed(1)} ns × n log₂ n` });
  }
  const complete = "svds, complete bidiagonalisation of a complex Hankel matrix of order 400";
  if (report.wants(complete)) {
    const a = randomHankel(400);
    report.row({
      name: complete,
      ours: timeCall(() => bidiagonalize(a)),
      peers: { "full reorthogonalisation": timeCall(() => bidiagonalize(a, { orthogonality: "full" })) },
    });
  }
  if (!report.wants("svds, memory")) return;
  const { result, peakMegabytes } = isolated<ReturnType<typeof solveForMemory>>(
    import.meta.url,
    "solveForMemory",
  );
  report.limit(
    "svds, memory added by the first problem's solve",
    peakMegabytes - result.before,
    2 * (result.basis + result.matrix),
    " MB",
  );
}

export const suites: Suite[] = [
  {
    name: "eigen-singular",
    run(report) {
      compare(report);
      countSkewProducts(report);
      scaling(report);
    },
  },
];
