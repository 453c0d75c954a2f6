import { join } from "node:path";
import { build } from "vite";
import { root } from "../../tooling/src/workspace.ts";
import { buildManual } from "./manual.ts";

export const siteDirectory = join(root, "site");
export const distDirectory = join(siteDirectory, "dist");

/** Writes the whole site. Every address in it is relative. */
export async function buildSite(): Promise<void> {
  await buildManual(distDirectory);
  await build({
    configFile: false,
    root: siteDirectory,
    base: "./",
    logLevel: "warn",
    worker: { format: "es" },
    build: {
      outDir: distDirectory,
      emptyOutDir: false,
      assetsDir: "playground",
      target: "es2022",
      modulePreload: false,
      rollupOptions: { input: join(siteDirectory, "playground.html") },
    },
  });
}
