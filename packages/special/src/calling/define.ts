// From a kernel to a public function.

import {
  Ball,
  ComplexBall,
  type ComplexLike,
  type FunctionOptions,
  type NumberLike,
  type RealLike,
} from "@midrad/ball";
import {
  type AnyBall,
  callFunction,
  type Definition,
  indeterminate,
  isComplexLike,
  toAnyBall,
  touchesNegativeAxis,
} from "@midrad/ball/internal";
import type { BinaryFunction, UnaryFunction } from "@midrad/elementary";
import { NOT_REAL, realPart, simplest } from "@midrad/elementary/internal";
import { TooMuchWork } from "../engine/convergent.ts";
import { accurately } from "./accuracy.ts";
import type { Special } from "./definition.ts";
import { onBall } from "./spread.ts";

/** Real arguments give a `Ball`; any complex one gives a `ComplexBall`. */
export interface TernaryFunction {
  /** The value for real arguments; indeterminate if it is not real. */
  (a: RealLike, b: RealLike, z: RealLike, options?: FunctionOptions): Ball;
  /** The value for a complex z. */
  (a: NumberLike, b: NumberLike, z: ComplexLike, options?: FunctionOptions): ComplexBall;
  /** The value for a complex a. */
  (a: ComplexLike, b: NumberLike, z: NumberLike, options?: FunctionOptions): ComplexBall;
  /** The value for a complex b. */
  (a: NumberLike, b: ComplexLike, z: NumberLike, options?: FunctionOptions): ComplexBall;
  /** Real or complex, as the arguments are. */
  (a: NumberLike, b: NumberLike, z: NumberLike, options?: FunctionOptions): Ball | ComplexBall;
}

/** Series cancel about a bit for each unit of a parameter, and beyond this they take minutes. */
const LARGEST_PARAMETER = 20_000;

/** Whether the value is a decimal, which more bits make more accurate. */
function isRereadable(value: NumberLike): boolean {
  if (value instanceof ComplexBall || value instanceof Ball) return false;
  if (!isComplexLike(value)) return typeof value === "string" && !value.includes("[");
  return [value.re, value.im].every((part) => isRereadable(part) || toAnyBall(part, 64).isExact());
}

/**
 * A large argument needs bits for its phase or its square. A long decimal may lie close to an integer, and then needs a
 * radius below the cube of that distance.
 */
function reread(value: NumberLike, rough: AnyBall, bits: number): AnyBall {
  const parts = isComplexLike(value) ? [value.re, value.im] : [value];
  const length = Math.max(...parts.map((part) => (typeof part === "string" ? part.length : 0)));
  const forSize = Math.max(0, Math.min(2 ** 21, 2 * Number(rough.upperSize().top)));
  return simplest(toAnyBall(value, Math.max(bits + 16 + forSize, 12 * length)));
}

function isOffCut(f: Special, args: readonly AnyBall[]): boolean {
  const end = f.cutEnd?.(args);
  return end === undefined || realPart(args[args.length - 1]).greaterThanOrEqual(end);
}

function isRealOn(f: Special, args: readonly AnyBall[]): boolean {
  for (const arg of args) if (!(arg instanceof Ball)) return false;
  return f.isReal ? f.isReal(args as readonly Ball[]) : isOffCut(f, args);
}

/** For arguments of which some have a radius: decimals, which are read again with more bits, and true balls. */
function onInexact(
  f: Special,
  values: readonly NumberLike[],
  args: readonly AnyBall[],
  isReal: boolean,
  precision: number,
): AnyBall {
  const last = args.length - 1;
  if (args.some((arg, index) => index < last && !arg.radius.isBelowPow2(10))) return indeterminate(precision);
  const isText = args.map((arg, index) => !arg.isExact() && isRereadable(values[index]));
  const isInexact = args.map((arg, index) => !isText[index] && !arg.isExact());
  const argsAt = (bits: number): AnyBall[] =>
    args.map((arg, index) => (isText[index] ? reread(values[index], arg, bits) : arg).at(bits));
  const hasInexactParameter = isInexact.some((flag, index) => flag && index < last);
  return isInexact[last]
    ? onBall(f, (bits) => argsAt(bits).slice(0, last), hasInexactParameter, args[last], isReal, precision)
    : accurately(f, argsAt, precision, hasInexactParameter);
}

function allAt(args: readonly AnyBall[], bits: number): AnyBall[] {
  const moved = new Array<AnyBall>(args.length);
  for (let index = 0; index < args.length; index++) moved[index] = args[index].at(bits);
  return moved;
}

function compute(
  f: Special,
  values: readonly NumberLike[],
  given: readonly AnyBall[],
  precision: number,
): AnyBall {
  let isComplex = false;
  let isExact = true;
  for (let index = 0; index < given.length; index++) {
    const arg = given[index];
    isComplex ||= arg instanceof ComplexBall;
    isExact &&= arg.isExact();
    if (index < given.length - 1 && arg.lowerSize().toNumberUp() > LARGEST_PARAMETER)
      throw new RangeError(
        `${f.name}'s ${f.parameters[index]} must be at most ${LARGEST_PARAMETER} in size, got ${simplest(arg).toString(6)}`,
      );
  }
  const args = isComplex ? given.map(simplest) : given;
  const isReal = isRealOn(f, args);
  if (!(isReal || isComplex)) return indeterminate(precision);
  const value = isExact
    ? accurately(f, (bits) => allAt(args, bits), precision)
    : onInexact(f, values, args, isReal, precision);
  const result = (isReal && value instanceof ComplexBall ? value.rawRe : value).cut(precision);
  return isComplex ? result.toComplex() : result;
}

function define(f: Special): Definition {
  return {
    name: f.name,
    parameters: f.parameters,
    compute(args, precision, values) {
      try {
        return compute(f, values, args, precision);
      } catch (error) {
        if (!(error instanceof TooMuchWork)) throw error;
        throw new RangeError(
          `${f.name}(${args.map((arg) => arg.cut(24).toString(6)).join(", ")}) is out of reach: ${error.message}`,
        );
      }
    },
    touchesCut(args) {
      const end = f.cutEnd?.(args.map(simplest));
      return (
        f.touchesCut?.(args) ||
        (end !== undefined && touchesNegativeAxis(args[args.length - 1].toComplex().sub(end)))
      );
    },
    whyUndefined(args) {
      if (f.isSingular?.(args.map(simplest))) return "it has no finite value there";
      const isRealCall = args.every((arg) => arg instanceof Ball);
      const corners = [-1, 1].map((side) => args.map((arg) => arg.midpoint().add(arg.rad.mul(side))));
      return isRealCall && !isRealOn(f, args) && !corners.some((corner) => isRealOn(f, corner))
        ? NOT_REAL
        : undefined;
    },
  };
}

function named<T>(f: Special, implementation: unknown): T {
  return Object.defineProperty(implementation, "name", { value: f.name }) as T;
}

export function ofOne(f: Special): UnaryFunction {
  const definition = define(f);
  return named(f, (z: NumberLike, options?: FunctionOptions) => callFunction(definition, [z], options));
}

export function ofTwo(f: Special): BinaryFunction {
  const definition = define(f);
  return named(f, (a: NumberLike, z: NumberLike, options?: FunctionOptions) =>
    callFunction(definition, [a, z], options),
  );
}

export function ofThree(f: Special): TernaryFunction {
  const definition = define(f);
  return named(f, (a: NumberLike, b: NumberLike, z: NumberLike, options?: FunctionOptions) =>
    callFunction(definition, [a, b, z], options),
  );
}
