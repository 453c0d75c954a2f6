// Runs every example in the manual against the built packages.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, preview, transformWithEsbuild } from "vite";
import { describe, expect, test, vi } from "vitest";
import { chromiumProgram, launchChromium } from "./chromium.ts";
import {
  codeBlocks,
  commentExamples,
  manualPages,
  packageNames,
  root,
  scratchDirectory,
} from "./workspace.ts";

const scratch = scratchDirectory();
cpSync(join(root, "examples"), join(scratch, "examples"), { recursive: true });
// The oracle links every library. No workspace links the command, so that is imported by its path.
symlinkSync(join(root, "oracle/node_modules"), join(scratch, "node_modules"), "junction");
const command = pathToFileURL(join(root, "packages/cli/dist/index.js")).href;

/** Each comment `// → text` or `# → text` promises output, in their order; "…" stands for anything. */
function expectPromisedOutput(example, output) {
  let rest = output;
  for (const [, promise] of example.matchAll(/(?:\/\/|#) → (.*)/g)) {
    for (const piece of promise.split("…").map((text) => text.trim())) {
      expect(rest).toContain(piece);
      rest = rest.slice(rest.indexOf(piece) + piece.length);
    }
  }
}

function run(program, args, env = {}) {
  const options = { cwd: scratch, env: { ...process.env, ...env }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(program, args, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

function testInNode(examples) {
  for (const [index, example] of examples.entries()) {
    test(`example ${index + 1}`, async () => {
      const { code } = await transformWithEsbuild(example, "example.ts");
      writeFileSync(join(scratch, "example.mjs"), code.replace('"@midrad/cli"', JSON.stringify(command)));
      expectPromisedOutput(example, run(process.execPath, ["example.mjs"]));
    });
  }
}

/** A block that starts with `// name.ts` is a file of a web page, which loads the first of them. */
function fileName(block) {
  return /^\/\/ ([\w-]+\.ts)\n/.exec(block)?.[1];
}

function testInChromium(files) {
  test.skipIf(!chromiumProgram)("the web page, in Chromium", async ({ onTestFinished }) => {
    const project = join(scratch, `web-${crypto.randomUUID()}`);
    mkdirSync(project);
    for (const file of files) writeFileSync(join(project, fileName(file)), file);
    writeFileSync(
      join(project, "index.html"),
      `<script type="module" src="./${fileName(files[0])}"></script>`,
    );
    await build({ root: project, logLevel: "error" });
    const server = await preview({
      root: project,
      logLevel: "error",
      preview: { host: "127.0.0.1", port: 0 },
    });
    onTestFinished(() => server.close());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    let output = "";
    page.on("console", (message) => (output += `${message.text()}\n`));
    page.on("pageerror", (error) => (output += `${error.message}\n`));
    await page.goto(server.resolvedUrls.local[0]);
    await vi.waitFor(() => expectPromisedOutput(files.join(""), output), { timeout: 60_000 });
  });
}

function withoutBlocks(file) {
  return readFileSync(file, "utf8").replace(/^```[\s\S]*?^```$/gm, "");
}

/** The anchors that GitHub gives to a page's headings. */
function anchors(file) {
  return [...withoutBlocks(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(packageNames.filter((name) => commentExamples(name).length > 0))(
  "the doc comments of %s",
  (name) => {
    testInNode(commentExamples(name));
  },
);

describe.each(manualPages())("%s", (page) => {
  const blocks = codeBlocks(page, "ts");
  testInNode(blocks.filter((block) => !fileName(block)));
  if (blocks.some(fileName)) testInChromium(blocks.filter(fileName));

  const lines = codeBlocks(page, "sh").flatMap((block) => block.replaceAll("\\\n", "").split("\n"));
  for (const line of lines.filter((text) => /(^|\| )(npx )?midrad |^npm start/.test(text))) {
    test.skipIf(process.platform === "win32")(line, () => {
      const script = `midrad() { "$NODE" "$BIN" "$@"; }\n${line.replace(/^npm start( --)?|npx midrad/, "midrad")}`;
      const env = { NODE: process.execPath, BIN: join(root, "packages/cli/dist/bin.js") };
      expectPromisedOutput(line, run("sh", ["-c", script], env));
    });
  }

  test("links", () => {
    const file = join(root, page);
    const prose = withoutBlocks(file).replace(/`[^`\n]*`/g, "");
    const broken = [...prose.matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(file), path) : file;
      return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
