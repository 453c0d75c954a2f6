import { DEFAULT_DIGITS } from "../../../packages/cli/src/report/number.ts";
import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import { findValues } from "../../../packages/cli/src/tasks/value.ts";
import type { Answer, ValueJob } from "../protocol.ts";
import { answerOf } from "./numbers.ts";
import { literal, objectOf, optionalLiteral, programOf } from "./program.ts";

export async function answerValue({ q, options }: ValueJob, progress: ShowProgress): Promise<Answer> {
  const answer = answerOf(await findValues(q, options, progress));
  // `calculate` gives one proved value, or throws.
  if (!answer.proved || answer.status !== "converged" || answer.numbers?.length !== 1) return answer;
  const { digits = DEFAULT_DIGITS, absoluteTolerance, maxPrecision } = options;
  const settings = objectOf({ digits, absoluteTolerance: optionalLiteral(absoluteTolerance), maxPrecision });
  const program = programOf({ "@midrad/expression": "calculate" }, [
    `const value = calculate(${literal(q)}, ${settings});`,
    `console.log(value.toString(${digits}));`,
  ]);
  return { ...answer, program };
}
