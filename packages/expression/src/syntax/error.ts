/** An error shows this many characters on each side of its place. */
const CONTEXT = 36;

/** A fault in an expression's text. Its message ends with the text, and a mark under the column. */
export class ExpressionError extends RangeError {
  /** Always `"ExpressionError"`. */
  override readonly name = "ExpressionError";
  /** Where the fault is, counted from 1. */
  readonly column: number;

  /** @internal `at` counts from 0. `place` names the text, if a call has several. */
  constructor(cause: string, source: string, at: number, place?: string) {
    const from = Math.max(0, at - CONTEXT);
    const before = `${from > 0 ? "…" : ""}${source.slice(from, at)}`;
    const line = `${before}${source.slice(at, at + CONTEXT)}${at + CONTEXT < source.length ? "…" : ""}`;
    const mark = `${" ".repeat([...before].length)}^`;
    super(
      `${place ? `in ${place}, ` : ""}column ${at + 1}: ${cause}\n  ${line.replace(/\s/g, " ")}\n  ${mark}`,
    );
    this.column = at + 1;
  }
}

/** An expression's text. */
export class Source {
  readonly text: string;
  /** The index at which the expression starts. What comes before is only shown in errors. */
  readonly start: number;
  readonly #place: string | undefined;

  constructor(text: string, place?: string, start = 0) {
    this.text = text;
    this.start = start;
    this.#place = place;
  }

  error(cause: string, at: number): ExpressionError {
    return new ExpressionError(cause, this.text, at, this.#place);
  }

  /** Points a library's complaint at its call. */
  guarded<T>(at: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      const isComplaint = error instanceof RangeError || error instanceof TypeError;
      if (!isComplaint || error instanceof ExpressionError) throw error;
      // It was we who made a real argument complex.
      throw this.error(error.message.replaceAll(" + 0i", ""), at);
    }
  }
}
