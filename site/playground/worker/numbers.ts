import { asFlags, formatResult, type Result } from "../../../packages/cli/src/report/number.ts";
import type { Answer } from "../protocol.ts";

/** The answer of several results is as weak as the weakest. */
export function answerOf(results: readonly Result[]): Answer {
  return {
    proved: results.every(({ proved }) => proved),
    status: results.find(({ status }) => status !== "converged")?.status ?? "converged",
    numbers: results.map(formatResult),
    warnings: results.flatMap(({ warnings }) => warnings.map(({ message }) => asFlags(message))),
  };
}
