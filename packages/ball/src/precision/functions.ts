// What all public functions share: reading arguments and options, the precision loop, and tokens.
import { readPrecision } from "@midrad/bigfloat/internal";
import { checkOptions, describe } from "@midrad/kit/internal";
import {
  ComplexBall,
  complexIndeterminate,
  jointToken,
  type NumberLike,
  toAnyBall,
} from "../complex/complex-ball.ts";
import { isPlainPrecision, largestPrecision } from "../operands.ts";
import { Ball, indeterminate, isComplexLike } from "../real/ball.ts";
import { guarded, type Token } from "../token.ts";
import { ACCURACY_OPTIONS, type AccuracyOptions, type AnyBall, refine } from "./evaluate.ts";

/** Either `precision` for one pass, or `digits` to raise the precision until that many are proved. */
export interface FunctionOptions extends AccuracyOptions {
  /** The bits of a single pass. The default is the precision of the arguments, or 53. */
  precision?: number;
}

export const FUNCTION_OPTIONS: readonly string[] = ["precision", ...ACCURACY_OPTIONS];

/** Arguments of 2^this and beyond are not reduced: that would need as many bits of π or log 2. */
export const MAX_REDUCTION_BITS = 1_048_576;

export interface Definition {
  readonly name: string;
  /** For messages. */
  readonly parameters: readonly string[];
  /** All option names, if there are more than `FUNCTION_OPTIONS`. */
  readonly options?: readonly string[];
  /** The result is complex even for real arguments. */
  readonly isComplex?: boolean;
  /** The absolute error of an argument matters, so a large decimal is read with more bits. */
  readonly reducesArgument?: boolean;
  /** One pass, on finite arguments that carry this precision and no token. They were read from `values`. */
  compute(args: readonly AnyBall[], precision: number, values: readonly NumberLike[]): AnyBall;
  /** Whether the function may fail to be holomorphic on these balls, other than at a pole. */
  touchesCut(args: readonly AnyBall[]): boolean;
  /** Why the function is undefined at every point of these balls, if that is certain. */
  whyUndefined?(args: readonly AnyBall[]): string | undefined;
}

export function reductionLimit(name: string, value: AnyBall): RangeError {
  // A vast number is printed in hex, with every bit that it has.
  const text = value.cut(24).toString(5);
  return new RangeError(`${name} needs an argument below 2^${MAX_REDUCTION_BITS} in size, got ${text}`);
}

function isText(value: NumberLike): boolean {
  if (value instanceof ComplexBall || !isComplexLike(value)) return typeof value === "string";
  return typeof value.re === "string" || typeof value.im === "string";
}

function readArgument(definition: Definition, value: NumberLike, index: number, precision: number): AnyBall {
  if (value instanceof Ball) return value.at(precision);
  const name = definition.parameters[index];
  let ball = toAnyBall(value, precision + 32, name);
  if (ball instanceof ComplexBall) ball = ball.withToken(undefined);
  if (definition.reducesArgument && isText(value) && !ball.isExact() && ball.isFinite()) {
    const size = ball.upperSize().top;
    if (size > MAX_REDUCTION_BITS) throw reductionLimit(definition.name, ball);
    if (size > 16) ball = toAnyBall(value, precision + 32 + Number(size), name);
  }
  return ball.at(precision);
}

/** Whether a value has a radius that no precision removes. */
function isInexact(value: NumberLike): boolean {
  if (isComplexLike(value)) return isInexact(value.re) || isInexact(value.im);
  return value instanceof Ball ? !value.isExact() : typeof value === "string" && value.includes("[");
}

function onePass(
  definition: Definition,
  values: readonly NumberLike[],
  token: Token | undefined,
  precision: number,
  wantsDigits: boolean,
): AnyBall {
  const args = new Array<AnyBall>(values.length);
  let areFinite = true;
  for (let index = 0; index < values.length; index++) {
    args[index] = readArgument(definition, values[index], index, precision);
    areFinite &&= args[index].isFinite();
  }
  if (!areFinite) {
    const isComplex = definition.isComplex || args.some((arg) => arg instanceof ComplexBall);
    return isComplex ? complexIndeterminate(precision) : indeterminate(precision);
  }
  if (token && definition.touchesCut(args)) token.touchCut();
  const result = definition.compute(args, precision, values);
  const reason = wantsDigits && !result.isFinite() && definition.whyUndefined?.(args);
  if (!reason) return result;
  const list = args.map((arg, index) =>
    typeof values[index] === "string" ? describe(values[index]) : arg.toString(10),
  );
  throw new RangeError(`${definition.name}(${list.join(", ")}) is undefined: ${reason}`);
}

export function callFunction(
  definition: Definition,
  values: readonly NumberLike[],
  options: FunctionOptions | undefined,
): AnyBall {
  if (options !== undefined && !isPlainPrecision(options))
    checkOptions(options, definition.options ?? FUNCTION_OPTIONS);
  const token = jointToken(values);
  const precision = readPrecision(options, largestPrecision(values));
  if (options?.digits !== undefined) {
    token?.readOut();
    return refine((bits) => onePass(definition, values, token, bits, true), options, values.some(isInexact));
  }
  if (options?.absoluteTolerance !== undefined || options?.maxPrecision !== undefined) {
    throw new TypeError("absoluteTolerance and maxPrecision apply only together with digits");
  }
  const result = token
    ? guarded(token, () => onePass(definition, values, token, precision, false))
    : onePass(definition, values, token, precision, false);
  if (result instanceof ComplexBall) return result.withToken(token);
  token?.readOut();
  return result;
}
