// The built site in Chromium, served from loopback under a base path that the build knows nothing of.
import { join } from "node:path";
import type { BrowserContextOptions, Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../tooling/src/chromium.ts";
import { serveSite } from "../src/serve.ts";

const server = await serveSite("/some/base/", 0);
const browser = await launchChromium();
afterAll(() => Promise.all([browser.close(), server.close()]));
const [base] = server.resolvedUrls?.local ?? [];

/** Opens a page. The test fails if it throws, lacks a file, sends anything, or asks for anything outside the site. */
export async function visit(path: string, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext(options);
  const faults: string[] = [];
  await context.route("**", (route) => {
    const request = route.request();
    if (request.url().startsWith(base) && request.method() === "GET") return route.continue();
    faults.push(`${request.method()} ${request.url()}`);
    return route.abort();
  });
  context.on("response", (response) => response.status() < 400 || faults.push(`missing: ${response.url()}`));
  context.on("weberror", (error) => faults.push(`thrown: ${error.error()}`));
  context.on("console", (message) => {
    const { url } = message.location();
    // The browser asks for the icon when it likes, which may be after a test has gone offline.
    if (message.type() === "error" && !url.endsWith("favicon.svg")) faults.push(`${message.text()} ${url}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(base + path);
  return page;
}

/** Saves a picture, if MIDRAD_SCREENSHOTS names a directory for it. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const directory = process.env.MIDRAD_SCREENSHOTS;
  if (directory) await page.screenshot({ path: join(directory, `${name}.png`), fullPage: true });
}

export const SCREENS = {
  desk: { viewport: { width: 1200, height: 800 }, colorScheme: "light" },
  phone: { viewport: { width: 340, height: 700 }, colorScheme: "dark" },
} as const;

export async function expectToFitScreen(page: Page, screen: keyof typeof SCREENS): Promise<void> {
  const { width, background } = await page.evaluate(() => ({
    width: document.documentElement.scrollWidth,
    background: getComputedStyle(document.body).backgroundColor,
  }));
  expect(width).toBeLessThanOrEqual(SCREENS[screen].viewport.width);
  expect(Number(/\d+/.exec(background)?.[0]) < 128).toBe(SCREENS[screen].colorScheme === "dark");
}
