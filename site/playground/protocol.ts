// What the page and its worker say to each other.
import type { MatrixOptions } from "../../packages/cli/src/matrices/read.ts";
import type { FitPlotOptions } from "../../packages/cli/src/report/fit-plot.ts";
import type { Block } from "../../packages/cli/src/report/table.ts";
import type { FitRequest } from "../../packages/cli/src/samples/fit-samples.ts";
import type { SampleOptions } from "../../packages/cli/src/samples/samples.ts";
import type { EigenvalueRequest } from "../../packages/cli/src/tasks/eigenvalues.ts";
import type { IntegralRequest } from "../../packages/cli/src/tasks/integral.ts";
import type { ValueRequest } from "../../packages/cli/src/tasks/value.ts";

export interface ValueJob {
  readonly view: "value";
  readonly q: string;
  readonly options: ValueRequest;
}

export interface IntegralJob {
  readonly view: "integral";
  readonly q: string;
  readonly from: string;
  readonly to: string;
  readonly options: IntegralRequest;
}

export interface FitJob {
  readonly view: "fit";
  readonly file: File;
  readonly options: SampleOptions & FitRequest & FitPlotOptions;
}

export interface SpectrumJob {
  readonly view: "spectrum";
  readonly file: File;
  readonly options: MatrixOptions &
    EigenvalueRequest & { readonly singular?: boolean; readonly center?: boolean };
}

export type Job = ValueJob | IntegralJob | FitJob | SpectrumJob;
export type ViewName = Job["view"];

export interface Answer {
  readonly proved: boolean;
  readonly status: string;
  /** Numbers as the command prints them. */
  readonly numbers?: readonly string[];
  readonly blocks?: readonly Block[];
  readonly plot?: { readonly svg: string; readonly description: string };
  /** What a reader skipped or assumed. */
  readonly notes?: readonly string[];
  readonly warnings: readonly string[];
  /** TypeScript that does the same. */
  readonly program?: string;
}

export type Reply = { readonly progress: string } | { readonly answer: Answer } | { readonly error: string };
