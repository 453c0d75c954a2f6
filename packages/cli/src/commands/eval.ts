import { functionNames } from "@midrad/expression/internal";
import type { Command } from "commander";
import { report } from "../report/number.ts";
import { positiveInteger } from "../shell/flags.ts";
import { EXIT_BAD_INPUT, EXIT_DONE, isBadInput, isInteractive, type Terminal } from "../shell/terminal.ts";
import { checkRequest, type ValueRequest as Flags, findValues } from "../tasks/value.ts";
import { defineAccuracy } from "./accuracy-flags.ts";

const SYNTAX = `
Expressions have + - * / ^ (or **), ! and √, brackets, exact decimals, imaginary numbers such as 2i, and
products such as 2pi. Names may be in any letter case, and other systems' names such as ln and arctan work too.
Results go complex when they must. [m +/- r] is proved to contain the true value.

Names:
  i ${functionNames()
    .join(" ")
    .replace(/(.{1,90})( |$)/g, "$1\n  ")}
Optional arguments: log(x, base), lambertw(z, branch), zeta(s, a, derivative), stieltjes(n, v).

Examples:
  midrad eval "lambertw(10)" --digits 1000
  midrad eval "zeta(1/2 + 100i)" --json`;

export function define(command: Command): void {
  command.argument("[expression]", "without it, a prompt opens, or one per line is read from a pipe");
  defineAccuracy(command);
  command
    .option("--max-precision <bits>", "where to stop raising the precision", positiveInteger)
    .addHelpText("after", SYNTAX);
}

async function evaluateOne(source: string, flags: Flags, terminal: Terminal): Promise<number> {
  const results = await findValues(source, flags, (text) => terminal.progress(text));
  return results.reduce((code, result) => Math.max(code, report(result, flags, terminal)), EXIT_DONE);
}

/** A bad line does not stop the others, and still gets its line of output, so that the two stay in step. */
async function evaluateLines(flags: Flags, terminal: Terminal): Promise<number> {
  const { readLines } = await import("../shell/lines.ts");
  let code = EXIT_DONE;
  let number = 0;
  if (process.stdin.isTTY) terminal.message("One expression per line; Ctrl-D ends.");
  for await (const line of readLines(process.stdin)) {
    number++;
    if (/^\s*(#|$)/.test(line)) continue;
    try {
      code = Math.max(code, await evaluateOne(line, flags, terminal));
    } catch (error) {
      if (!isBadInput(error)) throw error;
      terminal.print(flags.json ? JSON.stringify({ error: error.message.split("\n")[0] }) : "error");
      terminal.message(`midrad: line ${number}, ${error.message}`);
      code = EXIT_BAD_INPUT;
    }
    // Lets a closed pipe be noticed.
    await new Promise(setImmediate);
  }
  return code;
}

export async function run([expression]: string[], flags: Flags, terminal: Terminal): Promise<number> {
  checkRequest(flags);
  if (expression !== undefined) return evaluateOne(expression, flags, terminal);
  if (!isInteractive(terminal)) return evaluateLines(flags, terminal);
  await (await import("../shell/prompt/open.ts")).openPrompt(flags);
  return EXIT_DONE;
}
