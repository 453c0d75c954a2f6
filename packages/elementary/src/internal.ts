// For midrad's own packages. Nothing here is offered to users. These functions ignore tokens.
export { NOT_REAL } from "./api/define.ts";
export { Constant, PI } from "./constants/constants.ts";
export { E } from "./constants/e.ts";
export { EULER_GAMMA } from "./constants/euler.ts";
export { bernoulliBall, factorial } from "./gamma/bernoulli.ts";
export { exp, isNonpositiveInteger, log, realPart, simplest, wholeValue } from "./generic.ts";
export { expPair, sinCosPair } from "./pairs/kernels.ts";
export { Pair } from "./pairs/pair.ts";
export { pow } from "./power.ts";
export { sinCos } from "./real/trigonometric.ts";
