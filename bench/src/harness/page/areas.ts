// Which rows the manual shows together.

export interface Line {
  readonly work: string;
  readonly suite: string;
  readonly peer: string;
  /** All of the suite's, if left out. */
  readonly groups?: readonly string[];
  /** Its name in the README's chart, if it is there. */
  readonly headline?: string;
}

function line(
  work: string,
  suite: string,
  peer: string,
  groups?: readonly string[],
  headline?: string,
): Line {
  return { work, suite, peer, groups, headline };
}

const ELEMENTARY = "exp, log, sin, atan";

/** Each area has a chart and a summary. */
export const AREAS: Readonly<Record<string, readonly Line[]>> = {
  arithmetic: [
    line(
      "Arithmetic, up to 30 digits",
      "ball",
      "Arb",
      ["flat", "flat scaled"],
      "Arithmetic, up to 30 digits",
    ),
    line("Arithmetic, 100 digits", "ball", "Arb", ["words", "words scaled"], "Arithmetic, 100 digits"),
    line("× and ÷, 30 to 10,000 digits", "ball", "Arb", ["digits"]),
    line("× and ÷, 30 to 10,000 digits", "ball", "decimal.js", ["digits"], "× and ÷, 30 to 10,000 digits"),
    line("× and ÷, 30 to 10,000 digits", "ball", "compute-engine", ["digits"]),
    line(`${ELEMENTARY}, up to 30 digits`, "elementary", "Arb", ["flat"]),
    line(`${ELEMENTARY}, 100 and 1000 digits`, "elementary", "Arb", ["333", "3322"]),
    line("The same at 10,000 digits, and π", "elementary", "Arb", ["high"]),
    line(ELEMENTARY, "elementary", "gmp-wasm"),
    line(ELEMENTARY, "elementary", "decimal.js"),
  ],
  functions: [
    line("Special functions", "special", "Arb", undefined, "Special functions"),
    line("Special functions", "special", "mpmath", undefined, "Special functions"),
    line("Lambert W, plain arguments", "lambertw", "Arb", ["ordinary"]),
    line("Lambert W, extreme arguments", "lambertw", "Arb", ["extreme"]),
    line("Lambert W, a long power series", "lambertw", "Arb", ["series"]),
    line("Zeta and its zeros", "zeta", "Arb"),
    line("Zeta", "zeta", "mpmath"),
    line("Stieltjes constants", "stieltjes", "Arb"),
  ],
  integrals: [
    line("Proved, 19 digits", "proved-integrals", "Arb", ["64"], "Proved integrals, 19 digits"),
    line("Proved, 100 digits", "proved-integrals", "Arb", ["333"]),
    line("Proved, the first call", "proved-integrals", "Arb", ["first call"]),
    line(
      "Proved from text, 30 digits",
      "improper-integrals",
      "mpmath",
      undefined,
      "Proved integrals, improper ones too",
    ),
    line("Proved from text, 30 digits", "improper-integrals", "PARI"),
    line("Estimated", "estimated-integrals", "mpmath", ["30", "100", "1000"]),
    line("Estimated", "estimated-integrals", "PARI"),
    line("Estimated, the first call", "estimated-integrals", "mpmath", ["first call"]),
  ],
  eigenvalues: [
    line("Published matrices", "eigen-corpus", "SciPy", ["repeated"], "Eigenvalues of published matrices"),
    line(
      "Published matrices, the first call",
      "eigen-corpus",
      "SciPy",
      ["first call"],
      "The same, on the first call",
    ),
    line("Generated applications", "eigen-applications", "SciPy", ["repeated"]),
    line("Generated applications, the first call", "eigen-applications", "SciPy", ["first call"]),
    line("Large symmetric problems", "eigen-values", "best peer", ["eigsh verified"]),
    line("Large general problems", "eigen-values", "best peer", ["eigs verified"]),
    line("Both kinds, unverified", "eigen-values", "best peer", ["eigsh", "eigs"]),
    line("Large singular value problems", "eigen-singular", "SciPy svds", ["svds verified"]),
    line("The same, unverified", "eigen-singular", "SciPy svds", ["svds"]),
  ],
  matrices: [
    line("Sparse products and projections", "linalg-dense", "SciPy", ["sparse", "projection"]),
    line(
      "Dense products and decompositions",
      "linalg-dense",
      "SciPy",
      ["product", "dense"],
      "Dense products and decompositions",
    ),
    line("Dense decompositions", "linalg-dense", "ml-matrix"),
    line("Sparse solves and the FFT", "linalg-sparse", "SciPy"),
  ],
  fits: [
    line("Exponents of a long signal", "expsum", "SciPy Lanczos"),
    line("Exponents of a long signal", "expsum", "SciPy SVD"),
  ],
};

/** Rows that have no peer, and are listed with their times. */
export interface Listing {
  readonly head: readonly string[];
  readonly suite: string;
  readonly groups?: readonly string[];
}

export const LISTINGS: Readonly<Record<string, Listing>> = {
  "default-fits": { head: ["Work", "Time", "Remarks"], suite: "expsum", groups: ["decays", "growth"] },
  tables: { head: ["Reading a table", "Time"], suite: "tables" },
  sizes: { head: ["Package", "Time to import", "Size"], suite: "footprint", groups: ["import"] },
};
