// A tree to a function of the precision, and of the variable if there is one.
import { Ball, ComplexBall, PrecisionError } from "@midrad/ball";
import { type AnyBall, toAnyBall } from "@midrad/ball/internal";
import { FUNCTIONS } from "../functions.ts";
import type { Source } from "../syntax/error.ts";
import { METHODS } from "./build.ts";
import { CONTINUATIONS, everyCubeRoot } from "./continuations.ts";
import { type Call, type Chain, type Node, perNode, rationalOf } from "./node.ts";
import { CONTINUED_PARTS, mirror, PARTS } from "./parts.ts";
import type { Scope } from "./resolve.ts";

/** `x` must carry the precision. */
export type Evaluator = (precision: number, x?: AnyBall) => AnyBall;

/** Each reflection evaluates its argument twice, so deeper nests read out instead. */
const MOST_NESTED_REFLECTIONS = 5;
/** Beyond 2^this, a function that reduces its argument needs a decimal read to more bits. */
const LARGE_ARGUMENT_BITS = 16;

/** A complex value that is exactly real becomes real, unless a proved integral is watching it. */
export function simplest(value: AnyBall): AnyBall {
  return value instanceof ComplexBall && !value.token && value.rawIm.isZero() ? value.rawRe : value;
}

function isKnown(value: AnyBall): boolean {
  return (value instanceof Ball ? value : value.rawRe).isFinite();
}

/** An integrator goes back and forth between a few precisions. */
function oncePerPrecision(evaluate: Evaluator): Evaluator {
  const known = new Map<number, AnyBall>();
  return (precision) => {
    let value = known.get(precision);
    if (!value) {
      if (known.size >= 8) known.clear();
      value = evaluate(precision).at(precision);
      known.set(precision, value);
    }
    return value;
  };
}

function oncePerPoint(evaluate: Evaluator): Evaluator {
  let lastX: AnyBall | undefined;
  let lastPrecision = 0;
  let value: AnyBall;
  return (precision, x) => {
    if (x !== lastX || precision !== lastPrecision) value = evaluate(precision, x);
    lastX = x;
    lastPrecision = precision;
    return value;
  };
}

/** A literal as text, which a library can read again to as many bits as it needs. */
function textOf(node: Node): string | undefined {
  if (node.kind === "rational") return node.value.toString();
  return node.kind === "given" && typeof node.value === "string" ? node.value : undefined;
}

export class Compiler {
  readonly compile: (node: Node) => Evaluator;
  readonly #source: Source;
  readonly #scope: Scope;
  #reflections = 0;

  constructor(source: Source, scope: Scope) {
    this.#source = source;
    this.#scope = scope;
    this.compile = perNode((node) => {
      const evaluate = this.#evaluator(node);
      if (!node.varies)
        return oncePerPrecision((precision) => source.guarded(node.at, () => evaluate(precision)));
      // A definition uses its argument several times, and so does a function that looks at it first.
      return node.kind === "variable" ? evaluate : oncePerPoint(evaluate);
    });
  }

