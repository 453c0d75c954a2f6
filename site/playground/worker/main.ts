import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import type { Answer, Job, Reply } from "../protocol.ts";

/** Messages that came faster than the page can paint would only queue. */
const PROGRESS_MILLISECONDS = 100;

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
  let nextProgress = 0;
  const progress = (text: string): void => {
    if (performance.now() < nextProgress) return;
    nextProgress = performance.now() + PROGRESS_MILLISECONDS;
    reply({ progress: text });
  };
  try {
    reply({ answer: await answer(data, progress) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
