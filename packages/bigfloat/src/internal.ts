// For midrad's own packages. Nothing here is offered to users.
export {
  bitsForDigits,
  DEFAULT_PRECISION,
  MAX_DIGITS,
  MAX_PRECISION,
  PRECISION_OPTIONS,
  ROUNDING_OPTIONS,
  readBigInt,
  readPrecision,
  readRounding,
} from "./arguments.ts";
export { add, isExactQuotient, multiply, stickySqrt, stickySum } from "./dyadic/arithmetic.ts";
export { type Decimal, roundDecimal } from "./dyadic/decimal.ts";
export { binade, powerOfTwo, scaleDouble } from "./dyadic/double.ts";
export {
  approximate,
  bottom,
  compare,
  Dyadic,
  dyadic,
  fromDouble,
  isFiniteDyadic,
  isIntegral,
  negate,
  ONE,
  scale,
  toFixed,
  trimmed,
  withoutSign,
  wordsOf,
  ZERO,
} from "./dyadic/dyadic.ts";
export {
  addExponents,
  type Exponent,
  exponentGap,
  halveExponent,
  isOddExponent,
  subtractExponents,
  toExponent,
} from "./dyadic/exponent.ts";
export {
  absolute,
  bigCount,
  bitLength,
  endsInZeros,
  shift,
  sqrtWithRemainder,
  trailingZeros,
} from "./dyadic/integer.ts";
export { differenceFrom } from "./dyadic/low-word.ts";
export { MAX_POWER_BITS } from "./dyadic/power.ts";
export { round, roundToUnit, toDouble } from "./dyadic/rounding.ts";
export { pairToWords, WORD_BITS, wordsBeyond } from "./dyadic/words.ts";
export { JSON_VERSION, openStored, readStoredHex } from "./json.ts";
export { order } from "./operations.ts";
export {
  type Digits,
  estimateDecimalExponent,
  exactDigits,
  formatDigits,
  formatHex,
  hasDecimalForm,
  toDigits,
  valueOfDigits,
  withoutTrailingZeros,
} from "./text/format.ts";
export { parseNumber } from "./text/parse.ts";
