// For the command, which prints exact decimals, lists and estimates, and must start quickly.
import * as elementary from "@midrad/elementary";
import { type CalculateOptions, Formula, type Surroundings } from "./formula.ts";
import { FUNCTIONS } from "./functions.ts";
import type { Packages } from "./library.ts";
import { canonicalName } from "./names.ts";
import { Tokens } from "./syntax/tokens.ts";

export { canonicalName, type Formula, type Surroundings };

const LOADERS = {
  lambertw: () => import("@midrad/lambertw"),
  special: () => import("@midrad/special"),
  zeta: () => import("@midrad/zeta"),
};

/** Our own names for the functions and constants. */
export function functionNames(): string[] {
  return Object.keys(FUNCTIONS);
}

/** Reads an expression, and loads only the packages that it names. */
export async function loadFormula(
  expression: string,
  options: CalculateOptions,
  surroundings?: Surroundings,
): Promise<Formula> {
  const packages: Packages = { elementary };
  for (const tokens = new Tokens(expression, surroundings?.start); tokens.current !== ""; tokens.advance()) {
    // With another count of arguments, a name can mean a function of another package.
    for (const count of tokens.isName ? [1, 2] : []) {
      const name = FUNCTIONS[canonicalName(tokens.current, count) ?? ""]?.package;
      if (name && name !== "elementary") packages[name] ??= await LOADERS[name]();
    }
  }
  return new Formula(expression, options, packages, surroundings);
}
