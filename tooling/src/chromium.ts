import type { Browser } from "playwright-core";
import { findProgram } from "./workspace.ts";

export const chromiumProgram = process.env.CHROMIUM ?? findProgram("chromium");

export async function launchChromium(): Promise<Browser> {
  if (!chromiumProgram) throw new Error("Install chromium, or set CHROMIUM to a Chromium program.");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumProgram, args: ["--disable-background-networking"] });
}
