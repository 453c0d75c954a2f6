import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readLines } from "../shell/lines.ts";
import { midrad } from "../testing/run.ts";

const printed = async (...words) => (await midrad("eval", ...words)).stdout.trim();

test.each([
  ["1+2*3", "7"],
  ["-2^2", "-4"],
  ["2**3**2", "512"],
  ["2^-1", "0.5"],
  ["8/4/2 - 1 - 1", "-1"],
  ["0.1+0.2-0.3", "0"],
  ["floor(0.1*10)", "1"],
  ["-1+2i", "-1 + 2i"],
  ["sqrt(-4)", "0 + 2i"],
  ["abs(3+4i)", "5"],
  ["bernoulli(4)*30", "-1"],
  ["zeta(-100, 2)", "-1"],
  ["zetaZeroCount(100)", "29"],
  ["2 × 3 − 1", "5"],
])("%s is exactly %s", async (expression, expected) => {
  expect(await printed(expression)).toBe(expected);
});

test.each([
  ["-pi", "[-3.141592654 "],
  ["lambertw(10)", "[1.745528003 "],
  ["lambertw(-0.2, -1)", "[-2.542641358 "],
  ["log(-1)", "0 + [3.141592654 "],
  ["(-8)^(1/3)", "+ [1.732050808 "],
  ["sin(1e22)", "[-0.8522008498 "],
  ["zeta(2, 1, 1)", "[-0.9375482543 "],
  ["stieltjes(10^5)", "[1.991927306e+83432 "],
  ["stieltjesConstants(1)", "\n[-0.07281584548 "],
  ["zetaZero(1)", "0.5 + [14.13472514 "],
  ["estimateStieltjes(10^10)", "(estimated, not proved"],
])("%s", async (expression, expected) => {
  expect(await printed(expression, "--digits", "10")).toContain(expected);
});

test("JSON holds decimal strings", async () => {
  expect(JSON.parse(await printed("1/4 + i/3", "--json", "--digits", "3"))).toEqual({
    re: { mid: "0.25", rad: "0" },
    im: { mid: "0.333", rad: "0.000334" },
    proved: true,
    status: "converged",
  });
});

test("a zero that cannot be proved falls short, unless a tolerance allows it", async () => {
  expect(await midrad("eval", "sin(pi)")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--absolute-tolerance"),
  });
  expect((await midrad("eval", "sin(pi)", "--absolute-tolerance", "1e-40")).code).toBe(0);
});

test.each([
  ["1 + ", /column 5: expected a value, found the end\n {2}1 \+ \n {6}\^/],
  ["2 3", /column 3.*write \*/],
  ["1/(0.1*10 - 1)", /column 2: division by zero/],
  ["1 + log(0)", /column 5: log\(0\) is undefined/],
  ["W(2)", /did you mean lambertw/],
  ["constructor(1)", /unknown function/],
  ["process.exit(1)", /column 8/],
  ["lambertw(1, 0.5)", /column 13.*exact integer/],
  ["sin(1e1000000000)", /below 2\^/],
  ["zeta(1)", /pole/],
  ["zeta(2 + 1e30i)", /imaginary part/],
  ["stieltjes(-1)", /at least 0/],
  ["(".repeat(100_000), /nested more than 200/],
  ["-".repeat(100_000), /nested more than 200/],
  ["2^".repeat(100_000), /nested more than 200/],
  ["1".repeat(1_000_001), /1000000 characters/],
])("bad input %#", async (expression, message) => {
  expect(await midrad("eval", expression)).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["--digits", "0"],
  ["--digits", "1e12"],
  ["--precision", "1"],
  ["--absolute-tolerance", "x"],
  ["--nothing"],
])("bad flag %s %s", async (...flags) => {
  expect((await midrad("eval", "1", ...flags)).code).toBe(2);
});

test("a long sum does not nest", async () => {
  expect(await printed(`0${"+i".repeat(50_000)}`)).toBe("0 + 50000i");
});

test("any text gives a value or a clear error", async () => {
  const words =
    "0 1 2 0.5 1e400 1e-400 99 3i i e pi inf x + - * / ^ ** ( ( ) ) , . sin( log( exp( sqrt( gamma( lambertw( atan2( floor( zeta( abs(".split(
      " ",
    );
  const soup = fc.array(fc.constantFrom(...words), { maxLength: 9 }).map((list) => list.join(""));
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...words.slice(0, 11)),
      fc.tuple(tie("tree"), fc.constantFrom(..."+-*/^"), tie("tree")).map((parts) => `(${parts.join("")})`),
      fc.tuple(fc.constantFrom(...words.slice(-10)), tie("tree")).map(([name, arg]) => `${name}${arg})`),
    ),
  }));
  const property = fc.asyncProperty(fc.oneof(soup, tree, fc.string({ unit: "binary" })), async (text) => {
    const { code, stdout, stderr } = await midrad("eval", "--max-precision", "200", "--", text);
    expect(code === 2 ? stderr : stdout).toMatch(code === 2 ? /^midrad: column \d+: / : /^[[\d-]/);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("lines may end any way, in any chunks, and in UTF-16", async () => {
  const lines = async (...chunks) => {
    const found = [];
    for await (const line of readLines(Readable.from(chunks))) found.push(line);
    return found;
  };
  expect(await lines(Buffer.from("\uFEFF1\r"), Buffer.from("\n2\r3"), Buffer.from("4"))).toEqual([
    "1",
    "2",
    "34",
  ]);
  expect(await lines(Buffer.from("\uFEFFpi\r\ne\r\n", "utf16le"))).toEqual(["pi", "e"]);
});

test.each([
  ["4^0.5", 2],
  ["√9", 3],
  ["2*0.5!", Math.sqrt(Math.PI)],
  ["2i*3i", -6],
  ["(1e-9000 + 3)²", 9],
])("%s finds the functions that it uses without naming them", async (expression, value) => {
  const { stdout } = await midrad("eval", "--json", expression);
  expect(Number(JSON.parse(stdout).re.mid)).toBeCloseTo(value, 12);
});
