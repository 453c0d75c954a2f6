// The names that an expression may use.

export type PackageName = "elementary" | "lambertw" | "special" | "zeta";

export interface Entry {
  /** The package that exports it under the same name, or that its `definition` needs. */
  readonly package?: PackageName;
  /**
   * A letter for each argument: z any number, x a real one, n an exact integer. "z:v" is optional, and is passed
   * as the option v.
   */
  readonly parameters: readonly string[];
  /** An expression in the arguments a and b. */
  readonly definition?: string;
  /** Wherever it is finite, its value is real "always", or "for real" arguments. */
  readonly isReal?: "always" | "for real";
  /** A real argument outside its real domain is refused, where others go complex. */
  readonly isRealBranch?: boolean;
}

function entries(names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(names.split(" ").map((name) => [name, entry]));
}

export const FUNCTIONS: Readonly<Record<string, Entry>> = {
  ...entries("pi e ln2 eulerGamma", { package: "elementary", parameters: [], isReal: "always" }),
  ...entries("exp expm1 sin cos tan atan sinh cosh tanh asinh gamma digamma realAbs", {
    package: "elementary",
    parameters: ["z"],
    isReal: "for real",
  }),
  ...entries("cbrt cot sec csc coth sech csch sinc sinPi cosPi rgamma factorial", {
    package: "elementary",
    parameters: ["z"],
    isReal: "for real",
  }),
  ...entries("log log2 log10 log1p sqrt asin acos acosh atanh lgamma", {
    package: "elementary",
    parameters: ["z"],
  }),
  ...entries("floor ceil", { package: "elementary", parameters: ["z"], isReal: "always" }),
  pow: { package: "elementary", parameters: ["z", "z"] },
  ...entries("max min atan2 binomial beta", {
    package: "elementary",
    parameters: ["z", "z"],
    isReal: "for real",
  }),
  bernoulli: { package: "elementary", parameters: ["n"] },

  ...entries("abs re im", { parameters: ["z"], isReal: "always" }),
  ...entries("conj sign", { parameters: ["z"], isReal: "for real" }),
  arg: { parameters: ["z"], definition: "atan2(im(a), re(a))" },
  // Halves go to the even neighbour.
  round: { parameters: ["z"], definition: "floor((a + 1/2)/2) + ceil((a - 1/2)/2)" },
  mod: { parameters: ["z", "z"], definition: "a - b*floor(a/b)" },
  logBase: { parameters: ["z", "z"], definition: "log(a)/log(b)" },
  factorial2: { parameters: ["n"] },

  lambertw: { package: "lambertw", parameters: ["z", "n:branch"] },
  ...entries("lambertw0 lambertwm1", { package: "lambertw", parameters: ["z"], isRealBranch: true }),

  zeta: { package: "zeta", parameters: ["z"], isReal: "for real" },
  hurwitzZeta: { package: "zeta", parameters: ["z", "z", "n:derivative"] },
  ...entries("stieltjes stieltjesConstants", { package: "zeta", parameters: ["n", "z:v"] }),
  ...entries("estimateStieltjes zetaZero", { package: "zeta", parameters: ["n"] }),
  ...entries("hardyZ hardyTheta", { package: "zeta", parameters: ["z"], isReal: "for real" }),
  zetaZeroCount: { package: "zeta", parameters: ["x"] },
  polygamma: { package: "zeta", parameters: ["n", "z"], isReal: "for real" },
  lerchPhi: { package: "zeta", parameters: ["z", "z", "z"] },
  polylog: { package: "zeta", parameters: ["z", "z"] },

  ...entries("erf erfc erfi ei si airyAi airyBi", {
    package: "special",
    parameters: ["z"],
    isReal: "for real",
  }),
  erfinv: { package: "special", parameters: ["x"], isReal: "always" },
  ...entries("li ci ellipticK ellipticE", { package: "special", parameters: ["z"] }),
  ...entries("expint gammaUpper gammaLower besselJ besselY besselI besselK", {
    package: "special",
    parameters: ["z", "z"],
  }),
  hyp0f1: { package: "special", parameters: ["z", "z"], isReal: "for real" },
  hyp1f1: { package: "special", parameters: ["z", "z", "z"], isReal: "for real" },
  hyperU: { package: "special", parameters: ["z", "z", "z"] },
  e1: { package: "special", parameters: ["z"], definition: "expint(1, a)" },
  j0: { package: "special", parameters: ["z"], definition: "besselJ(0, a)" },
  j1: { package: "special", parameters: ["z"], definition: "besselJ(1, a)" },
};
