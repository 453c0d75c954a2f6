import type { Job, Reply } from "../protocol.ts";

/** Runs one job at a time in a worker. */
export class Runner {
  #worker: Worker | undefined;
  #busy = false;

  /** Replaces any job under way. `onReply` gets progress, and then an answer or an error. */
  run(job: Job, onReply: (reply: Reply) => void): void {
    this.stop();
    this.#worker ??= new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
    this.#busy = true;
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.#busy = "progress" in data;
      onReply(data);
    };
    this.#worker.onerror = ({ message }) => {
      this.#discardWorker();
      onReply({ error: `the worker failed: ${message || "it could not be loaded"}` });
    };
    this.#worker.postMessage(job);
  }

  /** The packages are synchronous, so a busy worker reads no message and must be ended. */
  stop(): void {
    if (this.#busy) this.#discardWorker();
  }

  #discardWorker(): void {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }
}
