import { svds } from "@midrad/eigen";
import { InputError } from "../../../packages/cli/src/input-error.ts";
import { type MatrixFile, readMatrixBytes } from "../../../packages/cli/src/matrices/read.ts";
import { ConvergenceLog, indexPanel } from "../../../packages/cli/src/report/solver.ts";
import {
  describeEigenvalues,
  describeSingularValues,
  valuesPanel,
} from "../../../packages/cli/src/report/spectrum.ts";
import { findEigenvalues, SELECTORS } from "../../../packages/cli/src/tasks/eigenvalues.ts";
import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import type { Answer, SpectrumJob } from "../protocol.ts";
import { bytesOf } from "./file.ts";
import { declareArrays, literal, objectOf, optionalLiteral, programOf } from "./program.ts";

/** Up to this order the whole spectrum takes about a second, and is shown unless a part is asked for. */
const WHOLE_SPECTRUM_ORDER = 300;

function programFor(
  job: SpectrumJob,
  { matrix, format }: MatrixFile,
  solver: string,
  settings: string,
): string {
  const { file, options } = job;
  const solve = [
    `const { values, status } = ${solver}(matrix, ${settings});`,
    "console.log(values, status);",
  ];
  if (format === "exchange" && !options.laplacian && !options.normalize) {
    const imports = { "node:fs": "readFileSync", "@midrad/eigen": solver, "@midrad/linalg": "readMatrix" };
    const read = `readFileSync(${literal(file.name)})`;
    return /\.gz$/i.test(file.name)
      ? programOf({ "node:zlib": "gunzipSync", ...imports }, [
          `const matrix = readMatrix(gunzipSync(${read}));`,
          ...solve,
        ])
      : programOf(imports, [`const matrix = readMatrix(${read});`, ...solve]);
  }
  const { rows, cols, rowPointers, colIndices, re, im } = matrix;
  const values = im ? "{ re, im }" : "re";
  return programOf({ "@midrad/eigen": solver, "@midrad/linalg": "SparseMatrix" }, [
    ...declareArrays({ rowPointers, colIndices, re, im }),
    `const matrix = SparseMatrix.fromCompressedRows({ rows: ${rows}, cols: ${cols}, rowPointers, colIndices, values: ${values} });`,
    ...solve,
  ]);
}

async function singularValues(job: SpectrumJob, read: MatrixFile, log: ConvergenceLog): Promise<Answer> {
  const { k, which, sigma, center, maxProducts } = job.options;
  if (sigma !== undefined || !(which === undefined || which === "largest" || which === "smallest"))
    throw new InputError("singular values are chosen by --which largest or smallest only");
  const result = svds(read.matrix, { k, which, center, maxProducts, onProgress: log.onProgress });
  const svg = await log.plot("Singular values", job.file.name, indexPanel("singular value", result.values));
  return {
    proved: false,
    status: result.status,
    blocks: describeSingularValues(result),
    plot: result.values.length > 0 ? { svg, description: "The singular values" } : undefined,
    warnings: result.warnings.map(({ message }) => message),
    program: programFor(
      job,
      read,
      "svds",
      objectOf({ k, which: optionalLiteral(which), center, maxProducts }),
    ),
  };
}

async function eigenvalues(job: SpectrumJob, read: MatrixFile, log: ConvergenceLog): Promise<Answer> {
  const { k, which, sigma, maxProducts } = job.options;
  const outcome = findEigenvalues(read.matrix, undefined, job.options, log);
  const { hermitian, result } = outcome;
  const svg = await log.plot("Eigenvalues", job.file.name, valuesPanel(outcome));
  const settings = objectOf({
    k,
    which: optionalLiteral(which && SELECTORS[which][hermitian ? 0 : 1]),
    sigma: sigma && (hermitian || sigma.im === 0 ? sigma.re : objectOf({ ...sigma })),
    maxProducts,
  });
  return {
    proved: false,
    status: result.status,
    blocks: describeEigenvalues(outcome),
    plot: result.values.re.length > 0 ? { svg, description: "The eigenvalues" } : undefined,
    warnings: result.warnings.map(({ message }) => message),
    program: programFor(job, read, hermitian ? "eigsh" : "eigs", settings),
  };
}

export async function answerSpectrum(job: SpectrumJob, progress: ShowProgress): Promise<Answer> {
  progress("reading the matrix");
  const { options } = job;
  const read = await readMatrixBytes(await bytesOf(job.file), options);
  const { rows, cols } = read.matrix;
  const isWhole = !options.which && !options.sigma && Math.max(rows, cols) <= WHOLE_SPECTRUM_ORDER;
  const k = options.k ?? (isWhole ? Math.min(rows, cols) : undefined);
  const solve = options.singular || options.center || rows !== cols ? singularValues : eigenvalues;
  const answer = await solve({ ...job, options: { ...options, k } }, read, new ConvergenceLog(progress));
  const shape = rows === cols ? "" : "; it is not square, so these are its singular values";
  return { ...answer, notes: [`the matrix is ${rows} × ${cols}${shape}`, ...read.notes] };
}
