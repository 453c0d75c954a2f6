import type { Progress as CommonProgress, Warning as CommonWarning, Status } from "@midrad/kit";

/**
 * How missed values were looked for.
 *
 * - `"inertia"`: a factorisation counted the values.
 * - `"dense"`: all were computed.
 * - `"probe"`: runs from fresh random vectors found nothing better, which is evidence and not proof.
 * - `"unchecked"`: they were not looked for.
 */
export type Completeness = "inertia" | "dense" | "probe" | "unchecked";

/** The causes that a warning can name. The README explains each. */
export type WarningCode =
  | "basis-full"
  | "below-error-estimate"
  | "breakdown"
  | "defective"
  | "dependent-vectors"
  | "fewer-values"
  | "ill-conditioned"
  | "inner-solve"
  | "left-vectors"
  | "max-products"
  | "missing-values"
  | "no-digits"
  | "no-progress"
  | "non-finite"
  | "not-unique"
  | "overflow"
  | "residual-floor"
  | "singular-pencil"
  | "stopped"
  | "unsettled-values"
  | "wide-enclosure";

/** Something that the reader of a result should know. */
export type Warning = CommonWarning<WarningCode>;

/** What every solver's result holds besides its values and vectors. */
export interface Diagnostics {
  /**
   * ‖Ax − λMx‖ / ((‖A‖ + |λ|‖M‖)‖x‖), recomputed on the original problem, with lower bounds for the 2-norms.
   * `SvdsResult` gives its own formula.
   */
  readonly residuals: Float64Array;
  /** Estimates, not bounds, of each value's absolute error. */
  readonly errorEstimates: Float64Array;
  /** How missed values were looked for. */
  readonly completeness: Completeness;
  /**
   * How often the iteration applied its operator: the matrix, or in shift-invert work the solve. `svds` counts the
   * products with A and with Aᴴ. Norm estimates and the final residuals take a few more.
   */
  readonly products: number;
  /**
   * How the work ended. It is `"stalled"` too if a value has no right digit. The best pairs found come with any
   * status.
   */
  readonly status: Status;
  /** Why it fell short, or what else deserves a look. */
  readonly warnings: readonly Warning[];
}

/** What `onProgress` is told. `fraction` is the share of the wanted values that have converged. */
export interface Progress extends CommonProgress {
  /** The same as `stage`. */
  readonly phase: "iterate" | "verify";
  /** The products made so far. */
  readonly products: number;
  /** How many of the wanted values have converged. */
  readonly converged: number;
  /** How many values are wanted. */
  readonly wanted: number;
  /** The estimated relative residual of the worst wanted value. */
  readonly residual: number;
}
