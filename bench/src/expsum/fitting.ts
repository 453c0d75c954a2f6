// Fast ESPRIT beside the same method on NumPy and SciPy, and the growth of the default fit.
import { fit, powerLaw } from "@midrad/expsum";
import { RandomSource } from "@midrad/linalg/internal";
import { isolated, type Report, runPython, type Suite, timeCall } from "../harness/index.ts";

interface PeerAnswer {
  readonly version: string;
  readonly seconds: number;
  readonly terms: number;
  readonly residual: number;
}

/** The faster of Debian's SciPy and the one on the path. */
function peer(report: Report, form: string, n: number): PeerAnswer {
  const answers = [undefined, "python3"].map(
    (interpreter): PeerAnswer => JSON.parse(runPython("esprit.py", [form, `${n}`], { interpreter })),
  );
  for (const { version } of answers) report.version(version);
  return answers.reduce((best, answer) => (answer.seconds < best.seconds ? answer : best));
}

function sinc(report: Report): void {
  for (const power of [12, 16]) {
    const name = `sin(t)/t to 1e-12, 2^${power} samples`;
    if (!report.wants(name)) continue;
    const samples = new Float64Array(2 ** power).map((_, k) => (k === 0 ? 1 : (16 * Math.sin(k / 16)) / k));
    // The peers stop at the estimate too.
    const run = () => fit(samples, { dt: 1 / 16, tolerance: 1e-12, refine: false });
    const ours = timeCall(run, 1);
    const lanczos = peer(report, "lanczos", samples.length);
    const peers = {
      "SciPy SVD": power === 12 ? peer(report, "svd", samples.length).seconds : undefined,
      "SciPy Lanczos": lanczos.seconds,
    };
    const { sum, residual } = run();
    const note = `${sum.terms.length} terms, residual ${residual.toExponential(1)}; SciPy ${lanczos.terms}, ${lanczos.residual.toExponential(1)}`;
    report.row({ name, group: `sinc ${power}`, ours, peers, note });
  }
  report.target({ name: "Sinc, 2¹² samples", peer: "SciPy SVD", atMost: 0.01, group: "sinc 12" });
  report.target({ name: "Sinc, 2¹⁶ samples", peer: "SciPy Lanczos", atMost: 0.5, group: "sinc 16" });
}

/** Five terms under noise: a constant and two cosines, or five damped complex lines. */
export function fitNoisy(n: number, complex: boolean): number {
  const random = new RandomSource(1);
  const lines = (wave: (x: number) => number) =>
    new Float64Array(n).map((_, k) =>
      [1, 2, 3, 4, 5].reduce((sum, j) => sum + j * Math.exp((-j * k) / n) * wave(0.4 * j * k), random.next()),
    );
  const samples = complex
    ? { re: lines(Math.cos), im: lines(Math.sin) }
    : new Float64Array(n).map(
        (_, k) =>
          34 + 600 * Math.cos((Math.PI * k) / 4) + 2 * Math.cos((Math.PI * k) / 2) + 3 * random.next(),
      );
  return fit(samples).sum.terms.length;
}

function growth(report: Report): void {
  const perSample: number[] = [];
  for (const [power, complex] of [
    [12, false],
    [14, false],
    [16, false],
    [18, false],
    [20, false],
    [20, true],
  ] as const) {
    const name = `Default fit, 2^${power} noisy ${complex ? "complex" : "real"} samples`;
    if (!report.wants(name)) continue;
    const { result, seconds, peakMegabytes } = isolated<number>(
      import.meta.url,
      "fitNoisy",
      2 ** power,
      complex,
    );
    report.row({
      name,
      group: "growth",
      ours: seconds,
      note: `${result} terms found; first call; peak ${peakMegabytes.toFixed(0)} MB`,
    });
    if (power === 20) report.limit(`Peak memory: ${name}`, peakMegabytes, 1000, " MB");
    if (!complex && (power === 16 || power === 20)) perSample.push(seconds / (power * 2 ** power));
  }
  report.limit("Time over n log n at 2²⁰, against 2¹⁶", perSample[1] / perSample[0], 1.5);
}

/** Two decays on a baseline, under noise with this memory from one sample to the next, or in proportion to them. */
export function fitDecays(memory: number, proportional: boolean): number {
  const random = new RandomSource(1);
  let noise = 0;
  const samples = new Float64Array(3000).map((_, k) => {
    const value = 0.1 + Math.exp(-k / 1000) + Math.exp(-k / 150);
    noise = memory * noise + 0.003 * random.next();
    return value + noise * (proportional ? value : 1);
  });
  return fit(samples, { offset: true }).sum.terms.length - 1;
}

function noisyDecays(report: Report): void {
  for (const [kind, memory, proportional] of [
    ["white", 0, false],
    ["correlated", 0.9, false],
    ["proportional", 0, true],
  ] as const) {
    const name = `Default fit, two decays in 3000 samples, ${kind} noise`;
    if (!report.wants(name)) continue;
    const { result, seconds } = isolated<number>(import.meta.url, "fitDecays", memory, proportional);
    report.row({ name, group: "decays", ours: seconds, note: `${result} terms found; first call` });
    report.limit(name, seconds, 1, " s");
  }
}

function powerLaws(report: Report): void {
  for (const options of [{ tolerance: 1e-11 }, { tolerance: 1e-11, certify: true }, { terms: 20 }]) {
    const name = `t^−½ on [1e-6, 1], ${JSON.stringify(options)}`;
    if (!report.wants(name)) continue;
    const run = () => powerLaw(0.5, [1e-6, 1], options);
    const { sum, error } = run();
    report.row({
      name,
      ours: timeCall(run),
      note: `${sum.terms.length} terms, error ${error.toExponential(1)}`,
    });
  }
}

export const suites: Suite[] = [
  {
    name: "expsum",
    run(report) {
      sinc(report);
      noisyDecays(report);
      growth(report);
      powerLaws(report);
    },
  },
];
