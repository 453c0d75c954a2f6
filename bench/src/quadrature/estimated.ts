import { BigFloat } from "@midrad/bigfloat";
import { estimateIntegral } from "@midrad/quadrature";
import { isolated, runProgram, runPython, type Suite, timeCall } from "../harness/index.ts";
import { WALDVOGEL, WALDVOGEL_NAMES } from "./waldvogel-suite.ts";

/** Some of Waldvogel's numbers, with PARI's form of each: it must be told the ends' behaviour. */
const PARI_FORMS: Readonly<Record<number, string>> = {
  2: "0,1,exp(x)",
  4: "0,1,sin(8*Pi*x^2)",
  6: "0,1,1/(x+1/2)",
  8: "0,1,10/(1+(10*x-4)^2)",
  9: "[0,-1/2],[1,-1/2],1/sqrt(x*(1-x))",
  13: "0,1,x^(21/100)*sqrt(-log(x))",
  16: "0,[oo,4],1/(x^2+exp(4*x))",
  17: "0,oo,1/(1+x^2+x^4/(1+exp(-min(x,10^6))))",
  23: "[-oo,-5/2],[oo,-5/2],(1+x^2)^(-5/4)",
  24: "[-oo,1],[oo,1],exp(-sqrt(1+x^2))",
};
/** A regular integrand and a singular one. */
const AT_1000_DIGITS = [2, 9];
const FIRST_CALLS = [2, 9, 24];

export function estimateFromSuite(number: number, digits: number): string {
  const { value, status } = estimateIntegral(...WALDVOGEL[number - 1], { digits });
  if (status !== "converged") throw new Error(`integral ${number} at ${digits} digits: ${status}`);
  return value.toHex();
}

/** With its nodes built beforehand, as ours are. */
function timePari(form: string, digits: number): number {
  const [start, end] = form.match(/\[[^\]]*\]|[^,]+/g) ?? [];
  const loop = `n=0;t=getwalltime();while(getwalltime()-t<100,intnum(x=${form},T);n++);print((getwalltime()-t)*.001/n)`;
  const input = `default(realprecision,${digits});T=intnuminit(${start},${end});${loop}\n`;
  return Number(runProgram("gp", ["-q", "-f", "-s", "400M"], { input }).replace(" E", "e"));
}

function agreeingDigits(ours: string, theirs: string, digits: number): string {
  if (!/^-?\d/.test(theirs)) return "no";
  const error = BigFloat.from(ours).sub(theirs).div(ours).abs();
  const [, exponent = "0"] = error.isZero() ? [0, `${-digits}`] : error.mul("1e-10").toString(1).split("e");
  return `${Math.min(digits, error.isZero() ? digits : -Number(exponent) - 11)}`;
}

export const suites: Suite[] = [
  {
    name: "estimated-integrals",
    run(report) {
      report.version(`PARI ${runProgram("gp", ["--version-short"]).trim()}`);
      const firstCalls = [];
      for (const digits of [30, 100, 1000]) {
        for (const number of digits === 1000 ? AT_1000_DIGITS : WALDVOGEL.map((_, i) => i + 1)) {
          const name = `${WALDVOGEL_NAMES[number - 1]}, ${digits} digits`;
          if (!report.wants(name)) continue;
          const [version, first, later, value] = runPython("integrals.py", [`${number}`, `${digits}`])
            .trim()
            .split(" ");
          report.version(`mpmath ${version}`);
          const ours = timeCall(() => estimateFromSuite(number, digits), 0.15);
          const peers = {
            mpmath: Number(later),
            PARI: PARI_FORMS[number] ? timePari(PARI_FORMS[number], digits) : undefined,
          };
          report.row({
            name,
            group: `${digits}`,
            ours,
            peers,
            note: `mpmath has ${agreeingDigits(estimateFromSuite(number, digits), value, digits)} right digits`,
          });
          if (!FIRST_CALLS.includes(number)) continue;
          const cold = isolated(import.meta.url, "estimateFromSuite", number, digits);
          firstCalls.push({
            name,
            group: "first call",
            ours: cold.seconds,
            peers: { mpmath: Number(first) },
          });
        }
      }
      for (const row of firstCalls) report.row(row);
      report.note("PARI makes one pass with no error estimate, and is told how each end behaves.");
      for (const digits of [30, 100])
        report.target({ name: `${digits} digits`, peer: "mpmath", atMost: 0.5, group: `${digits}` });
    },
  },
];
