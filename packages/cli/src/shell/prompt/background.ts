import type { Worker } from "node:worker_threads";
import { InputError } from "../../input-error.ts";
import type { Result } from "../../report/number.ts";
import type { ShowProgress } from "../../tasks/task.ts";
import type { ValueRequest } from "../../tasks/value.ts";
import { LAST_ANSWER, type Statement } from "./calculator.ts";
import { type Question, type Reply, startWorker } from "./worker.ts";

/**
 * A calculator in a thread of its own. Stopping it ends the thread, so no half-built table outlives a computation.
 * The next thread reads the earlier statements again.
 */
export class BackgroundCalculator {
  readonly #done: Statement[] = [];
  #worker: Worker | undefined;
  #abandon: ((reason: Error) => void) | undefined;

  async evaluate(statement: Statement, request: ValueRequest, progress: ShowProgress): Promise<Result[]> {
    const question: Question = { restored: this.#worker ? [] : this.#done, statement, request };
    this.#worker ??= startWorker().on("error", (error) =>
      this.stop(`the computation failed: ${error.message}`),
    );
    const worker = this.#worker;
    const results = await new Promise<Result[]>((resolve, reject) => {
      this.#abandon = reject;
      worker.on("message", (reply: Reply) => {
        if ("progress" in reply) progress(reply.progress);
        else if ("results" in reply) resolve(reply.results);
        else reject(new InputError(reply.badInput));
      });
      worker.postMessage(question);
    }).finally(() => worker.removeAllListeners("message"));
    // An answer that has no name and was not used can never be needed again.
    if (this.#done.at(-1)?.name === undefined && !statement.line.includes(LAST_ANSWER)) this.#done.pop();
    this.#done.push(statement);
    return results;
  }

  /** A computation under way fails with this reason. */
  stop(reason = "stopped"): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#abandon?.(new InputError(reason));
  }
}
