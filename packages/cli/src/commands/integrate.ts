import type { Command } from "commander";
import { report } from "../report/number.ts";
import { positiveInteger } from "../shell/flags.ts";
import type { Terminal } from "../shell/terminal.ts";
import { findIntegral, type IntegralRequest } from "../tasks/integral.ts";
import { defineAccuracy } from "./accuracy-flags.ts";

const HELP = `
The integrand is an expression in x (or t, or z); midrad eval --help gives the syntax. The limits are
expressions too, and may be complex, inf or -inf. A result in brackets is proved, over singular
ends and infinite ranges too. Where no proof is found, the result is marked as estimated.

Examples:
  midrad integrate "sin(x+exp(x))" 0 8 --digits 50
  midrad integrate "exp(-x)/sqrt(x)" 0 inf`;

export function define(command: Command): void {
  command.argument("<integrand>").argument("<start>").argument("<end>");
  defineAccuracy(command);
  command
    .option("--break-points <list>", "points that the path passes through, separated by commas")
    .option("--max-evaluations <n>", "the most calls of the integrand", positiveInteger)
    .option("--estimate", "skip the proof")
    .addHelpText("after", HELP);
}

export function run(operands: string[], flags: IntegralRequest, terminal: Terminal): number {
  return report(
    findIntegral(operands, flags, (text) => terminal.progress(text)),
    flags,
    terminal,
  );
}
