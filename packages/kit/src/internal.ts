// For midrad's own packages.
export {
  checkBetween,
  checkChoice,
  checkExclusive,
  checkFields,
  checkFlag,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  ifGiven,
  wrongType,
} from "./arguments.ts";
export {
  add,
  conjugate,
  distance,
  divide,
  hypot,
  modulus,
  multiply,
  ONE,
  subtract,
  times,
  toComplex,
  toList,
  ZERO,
} from "./complex.ts";
export { jacobiRule } from "./gauss-jacobi.ts";
export { Reporter } from "./progress.ts";
export { compileWasm } from "./wasm.ts";
