import { expect, test } from "vitest";
import { Calculator } from "./calculator.ts";
import { Session } from "./session.ts";

const ROOT_TWO = "1.4142135623730950488016887242096980785696718753769";

function open(request = {}) {
  const calculator = new Calculator(() => {});
  const session = new Session(request, (statement, asked) => calculator.evaluate(statement, asked));
  /** Types the lines, and returns what the last one showed. */
  const type = async (...lines) => {
    let shown = [];
    const show = (text) => shown.push(text);
    for (const line of lines) {
      shown = [];
      await session.answer(line, { print: show, message: show, progress() {} });
    }
    return shown.join("\n");
  };
  return { session, type };
}

test.each([
  [["a = sqrt(2)", "digits 50", "a"], `[${ROOT_TWO} +/-`],
  [["sqrt(8)", "ans/2", "digits = 50", "ans"], `[${ROOT_TWO} +/-`],
  [["a = sqrt(2)", "b = a", "a = a + 1", "--digits 50", "b"], `[${ROOT_TWO} +/-`],
  [["a = sqrt(2)", "a = a + 1", "digits=50", "a"], `[2${ROOT_TWO.slice(1)} +/-`],
  [["a = sqrt(-2)", "digits 50", "im(a)"], `[${ROOT_TWO} +/-`],
  [["a = zeta(2)", "digits 50", "sqrt(12a)/pi"], `[${ROOT_TWO} +/-`],
  [["a = 1", "a = a/0", "1 +", "a + ans + 40"], "42"],
  [["n = 0.1*20", "n(bernoulli(n)*3 + 20)"], "41"],
  [["a = sin(pi)", "--absolute-tolerance 1e-40", "a"], "[+/- "],
  [["--absolute-tolerance 1e-40", "--absolute-tolerance off", "sin(pi)"], "--absolute-tolerance"],
  [["a = estimateStieltjes(1000)", "b = 2a", "b + 1"], "not proved"],
  [["a = stieltjesConstants(2)", "a + 1"], "gives a list"],
  [["a = 1", "b = 2", "a = b + 1", "c = ?", "vars"], "b = 2\na = b + 1"],
  [["digits 20", "digits 1e15", "digits many", "digits"], "20 digits"],
  [["digits -3"], 'digits takes a positive whole number, got "-3"'],
  [["abc = 1 + * 2"], 'column 11: expected a value, found "*"\n  abc = 1 + * 2\n            ^'],
  [["a = a + 1"], 'column 5: unknown name "a"'],
  [["gamma = 2"], "gamma is built in"],
  [["E = 2"], "E means e"],
  [["ans = 2"], "always the last answer"],
  [["help = 2"], "is a command"],
  [["help"], "a = sqrt(2)"],
])("%j", async (lines, expected) => {
  expect(await open().type(...lines)).toContain(expected);
});

test("digits replaces a fixed precision", async () => {
  expect(await open({ precision: 10 }).type("a = sqrt(2)", "digits 50", "a")).toContain(ROOT_TWO);
});

test("a long chain in which each link is used twice neither explodes nor overflows the stack", async () => {
  const steps = new Array(5000).fill("a = (a + a)/2");
  expect(await open().type("a = sqrt(2)", ...steps, "digits 50", "a")).toContain(ROOT_TWO);
});

test("a chain that loses bits at each link is proved by raising the precision of them all", async () => {
  // The logistic map doubles the angle in sin².
  const steps = new Array(200).fill("x = 4x(1 - x)");
  const shown = await open().type("x = sin(1)^2", ...steps, "sqrt(2)*x/sin(2^200)^2");
  expect(shown).toMatch(/^\[1\.41421356237310 \+\/- \S+\]$/);
});

test("completes variables, commands and functions in any letter case", async () => {
  const { session, type } = open();
  await type("width = 2");
  expect(["wi", "dig", "AIRY"].map((start) => session.complete(start))).toEqual([
    ["width"],
    ["digamma", "digits"],
    ["airyAi", "airyBi"],
  ]);
});
