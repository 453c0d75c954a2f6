import type { DenseMatrix, SparseMatrix } from "@midrad/linalg";
import {
  bilinearPencil,
  brusselator,
  gaussianKernel,
  kroneckerSum,
  preferentialAttachment,
  scattered,
  type Tridiagonal,
  walk,
} from "./matrices.ts";
import { nameOf } from "./requests.ts";

export type Stored = SparseMatrix | DenseMatrix;

export interface Problem {
  readonly name: string;
  readonly solver: "eigsh" | "eigs";
  /** A, and M if there is one. */
  make(): readonly [Stored, SparseMatrix?];
  readonly k: number;
  /** An end of the spectrum, or a point. */
  readonly target: "largest" | "smallest" | "largest-real" | "largest-magnitude" | number;
}

const line = (order: number, weight = 1): Tridiagonal => [order, -weight, 2 * weight, -weight];
const drift = (order: number, c: number): Tridiagonal => [order, -1 - c, 2, -1 + c];

function problem(
  solver: Problem["solver"],
  matrix: string,
  make: Problem["make"],
  k: number,
  target: Problem["target"],
): Problem {
  const name = nameOf(
    matrix,
    solver,
    typeof target === "number" ? { k, sigma: target } : { k, which: target },
  );
  return { name, solver, make, k, target };
}

export const problems: Problem[] = [
  problem(
    "eigsh",
    "square grid of 300 × 300",
    () => [kroneckerSum(line(300), line(300, 1.3))],
    10,
    "largest",
  ),
  problem(
    "eigsh",
    "box grid of 45 × 47 × 49",
    () => [kroneckerSum(line(45), line(47), line(49))],
    20,
    "smallest",
  ),
  problem("eigsh", "grid of 200 × 210", () => [kroneckerSum(line(200), line(210))], 10, 1),
  problem("eigsh", "finite elements with masses, 200 × 230", () => bilinearPencil(200, 230), 20, "smallest"),
  problem(
    "eigsh",
    "random symmetric matrix of 10⁵ rows",
    () => [scattered(1e5, 5e5, 1, { symmetric: true })],
    6,
    "largest",
  ),
  problem("eigsh", "graph of 10⁶ nodes", () => [preferentialAttachment(1e6)], 10, "largest"),
  problem(
    "eigsh",
    "falling diagonal with symmetric noise",
    () => [scattered(2e5, 1e6, 0.01, { symmetric: true, graded: true })],
    10,
    "largest",
  ),
  problem("eigsh", "dense kernel of 3000 points", () => [gaussianKernel(3000, 0.1)], 20, "largest"),
  problem(
    "eigs",
    "diffusion with drift, 200 × 210",
    () => [kroneckerSum(drift(200, 0.01), drift(210, 0.02))],
    6,
    "largest-real",
  ),
  problem(
    "eigs",
    "diffusion with drift, 200 × 210",
    () => [kroneckerSum(drift(200, 0.01), drift(210, 0.02))],
    10,
    1,
  ),
  problem("eigs", "random walk on a triangle of side 300", () => [walk(300)], 4, "largest-real"),
  problem("eigs", "Brusselator reaction, 100 × 100", () => [brusselator(100)], 6, "largest-real"),
  problem(
    "eigs",
    "falling diagonal with real noise",
    () => [scattered(2e5, 1e6, 0.01, { graded: true })],
    10,
    "largest-magnitude",
  ),
  problem(
    "eigs",
    "falling diagonal with complex noise",
    () => [scattered(2e5, 1e6, 0.01, { graded: true, complex: true })],
    10,
    "largest-magnitude",
  ),
];
