import { checkNumber, checkOptions, modulus } from "@midrad/kit/internal";
import type { Complex, ComplexVector } from "@midrad/linalg";
import { checkComplex } from "../arguments.ts";
import { copyReal } from "../complex.ts";
import { type ReduceOptions, type Reduction, reduceTerms } from "../reduce/reduce.ts";
import { type Mode, modeOf } from "./modes.ts";
import { isSelfConjugate, type Term, transformAt, valueAt } from "./term.ts";

/** A term whose exponent and weight may be plain numbers. */
export interface TermLike {
  /** Its real part is the rate of decay. */
  readonly exponent: number | Complex;
  /** The value at the origin. */
  readonly weight: number | Complex;
}

/** A sum as it is stored. */
export interface ExponentialSumJSON {
  /** Marks the format. */
  readonly type: "ExponentialSum";
  /** Of the format. */
  readonly version: 1;
  /** The time at which each term equals its weight. */
  readonly origin: number;
  /** With every digit. */
  readonly terms: readonly Term[];
}

/** What `reduce` returns. */
export interface ReduceResult extends Omit<Reduction, "terms"> {
  /** The shorter sum, with the same origin. */
  readonly sum: ExponentialSum;
}

/** JSON has no negative zero, so none is kept. */
function frozen(name: string, value: number | Complex): Complex {
  const { re, im } = checkComplex(name, value);
  return Object.freeze({ re: re + 0, im: im + 0 });
}

/** The function Σ weight·exp(−exponent·(t − origin)). It never changes. */
export class ExponentialSum {
  /** In the order in which they were given. */
  readonly terms: readonly Term[];
  /** The time at which each term equals its weight. */
  readonly origin: number;
  /** Whether the terms are real or come in exact conjugate pairs. Values then have `im` exactly 0. */
  readonly real: boolean;

  /** `origin` is 0 by default. */
  constructor(terms: readonly TermLike[], options: { readonly origin?: number } = {}) {
    if (!Array.isArray(terms)) {
      throw new TypeError(`terms must be an array of { exponent, weight }, got ${String(terms)}`);
    }
    checkOptions(options, ["origin"]);
    this.origin = checkNumber("origin", options.origin ?? 0) + 0;
    this.terms = Object.freeze(
      Array.from(terms, (term, j) =>
        Object.freeze({
          exponent: frozen(`terms[${j}].exponent`, term?.exponent),
          weight: frozen(`terms[${j}].weight`, term?.weight),
        }),
      ),
    );
    this.real = isSelfConjugate(this.terms);
    Object.freeze(this);
  }

  /** Reads what `toJSON` wrote, as an object or as text. */
  static fromJSON(json: unknown): ExponentialSum {
    const stored = (typeof json === "string" ? JSON.parse(json) : json) as Partial<ExponentialSumJSON> | null;
    if (stored?.type !== "ExponentialSum") {
      throw new TypeError(`json must have the type "ExponentialSum", got ${JSON.stringify(stored?.type)}`);
    }
    if (stored.version !== 1) {
      throw new RangeError(
        `json has version ${JSON.stringify(stored.version)}, but this release reads version 1`,
      );
    }
    return new ExponentialSum(stored.terms as Term[], { origin: checkNumber("origin", stored.origin) });
  }

  /** The exact stored form, which `fromJSON` reads. */
  toJSON(): ExponentialSumJSON {
    return { type: "ExponentialSum", version: 1, origin: this.origin, terms: this.terms };
  }

  /** The value at one time. */
  evaluate(t: number): Complex;
  /** The value at each of many times. */
  evaluate(t: ArrayLike<number>): ComplexVector;
  evaluate(t: number | ArrayLike<number>): Complex | ComplexVector {
    if (typeof t !== "object") return this.#valueAt(checkNumber("t", t));
    const re = copyReal("t", t);
    const im = new Float64Array(re.length);
    for (let k = 0; k < re.length; k++) ({ re: re[k], im: im[k] } = this.#valueAt(re[k]));
    return { re, im };
  }

  /** Σ |weight|·exp(−Re exponent·(t − origin)), which bounds the modulus. */
  envelope(t: number): number {
    const sizes = this.terms.map(({ exponent, weight }) => ({
      exponent: { re: exponent.re, im: 0 },
      weight: { re: modulus(weight), im: 0 },
    }));
    return valueAt(sizes, checkNumber("t", t) - this.origin).re;
  }

  /** Σ weight/(s + exponent): the Laplace transform of t ↦ f(origin + t), continued to every s but its poles. */
  laplace(s: number | Complex): Complex {
    const point = checkComplex("s", s);
    const { re, im } = transformAt(this.terms, point);
    return { re, im: this.real && point.im === 0 ? 0 : im };
  }

  /** The terms as people read them. In a real sum each conjugate pair is one mode, of positive frequency. */
  modes(): Mode[] {
    if (!this.real) return this.terms.map((term) => modeOf(term, false, 1));
    return this.terms.filter(({ exponent }) => exponent.im <= 0).map((term) => modeOf(term, true, 2));
  }

  /** A shorter sum, by balanced truncation to high relative accuracy. Every term must decay. */
  reduce(options: ReduceOptions = {}): ReduceResult {
    const { terms, ...rest } = reduceTerms(this.terms, options);
    return { sum: new ExponentialSum(terms, { origin: this.origin }), ...rest };
  }

  #valueAt(t: number): Complex {
    const { re, im } = valueAt(this.terms, t - this.origin);
    return { re, im: this.real ? 0 : im };
  }
}
