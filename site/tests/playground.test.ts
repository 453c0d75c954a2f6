import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { describe, expect, test } from "vitest";
import { exec, root } from "../../tooling/src/workspace.ts";
import { expectToFitScreen, SCREENS, screenshot, visit } from "./visit.ts";

const VIEWS = ["value", "integral", "fit", "spectrum"];
const SQRT_2 = "1.41421356237309504880168872420969807856967187537694";
const SQRT_PI = "1.7724538509055160272981674833411451827975494561223";
const MARKUP = `<img src=x onerror=alert(1)></text><script>alert("'")</script>`;

const open = (query = {}, options = {}) => visit(`playground.html?${new URLSearchParams(query)}`, options);
const part = (page, selector) => page.locator(`[role=tabpanel]:not([hidden]) ${selector}`);

async function result(page) {
  await part(page, ".result[aria-busy=false] > :first-child").waitFor({ timeout: 60_000 });
  return part(page, ".result").innerText();
}

async function column(page, heading) {
  await result(page);
  const place = (await part(page, "th").allTextContents()).indexOf(heading) + 1;
  return (await part(page, `td:nth-child(${place})`).allTextContents()).map(Number.parseFloat);
}

const selection = (page) =>
  page.evaluate(() => {
    const { name, value, selectionStart, selectionEnd } = document.activeElement;
    return [name, value.slice(selectionStart, selectionEnd)];
  });

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

/** Runs the program on show, among the example files, and returns what it prints. */
async function runProgram(page) {
  const input = (await part(page, ".program").textContent()).replace(
    /from "@midrad\/(\w+)"/g,
    (_, name) => `from ${JSON.stringify(new URL(`../../packages/${name}/dist/index.js`, import.meta.url))}`,
  );
  return execFileSync(process.execPath, ["--input-type=module"], {
    cwd: join(root, "examples"),
    input,
    encoding: "utf8",
  });
}

/** Compiles the program on show as a user's strict project would. */
async function compileProgram(page) {
  const folder = join(root, "site/.types");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "program.ts"), await part(page, ".program").textContent());
  const flags =
    "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node";
  exec(folder, join(root, "node_modules/.bin/tsc"), ...flags.split(" "), "program.ts");
}

const decays = (head, part = ",") =>
  [
    head,
    ...Array.from(
      { length: 60 },
      (_, k) => `${k / 10}${part}${3 * Math.exp(-k / 20) + 5 * Math.exp(-k / 4)}`,
    ),
  ].join("\n");

describe("values and integrals", () => {
  test("a link opens with its expression computed, and the address follows the form", async () => {
    const page = await open({ q: "sqrt(2)", digits: 60 });
    expect(await result(page)).toMatch(/^Proved /);
    expect(await part(page, ".number").textContent()).toContain(`[${SQRT_2}`);
    expect(await runProgram(page)).toContain(SQRT_2);
    await part(page, "[name=q]").fill("1/4 + 1");
    await page.keyboard.press("Enter");
    await result(page);
    await page.reload();
    await result(page);
    expect(await part(page, ".number").textContent()).toBe("1.25");
  });

  test("an integral is marked as proved or as estimated", async () => {
    const page = await open({ q: "exp(-x^2)", from: "-inf", to: "inf", digits: 55 });
    expect(await result(page)).toMatch(/^Proved /);
    expect(await part(page, ".number").textContent()).toContain(`[${SQRT_PI}`);
    await part(page, "summary").click();
    await part(page, "[name=estimate]").check();
    await part(page, "[type=submit]").click();
    expect(await result(page)).toMatch(/^Estimated /);
    expect(await part(page, ".number").textContent()).toMatch(new RegExp(`^${SQRT_PI}.*not proved`));
  });

  test.each([
    [{ q: "sin(pi)" }, /^Proved, but wide.*--absolute-tolerance/s],
    [{ q: "pi", digits: "many" }, /^Digits: /],
    [{ q: "1/x", from: 0, to: 1 }, /^Failed.*diverges/s],
  ])("a shortfall is not passed off as a result: %o", async (query, expected) => {
    expect(await result(await open(query))).toMatch(expected);
  });

  test.each([
    [{ q: "1 + 2 ) * 3" }, "column 7", ["q", ")"]],
    [{ q: "x", from: 0, to: "1 + ?" }, "column 5", ["to", "?"]],
  ])("an error points at its column: %o", async (query, message, selected) => {
    const page = await open(query);
    expect(await result(page)).toContain(message);
    expect(await selection(page)).toEqual(selected);
  });

  test("long work shows its progress, stops, and leaves the page working", async () => {
    const page = await open({ q: "sin(x + exp(x))", from: 0, to: 20, digits: 300 });
    await expect.poll(() => part(page, ".progress").innerText()).toMatch(/[1-9]\d* evaluations/);
    await part(page, ".stop").click();
    expect(await part(page, ".status").textContent()).toBe("Stopped.");
    await expect.poll(() => page.workers().length).toBe(0);
    await page.getByRole("button", { name: "Gaussian" }).click();
    expect(await result(page)).toContain(SQRT_PI.slice(0, 40));
  });
});

