// For midrad's own packages; docs/writing-functions.md describes it. Nothing here is offered to users.
export { norm } from "./complex/arithmetic.ts";
export { complexIndeterminate, jointToken, toAnyBall } from "./complex/complex-ball.ts";
export { isWideComplex, touchesNegativeAxis } from "./complex/rectangle.ts";
export { productError, sumError } from "./flat/doubles.ts";
export { isFlat, MAX_FLAT_PRECISION, withGuardBits } from "./flat/flat.ts";
export { lower as flatLower, upper as flatUpper } from "./flat/intervals.ts";
export { greatest } from "./long/intervals.ts";
export type { PrintedBall } from "./long/text.ts";
export { Magnitude } from "./magnitude.ts";
export { largestPrecision } from "./operands.ts";
export type { AnyBall } from "./precision/evaluate.ts";
export {
  callFunction,
  type Definition,
  FUNCTION_OPTIONS,
  MAX_REDUCTION_BITS,
  reductionLimit,
} from "./precision/functions.ts";
export {
  dot,
  endPoint,
  exactBall,
  indeterminate,
  isComplexLike,
  isWide,
  makeBall,
  mapEnds,
  toBall,
} from "./real/ball.ts";
export {
  fromPair,
  hasRadiusBelowPow2,
  lowerEnd,
  printBall,
  reachesBelowZero,
  span,
  spanOfDoubles,
  truncated,
  upperEnd,
} from "./real/bounds.ts";
export { polynomialProduct } from "./series/product.ts";
export { anyDot, checkSeries, newtonInverse, SHORT_SERIES } from "./series/series.ts";
export { guarded, Token } from "./token.ts";
export {
  FIRST,
  fitsWords,
  MAX_WORDS,
  SECOND,
  type WordMachine,
  wordMachine,
} from "./words/machine.ts";
export { type SeriesParameter, type SeriesShape, sumInWords } from "./words/series.ts";
