// Eigenvalues and singular values as tables and panels.
import type { Certificate, SvdsResult } from "@midrad/eigen";
import type { Outcome } from "../tasks/eigenvalues.ts";
import type { Panel } from "./plot.ts";
import { indexPanel, summarize } from "./solver.ts";
import type { Block } from "./table.ts";

export function describeEigenvalues({ hermitian, result }: Outcome): Block[] {
  const { values, residuals, errorEstimates } = result;
  const rows = Array.from(values.re, (re, i) => [
    `${i + 1}`,
    ...(hermitian ? [re] : [re, values.im[i]]).map((part) => (part === 0 ? "0" : part.toPrecision(15))),
    residuals[i].toExponential(1),
    errorEstimates[i].toExponential(1),
  ]);
  const head = [
    "#",
    ...(hermitian ? ["eigenvalue"] : ["real part", "imaginary part"]),
    "residual",
    "error estimate",
  ];
  return [{ head, rows }, summarize(result)];
}

export function describeProof({ enclosures }: Certificate, digits: number): Block {
  const rows = enclosures.map(({ ball, count, firstIndex }) => {
    const place =
      firstIndex === undefined
        ? "not proved"
        : count > 1
          ? `${firstIndex + 1} to ${firstIndex + count}`
          : `${firstIndex + 1}`;
    return [ball.toString(digits), `${count}`, place];
  });
  return { head: ["proved enclosure", "holds at least", "place from the smallest"], rows };
}

export function valuesPanel({ hermitian, result: { values } }: Outcome): Panel {
  if (hermitian) return indexPanel("eigenvalue", values.re);
  return {
    xLabel: "real part",
    yLabel: "imaginary part",
    series: [{ label: "values", x: values.re, y: values.im, style: "points" }],
  };
}

export function describeSingularValues(result: SvdsResult): Block[] {
  const { values, residuals, errorEstimates } = result;
  const rows = Array.from(values, (value, i) => [
    `${i + 1}`,
    value.toPrecision(15),
    residuals[i].toExponential(1),
    errorEstimates[i].toExponential(1),
  ]);
  return [{ head: ["#", "singular value", "residual", "error estimate"], rows }, summarize(result)];
}
