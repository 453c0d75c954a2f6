import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";

const onPath = (process.env.PATH ?? "").split(delimiter).map((directory) => join(directory, "chromium"));
export const chromiumProgram = process.env.CHROMIUM ?? onPath.find(existsSync);

export async function launchChromium(): Promise<Browser> {
  if (!chromiumProgram) throw new Error("Install chromium, or set CHROMIUM to a Chromium program.");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumProgram, args: ["--disable-background-networking"] });
}
