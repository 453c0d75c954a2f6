import type { Formula } from "@midrad/expression/internal";
import type { Result } from "../../report/number.ts";
import type { ShowProgress } from "../../tasks/task.ts";
import { compute, readFormula, type ValueRequest } from "../../tasks/value.ts";

export const LAST_ANSWER = "ans";

/** A line with an expression, which starts at the index `start`, and perhaps a name to keep it under. */
export interface Statement {
  readonly line: string;
  readonly start: number;
  readonly name?: string;
}

/** Evaluates statements, and keeps their formulas for later ones. A statement that throws changes nothing. */
export class Calculator {
  readonly #formulas = new Map<string, Formula>();
  readonly #progress: ShowProgress;

  constructor(progress: ShowProgress) {
    this.#progress = progress;
  }

  async evaluate(statement: Statement, request: ValueRequest): Promise<Result[]> {
    const formula = await this.#read(statement, request);
    const results = compute(formula, request);
    this.#keep(statement, formula);
    return results;
  }

  /** Takes over a statement that another calculator evaluated, without computing its value. */
  async restore(statement: Statement): Promise<void> {
    this.#keep(statement, await this.#read(statement, {}));
  }

  #read({ line, start }: Statement, request: ValueRequest): Promise<Formula> {
    return readFormula(line, request, this.#progress, { start, formulas: this.#formulas });
  }

  #keep({ name = LAST_ANSWER }: Statement, formula: Formula): void {
    this.#formulas.set(name, formula).set(LAST_ANSWER, formula);
  }
}
