// From syntax to a tree in which every name has its meaning.
import { ComplexBall, type NumberLike } from "@midrad/ball";
import { isComplexLike, toAnyBall } from "@midrad/ball/internal";
import { describe } from "@midrad/kit/internal";
import { FUNCTIONS } from "../functions.ts";
import type { Library } from "../library.ts";
import { canonicalName, suggestion } from "../names.ts";
import { Rational } from "../rational.ts";
import { Source } from "../syntax/error.ts";
import { IMAGINARY_UNIT, parse, type Syntax } from "../syntax/parse.ts";
import { call, chain, exactCall, negation, power, rational } from "./build.ts";
import { type Node, rationalOf } from "./node.ts";

export interface Scope {
  readonly library: Library;
  /** The caller's values, which hide any constant of the same name. */
  readonly variables: ReadonlyMap<string, NumberLike>;
  /** Names for earlier expressions. Each gives the leaf for a use at this place. */
  readonly formulas?: { has(name: string): boolean; use(name: string, at: number): Node | undefined };
  /** Set for an integrand, whose variable is one of x, t and z. */
  readonly path?: "real" | "complex";
}

type CallSyntax = Extract<Syntax, { kind: "call" }>;

const PATH_VARIABLE = /^[xtz]$/i;
const DECIMAL = /^(-?)((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\/(0*[1-9]\d{0,99}))?$/i;

/** In square brackets these take their two arguments the other way round. */
const REVERSED_IN_SQUARE_BRACKETS: ReadonlyMap<string, string> = new Map([
  ["logBase", "log(x, base)"],
  ["lambertw", "lambertw(z, branch)"],
]);

function exactValue(value: NumberLike): Rational | undefined {
  if (typeof value === "bigint") return Rational.of(value);
  if (typeof value === "number") return Rational.fromNumber(value);
  const [, minus, digits, denominator = "1"] =
    (typeof value === "string" && DECIMAL.exec(value.trim())) || [];
  const size = digits === undefined ? undefined : Rational.fromDecimal(digits);
  return size?.div(Rational.of(minus ? -1 : 1)).div(Rational.of(BigInt(denominator)));
}

/** A caller's number as a leaf. */
export function numberNode(value: NumberLike, name: string, at = 0): Node {
  const ball = toAnyBall(value, 64, name);
  const exact = exactValue(value);
  if (exact?.isShort()) return rational(exact, at);
  const varies = ball instanceof ComplexBall && ball.token !== undefined;
  return { kind: "given", value, at, varies, isReal: !isComplexLike(value) };
}

class Resolver {
  readonly #source: Source;
  readonly #scope: Scope;
  readonly #bound = new Map<string, Node>();
  /** Inside a definition, the place of the call that it stands for. */
  readonly #place: number | undefined;
  #variable: string | undefined;

  constructor(source: Source, scope: Scope, definition?: { args: readonly Node[]; at: number }) {
    this.#source = source;
    this.#scope = scope;
    this.#place = definition?.at;
    for (const [index, arg] of definition?.args.entries() ?? []) this.#bound.set("abc"[index], arg);
  }

  resolve(syntax: Syntax): Node {
    const at = this.#place ?? syntax.at;
    switch (syntax.kind) {
      case "number": {
        const exact = Rational.fromDecimal(syntax.text);
        return exact
          ? rational(exact, at)
          : { kind: "given", value: syntax.text, at, varies: false, isReal: true };
      }
      case "name":
        return this.#name(syntax.name, at);
      case "negation":
        return negation(this.resolve(syntax.operand), at);
      case "power":
        return power(this.#source, this.resolve(syntax.base), this.resolve(syntax.exponent), at);
      case "chain": {
        const first = this.resolve(syntax.first);
        const links = syntax.rest.map((link) => ({
          ...link,
          at: this.#place ?? link.at,
          operand: this.resolve(link.operand),
        }));
        return chain(this.#source, first, links);
      }
      case "call":
        return this.#call(syntax, at);
    }
  }

  #name(typed: string, at: number): Node {
    const { variables, formulas, path } = this.#scope;
    const given = variables.get(typed);
    if (given !== undefined && !this.#bound.has(typed))
      this.#bound.set(typed, numberNode(given, `variables.${typed}`, at));
    const bound = this.#bound.get(typed) ?? formulas?.use(typed, at);
    if (bound) return bound;
    if (path && PATH_VARIABLE.test(typed)) {
      this.#variable ??= typed;
      if (typed !== this.#variable) throw this.#source.error(`the variable is already ${this.#variable}`, at);
      return { kind: "variable", at, varies: true, isReal: path === "real" };
    }
    const name = typed === IMAGINARY_UNIT ? "i" : canonicalName(typed);
    if (name === undefined)
      throw this.#source.error(`unknown name ${describe(typed)}${suggestion(typed)}`, at);
    if (name === "i") return { kind: "given", value: { re: 0, im: 1 }, at, varies: false, isReal: false };
    if (name === "inf")
      throw this.#source.error(`${typed} is allowed only as a whole limit of an integral`, at);
    if (FUNCTIONS[name].parameters.length > 0)
      throw this.#source.error(`${typed} is a function: write ${typed}(…)`, at);
    return call(name, [], at);
  }

  #arguments(name: string, { name: typed, args, isSquare }: CallSyntax, at: number): Node[] {
    const parameters = FUNCTIONS[name]?.parameters ?? [];
    const least = parameters.filter((parameter) => parameter.length === 1).length;
    if (parameters.length === 0 && (args.length > 0 || !FUNCTIONS[name]))
      throw this.#source.error(`${typed} is a constant: write ${typed}*(…) for a product`, at);
    if (args.length < least || args.length > parameters.length) {
      const count = least === parameters.length ? `${least}` : `${least} to ${parameters.length}`;
      throw this.#source.error(
        `${typed} takes ${count} argument${count === "1" ? "" : "s"}, not ${args.length}`,
        at,
      );
    }
    const plain = isSquare && args.length === 2 && REVERSED_IN_SQUARE_BRACKETS.get(name);
    if (plain)
      throw this.#source.error(`systems disagree on the order of these arguments; write ${plain}`, at);
    return args.map((arg, index) => {
      const node = this.resolve(arg);
      if (parameters[index][0] !== "n" || rationalOf(node)?.isWhole) return node;
      throw this.#source.error(`this argument of ${typed} must be an exact integer`, arg.at);
    });
  }

  #call(syntax: CallSyntax, at: number): Node {
    const name = canonicalName(syntax.name, syntax.args.length);
    if (name === undefined)
      throw this.#source.error(`unknown function ${describe(syntax.name)}${suggestion(syntax.name)}`, at);
    const args = this.#arguments(name, syntax, at);
    const exact = exactCall(name, args, at);
    if (exact) return exact;
    if (name === "pow") return power(this.#source, args[0], args[1], at);
    if (name === "factorial2")
      throw this.#source.error("the double factorial takes an integer from −1 to 5000", at);
    if (name === "bernoulli") {
      const find = this.#scope.library.get<{ numerator: bigint; denominator: bigint }>(name);
      const { numerator, denominator } = this.#source.guarded(at, () => find(rationalOf(args[0])?.numerator));
      return rational(Rational.of(numerator, denominator), at);
    }
    // Adding 1 to a fraction is exact here, which matters beside the pole at −1.
    const isOfFraction = name === "factorial" && rationalOf(args[0])?.isWhole === false;
    const definition = isOfFraction ? "gamma(a + 1)" : FUNCTIONS[name].definition;
    return definition
      ? substitute(definition, args, at, this.#source, this.#scope.library)
      : call(name, args, at);
  }
}

const definitions = new Map<string, Syntax>();

/** One of our own formulas in a, b and c, with these arguments in their place. */
export function substitute(
  definition: string,
  args: readonly Node[],
  at: number,
  source: Source,
  library: Library,
): Node {
  const syntax = definitions.get(definition) ?? parse(new Source(definition), () => false);
  definitions.set(definition, syntax);
  return new Resolver(source, { library, variables: new Map() }, { args, at }).resolve(syntax);
}

export function readTree(source: Source, scope: Scope): Node {
  const isVariable = (name: string): boolean =>
    scope.variables.has(name) ||
    scope.formulas?.has(name) ||
    (scope.path !== undefined && PATH_VARIABLE.test(name));
  return new Resolver(source, scope).resolve(parse(source, isVariable));
}
