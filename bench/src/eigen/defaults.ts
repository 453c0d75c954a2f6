// Our default call, verification included, beside the call that a practised SciPy user makes.
import { rmSync } from "node:fs";
import { DenseMatrix, factorize, SparseMatrix } from "@midrad/linalg";
import { cacheDirectory, isolated, type Report, runPython, type Suite, timeOnce } from "../harness/index.ts";
import { writeMatrix } from "./eigenvalues.ts";
import { answer, applications, corpus, type Matrices, type Request } from "./requests.ts";

/** Both sides repeat a call this often, or until it has taken this long in all. */
const repeats = { calls: 12, seconds: 3 };

interface Timed {
  /** The time of each call, from the first in its process. */
  readonly times: number[];
  readonly sizes: number[];
}

function requestsOf(data: string | null): Request[] {
  return data === null ? applications : corpus(data);
}

/** Runs in a fresh process. */
export function timeRequest(data: string | null, index: number): Timed & { remark: string } {
  const request = requestsOf(data)[index];
  const matrices = request.make();
  const times: number[] = [];
  for (let total = 0; ; ) {
    const { seconds, result } = timeOnce(() => answer(request, matrices));
    if (result.status !== "converged") throw new Error(`${request.name} ended ${result.status}`);
    total += seconds;
    if (times.push(seconds) === repeats.calls || total >= repeats.seconds)
      return { times, sizes: result.sizes, remark: `${result.products} products, ${result.completeness}` };
  }
}

/** The faster of Debian's SciPy and the one on the path, if there is one. */
export function timeSciPy({ solver, scipy }: Request, [a, mass]: Matrices): Timed & { version: string } {
  const directory = cacheDirectory(`eigen-${process.pid}`);
  try {
    if (a instanceof SparseMatrix || a instanceof DenseMatrix) writeMatrix(directory, "a", a);
    if (mass) writeMatrix(directory, "m", mass);
    const input = JSON.stringify({ solver, shape: [a.rows, a.cols], arguments: scipy, ...repeats });
    const run = (interpreter?: string): Timed & { version: string } =>
      JSON.parse(runPython("practised.py", [directory], { input, interpreter }));
    const runs = [run()];
    try {
      runs.push(run("python3"));
    } catch {
      // The second SciPy is optional.
    }
    return runs.sort((p, q) => Math.min(...p.times) - Math.min(...q.times))[0];
  } finally {
    rmSync(directory, { recursive: true });
  }
}

function compare(report: Report, data: string | null): void {
  let slow = 0;
  for (const [index, request] of requestsOf(data).entries()) {
    const { name } = request;
    if (!report.wants(name)) continue;
    const ours = isolated<ReturnType<typeof timeRequest>>(import.meta.url, "timeRequest", data, index).result;
    const peer = timeSciPy(request, request.make());
    const [best, peerBest] = [ours, peer].map(({ times }) => Math.min(...times));
    const largest = Math.max(...peer.sizes);
    const agrees = peer.sizes.every((size) =>
      ours.sizes.some((other) => Math.abs(size - other) <= 1e-6 * largest),
    );
    const note = `${ours.remark}${agrees ? "" : "; SciPy gives other values"}`;
    report.version(peer.version);
    report.row({ name, group: "repeated", ours: best, peers: { SciPy: peerBest }, note });
    report.row({ name, group: "first call", ours: ours.times[0], peers: { SciPy: peer.times[0] } });
    if (best > 2 * peerBest + 0.02) slow++;
  }
  report.target({ name: "Repeated call", group: "repeated", peer: "SciPy", atMost: 0.8 });
  report.limit("Cases over twice SciPy's time plus 20 ms", slow, 0);
  report.note(`A repeated call is the best of up to ${repeats.calls} in a fresh process.`);
}

function runCorpus(report: Report): void {
  const { data = "" } = report;
  compare(report, data);
  const [matrix] =
    corpus(data)
      .find(({ name }) => name.includes("bayer10"))
      ?.make() ?? [];
  if (matrix instanceof SparseMatrix && report.wants("bayer10"))
    report.limit("Entries in the factors of bayer10", factorize(matrix).fill, 1e6);
}

export const suites: Suite[] = [
  { name: "eigen-corpus", needsData: true, run: runCorpus },
  { name: "eigen-applications", run: (report) => compare(report, null) },
];