describe("tables and matrices", () => {
  test("a pasted table gives its modes, and the last table's options do not stay", async () => {
    const page = await open({ view: "fit" }, { permissions: ["clipboard-read", "clipboard-write"] });
    await page.getByRole("button", { name: "Several curves" }).click();
    await result(page);
    await page.evaluate((text) => navigator.clipboard.writeText(text), decays("t\ty", "\t"));
    await part(page, "textarea").selectText();
    await page.keyboard.press("ControlOrMeta+V");
    expect((await column(page, "decay time τ")).sort()).toEqual(
      [0.4, 2].map((time) => expect.closeTo(time, 6)),
    );
    await expect.poll(() => part(page, "img").evaluate((image) => image.naturalWidth)).toBe(800);
  });

  test("a dropped, gzipped matrix gives its spectrum", async () => {
    const page = await open({ view: "spectrum" });
    await drop(page, "chain.csv.gz", gzipSync("2,1,0\n1,2,1\n0,1,2\n"));
    const values = [2 - Math.SQRT2, 2, 2 + Math.SQRT2].map((value) => expect.closeTo(value, 12));
    expect((await column(page, "eigenvalue")).sort()).toEqual(values);
    expect(await runProgram(page)).toContain("3.41421356237");
  });

  test("a chosen matrix that is not square gives its singular values", async () => {
    const page = await open({ view: "spectrum" });
    const buffer = Buffer.from("3 0 0\n0 0 4\n");
    await part(page, "[type=file]").setInputFiles({ name: "wide.txt", mimeType: "text/plain", buffer });
    expect(await column(page, "singular value")).toEqual([4, 3]);
  });

  test.each([
    ["fit", decays("t,y").replace(/\n2,.*/, "\n2,oops"), "line 22", "2,oops"],
    [
      "spectrum",
      "%%MatrixMarket matrix coordinate real general\r\n2 2 2\r\n1 1 1\r\n2 x 1\r\n",
      "line 4",
      "2 x 1",
    ],
  ])("an error points at its line: %s", async (view, text, message, line) => {
    const page = await open({ view });
    await drop(page, "bad.txt", text);
    expect(await result(page)).toContain(message);
    await expect.poll(() => selection(page)).toEqual(["", line]);
  });

  test("damaged gzip data is named as such", async () => {
    const page = await open({ view: "fit" });
    await drop(page, "cut.gz", gzipSync(decays("t,y")).subarray(0, 100));
    expect(await result(page)).toContain("damaged or cut short");
  });
});

test("users' text stays text", async () => {
  const page = await open({ q: MARKUP });
  expect(await result(page)).toContain("<img src=x");
  await page.getByRole("tab", { name: "Fit" }).click();
  await drop(page, MARKUP, decays(`t;"${MARKUP.replaceAll('"', '""')}"`, ";"));
  expect(await result(page)).toContain(MARKUP);
  expect(await page.locator("main script, main img:not([src^='data:'])").count()).toBe(0);
  const plot = decodeURIComponent(await part(page, "img").getAttribute("src"));
  expect(plot).toContain("&#60;img");
  expect(plot).not.toMatch(/<(script|img)/);
});

test("the keyboard alone is enough", async () => {
  const page = await open();
  await result(page);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Tab", "Tab", "ArrowRight", "Tab");
  await page.keyboard.type("sin(x + exp(x))");
  await press("Tab", "0", "Tab", "1", "4", "Tab", "3", "0", "0", "0", "Enter", "Escape");
  expect(await part(page, ".status").textContent()).toBe("Stopped.");
  await press("Shift+Tab", "0", "Enter");
  await result(page);
  expect(await part(page, ".number").textContent()).toBe("0");
});

describe.each(VIEWS)("the view of %s", (view) => {
  test("every example converges, and so does its TypeScript, to the same numbers", async () => {
    const page = await open({ view });
    for (const example of await part(page, ".examples button").all()) {
      await example.click();
      expect(await result(page)).toMatch(/^(Proved|Estimated) /);
      await compileProgram(page);
      const shown = await part(page, ":is(.number, tbody tr:first-child td:nth-child(2))")
        .first()
        .textContent();
      const first = Number(/-?\d[\d.e+-]*/.exec(shown)[0]);
      const printed = (await runProgram(page)).match(/-?\d[\d.e+-]*/g).map(Number);
      // A fit is shown to two digits of its standard error.
      const tolerance = (Number(/± (.*)/.exec(shown)?.[1] ?? 0) + 1e-13 * Math.abs(first)) / 2;
      expect(
        printed.some((value) => Math.abs(value - first) <= tolerance),
        shown,
      ).toBe(true);
    }
  });

  test.each(Object.keys(SCREENS))("starts with an example, fits a %s and is accessible", async (screen) => {
    const page = await open({ view }, SCREENS[screen]);
    expect(await result(page)).toContain("The same in TypeScript");
    await screenshot(page, `${view}-${screen}`);
    await part(page, "summary").click();
    await expectToFitScreen(page, screen);
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });
});
