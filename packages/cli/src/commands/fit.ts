import type { FitMethod } from "@midrad/expsum";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseFile } from "../files/input.ts";
import { checkWritable, writeOutput } from "../files/output.ts";
import { describeFit, fitAsJson } from "../report/fit.ts";
import type { FitPlotOptions } from "../report/fit-plot.ts";
import { formatBlocks, sourceName } from "../report/table.ts";
import type { FitRequest } from "../samples/fit-samples.ts";
import { readSamples, type SampleOptions } from "../samples/samples.ts";
import { finiteNumber, positiveInteger, positiveNumber } from "../shell/flags.ts";
import { EXIT_DONE, EXIT_SHORT, type Terminal } from "../shell/terminal.ts";
import { TABLE_LIMIT } from "../tables/limits.ts";
import { DATE_ORDERS } from "../tables/times.ts";
import { findFits, withFlags } from "../tasks/fit.ts";
import { defineTableFlags } from "./table-flags.ts";

interface Flags extends SampleOptions, FitRequest, FitPlotOptions {
  readonly plot?: string;
  readonly json?: boolean;
}

const METHODS: readonly FitMethod[] = [
  "esprit",
  "fast-esprit",
  "prony",
  "matrix-pencil",
  "espira-1",
  "espira-2",
];

function columnList(text: string): string[] {
  const words = text.split(",").map((word) => word.trim());
  if (words.length <= 3 && !words.includes("")) return words;
  throw new InvalidArgumentError("Expected Y, or T,Y, or T,RE,IM, each a name or a number counted from 1.");
}

export function define(command: Command): void {
  const choice = (flag: string, help: string, choices: readonly string[]) =>
    new Option(flag, help).choices(choices);
  command
    .argument(
      "<file>",
      "a table of values, of t and y, or of t, y and its error or imaginary part; - is standard input",
    )
    .option(
      "--terms <n>",
      "how many exponentials, an oscillation of real data being two (default: the data decide)",
      positiveInteger,
    )
    .addOption(
      new Option("--max-terms <n>", "the most that the data may ask for (default: 100)")
        .argParser(positiveInteger)
        .conflicts("terms"),
    )
    .option("--offset", "add a constant")
    .addOption(
      choice("--model <name>", "allow plain decays only, or only those of positive weight", [
        "any",
        "decays",
        "positive",
      ]),
    )
    .option("--columns <t,y>", "the columns to use, by name or number", columnList)
    .option("--group <column>", "split the table into curves by this column, and give them common exponents")
    .option("--from <t>", "leave out the samples before this time", finiteNumber)
    .option("--to <t>", "leave out the samples after this time", finiteNumber)
    .option("--dt <step>", "the time between the samples of a single column (default: 1)", positiveNumber)
    .addOption(
      new Option("--errors <column>", "the column of standard deviations").conflicts([
        "poisson",
        "proportional",
      ]),
    )
    .addOption(new Option("--proportional", "the noise is in proportion to the signal").conflicts("poisson"))
    .option("--poisson", "the values are counts: weight each by its reciprocal")
    .addOption(choice("--method <name>", "how to estimate the exponents before refining them", METHODS))
    .option("--plot <out.svg>", "draw the data, the fit and the residuals")
    .addOption(choice("--log <axes>", "the plot's logarithmic axes", ["x", "y", "xy"]))
    .addOption(
      choice("--dates <order>", "the order of day, month and year, if the file leaves a doubt", DATE_ORDERS),
    );
  defineTableFlags(command);
}

export async function run([path]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.plot !== undefined) checkWritable(flags.plot, [path]);
  else if (flags.log) terminal.message("note: --log shapes the plot only; give --plot too");
  const samples = await parseFile(path, {
    limit: () => TABLE_LIMIT,
    parse: (bytes) => readSamples(bytes, flags),
  });
  for (const note of samples.notes) terminal.message(`note: ${note}`);
  const fits = findFits(samples, flags, (text) => terminal.progress(text));
  if (flags.plot !== undefined) {
    const { plotFit, hiddenSamplesNotes } = await import("../report/fit-plot.ts");
    writeOutput(flags.plot, plotFit(`Exponential fit of ${sourceName(path)}`, samples, fits, flags));
    for (const note of hiddenSamplesNotes(samples, flags)) terminal.message(`note: ${note}`);
  }
  terminal.print(flags.json ? fitAsJson(samples, fits) : formatBlocks(describeFit(samples, fits, flags)));
  const [{ status, warnings }] = fits;
  for (const { message } of warnings) terminal.message(`warning: ${withFlags(message)}`);
  return status === "converged" ? EXIT_DONE : EXIT_SHORT;
}
