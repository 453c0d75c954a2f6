import { stieltjes, zeta, zetaZero } from "@midrad/zeta";
import {
  ARB_LIBRARIES,
  compilePeer,
  isolated,
  type Report,
  runProgram,
  runPython,
  type Suite,
  timeCall,
} from "../harness/index.ts";

/** The powers of ten in Table 1 of Johansson and Blagouchine. */
const TABLE_ONE = [0, 1, 2, 3, 4, 5, 6, 10, 15, 30, 60, 100];

function timeArb(report: Report, ...args: (string | number | bigint)[]): number {
  const [version, seconds] = runProgram(compilePeer("zeta.c", ARB_LIBRARIES), args.map(String)).split(" ");
  report.version(`Arb ${version}`);
  return Number(seconds);
}

export function googolthConstant(digits: number): string {
  return stieltjes(10n ** 100n, { digits }).toString(20);
}

function stieltjesSuite(report: Report): void {
  for (const precision of [64, 333]) {
    const times = new Map<number, number>();
    for (const power of TABLE_ONE) {
      const name = `constant number 10^${power}, ${precision} bits`;
      if (!report.wants(name)) continue;
      const n = 10n ** BigInt(power);
      const ours = timeCall(() => stieltjes(n, { precision }));
      times.set(power, ours);
      report.row({ name, group: "table", ours, peers: { Arb: timeArb(report, "stieltjes", n, precision) } });
    }
    const growth = Math.log((times.get(100) ?? Number.NaN) / (times.get(10) ?? Number.NaN)) / Math.LN10;
    report.limit(`The power of log n by which time grows from 10^10 to 10^100, ${precision} bits`, growth, 3);
  }
  report.target({ name: "Table 1", peer: "Arb", atMost: 4, group: "table" });
  const name = "constant number 10^100, 1000 digits, one fresh run";
  if (!report.wants(name)) return;
  const { seconds, peakMegabytes } = isolated(import.meta.url, "googolthConstant", 1000);
  report.row({
    name,
    group: "record",
    ours: seconds,
    peers: { Arb: timeArb(report, "once", 10n ** 100n, 3333) },
  });
  report.target({ name, peer: "Arb", atMost: 6, group: "record" });
  report.limit("Its peak memory", peakMegabytes, 500, " MB");
}

function zetaSuite(report: Report): void {
  const rows = [...[15, 30, 100, 300, 1000].map((digits) => [100, digits]), [1e6, 30]];
  for (const [height, digits] of rows) {
    const name = `ζ(½ + ${height}i), ${digits} digits`;
    if (!report.wants(name)) continue;
    const precision = Math.ceil(digits * Math.log2(10)) + 3;
    const [version, seconds] = runPython("zeta.py", [`${height}`, `${precision}`]).split(" ");
    report.version(`mpmath ${version}`);
    const ours = timeCall(() => zeta({ re: 0.5, im: height }, { precision }), 1);
    report.row({
      name,
      group: `${height}`,
      ours,
      peers: { Arb: timeArb(report, "zeta", height, precision), mpmath: Number(seconds) },
    });
  }
  for (const n of [1e3, 1e6]) {
    const name = `zero number ${n}, 53 bits`;
    if (report.wants(name))
      report.row({
        name,
        group: "zeros",
        ours: timeCall(() => zetaZero(n)),
        peers: { Arb: timeArb(report, "zero", n, 53) },
      });
  }
  report.target({ name: "ζ(½ + 10⁶i), 30 digits", peer: "Arb", atMost: 4, group: "1000000" });
  report.target({ name: "ζ(½ + 100i)", peer: "Arb", atMost: 4, group: "100", each: true });
  report.target({ name: "ζ(½ + 100i)", peer: "mpmath", atMost: 1, group: "100", each: true });
}

export const suites: Suite[] = [
  { name: "stieltjes", run: stieltjesSuite },
  { name: "zeta", run: zetaSuite },
];
