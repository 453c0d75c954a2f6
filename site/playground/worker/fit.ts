import type { FitResult } from "@midrad/expsum";
import { describeFit } from "../../../packages/cli/src/report/fit.ts";
import { hiddenSamplesNotes, plotFit } from "../../../packages/cli/src/report/fit-plot.ts";
import { chosenTerms, countWeights } from "../../../packages/cli/src/samples/fit-samples.ts";
import { readSamples, type Samples } from "../../../packages/cli/src/samples/samples.ts";
import { findFits, withFlags } from "../../../packages/cli/src/tasks/fit.ts";
import type { ShowProgress } from "../../../packages/cli/src/tasks/task.ts";
import type { Answer, FitJob } from "../protocol.ts";
import { bytesOf } from "./file.ts";
import { declareArrays, objectOf, optionalLiteral, programOf } from "./program.ts";

function programFor(
  { curves, groupName }: Samples,
  { orders }: FitResult,
  options: FitJob["options"],
): string {
  const { terms, maxTerms, offset, model, poisson, proportional } = options;
  const arrays: Record<string, Float64Array | undefined> = {};
  const parts = curves.map((curve, g) => {
    const declare = (name: string, values: Float64Array | undefined): string | undefined => {
      const numbered = groupName === undefined ? name : `${name}${g + 1}`;
      arrays[numbered] = values;
      return values && numbered;
    };
    const { times, re, im, errors } = curve;
    return {
      times: declare("times", times),
      samples: im ? objectOf({ re: declare("re", re), im: declare("im", im) }) : declare("samples", re),
      errors: declare("errors", poisson || proportional ? undefined : errors),
      weights: declare("weights", poisson ? countWeights(curve) : undefined),
    };
  });
  // Counts are fitted twice, the first time to choose the number of terms.
  const chosen = poisson ? chosenTerms(orders) : undefined;
  const settings = {
    ...(chosen === undefined ? { terms, maxTerms } : { terms: chosen }),
    offset,
    model: optionalLiteral(model),
    noise: proportional ? '"proportional"' : undefined,
  };
  if (groupName !== undefined)
    return programOf({ "@midrad/expsum": "fitShared" }, [
      ...declareArrays(arrays),
      `const { fits, status } = fitShared([${parts.map(objectOf).join(", ")}], ${objectOf(settings)});`,
      "console.log(fits[0].modes, status);",
    ]);
  const [{ samples, ...sampling }] = parts;
  return programOf({ "@midrad/expsum": "fit" }, [
    ...declareArrays(arrays),
    `const { modes, status } = fit(${samples}, ${objectOf({ ...sampling, ...settings })});`,
    "console.log(modes, status);",
  ]);
}

export async function answerFit({ file, options }: FitJob, progress: ShowProgress): Promise<Answer> {
  progress("reading the table");
  const samples = readSamples(await bytesOf(file), options);
  const fits = findFits(samples, options, progress);
  const [{ status, warnings }] = fits;
  return {
    proved: false,
    status,
    blocks: describeFit(samples, fits, options),
    plot: {
      svg: plotFit(`Exponential fit of ${file.name}`, samples, fits, options),
      description: "The samples and the fitted curve, above the residuals",
    },
    notes: [...samples.notes, ...hiddenSamplesNotes(samples, options)],
    warnings: warnings.map(({ message }) => withFlags(message)),
    program: programFor(samples, fits[0], options),
  };
}
