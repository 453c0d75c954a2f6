import { buildSite } from "./build.ts";
import { serveSite } from "./serve.ts";

await buildSite();
if (process.argv.includes("--serve")) {
  const [url] = (await serveSite()).resolvedUrls?.local ?? [];
  console.log(`The manual:     ${url}\nThe playground: ${url}playground.html\nCtrl-C ends the server.`);
} else console.log("The site is in site/dist.");
