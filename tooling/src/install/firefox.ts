// Playwright cannot drive a stock Firefox, so the page posts its results back.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { build, preview } from "vite";
import { findProgram, scratchDirectory } from "../workspace.ts";

const PATIENCE_MINUTES = 10;

const OFFLINE_PREFERENCES = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.aboutwelcome.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.blockedURIs.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.topsites.contile.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "messaging-system.rsexperimentloader.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.dns.disablePrefetch": true,
  "network.http.speculative-parallel-limit": 0,
  "network.prefetch-next": false,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
};

export function findFirefox(): string | undefined {
  return process.env.FIREFOX ?? findProgram("firefox-esr", "firefox");
}

/** Whatever request the preferences miss goes to the proxy on this port. */
function createProfile(proxyPort: number): string {
  const profile = scratchDirectory();
  const preferences = {
    ...OFFLINE_PREFERENCES,
    "dom.max_script_run_time": 0,
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
  };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  return profile;
}

/** The reports of the project's page and of its worker. */
export async function reportsFromFirefox(program: string, project: string): Promise<unknown[]> {
  await build({
    root: project,
    logLevel: "error",
    build: { rollupOptions: { input: join(project, "report.html") } },
  });
  // It takes the reports, and as a proxy forwards nothing.
  const reports: unknown[] = [];
  const receiver = createServer(async (request, response) => {
    if (request.url === "/report" && reports.push(await json(request)) === 2) receiver.emit("complete");
    response.writeHead(request.url === "/report" ? 204 : 403).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  const { port } = receiver.address() as AddressInfo;
  const server = await preview({
    root: project,
    logLevel: "error",
    preview: { host: "127.0.0.1", port: 0, proxy: { "^/report$": `http://127.0.0.1:${port}` } },
  });
  const profile = createProfile(port);
  const page = `${server.resolvedUrls?.local[0]}report.html`;
  const firefox = spawn(program, ["--headless", "--no-remote", "--profile", profile, page], {
    env: { ...process.env, HOME: profile, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1", MOZ_CRASHREPORTER_DISABLE: "1" },
    stdio: "ignore",
    timeout: PATIENCE_MINUTES * 60_000,
  });
  const ended = once(firefox, "close");
  try {
    await Promise.race([once(receiver, "complete"), ended]);
    if (reports.length < 2)
      throw new Error(
        `Firefox ended, or took ${PATIENCE_MINUTES} minutes, with ${reports.length} of 2 reports.`,
      );
    return reports;
  } finally {
    firefox.kill();
    await Promise.allSettled([ended, server.close()]);
    receiver.close().closeAllConnections();
  }
}
