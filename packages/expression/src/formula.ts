// A constant expression, ready to be evaluated to any accuracy.
import { evaluate, type FunctionOptions, type NumberLike, PrecisionError } from "@midrad/ball";
import { type AnyBall, FUNCTION_OPTIONS, largestPrecision } from "@midrad/ball/internal";
import { readPrecision } from "@midrad/bigfloat/internal";
import type { ProgressHandler } from "@midrad/kit";
import { checkFunction, checkOptions, describe, ifGiven, wrongType } from "@midrad/kit/internal";
import { Library, type Packages } from "./library.ts";
import { Source } from "./syntax/error.ts";
import { asComplex, Compiler, simplest } from "./tree/evaluate.ts";
import { callsOf, JUMPS, type Node, nodesOf, rationalOf } from "./tree/node.ts";
import { readTree, type Scope } from "./tree/resolve.ts";

/** Values for the names in an expression. A string is a number, such as `"0.1"` or `"1/3"`, and is exact. */
export type Variables = Readonly<Record<string, NumberLike>>;

/** The options of `calculate`: those of `exp`, and two more. */
export interface CalculateOptions extends FunctionOptions {
  /** Values for names. They are matched in their letter case, and hide any constant or function of the same name. */
  variables?: Variables;
  /** Called now and then by slow functions. Returning `false` stops the work with a `PrecisionError`. */
  onProgress?: ProgressHandler;
}

/** What surrounds an expression in a line typed at a prompt. */
export interface Surroundings {
  /** The index at which the expression starts. */
  readonly start?: number;
  /** Names for earlier expressions, which are evaluated again at each precision. Later changes to the map have no effect. */
  readonly formulas?: ReadonlyMap<string, Formula>;
}

/** An argument that is within 2^this of a jump at the highest precision probably lies on it. */
const JUMP_DISTANCE_BITS = -32;

export function readSource(text: unknown, name: string, place?: string, start?: number): Source {
  if (typeof text !== "string") throw wrongType(name, "a string", text);
  return new Source(text, place, start);
}

export function readVariables(variables: Variables = {}): Map<string, NumberLike> {
  if (typeof variables !== "object" || variables === null || Symbol.iterator in variables)
    throw wrongType("variables", "an object of names and numbers", variables);
  const entries = Object.entries(variables);
  const odd = entries.find(([name]) => !/^[a-z_]\w*$/i.test(name));
  if (odd)
    throw new RangeError(`a variable's name must be made of letters, digits and _, got ${describe(odd[0])}`);
  return new Map(entries);
}

export class Formula {
  readonly #source: Source;
  readonly #scope: Scope;
  readonly #tree: Node;
  readonly #compiler: Compiler;
  readonly #accuracy: FunctionOptions;
  /** The earlier formulas that this one names. */
  readonly #used = new Set<Formula>();
  #latest: { readonly precision: number; readonly value: AnyBall } | undefined;
  /** Set if the expression uses an asymptotic estimate, so that its ball proves nothing. */
  readonly estimate: RangeError | undefined;

