import { type SvdsResult, svds } from "@midrad/eigen";
import { type Command, Option } from "commander";
import { checkWritable, writeOutput } from "../files/output.ts";
import type { MatrixFile, MatrixOptions } from "../matrices/read.ts";
import { ConvergenceLog, indexPanel, stringify } from "../report/solver.ts";
import { describeSingularValues } from "../report/spectrum.ts";
import { formatBlocks } from "../report/table.ts";
import { positiveInteger, positiveNumber } from "../shell/flags.ts";
import { EXIT_DONE, EXIT_SHORT, type Terminal } from "../shell/terminal.ts";
import { defineMatrixFile, readMatrixFile, writeVectors } from "./matrix-files.ts";

interface Flags extends MatrixOptions {
  readonly k?: number;
  readonly which: "largest" | "smallest";
  readonly center?: boolean;
  readonly tolerance?: number;
  readonly maxProducts?: number;
  readonly verify: boolean;
  readonly vectors?: string;
  readonly leftVectors?: string;
  readonly plot?: string;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .option("-k <n>", "how many values (default: 6)", positiveInteger)
    .addOption(
      new Option("--which <end>", "which values").choices(["largest", "smallest"]).default("largest"),
    )
    .option("--center", "subtract each column's mean first, for principal components")
    .option("--tolerance <t>", "the bound on each relative residual (default: 1e-12)", positiveNumber)
    .option("--max-products <n>", "the budget of products with the matrix", positiveInteger)
    .option("--no-verify", "do not look for missed copies of repeated values")
    .option(
      "--vectors <out.mtx>",
      "write the right singular vectors, as columns of Matrix Market or of a .csv",
    )
    .option("--left-vectors <out.mtx>", "write the left singular vectors likewise")
    .option("--plot <out.svg>", "draw the values and the convergence");
  defineMatrixFile(command);
}

function toJson(
  { u: _u, v: _v, means: _means, ...rest }: SvdsResult,
  { rowLabels, columnLabels }: MatrixFile,
): string {
  return stringify({ ...rest, rowLabels, columnLabels });
}

export async function run([path]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  const outputs = [flags.vectors, flags.leftVectors, flags.plot];
  for (const [i, output] of outputs.entries()) {
    if (output !== undefined) checkWritable(output, [path, ...outputs.slice(0, i)]);
  }
  const { k, which, center, tolerance, maxProducts, verify } = flags;
  const log = new ConvergenceLog((text) => terminal.progress(text));
  const file = await readMatrixFile(path, flags, terminal);
  const result = svds(file.matrix, {
    k,
    which,
    center,
    tolerance,
    maxProducts,
    verify,
    onProgress: log.onProgress,
  });
  // A run that found nothing must not replace good files with empty ones.
  if (result.values.length > 0) {
    if (flags.vectors !== undefined) await writeVectors(flags.vectors, result.v, file, file.columnLabels);
    if (flags.leftVectors !== undefined)
      await writeVectors(flags.leftVectors, result.u, file, file.rowLabels);
    if (flags.plot !== undefined)
      writeOutput(
        flags.plot,
        await log.plot("Singular values", path, indexPanel("singular value", result.values)),
      );
  }
  terminal.print(flags.json ? toJson(result, file) : formatBlocks(describeSingularValues(result)));
  for (const { message } of result.warnings) terminal.message(`warning: ${message}`);
  return result.status === "converged" ? EXIT_DONE : EXIT_SHORT;
}
