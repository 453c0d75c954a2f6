// How `eval` and `integrate` print their result.
import { Ball } from "@midrad/ball";
import { type AnyBall, type PrintedBall, printBall } from "@midrad/ball/internal";
import { EXIT_DONE, EXIT_SHORT, type Terminal } from "../shell/terminal.ts";

export const DEFAULT_DIGITS = 15;

export interface AccuracyFlags {
  digits?: number;
  precision?: number;
  absoluteTolerance?: string;
  json?: boolean;
}

export interface Result {
  readonly re: PrintedBall;
  readonly im: PrintedBall;
  readonly proved: boolean;
  readonly status: string;
  readonly warnings: readonly { code: string; message: string }[];
}

export function digitsShown({ digits = DEFAULT_DIGITS, precision }: AccuracyFlags): number {
  return precision === undefined ? digits : Math.ceil(precision * Math.log10(2));
}

export function printParts(value: AnyBall, digits: number): Pick<Result, "re" | "im"> {
  const { real, imag } = value.toComplex();
  return { re: printBall(real, digits), im: printBall(value instanceof Ball ? Ball.zero : imag, digits) };
}

function formatPart({ mid, rad }: PrintedBall, proved: boolean): string {
  if (rad === "0" || !proved) return mid;
  return mid === "0" ? `[+/- ${rad}]` : `[${mid} +/- ${rad}]`;
}

/** Brackets are kept for what is proved. */
export function formatResult({ re, im, proved }: Result): string {
  let text = formatPart(re, proved);
  const isComplex = (im.mid !== "0" || im.rad !== "0") && re.mid !== "nan";
  if (isComplex) {
    const isBelow = im.mid.startsWith("-");
    text += ` ${isBelow ? "-" : "+"} ${formatPart({ ...im, mid: im.mid.slice(isBelow ? 1 : 0) }, proved)}i`;
  }
  return proved ? text : `${text} (estimated, not proved; error about ${re.rad})`;
}

/** Prints the result and returns its exit code. */
export function report(result: Result, { json }: AccuracyFlags, terminal: Terminal): number {
  const { warnings, ...rest } = result;
  terminal.print(
    json ? JSON.stringify(warnings.length > 0 ? { ...rest, warnings } : rest) : formatResult(result),
  );
  for (const { message } of warnings) terminal.message(`midrad: ${asFlags(message)}`);
  return result.status === "converged" ? EXIT_DONE : EXIT_SHORT;
}

/** The libraries name their options; the command has flags for them. */
export function asFlags(message: string): string {
  return message.replace(
    /(an )?\b(absoluteTolerance|maxPrecision|maxEvaluations|breakPoints)\b/g,
    (_, _article, name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  );
}
