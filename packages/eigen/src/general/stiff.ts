// Rows with a penalty on the diagonal have values of their own, far beyond the others, and their norm hides the rest
// from any method that works by products. An inverse at a pole between the two groups sees only the soft one.
import { modulus } from "@midrad/kit/internal";
import { absoluteProduct, diagonalOf } from "../shared/entries.ts";
import type { Matrices } from "../shared/pencil.ts";
import type { Run } from "../shared/run.ts";
import type { EstimatedTriplet, Pass } from "./estimates.ts";
import { type EigsOptions, methodOf, sigmaOf } from "./options.ts";

/** Rows this many times longer than all that follow, with nearly all of it on the diagonal, form a group. */
const separation = 100;

/** A value is resolved if its estimate is within this many times the tolerance, beside its own size. */
const allowedLoss = 1000;

/** Gershgorin's discs of the soft rows lie within `radius` of zero, and those of the stiff rows far outside. */
interface Split {
  readonly radius: number;
  /** The diagonal entries of the stiff rows. */
  readonly stiff: number[];
}

/** The highest group of stiff rows among those within `limit`. */
function splitRows(diagonal: Float64Array, sums: Float64Array, limit: number): Split | undefined {
  // No group reaches past the longest row that is not stiff, so only the rows above that are sorted.
  const isStiff = (i: number): boolean => 2 * Math.abs(diagonal[i]) >= 1.5 * sums[i];
  let floor = 0;
  for (let i = 0; i < sums.length; i++)
    if (sums[i] <= limit && sums[i] > floor && !isStiff(i)) floor = sums[i];
  const rows: number[] = [];
  for (let i = 0; i < sums.length; i++) if (sums[i] <= limit && sums[i] > floor) rows.push(i);
  rows.sort((i, j) => sums[j] - sums[i]);
  const stiff: number[] = [];
  for (const [place, i] of rows.entries()) {
    stiff.push(diagonal[i]);
    const radius = place + 1 < rows.length ? sums[rows[place + 1]] : floor;
    if (sums[i] > separation * radius) return radius > 0 ? { radius, stiff } : undefined;
  }
  return undefined;
}

/**
 * Seeks again, group by group, the values that stiff rows have hidden from a pass. `solve` finds the best k within a
 * radius of zero. If that does not succeed, the pass is returned as it is.
 */
export function resolveSoft(
  { a, m }: Matrices,
  options: EigsOptions,
  first: Pass,
  run: Run,
  solve: (k: number, radius: number) => Pass,
): Pass {
  const { which = "largest-magnitude", k = Math.min(6, a.rows) } = options;
  const isResolved = ({ value, error }: EstimatedTriplet) =>
    error <= allowedLoss * run.tolerance * modulus(value);
  const suits =
    (methodOf(options) === "auto" || options.method === "dense") &&
    !m &&
    !sigmaOf(options) &&
    !which.endsWith("imaginary") &&
    !a.complex;
  if (!a.stored || !suits || run.status !== "converged" || first.triplets.every(isResolved)) return first;
  const [diagonal, sums] = [
    diagonalOf(a.stored),
    absoluteProduct(a.stored, new Float64Array(a.rows).fill(1)),
  ];
  const ranksFirst = (entry: number) =>
    which === "largest-magnitude" || entry > 0 === (which === "largest-real");
  let [pass, kept] = [first, [] as EstimatedTriplet[]];
  for (let split = splitRows(diagonal, sums, Infinity); split && !pass.triplets.every(isResolved); ) {
    const { radius, stiff } = split;
    const leading = pass.triplets.slice(0, stiff.filter(ranksFirst).length);
    const wanted = k - kept.length - leading.length;
    const next =
      wanted > 0 && leading.every(isResolved) ? run.tentatively(() => solve(wanted, radius)) : undefined;
    if (!next || next.triplets.length < wanted) break;
    [pass, kept] = [next, [...kept, ...leading]];
    split = splitRows(diagonal, sums, radius);
  }
  return { ...pass, triplets: [...kept, ...pass.triplets] };
}
