import { printBall } from "@midrad/ball/internal";
import { certifyEigenvalues } from "@midrad/eigen";
import type { Complex } from "@midrad/linalg";
import { type Command, InvalidArgumentError, Option } from "commander";
import { checkWritable, writeOutput } from "../files/output.ts";
import { InputError } from "../input-error.ts";
import type { MatrixOptions } from "../matrices/read.ts";
import { ConvergenceLog, stringify } from "../report/solver.ts";
import { describeEigenvalues, describeProof, valuesPanel } from "../report/spectrum.ts";
import { formatBlocks } from "../report/table.ts";
import { finiteNumber, positiveInteger, positiveNumber } from "../shell/flags.ts";
import { EXIT_DONE, EXIT_SHORT, type Terminal } from "../shell/terminal.ts";
import { type EigenvalueRequest, findEigenvalues, SELECTORS } from "../tasks/eigenvalues.ts";
import { defineMatrixFile, readMatrixFile, writeVectors } from "./matrix-files.ts";

interface Flags extends MatrixOptions, EigenvalueRequest {
  readonly mass?: string;
  readonly certify?: boolean;
  readonly digits?: number;
  readonly vectors?: string;
  readonly plot?: string;
  readonly json?: boolean;
}

/** Reads 2, 3i, -i or 1.5-2e-3i. */
function complexNumber(text: string): Complex {
  const compact = text.replaceAll(" ", "");
  if (!/[ij]$/.test(compact)) return { re: finiteNumber(compact), im: 0 };
  const [, re = "0", im] = /^(?:(.*[\d.])(?=[+-]))?(.*).$/.exec(compact) ?? [];
  try {
    return { re: finiteNumber(re), im: finiteNumber(/^[+-]?$/.test(im) ? `${im}1` : im) };
  } catch {
    throw new InvalidArgumentError("Expected a number such as 2 or 1-0.5i.");
  }
}

export function define(command: Command): void {
  const which = new Option(
    "--which <end>",
    "which values; largest and smallest go by the real part (default: largest-magnitude)",
  );
  const interval = new Option("--interval <ends...>", "every value from A to B, for a Hermitian problem");
  command
    .option("-k <n>", "how many values (default: 6)", positiveInteger)
    .addOption(which.choices(Object.keys(SELECTORS)).conflicts(["sigma", "interval"]))
    .option("--sigma <s>", "the values nearest to this real or complex number", complexNumber)
    .addOption(
      interval
        .argParser((text, ends: number[] = []) => [...ends, finiteNumber(text)])
        .conflicts(["sigma", "k"]),
    )
    .option("--mass <file>", "the M of Ax = λMx")
    .addOption(
      new Option("--certify", "prove enclosures of the values of a Hermitian matrix").conflicts("mass"),
    )
    .addOption(
      new Option("--digits <n>", "certify to this many digits of ‖A‖")
        .argParser(positiveInteger)
        .conflicts("mass"),
    )
    .option("--tolerance <t>", "the bound on each relative residual (default: 1e-12)", positiveNumber)
    .option("--max-products <n>", "the budget of products or solves", positiveInteger)
    .option("--no-verify", "do not look for missed copies of repeated values")
    .option("--vectors <out.mtx>", "write the eigenvectors, as columns of Matrix Market or of a .csv")
    .option("--plot <out.svg>", "draw the values and the convergence");
  defineMatrixFile(command);
}

export async function run([path]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.interval && flags.interval.length !== 2)
    throw new InputError("--interval takes two numbers, A and B");
  if (flags.vectors !== undefined) checkWritable(flags.vectors, [path, flags.mass]);
  if (flags.plot !== undefined) checkWritable(flags.plot, [path, flags.mass, flags.vectors]);
  const file = await readMatrixFile(path, flags, terminal);
  const a = file.matrix;
  const labels = file.rowLabels ?? file.columnLabels;
  const { digits, delimiter, decimal, header } = flags;
  const proves = flags.certify === true || digits !== undefined;
  if (proves && a.symmetry() !== "hermitian")
    throw new InputError("--certify needs a matrix that is exactly symmetric or Hermitian");
  const log = new ConvergenceLog((text) => terminal.progress(text));
  const layout = { delimiter, decimal, header, labels: flags.labels };
  const mass = flags.mass === undefined ? undefined : await readMatrixFile(flags.mass, layout, terminal);
  const outcome = findEigenvalues(a, mass?.matrix, flags, log);
  const { result, vectors } = outcome;
  const onProgress = ({ converged, wanted }: { converged: number; wanted: number }) =>
    terminal.progress(`refining: ${converged} of ${wanted} vectors`);
  const proof = proves
    ? certifyEigenvalues(a, { values: result.values.re, vectors }, { digits, onProgress })
    : undefined;
  // A run that found nothing must not replace good files with empty ones.
  if (vectors.length > 0 && flags.vectors !== undefined)
    await writeVectors(flags.vectors, vectors, file, labels);
  if (vectors.length > 0 && flags.plot !== undefined)
    writeOutput(flags.plot, await log.plot("Eigenvalues", path, valuesPanel(outcome)));
  const shown = (digits ?? 15) + 3;
  if (flags.json) {
    const enclosures = proof?.enclosures.map(({ ball, ...rest }) => ({
      ball: printBall(ball, shown),
      ...rest,
    }));
    terminal.print(stringify({ ...result, labels, certificate: proof && { ...proof, enclosures } }));
  } else
    terminal.print(
      formatBlocks([...describeEigenvalues(outcome), ...(proof ? [describeProof(proof, shown)] : [])]),
    );
  for (const { message } of [...result.warnings, ...(proof?.warnings ?? [])])
    terminal.message(`warning: ${message}`);
  const short = result.warnings.some(({ code }) => code === "fewer-values");
  return !short && [result, proof ?? result].every(({ status }) => status === "converged")
    ? EXIT_DONE
    : EXIT_SHORT;
}
