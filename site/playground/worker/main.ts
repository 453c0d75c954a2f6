import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import type { Answer, Job, Reply } from "../protocol.ts";

/** Messages that came faster than the page can paint would only queue. */
const PROGRESS_MILLISECONDS = 100;
/** A few may come at once, since the last of a burst often stands through a long step. */
const PROGRESS_BURST = 20;

const reply = (message: Reply): void => postMessage(message);

// Each view loads only its own packages.
async function answer(job: Job, progress: ShowProgress): Promise<Answer> {
  switch (job.view) {
    case "value":
      return (await import("./value.ts")).answerValue(job, progress);
    case "integral":
      return (await import("./integral.ts")).answerIntegral(job, progress);
    case "fit":
      return (await import("./fit.ts")).answerFit(job, progress);
    case "spectrum":
      return (await import("./spectrum.ts")).answerSpectrum(job, progress);
  }
}

addEventListener("message", async ({ data }: MessageEvent<Job>) => {
  let nextProgress = Number.NEGATIVE_INFINITY;
  const progress = (text: string): void => {
    const now = performance.now();
    if (now < nextProgress) return;
    nextProgress =
      Math.max(nextProgress, now - PROGRESS_BURST * PROGRESS_MILLISECONDS) + PROGRESS_MILLISECONDS;
    reply({ progress: text });
  };
  try {
    reply({ answer: await answer(data, progress) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
