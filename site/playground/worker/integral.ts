import { DEFAULT_DIGITS } from "../../../packages/cli/src/report/number.ts";
import { findIntegral, splitList } from "../../../packages/cli/src/tasks/integral.ts";
import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import type { Answer, IntegralJob } from "../protocol.ts";
import { answerOf } from "./numbers.ts";
import { literal, objectOf, optionalLiteral, programOf } from "./program.ts";

export function answerIntegral({ q, from, to, options }: IntegralJob, progress: ShowProgress): Answer {
  const result = findIntegral([q, from, to], options, progress);
  const { digits = DEFAULT_DIGITS, absoluteTolerance, breakPoints, maxEvaluations, estimate } = options;
  const settings = objectOf({
    digits,
    absoluteTolerance: optionalLiteral(absoluteTolerance),
    breakPoints: breakPoints && `[${splitList(breakPoints).map(literal).join(", ")}]`,
    maxEvaluations,
    estimate,
  });
  const program = programOf({ "@midrad/expression": "calculateIntegral" }, [
    `const integral = calculateIntegral(${[q, from, to].map(literal).join(", ")}, ${settings});`,
    ...(result.proved
      ? [`if (integral.proved) console.log(integral.value.toString(${digits}), integral.status);`]
      : [
          "if (!integral.proved) {",
          "  const { value, error, status } = integral;",
          '  const parts = "re" in value ? [value.re, value.im] : [value];',
          '  console.log(parts.map(String), "error about", String(error), status);',
          "}",
        ]),
  ]);
  return { ...answerOf([result]), program };
}