  #evaluator(node: Node): Evaluator {
    switch (node.kind) {
      case "rational": {
        const value = node.value.isWhole ? node.value.numerator : node.value.toString();
        return (precision) => Ball.from(value, { precision });
      }
      case "given":
        return (precision) => toAnyBall(node.value, precision).at(precision);
      case "formula":
        return node.valueAt;
      case "variable":
        return (_, x) => x ?? Ball.zero;
      case "negation": {
        const operand = this.compile(node.operand);
        return (precision, x) => operand(precision, x).neg();
      }
      case "power": {
        const base = this.compile(node.base);
        if (node.exponent === 2n) return (precision, x) => base(precision, x).square();
        return (precision, x) => base(precision, x).pow(node.exponent);
      }
      case "chain":
        return this.#chain(node);
      case "call":
        return this.#call(node);
    }
  }

  #chain({ first, rest }: Chain): Evaluator {
    const head = this.compile(first);
    const links = rest.map(({ operator, at, operand }) => ({
      method: METHODS[operator],
      at,
      operand: this.compile(operand),
      isConstantDivisor: operator === "/" && !operand.varies,
    }));
    return (precision, x) => {
      let result = head(precision, x);
      for (const { method, at, operand, isConstantDivisor } of links) {
        const value = operand(precision, x);
        if (isConstantDivisor && value.isZero()) throw this.#source.error("division by zero", at);
        result = result[method](value);
      }
      return result;
    };
  }

  #call(node: Call): Evaluator {
    const { name, args, at, varies } = node;
    if (name === "stieltjesConstants")
      throw this.#source.error(`${name} gives a list, so it must be the whole expression of midrad eval`, at);
    if (name === "estimateStieltjes") return (precision) => this.#knesslCoffey(node, precision);
    if (Object.hasOwn(PARTS, name)) return this.#part(node);
    if (name === "pow" && varies && !args[0].varies) return this.#exponential(node);
    const mayRunOnCut =
      varies && this.#scope.path === "real" && args[0].isReal && Object.hasOwn(CONTINUATIONS, name);
    return mayRunOnCut ? this.#alongCut(node) : this.#libraryCall(node);
  }

  #alongCut(node: Call): Evaluator {
    const [argument, exponent] = node.args.map(this.compile);
    const general = this.#libraryCall(node);
    return (precision, x) => {
      const u = argument(precision, x);
      const continued =
        u instanceof ComplexBall && u.token
          ? CONTINUATIONS[node.name](u, exponent?.(precision, x), this.#scope.library)
          : undefined;
      return continued ?? general(precision, x);
    };
  }

  /** The estimate is good to about log₁₀ n digits. */
  #knesslCoffey({ name, args }: Call, precision: number): Ball {
    const n = rationalOf(args[0])?.numerator ?? 1n;
    const value = Ball.from(this.#scope.library.call<Ball>(name, [n], { precision }));
    return value.addError(
      value
        .mul(4)
        .div(n > 1n ? n : 1n)
        .abs(),
    );
  }

  /** A constant base has one logarithm, even on the cut, so its powers are entire. */
  #exponential(node: Call): Evaluator {
    const [base, exponent] = node.args.map(this.compile);
    const general = this.#libraryCall(node);
    const { exp, log } = this.#scope.library.elementary;
    const logarithm = oncePerPrecision((precision) => simplest(log(base(precision).toComplex())));
    return (precision, x) => {
      const [rate, power] = [logarithm(precision), exponent(precision, x)];
      const isWatched = power instanceof ComplexBall && power.token;
      return isWatched && isKnown(rate) ? exp(power.mul(rate)) : general(precision, x);
    };
  }

  #part({ name, args: [argument] }: Call): Evaluator {
    const operand = this.compile(argument);
    return (precision, x) => {
      const u = operand(precision, x);
      const mayContinue = this.#scope.path === "real" && this.#reflections < MOST_NESTED_REFLECTIONS;
      if (!(mayContinue && x instanceof ComplexBall && x.token && u instanceof ComplexBall && u.token))
        return PARTS[name](u);
      if (argument.isReal && name === "abs") return this.#scope.library.elementary.realAbs(u);
      if (x.rawIm.isZero()) {
        // On a segment of the path itself, the parts are tighter than their continuations.
        const plain = u.withToken(undefined);
        if ((name === "abs" || name === "sign") && plain.containsZero()) u.token.touchCut();
        return PARTS[name](plain).toComplex().withToken(u.token);
      }
      if (argument.isReal) return name === "im" ? u.mul(0) : CONTINUED_PARTS[name](u, u);
      this.#reflections++;
      try {
        return CONTINUED_PARTS[name](u, mirror(operand(precision, mirror(x)).toComplex()));
      } finally {
        this.#reflections--;
      }
    };
  }

  /** The arguments as the library takes them. */
  values({ name, args }: Call, precision: number, x?: AnyBall): unknown[] {
    const { parameters, package: packageName } = FUNCTIONS[name];
    return args.map((arg, index) => {
      const kind = parameters[index][0];
      if (kind === "n") return rationalOf(arg)?.numerator;
      const ball = simplest(this.compile(arg)(precision, x));
      // A watched value that must be real is read out, which ends the attempt at a proof.
      if (kind === "x" && ball instanceof ComplexBall && ball.token) return ball.re;
      if (ball instanceof ComplexBall || arg.varies || ball.isExact()) return ball;
      const isSensitive = packageName !== "elementary" || ball.centerTop > LARGE_ARGUMENT_BITS;
      return (isSensitive && textOf(arg)) || ball;
    });
  }

  #libraryCall(node: Call): Evaluator {
    const { name, varies } = node;
    const { library } = this.#scope;
    const { parameters, isReal, isRealBranch, package: packageName } = FUNCTIONS[name];
    const args = node.args.map(this.compile);
    const staysReal = isReal !== undefined || isRealBranch || parameters.includes("x");
    if (varies && packageName === "elementary" && args.length === 1) {
      // Without options, these take the quick way.
      const f = library.get(name);
      return (precision, x) => {
        const u = simplest(args[0](precision, x));
        const value = name === "cbrt" && u instanceof ComplexBall ? everyCubeRoot(u, library) : f(u);
        return staysReal || !(u instanceof Ball) || isKnown(value) ? value : f(u.toComplex());
      };
    }
    return (precision, x) => {
      let values = this.values(node, precision, x);
      let result = library.call(name, values, { precision });
      if (!isKnown(result) && result instanceof Ball && !staysReal) {
        values = asComplex(values);
        result = library.call(name, values, { precision });
      }
      if (!isKnown(result) && (!varies || (isRealBranch && result instanceof Ball)))
        this.#source.guarded(node.at, () => this.#explain(name, values, precision));
      return simplest(result);
    };
  }

  /** Asked for digits, a function throws if it is certainly undefined, and says why. */
  #explain(name: string, values: readonly unknown[], precision: number): void {
    try {
      this.#scope.library.call(name, values, { digits: 1, maxPrecision: Math.min(precision, 64) });
    } catch (error) {
      if (!(error instanceof PrecisionError)) throw error;
    }
  }
}

export function asComplex(values: readonly unknown[]): unknown[] {
  return values.map((value) =>
    value instanceof Ball || typeof value === "string" ? { re: value, im: 0 } : value,
  );
}
