// Text to a syntax tree. Nothing here is ever run as JavaScript.
import type { ExpressionError, Source } from "./error.ts";
import { Tokens } from "./tokens.ts";

const MAX_LENGTH = 1_000_000;
const MAX_NESTING = 200;
/** The two readings of an ambiguous product quote this many characters of each part. */
const QUOTED = 24;

export type Operator = "+" | "-" | "*" | "/";

/** `at` is the index in the text to which an error should point. */
export type Syntax = { readonly at: number } & (
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "negation"; readonly operand: Syntax }
  | { readonly kind: "power"; readonly base: Syntax; readonly exponent: Syntax }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly args: readonly Syntax[];
      readonly isSquare?: boolean;
    }
  // A flat list keeps a long sum from nesting.
  | { readonly kind: "chain"; readonly first: Syntax; readonly rest: readonly Link<Syntax>[] }
);

export interface Link<Operand> {
  readonly operator: Operator;
  readonly at: number;
  readonly operand: Operand;
}

const SUPERSCRIPTS: ReadonlyMap<string, string> = new Map([
  ["²", "2"],
  ["³", "3"],
]);
const POSTFIXES: ReadonlyMap<string, string> = new Map([
  ["!", "factorial"],
  ["!!", "factorial2"],
]);

class Parser {
  readonly #source: Source;
  readonly #tokens: Tokens;
  readonly #isVariable: (name: string) => boolean;
  #depth = 0;
  /** The last exponent or radicand without brackets, which a factor written right after it might be meant to join. */
  #openEnded: { readonly from: number; readonly to: number } | undefined;

  constructor(source: Source, isVariable: (name: string) => boolean) {
    this.#source = source;
    this.#tokens = new Tokens(source.text, source.start);
    this.#isVariable = isVariable;
  }

  whole(): Syntax {
    const expression = this.#sum();
    if (this.#tokens.current !== "") throw this.#unexpected("an operator");
    return expression;
  }

  #unexpected(expected: string): ExpressionError {
    const { current, at, isNumber } = this.#tokens;
    const found = current === "" ? "the end" : JSON.stringify(current.slice(0, 20));
    const hint = isNumber
      ? "; write * for a product"
      : current === "%"
        ? "; write mod(a, b) for a remainder"
        : "";
    return this.#source.error(`expected ${expected}, found ${found}${hint}`, at);
  }

