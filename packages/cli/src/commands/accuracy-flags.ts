import { type Command, Option } from "commander";
import { DEFAULT_DIGITS } from "../report/number.ts";
import { positiveInteger } from "../shell/flags.ts";

export function defineAccuracy(command: Command): void {
  command
    .option("-d, --digits <n>", `significant digits (default: ${DEFAULT_DIGITS})`, positiveInteger)
    .addOption(
      new Option("--precision <bits>", "one pass at this precision instead")
        .argParser(positiveInteger)
        .conflicts("digits"),
    )
    .option("--absolute-tolerance <r>", "an absolute error that is also enough, for results at or near zero");
}
