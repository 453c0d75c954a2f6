import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { filesIn, libraryNames, root } from "../../tooling/src/workspace.ts";
import { expectToFitScreen, SCREENS, screenshot, visit } from "./visit.ts";

const dist = join(root, "site/dist");
const pages = new Map(filesIn(dist, /\.html$/).map((page) => [page, readFileSync(join(dist, page), "utf8")]));

test("every link within the site is relative and leads somewhere, and nothing is loaded from elsewhere", () => {
  const broken = [];
  for (const [page, html] of pages) {
    for (const [, tag, address] of html.matchAll(/<(\w+)[^<>]*? (?:href|src)="([^"]*)"/g)) {
      if (/^data:/.test(address) || (tag === "a" && /^https:/.test(address))) continue;
      const [path, anchor] = decodeURIComponent(address).split("#");
      const target = path === "" ? page : relative(dist, join(dist, dirname(page), path));
      const isFine =
        !/^(\/|\w[\w-]*:)/.test(address) &&
        !/^\.\.|\.md$/.test(target) &&
        existsSync(join(dist, target)) &&
        (!anchor || tag !== "a" || pages.get(target)?.includes(`id="${anchor}"`));
      if (!isFine) broken.push(`${page}: ${address}`);
    }
  }
  expect(broken).toEqual([]);
});

test.each(libraryNames)("the reference has every export of %s", async (name) => {
  const exported = Object.keys(await import(join(root, "packages", name, "dist/index.js")));
  const listing = pages.get(`modules/_midrad_${name}.html`);
  expect(listing).toContain(`@midrad/${name}`);
  expect(exported.filter((key) => !listing.replaceAll("<wbr/>", "").includes(`>${key}<`))).toEqual([]);
});

test.each([
  ["eigsh", "eigsh"],
  ["besselJ", "besselJ"],
  ["clustering", "clustering"],
  ["mpmath", "mpmath"],
])("the search for %s works offline", async (words, title) => {
  const page = await visit("documents/Tutorial.html");
  await page.waitForLoadState("networkidle");
  await page.context().setOffline(true);
  await page.getByRole("button", { name: "Search" }).click();
  await page.keyboard.type(words);
  await expect.poll(() => page.locator("#tsd-search-results li").first().innerText()).toContain(title);
  await screenshot(page, `search-${words}`);
});

test("the toolbar leads to the playground, and that back to the manual", async () => {
  const page = await visit("documents/Tutorial.html");
  await page.locator("header").getByRole("link", { name: "Playground" }).click();
  await page.getByRole("link", { name: "what you can type" }).click();
  await page.getByRole("heading", { name: "What you can type" }).waitFor();
  expect(page.url()).toContain("/some/base/documents/");
});

describe.each(Object.keys(SCREENS))("on a %s", (screen) => {
  test.each([
    "index",
    "documents/Tutorial",
    "documents/Benchmarks",
    "modules",
    "functions/_midrad_eigen.eigsh",
  ])("%s fits", async (path) => {
    const page = await visit(`${path}.html`, SCREENS[screen]);
    await page.locator("main, .container-main").first().waitFor();
    await expectToFitScreen(page, screen);
    await screenshot(page, `${path.replace(/\W/g, "-")}-${screen}`);
  });
});