  constructor(
    text: string,
    options: CalculateOptions | undefined,
    packages: Packages,
    { start, formulas }: Surroundings = {},
  ) {
    checkOptions(options, [...FUNCTION_OPTIONS, "variables", "onProgress"]);
    const { variables, onProgress, ...accuracy } = options ?? {};
    ifGiven(checkFunction, "onProgress", onProgress);
    this.#source = readSource(text, "the expression", undefined, start);
    this.#scope = {
      library: new Library(packages, onProgress),
      variables: readVariables(variables),
      formulas: formulas && {
        has: (name) => formulas.has(name),
        use: (name, at) => this.#use(formulas.get(name), at),
      },
    };
    this.#tree = readTree(this.#source, this.#scope);
    this.#compiler = new Compiler(this.#source, this.#scope);
    this.#accuracy = accuracy;
    const [call] = callsOf(this.#tree, ["estimateStieltjes"]);
    this.estimate = call
      ? this.#source.error(`${call.name} proves nothing; use stieltjes`, call.at)
      : [...this.#used].find((formula) => formula.estimate)?.estimate;
  }

  /** The value as a plain decimal, if it is exactly one of at most this many digits. */
  toDecimal(digits: number): string | undefined {
    return rationalOf(this.#tree)?.toDecimal(digits);
  }

  /** The values of a whole expression that gives a list, or else the one value. */
  values(): AnyBall[] {
    const tree = this.#tree;
    if (tree.kind !== "call" || tree.name !== "stieltjesConstants") return [this.value()];
    const args = asComplex(this.#compiler.values(tree, 2 * this.#precision() + 320));
    return this.#source
      .guarded(tree.at, () => this.#scope.library.call<AnyBall[]>(tree.name, args, this.#accuracy))
      .map(simplest);
  }

  value(): AnyBall {
    const { digits, absoluteTolerance, maxPrecision } = this.#accuracy;
    const precision = this.#precision();
    const compute = this.#compiler.compile(this.#tree);
    if (digits === undefined) {
      if (absoluteTolerance === undefined && maxPrecision === undefined) return simplest(compute(precision));
      throw new TypeError("absoluteTolerance and maxPrecision apply only together with digits");
    }
    if (this.estimate) return compute(precision + 32);
    let reached = precision;
    try {
      return simplest(
        evaluate(
          (bits) => {
            reached = bits;
            return compute(bits);
          },
          { digits, absoluteTolerance, maxPrecision },
        ),
      );
    } catch (error) {
      const cause =
        error instanceof PrecisionError && error.message.startsWith("could not") && this.#cause(reached);
      throw cause ? new PrecisionError(`${error.message.split(";")[0]}; ${cause}`, error.ball) : error;
    }
  }

  #use(formula: Formula | undefined, at: number): Node | undefined {
    if (!formula) return undefined;
    const tree = formula.#tree;
    if (tree.kind === "rational") return { ...tree, at };
    this.#used.add(formula);
    const valueAt = (precision: number): AnyBall => formula.#valueAt(precision);
    return { kind: "formula", valueAt, at, varies: false, isReal: tree.isReal };
  }

  /** Evaluates each formula that this one needs once, the earliest first, so that a long chain needs no deep stack. */
  #valueAt(precision: number): AnyBall {
    const isStale = (formula: Formula): boolean => formula.#latest?.precision !== precision;
    const pending: Formula[] = [];
    while (this.#latest?.precision !== precision) {
      const formula = pending.pop() ?? this;
      const needed = [...formula.#used].filter(isStale);
      if (needed.length > 0) pending.push(formula, ...needed);
      else formula.#latest = { precision, value: formula.#compiler.compile(formula.#tree)(precision) };
    }
    return this.#latest.value;
  }

  #precision(): number {
    return readPrecision(this.#accuracy, largestPrecision([...this.#scope.variables.values()]));
  }

  /** What no precision can mend, if the expression has such a thing. */
  #cause(precision: number): string | undefined {
    const ballAt = (node: Node): AnyBall => this.#compiler.compile(node)(precision);
    const isBlurred = (node: Node): boolean => !ballAt(node).radius.isBelowPow2(JUMP_DISTANCE_BITS);
    const jump = callsOf(this.#tree, JUMPS).find((call) => isBlurred(call) && !isBlurred(call.args[0]));
    if (jump) {
      const [typed] = /[\w.]+/.exec(this.#source.text.slice(jump.at, jump.at + 20)) ?? [jump.name];
      const nearest = ballAt(jump.args[0]).toComplex().rawRe.mid.roundToInteger();
      const where = typed.toLowerCase().includes(jump.name)
        ? `be exactly ${nearest.isZero() ? 0 : nearest.toString(20)}`
        : "lie exactly on a jump";
      return `the argument of ${typed} may ${where}, which no precision can prove`;
    }
    const isInexact = (node: Node): boolean =>
      node.kind === "given" && ballAt(node).accuracy() < precision / 2;
    return nodesOf(this.#tree).some(isInexact) ? "the radius of a variable is the limit" : undefined;
  }
}
