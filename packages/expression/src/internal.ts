// For the command, which prints exact decimals, lists and estimates, and must start quickly.
import { type CalculateOptions, Formula, type Surroundings } from "./formula.ts";
import { FUNCTIONS } from "./functions.ts";
import type { Packages } from "./library.ts";
import { canonicalName } from "./names.ts";
import { Tokens } from "./syntax/tokens.ts";

export { canonicalName, type Formula, type Surroundings };

/** All other signs are plain arithmetic. */
const SIGNS_OF_FUNCTIONS = ["^", "!", "√"];

const LOADERS = {
  elementary: () => import("@midrad/elementary"),
  lambertw: () => import("@midrad/lambertw"),
  special: () => import("@midrad/special"),
  zeta: () => import("@midrad/zeta"),
};

/** Our own names for the functions and constants. */
export function functionNames(): string[] {
  return Object.keys(FUNCTIONS);
}

/** Reads an expression, and loads only the packages that it may need. */
export async function loadFormula(
  expression: string,
  options: CalculateOptions,
  surroundings?: Surroundings,
): Promise<Formula> {
  const packages: Packages = {};
  for (const tokens = new Tokens(expression, surroundings?.start); tokens.current !== ""; tokens.advance()) {
    // The definitions of other functions use elementary ones.
    if (tokens.isName || SIGNS_OF_FUNCTIONS.includes(tokens.current))
      packages.elementary ??= await LOADERS.elementary();
    // With another count of arguments, a name can mean a function of another package.
    for (const count of tokens.isName ? [1, 2] : []) {
      const name = FUNCTIONS[canonicalName(tokens.current, count) ?? ""]?.package;
      if (name) packages[name] ??= await LOADERS[name]();
    }
  }
  return new Formula(expression, options, packages, surroundings);
}
