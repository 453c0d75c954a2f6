// What `eigs` and `svds` report alike.
import type { Diagnostics, Progress } from "@midrad/eigen";
import type { ShowProgress } from "../tasks/task.ts";
import type { Panel } from "./plot.ts";
import { sourceName } from "./table.ts";

/** Shows a solver's progress, and remembers it for the plot. */
export class ConvergenceLog {
  readonly #show: ShowProgress;
  readonly #products: number[] = [];
  readonly #residuals: number[] = [];

  constructor(show: ShowProgress) {
    this.#show = show;
  }

  readonly onProgress = ({ phase, products, converged, wanted, residual }: Progress): void => {
    const doing = phase === "verify" ? "looking for missed values" : `${converged} of ${wanted} values`;
    this.#show(`${doing}, ${products} products, residual ${residual.toExponential(1)}`);
    if (phase === "verify") return;
    this.#products.push(products);
    // Estimates go on falling below rounding level, where they mean nothing.
    this.#residuals.push(Math.max(residual, Number.EPSILON));
  };

  /** A panel of values, above the convergence if there was an iteration. */
  async plot(subject: string, path: string, values: Panel): Promise<string> {
    const { renderPlot } = await import("./plot.ts");
    const series = [{ label: "residual", x: this.#products, y: this.#residuals, style: "line" as const }];
    const convergence = {
      xLabel: "products",
      yLabel: "largest estimated residual",
      logY: true,
      integerX: true,
      series,
    };
    const title = `${subject} of ${sourceName(path)}`;
    return renderPlot(title, this.#products.length > 1 ? [values, convergence] : [values]);
  }
}

/** Real values against their place in the result, on a logarithmic axis if they span decades. */
export function indexPanel(yLabel: string, values: Float64Array): Panel {
  const sorted = values.slice().sort();
  const logY = sorted[0] > 0 && sorted[sorted.length - 1] > 1000 * sorted[0];
  const series = [{ label: "values", x: values.map((_, i) => i + 1), y: values, style: "points" as const }];
  return { xLabel: "index", yLabel, integerX: true, logY, series };
}

export function summarize({ status, products, completeness }: Diagnostics): string {
  return `${status} after ${products} products; completeness: ${completeness}`;
}

/** JSON with typed arrays as plain ones. */
export function stringify(result: object): string {
  return JSON.stringify(result, (_, value) => (value instanceof Float64Array ? [...value] : value));
}
