// Kernels and dense factorisations beside SciPy on OpenBLAS, and beside ml-matrix.
import { DenseMatrix, SparseMatrix } from "@midrad/linalg";
import {
  bindOperator,
  describeMatrix,
  generalEigen,
  hermitianEigen,
  innerProducts,
  RandomSource,
  schur,
  svd,
  Workspace,
} from "@midrad/linalg/internal";
import { npmPeer, type Report, runPython, type Suite, timeCall } from "../harness/index.ts";

type Decomposition = new (rows: number[][], options?: object) => unknown;

const random = new RandomSource(1);

function randomMatrix(n: number, symmetric = false): DenseMatrix {
  const a = DenseMatrix.zeros(n, n);
  for (let j = 0; j < n; j++)
    for (let i = 0; i < n; i++) a.set(i, j, symmetric && i < j ? a.re[j + i * n] : random.next());
  return a;
}

/** Five entries a row: on the diagonals of a square grid, or anywhere. */
function sparseMatrix(n: number, grid: boolean): SparseMatrix {
  const side = Math.round(Math.sqrt(n));
  const rowIndices = new Int32Array(5 * n).map((_, p) => (grid ? p / 5 : (n * (1 + random.next())) / 2));
  const offsets = [-side, -1, 0, 1, side];
  const colIndices = rowIndices.map((i, p) =>
    grid ? (i + n + offsets[p % 5]) % n : (n * (1 + random.next())) / 2,
  );
  const values = new Float64Array(5 * n).map(() => random.next());
  return SparseMatrix.fromTriplets({ rows: n, cols: n, rowIndices, colIndices, values });
}

/** The faster of Debian's SciPy and the one on the path. */
function scipy(report: Report, work: string, n: number): number {
  const times = [undefined, "python3"].flatMap((interpreter) => {
    try {
      const { version, seconds } = JSON.parse(runPython("dense.py", [work, `${n}`], { interpreter }));
      report.version(version);
      return [seconds];
    } catch (error) {
      if (interpreter === undefined) throw error;
      return [];
    }
  });
  return Math.min(...times);
}

function timeProjection(n: number): number {
  const space = new Workspace();
  const [v, w] = [40, 1].map((cols) => random.fill(space.block(n, cols)));
  return timeCall(() => innerProducts(v, w));
}

function timeSparseProduct(n: number, grid: boolean): number {
  const space = new Workspace();
  const operator = bindOperator(space, describeMatrix("A", sparseMatrix(n, grid)));
  const [x, y] = [random.fill(space.block(n, 1)), space.block(n, 1)];
  return timeCall(() => operator.apply(x, y));
}

async function run(report: Report): Promise<void> {
  const row = (
    name: string,
    group: string,
    work: string,
    n: number,
    time: () => number,
    ml?: () => number,
  ) => {
    if (!report.wants(name)) return;
    report.row({
      name,
      group,
      ours: time(),
      peers: { SciPy: scipy(report, work, n), ...(ml && { "ml-matrix": ml() }) },
    });
  };
  for (const n of [1e4, 1e5, 1e6]) {
    row(`Projection on 40 vectors of ${n} rows`, "projection", "projection", n, () => timeProjection(n));
    row(`Sparse product, grid, ${n} rows`, "sparse", "grid", n, () => timeSparseProduct(n, true));
    row(`Sparse product, random, ${n} rows`, "sparse", "random", n, () => timeSparseProduct(n, false));
  }
  const square = randomMatrix(500);
  row("Matrix product, order 500", "product", "product", 500, () => timeCall(() => square.multiply(square)));
  const ml = await npmPeer<{ EVD: Decomposition; SVD: Decomposition }>("ml-matrix", "6.12.1");
  report.version("ml-matrix 6.12.1");
  for (const n of [50, 300]) {
    const [a, symmetric] = [randomMatrix(n), randomMatrix(n, true)];
    const time = (work: () => unknown) => () => timeCall(work);
    const peer = (Method: Decomposition, matrix: DenseMatrix) => {
      const rows = matrix.toRows() as number[][];
      return n === 300 ? time(() => new Method(rows)) : undefined;
    };
    row(
      `Hermitian eigenproblem, order ${n}`,
      "dense",
      "eigh",
      n,
      time(() => hermitianEigen(symmetric)),
      peer(ml.EVD, symmetric),
    );
    row(
      `Schur form, order ${n}`,
      "dense",
      "schur",
      n,
      time(() => schur(a)),
    );
    row(
      `Schur form and eigenvectors, order ${n}`,
      "dense",
      "eig",
      n,
      time(() => generalEigen(a, { right: true })),
      peer(ml.EVD, a),
    );
    row(
      `SVD, order ${n}`,
      "dense",
      "svd",
      n,
      time(() => svd(a)),
      peer(ml.SVD, a),
    );
  }
  report.target({ name: "Vᴴw", group: "projection", peer: "SciPy", atMost: 2, each: true });
  report.target({ name: "Sparse products", group: "sparse", peer: "SciPy", atMost: 1.3, each: true });
  report.target({ name: "Matrix product", group: "product", peer: "SciPy", atMost: 4, each: true });
  report.target({ name: "Dense decompositions", group: "dense", peer: "SciPy", atMost: 4, each: true });
  report.target({
    name: "Dense decompositions",
    group: "dense",
    peer: "ml-matrix",
    atMost: 1 / 3,
    each: true,
  });
}

export const suites: Suite[] = [{ name: "linalg-dense", run }];
