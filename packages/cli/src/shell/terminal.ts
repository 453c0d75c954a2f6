import { InputError } from "../input-error.ts";

export const EXIT_DONE = 0;
/** A result was printed, but it falls short of the request. */
export const EXIT_SHORT = 1;
export const EXIT_BAD_INPUT = 2;

export { InputError };

/** Where a command writes. */
export interface Terminal {
  /** A line of results, to standard output. */
  print(text: string): void;
  /** A line of remarks, to standard error. */
  message(text: string): void;
  /** Says how far the work is. Cheap to call often; silent during the first second. */
  progress(text: string): void;
}

export function isBadInput(error: unknown): error is Error {
  return [InputError, TypeError, RangeError, SyntaxError].some((kind) => error instanceof kind);
}

/** Keeps text that came from a user from acting as terminal commands. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

const standardTerminals = new WeakSet<Terminal>();

/** Whether a person is typing and watching. A program that brings its own terminal gets no prompt. */
export function isInteractive(terminal: Terminal): boolean {
  return standardTerminals.has(terminal) && process.stdin.isTTY && process.stderr.isTTY;
}

export function standardTerminal(): Terminal {
  let nextProgress = Date.now() + 1000;
  let progressShown = false;
  const clearProgress = (): void => {
    if (progressShown) process.stderr.write("\r\x1b[K");
    progressShown = false;
  };
  const terminal: Terminal = {
    print(text) {
      clearProgress();
      process.stdout.write(`${text}\n`);
    },
    message(text) {
      clearProgress();
      process.stderr.write(`${printable(text)}\n`);
    },
    progress(text) {
      if (Date.now() < nextProgress) return;
      const { isTTY, columns } = process.stderr;
      nextProgress = Date.now() + (isTTY ? 200 : 5000);
      clearProgress();
      process.stderr.write(isTTY ? printable(text).slice(0, (columns || 80) - 1) : `${printable(text)}\n`);
      progressShown = isTTY;
    },
  };
  standardTerminals.add(terminal);
  return terminal;
}
