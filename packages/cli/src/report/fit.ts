// A fit as text and as JSON.
import type { FitResult, Mode } from "@midrad/expsum";
import type { FitRequest } from "../samples/fit-samples.ts";
import type { Samples } from "../samples/samples.ts";
import { type Block, plainText, type TextTable } from "./table.ts";

function short(value: number, digits: number): string {
  if (!Number.isFinite(value)) return value < 0 ? "-inf" : "inf";
  const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
  return plain
    ? `${Number(value.toPrecision(digits))}`
    : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** Keeps trailing zeros, unless there are so many that the value is plainly exact. */
function significant(value: number, digits: number): string {
  const padded = value.toPrecision(digits);
  return digits > 10 || !(Math.abs(value) >= 1e-5) || /[eI]/.test(padded) ? short(value, digits) : padded;
}

/** A value with the digits that its standard error supports, and that error. */
function withError(value: number, error: number | undefined): string {
  if (error === undefined || error === 0 || !Number.isFinite(value)) return short(value, 10);
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
  return `${significant(value, digits > 2 ? Math.min(15, digits) : 2)} ± ${significant(error, 2)}`;
}

const COLUMNS: readonly [keyof Mode, string][] = [
  ["amplitude", "amplitude A"],
  ["decayTime", "decay time τ"],
  ["decayRate", "rate 1/τ"],
  ["frequency", "frequency f"],
  ["phase", "phase φ"],
  ["quality", "Q"],
];

/** One quantity of a mode, or a dash where it has no meaning. */
function cell(mode: FitResult["modes"][number], field: keyof Mode, complex: boolean): string {
  const constant = mode.decayRate === 0 && mode.frequency === 0;
  const applies =
    field === "amplitude" ||
    (field === "phase" && complex) ||
    (!constant && (field.startsWith("decay") || complex || mode.frequency !== 0));
  return applies ? withError(mode[field], mode.errors?.[field]) : "-";
}

function modeTable({ modes }: FitResult, shown: typeof COLUMNS, complex: boolean): TextTable {
  const rows = modes.map((mode, j) => [
    mode.decayRate === 0 && mode.frequency === 0 ? `${j + 1} (offset)` : `${j + 1}`,
    ...shown.map(([field]) => cell(mode, field, complex)),
  ]);
  return { head: ["mode", ...shown.map(([, title]) => title)], rows };
}

/** What each curve has of its own. */
function curveTable(
  { curves, groupName = "" }: Samples,
  fits: readonly FitResult[],
  own: typeof COLUMNS,
): TextTable {
  const symbols = own.map(([, title]) => title.at(-1));
  const head = fits[0].modes.flatMap((_, j) => symbols.map((symbol) => `${symbol}${j + 1}`));
  const rows = fits.map(({ modes, sum, residual }, g) => [
    curves[g].label ?? "",
    short(sum.origin, 10),
    ...modes.flatMap((mode) => own.map(([field]) => cell(mode, field, curves[g].im !== undefined))),
    short(residual, 4),
  ]);
  return { head: [groupName, "start", ...head, "rms residual"], rows };
}

/** The neighbouring orders, if a warning speaks of them. */
function orderTable({ orders, warnings }: FitResult): TextTable[] {
  if (!orders || !warnings.some(({ code }) => code === "order-in-doubt" || code === "max-terms")) return [];
  const rows = orders.map(({ terms, residual, sumOfSquares, score }) => [
    `${terms}`,
    short(residual, 4),
    short(sumOfSquares, 4),
    score === 0 ? "chosen" : score.toFixed(1),
  ]);
  return [{ head: ["terms", "rms residual", "sum of squares", "loses by"], rows }];
}

function describeNoise({ noise }: FitResult, { proportional }: FitRequest): string {
  const sizes = {
    even: "",
    poisson: "like that of counts",
    proportional: proportional ? "" : "in proportion to the signal",
  };
  const traits = [
    noise?.rounded && "largely rounding",
    noise && sizes[noise.size],
    noise &&
      Math.abs(noise.correlation) >= 0.1 &&
      `correlated (${short(noise.correlation, noise.correlation > 0.99 ? 4 : 2)} between neighbours)`,
  ].filter(Boolean);
  return traits.length > 0
    ? `\nThe noise is ${traits.join(" and ")}; the standard errors allow for that.`
    : "";
}

function summary({ curves }: Samples, fits: readonly FitResult[], request: FitRequest): string {
  const total = (part: (fit: FitResult, g: number) => number) =>
    fits.reduce((sum, fit, g) => sum + part(fit, g), 0);
  const count = total((_, g) => curves[g].times.length);
  const residual = Math.hypot(
    ...fits.map((fit, g) => fit.residual * Math.sqrt(curves[g].times.length / count)),
  );
  const variance = total((fit) => fit.sumOfSquares) / total((fit) => fit.degreesOfFreedom);
  const scatter = request.proportional
    ? `, relative scatter ${short(100 * Math.sqrt(variance), 3)}%`
    : request.poisson || curves[0].errors
      ? `, reduced χ² ${short(variance, 4)}`
      : "";
  const [{ status, standardErrors, degreesOfFreedom }] = fits;
  const errors = standardErrors?.length ? ` ± is one standard error.${describeNoise(fits[0], request)}` : "";
  return `${count} samples, rms residual ${short(residual, 4)}${degreesOfFreedom > 0 ? scatter : ""}, ${status}.${errors}`;
}

export function describeFit(samples: Samples, fits: readonly FitResult[], request: FitRequest = {}): Block[] {
  const [first] = fits;
  const complex = samples.curves[0].im !== undefined;
  const grouped = samples.groupName !== undefined;
  const oscillating = complex || first.modes.some(({ frequency }) => frequency !== 0);
  const shown = oscillating ? COLUMNS.filter(([field]) => field !== "decayRate") : COLUMNS.slice(0, 3);
  const own = grouped ? shown.filter(([field]) => field === "amplitude" || field === "phase") : [];
  const [t, ...values] = samples.names.map(plainText);
  const wave = complex ? "·exp(i(2πfs + φ))" : oscillating ? "·cos(2πfs + φ)" : "";
  const { origin } = first.sum;
  const elapsed = grouped
    ? `${t} − start`
    : origin === 0
      ? t
      : `${t} ${origin < 0 ? "+" : "−"} ${Math.abs(origin)}`;
  const common = shown.filter((column) => !own.includes(column));
  return [
    `${values.join(" + i·")} = Σ A·exp(−s/τ)${wave}, where s = ${elapsed}`,
    first.modes.length > 0 ? modeTable(first, common, complex) : "No terms: the sum is zero.",
    ...(grouped ? [curveTable(samples, fits, own)] : []),
    ...orderTable(first),
    summary(samples, fits, request),
  ];
}

/** Each fit opens with `ExponentialSum.fromJSON`. */
export function fitAsJson({ curves, groupName }: Samples, fits: readonly FitResult[]): string {
  const plain = fits.map(({ sum, singularValues: _, ...rest }) => ({ ...sum.toJSON(), ...rest }));
  if (groupName === undefined) return JSON.stringify(plain[0]);
  const [{ orders, status, warnings }] = fits;
  return JSON.stringify({
    fits: plain.map((fit, g) => ({ group: curves[g].label, ...fit })),
    orders,
    status,
    warnings,
  });
}
