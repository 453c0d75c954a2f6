// The lines of earlier runs. The file is only ever appended to, so prompts that run side by side lose nothing.
import { appendFileSync, closeSync, openSync, readSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Note } from "../../input-error.ts";

export const RECALLED_LINES = 1000;
/** Far more than that many typed lines take. */
const READ_BYTES = 1 << 20;

export interface History {
  /** The latest first. */
  readonly lines: readonly string[];
  add(line: string): void;
}

function lastLines(file: string): string[] {
  const status = statSync(file, { throwIfNoEntry: false });
  if (!status) return [];
  if (!status.isFile() && !status.isCharacterDevice()) throw new Error(`${file} is not a file`);
  const tail = Buffer.alloc(Math.min(status.size, READ_BYTES));
  const descriptor = openSync(file, "r");
  readSync(descriptor, tail, 0, tail.length, status.size - tail.length);
  closeSync(descriptor);
  return tail
    .toString()
    .split(/\r?\n/)
    .slice(status.size > READ_BYTES ? 1 : 0)
    .filter((line) => line !== "" && !/\p{Cc}/u.test(line))
    .slice(-RECALLED_LINES)
    .reverse();
}

/** An empty name keeps no file. One that cannot be used gets one note, and the prompt goes on without it. */
export function openHistory(name: string | undefined, note: Note): History {
  let isKept = name !== "";
  const withFile = <T>(work: (file: string) => T): T | undefined => {
    try {
      return isKept ? work(name ?? join(homedir(), ".midrad_history")) : undefined;
    } catch (error) {
      isKept = false;
      note(
        `the history is not kept (${(error as Error).message}); set MIDRAD_HISTORY to another file, or to nothing`,
      );
      return undefined;
    }
  };
  const lines = withFile(lastLines) ?? [];
  let [previous] = lines;
  return {
    lines,
    add(line) {
      if (line.trim() === "" || line === previous) return;
      previous = line;
      withFile((file) => appendFileSync(file, `${line}\n`, { mode: 0o600 }));
    },
  };
}
