// The thread in which the prompt computes.
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Result } from "../../report/number.ts";
import type { ValueRequest } from "../../tasks/value.ts";
import { isBadInput } from "../terminal.ts";
import { Calculator, type Statement } from "./calculator.ts";

export interface Question {
  /** What an earlier thread had evaluated. */
  readonly restored: readonly Statement[];
  readonly statement: Statement;
  readonly request: ValueRequest;
}

export type Reply = { progress: string } | { results: Result[] } | { badInput: string };

const ROLE = "midrad prompt";
/** As often as a terminal shows it. */
const PROGRESS_MILLISECONDS = 200;

/** The thread runs this very file, under whatever name the build gave it. */
export function startWorker(): Worker {
  return new Worker(new URL(import.meta.url), { workerData: ROLE });
}

function serve(reply: (message: Reply) => void): (question: Question) => Promise<void> {
  let nextProgress = 0;
  const calculator = new Calculator((progress) => {
    if (Date.now() < nextProgress) return;
    nextProgress = Date.now() + PROGRESS_MILLISECONDS;
    reply({ progress });
  });
  return async ({ restored, statement, request }) => {
    for (const earlier of restored) await calculator.restore(earlier);
    try {
      reply({ results: await calculator.evaluate(statement, request) });
    } catch (error) {
      if (!isBadInput(error)) throw error;
      reply({ badInput: error.message });
    }
  };
}

if (workerData === ROLE)
  parentPort?.on(
    "message",
    serve((message) => parentPort?.postMessage(message)),
  );
