// Runs the built command, as its thread cannot load TypeScript, on pipes that claim to be a terminal.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "midrad-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [UP, CTRL_C, CTRL_D] = ["\x1b[A", "\x03", "\x04"];
const ENTRY = new URL("../../../dist/index.js", import.meta.url).href;
const OWN_TERMINAL = "{ print: console.log, message: console.error, progress() {} }";

function start({ history = "", isTTY = true, terminal = "undefined" } = {}) {
  const script = `process.stdin.isTTY = ${isTTY}; process.stderr.isTTY = true;
    import("${ENTRY}").then(async ({ main }) => { process.exitCode = await main(["eval"], ${terminal}); });`;
  const env = { ...process.env, TERM: "xterm", MIDRAD_HISTORY: history };
  const child = spawn(process.execPath, ["-e", script], { env });
  onTestFinished(() => child.kill());
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (seen[name] += chunk));
  return {
    async press(keys, expected) {
      child.stdin.write(keys);
      await vi.waitFor(() => expect(seen.stderr).toContain(expected), 60_000);
    },
    async end(keys) {
      child.stdin.end(keys);
      const [code] = await once(child, "close");
      return { code, ...seen };
    },
  };
}

test("Ctrl-C stops a computation and keeps the variables and the last answer", async () => {
  const prompt = start();
  await prompt.press("a = sqrt(2)\r5\r2ans\rdigits 1000000\ra = gamma(a)\r", "gamma(a)");
  await prompt.press(`typed ahead\r${CTRL_C}`, "stopped");
  const { code, stdout, stderr } = await prompt.end(`digits 30\ra*ans\r${CTRL_D}`);
  expect(stdout).toMatch(/\n10\n\[14\.1421356237309504880168872421 \S+ \S+\n$/);
  expect(stderr).not.toContain("ahead");
  expect(code).toBe(0);
});

test("Ctrl-C clears a line, errors do not end the prompt, and exit does", async () => {
  const prompt = start();
  await prompt.press("1 +", "1 +");
  expect(await prompt.end(`${CTRL_C}2\r\n1/0\r\n3\nexit\r4\r`)).toMatchObject({ code: 0, stdout: "2\n3\n" });
});

test("the arrow recalls lines of this run and of the last, and Tab completes", async () => {
  const history = join(folder, "history");
  await start({ history }).end("6*7\r");
  const { stdout } = await start({ history }).end(`${UP}\rwidth = 5\r2wi\t\r${UP}+1\r`);
  expect(stdout).toBe("42\n5\n10\n11\n");
});

test.each([{ isTTY: false }, { terminal: OWN_TERMINAL }])("there is no prompt with %j", async (options) => {
  expect(await start(options).end("1+1\na = 2\nans\n")).toMatchObject({
    code: 2,
    stdout: "2\nerror\nerror\n",
  });
});
