import { type PreviewServer, preview } from "vite";
import { siteDirectory } from "./build.ts";

/** Serves the built files as any static host would, to this machine alone. */
export function serveSite(base = "/", port?: number): Promise<PreviewServer> {
  return preview({
    configFile: false,
    root: siteDirectory,
    base,
    appType: "mpa",
    preview: { host: "127.0.0.1", port },
  });
}
