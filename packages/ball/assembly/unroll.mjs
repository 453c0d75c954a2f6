// Writes `multiplyFractions` and `divideFractions` for assembly/words.ts, with no loop: one function for each length. The compiler runs this
// as a transform, so the text is never stored.
//
// A word is split into two limbs of 29 bits. Column k sums the products of limbs i and k − i, and twenty of those fit
// an i64. Only the first 2n columns are formed: each of the 2n − 1 products in the next is below a unit, and the
// columns after it together add less than another.

const MAX_WORDS = 10;

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Declares the limbs a0, a1, … of the fraction at address `a`. */
function loadLimbs(name, words) {
  return range(words).map(
    (i) => `
  const ${name}Word${i} = load<i64>(${name}, ${8 * i});
  let ${name}${2 * i} = (${name}Word${i} >> 29) & LIMB_MASK;
  let ${name}${2 * i + 1} = ${name}Word${i} & LIMB_MASK;`,
  );
}

/** Column k and the carry from below. Its low limb is limb k + 1 of the product. */
function column(k) {
  const products = range(k + 1).map((i) => `a${i} * b${k - i}`);
  return `sum = ${products.join(" + ")} + (sum >> 29);`;
}

/** Word i is limb 2i + 1, from column 2i, and limb 2i, from column 2i − 1 or the last carry. */
function storeWord(i) {
  return `
  ${column(2 * i)}
  low = sum & LIMB_MASK;
  ${i > 0 ? column(2 * i - 1) : "sum >>= 29;"}
  store<i64>(out, ((sum & LIMB_MASK) << 29) | low, ${8 * i});`;
}

function product(words) {
  return `
function multiply${words}(out: usize, a: usize, b: usize): void {
  ${loadLimbs("a", words).join("")}
  ${loadLimbs("b", words).join("")}
  let sum: i64 = 0;
  let low: i64;
  ${column(2 * words - 1)}
  ${range(words).reverse().map(storeWord).join("")}
}`;
}

/**
 * Digit i of a long division, whose error assembly/words.ts derives. `head` is all of the remainder down to limb i. It is
 * small, though the products that make it may wrap around. Adding ROUNDER leaves the nearest integer in a double's last bits.
 */
function divisionStep(i, limbs) {
  const limb = (j) => (j <= limbs ? `a${j}` : "0");
  const products = range(Math.max(0, Math.min(limbs - i, limbs - 1) - 1)).map(
    (j) => `a${i + j + 2} -= digit${i} * b${j + 2};`,
  );
  return `
  const digit${i} = reinterpret<i64>(((head + (${limb(i + 1)} >> 29)) as f64) * inverse + ROUNDER) - reinterpret<i64>(ROUNDER);
  head = (head << 29) + ${limb(i + 1)} - digit${i} * leading;
  ${products.join(" ")}`;
}

/** Word i of the quotient is digits 2i − 1 and 2i, and the carry from below. */
function storeQuotient(i) {
  return `
  sum = (digit${2 * i - 1} << 29) + digit${2 * i} + (sum >> 58);
  store<i64>(out, sum & 0x3ffffffffffffff, ${8 * i});`;
}

function quotient(words) {
  const limbs = 2 * words;
  return `
function divide${words}(out: usize, a: usize, b: usize): void {
  ${loadLimbs("a", words).join("")}
  ${loadLimbs("b", words).join("")}
  let a${limbs}: i64 = 0;
  const leading = (b0 << 29) + b1;
  const inverse = 536870912 / (leading as f64);
  let head = a0;
  ${range(limbs + 1)
    .map((i) => divisionStep(i, limbs))
    .join("")}
  let sum: i64 = 0;
  ${range(words)
    .map((i) => storeQuotient(words - i))
    .join("")}
  store<i64>(out, digit0 + (sum >> 58));
}`;
}

const lengths = range(MAX_WORDS).map((i) => i + 1);

function dispatcher(name) {
  return `
export function ${name}Fractions(out: usize, a: usize, b: usize, words: i32): void {
  switch (words) {
    ${lengths.map((words) => `case ${words}: return ${name}${words}(out, a, b);`).join("\n")}
  }
}`;
}

const source = `
const LIMB_MASK: i64 = 0x1fffffff;
/** 3·2⁵¹. */
const ROUNDER: f64 = 6755399441055744;
${lengths.map(product).join("\n")}
${lengths.map(quotient).join("\n")}
${dispatcher("multiply")}
${dispatcher("divide")}`;

export default class Unroll {
  afterParse(parser) {
    // What a library file exports is visible everywhere.
    parser.parseFile(source, "~lib/products.ts", false);
  }
}
