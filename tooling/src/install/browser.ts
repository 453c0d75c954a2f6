import { match, strictEqual } from "node:assert";
import { build, preview } from "vite";
import { launchChromium } from "../chromium.ts";
import { withDependencies } from "../workspace.ts";
import { ensureAllWork } from "./projects.ts";

type Results = Record<string, string>;

/** The results on the main thread and in a worker, with the page served from localhost under these headers. */
async function visit(project: string, headers: Record<string, string>): Promise<Results[]> {
  const browser = await launchChromium();
  const server = await preview({
    root: project,
    logLevel: "error",
    preview: { host: "127.0.0.1", port: 0, headers },
  });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => console.error(error));
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    return JSON.parse((await page.textContent("output:not(:empty)", { timeout: 120_000 })) ?? "");
  } finally {
    await browser.close();
    await server.close();
  }
}

export async function checkBrowser(project: string): Promise<void> {
  await build({ root: project, logLevel: "error" });
  for (const results of await visit(project, {})) ensureAllWork(results);
  for (const results of await visit(project, { "Content-Security-Policy": "script-src 'self'" })) {
    for (const [name, result] of Object.entries(results)) {
      if (withDependencies(name).includes("linalg"))
        match(result, /WebAssembly.*content security policy/s, `${name}: ${result}`);
      else strictEqual(result, "ok", `${name} without WebAssembly: ${result}`);
    }
  }
}
