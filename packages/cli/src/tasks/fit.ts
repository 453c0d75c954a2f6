import type { FitResult } from "@midrad/expsum";
import { InputError, quote } from "../input-error.ts";
import { type FitRequest, fitSamples } from "../samples/fit-samples.ts";
import type { Samples } from "../samples/samples.ts";
import type { ShowProgress } from "./task.ts";

/** The library's remedies, in terms of flags. */
export function withFlags(message: string): string {
  return message
    .replace("maxTerms", "--max-terms")
    .replace("add an offset", "add --offset")
    .replace(/try (\d+)\./, "try --terms $1.")
    .replace(/ive the number( of terms)?/, "ive --terms");
}

export function findFits(samples: Samples, request: FitRequest, progress: ShowProgress): FitResult[] {
  const { curves } = samples;
  if (curves[0].im && request.model && request.model !== "any")
    throw new InputError(
      `--model ${request.model} is for real values; pick the times and one column of values with --columns`,
    );
  const count = curves.reduce((sum, { times }) => sum + times.length, 0);
  try {
    return fitSamples(samples, {
      ...request,
      onProgress: ({ stage, step }) => progress(`fitting ${count} samples: ${stage}, step ${step}`),
    });
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message
        .replace(/^curves\[(\d+)\]/, (_, g) => `group ${quote(curves[g].label ?? "")}`)
        .replace("maxTerms", "--max-terms");
    throw error;
  }
}
