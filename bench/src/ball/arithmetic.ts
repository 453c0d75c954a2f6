import { Ball, ComplexBall } from "@midrad/ball";
import type { Report, Suite } from "../harness/index.ts";
import { bitsFor, COUNT, fullArguments, timeArb, timeDecimalPeers, timeInTurns } from "./peers.ts";

/** Each loop is a function of its own, as it would be in a program, and keeps all its results. */
const LOOPS = {
  add(xs: readonly Ball[], out: unknown[]) {
    for (let i = 0; i < COUNT; i++) out[i] = xs[i].add(xs[(i + 1) % COUNT]);
  },
  mul(xs: readonly Ball[], out: unknown[]) {
    for (let i = 0; i < COUNT; i++) out[i] = xs[i].mul(xs[(i + 1) % COUNT]);
  },
  div(xs: readonly Ball[], out: unknown[]) {
    for (let i = 0; i < COUNT; i++) out[i] = xs[i].div(xs[(i + 1) % COUNT]);
  },
  scale(xs: readonly Ball[], out: unknown[]) {
    for (let i = 0; i < COUNT; i++) out[i] = xs[i].mul(i + 3);
  },
};

function complexProducts(zs: readonly ComplexBall[], out: unknown[]): void {
  for (let i = 0; i < COUNT; i++) out[i] = zs[i].mul(zs[(i + 1) % COUNT]);
}

function withRadius(x: Ball): Ball {
  return x.addError(Ball.from(1).mulPow2(-x.precision));
}

function againstArb(report: Report, precision: number): void {
  const points = fullArguments(precision);
  const xs = points.map(withRadius);
  const group = precision <= 100 ? "flat" : "words";
  for (const [operation, title] of [
    ["add", "sum"],
    ["mul", "product"],
    ["div", "quotient"],
    ["scale", "product with a number"],
  ] as const) {
    const name = `${title}, ${precision} bits`;
    if (!report.wants(name)) continue;
    const ours = timeInTurns((out) => LOOPS[operation](xs, out));
    report.row({
      name,
      group: operation === "scale" ? `${group} scaled` : group,
      ours,
      peers: { Arb: timeArb(report, operation, precision, points) },
    });
  }
  const name = `complex product, ${precision} bits`;
  if (!report.wants(name)) return;
  const pairUp = (parts: readonly Ball[]): ComplexBall[] =>
    parts.map((re, i) => ComplexBall.from({ re, im: parts[COUNT - 1 - i] }));
  const zs = pairUp(xs);
  const ours = timeInTurns((out) => complexProducts(zs, out));
  report.row({ name, group, ours, peers: { Arb: timeArb(report, "complexMul", precision, pairUp(points)) } });
}

async function run(report: Report): Promise<void> {
  for (const precision of [53, 64, 100, 333]) againstArb(report, precision);
  for (const digits of [30, 100, 1000, 10_000]) {
    const precision = bitsFor(digits);
    const points = fullArguments(precision);
    const xs = points.map(withRadius);
    for (const operation of ["mul", "div"] as const) {
      const name = `${operation === "mul" ? "product" : "quotient"}, ${digits} digits`;
      if (!report.wants(name)) continue;
      const ours = timeInTurns((out) => LOOPS[operation](xs, out));
      const decimal = await timeDecimalPeers(report, operation, digits, points);
      report.row({
        name,
        group: "digits",
        ours,
        peers: { Arb: timeArb(report, operation, precision, points), ...decimal },
      });
    }
  }
  report.target({
    name: "+, ×, ÷ and complex × at 53, 64 and 100 bits",
    group: "flat",
    peer: "Arb",
    atMost: 1.3,
  });
  report.target({ name: "The same at 333 bits", group: "words", peer: "Arb", atMost: 2.5 });
  const name = "× and ÷ at 30 to 10,000 digits";
  report.target({ name, group: "digits", peer: "Arb", atMost: 6, each: true });
  for (const peer of ["decimal.js", "compute-engine"]) report.target({ name, peer, atMost: 1, each: true });
  report.note(
    "Sixteen full-length balls with a radius take turns, and the results are kept in an array. mathjs computes with decimal.js. compute-engine's product is rounded.",
  );
}

export const suites: Suite[] = [{ name: "ball", run }];