  #sum(): Syntax {
    const tokens = this.#tokens;
    const first = this.#product();
    const rest: Link<Syntax>[] = [];
    for (let { current, at } = tokens; current === "+" || current === "-"; { current, at } = tokens) {
      tokens.advance();
      rest.push({ operator: current, at, operand: this.#product() });
    }
    return rest.length > 0 ? { kind: "chain", at: first.at, first, rest } : first;
  }

  #product(): Syntax {
    const tokens = this.#tokens;
    const start = tokens.at;
    const first = this.#signed();
    const rest: Link<Syntax>[] = [];
    for (;;) {
      const { current, at } = tokens;
      if (current === "*" || current === "/") {
        tokens.advance();
        rest.push({ operator: current, at, operand: this.#signed() });
      } else if (tokens.isName || current === "(" || current === "√") {
        rest.push({ operator: "*", at, operand: this.#juxtaposed(start, rest.at(-1)) });
      } else return rest.length > 0 ? { kind: "chain", at: first.at, first, rest } : first;
    }
  }

  /** A factor with no sign before it. People disagree on 1/2x and e^2x, so those are refused. */
  #juxtaposed(start: number, previous: Link<Syntax> | undefined): Syntax {
    const { at, isName } = this.#tokens;
    const touching = this.#openEnded?.to === at && isName ? this.#openEnded : undefined;
    const factor = this.#signed();
    const isCall = factor.kind === "call" && factor.at === at;
    const split = previous?.operator === "/" ? previous.at + 1 : isCall ? undefined : touching?.from;
    if (split === undefined) return factor;
    const [head, middle, tail] = [
      [start, split],
      [split, at],
      [at, this.#tokens.previousEnd],
    ].map(([from, to]) => {
      const text = this.#source.text.slice(from, to).trim();
      return text.length > QUOTED ? `${text.slice(0, QUOTED)}…` : text;
    });
    const readings = `(${head}${middle})*${tail} or ${head}(${middle}*${tail})`;
    throw this.#source.error(`this could mean ${readings}; write one of them`, at);
  }

  /** Every kind of nesting passes through here. */
  #signed(): Syntax {
    const tokens = this.#tokens;
    const { at } = tokens;
    if (++this.#depth > MAX_NESTING)
      throw this.#source.error(`the expression is nested more than ${MAX_NESTING} deep`, at);
    let expression: Syntax;
    if (tokens.take("-")) expression = { kind: "negation", at, operand: this.#signed() };
    else if (tokens.take("√"))
      expression = { kind: "call", at, name: "sqrt", args: [this.#operandAfterSign()] };
    else expression = tokens.take("+") ? this.#signed() : this.#power();
    this.#depth--;
    return expression;
  }

  #operandAfterSign(): Syntax {
    const { at: from } = this.#tokens;
    const operand = this.#signed();
    const to = this.#tokens.previousEnd;
    if (!")]".includes(this.#source.text[to - 1])) this.#openEnded = { from, to };
    return operand;
  }

  #power(): Syntax {
    const tokens = this.#tokens;
    let base = this.#atom();
    for (let hasPostfix = false; ; hasPostfix = true) {
      const { current, at } = tokens;
      const [name, text] = [POSTFIXES.get(current), SUPERSCRIPTS.get(current)];
      if (!name && !text) break;
      if (hasPostfix) throw this.#source.error(`put brackets around what ${current} applies to`, at);
      tokens.advance();
      if (name) base = { kind: "call", at, name, args: [base] };
      if (text) base = { kind: "power", at, base, exponent: { kind: "number", at, text } };
    }
    const { at } = tokens;
    return tokens.take("^") ? { kind: "power", at, base, exponent: this.#operandAfterSign() } : base;
  }

  #atom(): Syntax {
    const tokens = this.#tokens;
    const { at, current, isName, isNumber } = tokens;
    if (tokens.take("(")) {
      const inner = this.#sum();
      if (!tokens.take(")")) throw this.#unexpected('an operator or ")"');
      return inner;
    }
    if (!isName && !isNumber) throw this.#unexpected("a value");
    tokens.advance();
    if (isName) return this.#named(current, at);
    if (/[\d.]$/.test(current)) return { kind: "number", at, text: current };
    const first: Syntax = { kind: "number", at, text: current.slice(0, -1) };
    return {
      kind: "chain",
      at,
      first,
      rest: [{ operator: "*", at, operand: { kind: "name", at, name: IMAGINARY_UNIT } }],
    };
  }

  #named(name: string, at: number): Syntax {
    const tokens = this.#tokens;
    const isSquare = tokens.current === "[";
    if (this.#isVariable(name) || !tokens.take(isSquare ? "[" : "(")) return { kind: "name", at, name };
    const close = isSquare ? "]" : ")";
    const args: Syntax[] = [];
    if (tokens.current !== close) {
      do args.push(this.#sum());
      while (tokens.take(","));
    }
    if (!tokens.take(close)) throw this.#unexpected(`an operator, "," or "${close}"`);
    return { kind: "call", at, name, args, isSquare };
  }
}

/** The unit in `2i`, under a name that no variable can hide. */
export const IMAGINARY_UNIT = "√-1";

/** A variable before a bracket is a factor, and any other name a function. */
export function parse(source: Source, isVariable: (name: string) => boolean): Syntax {
  const { length } = source.text;
  if (length > MAX_LENGTH)
    throw source.error(
      `an expression may have ${MAX_LENGTH} characters, but this one has ${length}`,
      MAX_LENGTH,
    );
  return new Parser(source, isVariable).whole();
}
