// Problems as users state them, each with the arguments that a practised SciPy user would give.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { type Diagnostics, eigs, eigsh, svds } from "@midrad/eigen";
import { type MatrixLike, readMatrix, type SparseMatrix } from "@midrad/linalg";
import {
  documentTerms,
  graphLaplacian,
  lindblad,
  measurements,
  neighbourGraph,
  shuffleRows,
  spinChain,
  squared,
  unstructuredMesh,
} from "./application-matrices.ts";
import { gaussianKernel, kroneckerSum, preferentialAttachment } from "./matrices.ts";

export type Matrices = readonly [MatrixLike & { rows: number; cols: number }, SparseMatrix?];

export interface Request {
  readonly name: string;
  readonly solver: "eigsh" | "eigs" | "svds";
  /** A, and M if there is one. */
  make(): Matrices;
  readonly options: object;
  readonly scipy: object;
}

interface Wanted {
  readonly k: number;
  readonly which?: string;
  readonly sigma?: number;
}

/** Our default call. `sizes` are the values' moduli, ascending. */
export function answer({ solver, options }: Request, [a, mass]: Matrices): Diagnostics & { sizes: number[] } {
  const result =
    solver === "svds"
      ? svds(a, options)
      : solver === "eigs"
        ? eigs(a, { ...options, mass })
        : eigsh(a, { ...options, mass });
  const { values } = result;
  const sizes =
    "re" in values ? values.re.map((re, i) => Math.hypot(re, values.im[i])) : values.map(Math.abs);
  return { ...result, sizes: [...sizes.sort()] };
}

export function nameOf(matrix: string, solver: Request["solver"], { k, which, sigma }: Wanted): string {
  const values = solver === "svds" ? "singular values" : k === 1 ? "eigenvalue" : "eigenvalues";
  if (sigma !== undefined) return `${matrix}: ${k} ${values} nearest ${sigma}`;
  const end = /-real$/.test(which ?? "") ? (which === "largest-real" ? "rightmost" : "leftmost") : which;
  return `${matrix}: ${k} ${(end ?? "largest").replace("-magnitude", "")} ${values}`;
}

/** What the published matrices are. */
const CORPUS_NAMES: Readonly<Record<string, string>> = {
  bcsstk16: "stiffness of a dam (bcsstk16)",
  NM1A: "vibrations of the Earth (NM1A)",
  "power-grid-laplacian": "Laplacian of a power grid",
  "power-grid-penalty": "power grid with fixed nodes",
  "crocodile-laplacian": "Laplacian of Wikipedia's links",
  "crocodile-normalised": "normalised Laplacian of Wikipedia's links",
  "facebook-laplacian": "Laplacian of Facebook's pages",
  "facebook-adjacency": "links between Facebook's pages",
  "facebook-tfidf": "words of Facebook's pages",
  hangGlider_2: "optimal control (hangGlider_2)",
  zenios: "air traffic (zenios)",
  bayer10: "chemical process (bayer10)",
  adder_dcop_05: "circuit (adder_dcop_05)",
  cryg2500: "crystal growth (cryg2500)",
  sherman5: "oil reservoir (sherman5)",
  rail5177: "cooling of a rail (rail5177)",
  Franz6: "combinatorial problem (Franz6)",
};

/** The requests of `corpus/cases.json` in a directory of published data. */
export function corpus(data: string): Request[] {
  const read = (name: string) => readMatrix(gunzipSync(readFileSync(join(data, "corpus", `${name}.mtx.gz`))));
  const cases: (Omit<Request, "make"> & { matrix: string; mass?: string; options: Wanted })[] = JSON.parse(
    readFileSync(join(data, "corpus", "cases.json"), "utf8"),
  );
  return cases.map((entry) => ({
    ...entry,
    name: nameOf(CORPUS_NAMES[entry.matrix] ?? entry.matrix, entry.solver, entry.options),
    make: () => [read(entry.matrix), entry.mass === undefined ? undefined : read(entry.mass)],
  }));
}

function request(
  matrix: string,
  solver: Request["solver"],
  make: Request["make"],
  options: Wanted & { center?: true },
  scipy: object = {},
): Request {
  return { name: nameOf(matrix, solver, options), solver, make, options, scipy: { k: options.k, ...scipy } };
}

const smallest = (k: number) => ({ k, which: "smallest" });

export const applications: Request[] = [
  request(
    "spectral embedding of 15,000 points",
    "eigsh",
    () => [graphLaplacian(neighbourGraph(15_000, 10), true)],
    smallest(10),
    { sigma: -1e-5 },
  ),
  request(
    "graph with hubs, adjacency",
    "eigsh",
    () => [preferentialAttachment(50_000)],
    { k: 10, which: "largest" },
    { which: "LA" },
  ),
  request(
    "graph with hubs, Laplacian",
    "eigsh",
    () => [graphLaplacian(preferentialAttachment(10_000))],
    smallest(4),
    { which: "SA", ncv: 40 },
  ),
  request("unstructured mesh with masses", "eigsh", () => unstructuredMesh(150), smallest(12), {
    sigma: -0.01,
  }),
  request(
    "plate 120 × 130",
    "eigsh",
    () => [squared(kroneckerSum([120, -1, 2, -1], [130, -1, 2, -1]))],
    smallest(6),
    { sigma: 0 },
  ),
  request("matrix-free chain of 16 spins", "eigsh", () => [spinChain(16)], smallest(1), { which: "SA" }),
  request("dense kernel of 2500 points", "eigsh", () => [gaussianKernel(2500, 0.1)], { k: 20 }),
  request("20,000 documents × 8000 terms", "svds", () => [documentTerms(20_000, 8000, 40)], { k: 100 }),
  request(
    "centred table, 5000 × 800",
    "svds",
    () => [measurements(5000, 800)],
    { k: 10, center: true },
    { center: true },
  ),
  request(
    "Lindblad operator of 80 levels",
    "eigs",
    () => [lindblad(80)],
    { k: 6, sigma: 0.01 },
    { sigma: 0.01 },
  ),
  request(
    "shuffled equations",
    "eigs",
    () => [shuffleRows(kroneckerSum([90, -1.1, 2, -0.9], [100, -1, 2, -1]))],
    { k: 6, which: "smallest-magnitude" },
    { sigma: 0 },
  ),
];
