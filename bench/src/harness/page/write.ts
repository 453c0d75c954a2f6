import { readFileSync, writeFileSync } from "node:fs";
import { readAllResults } from "../results.ts";
import { drawCharts, fillPage } from "./figures.ts";

const docs = new URL("../../../../docs/", import.meta.url);

/** What the manual's files should hold, given the stored results. */
export function drawnFiles(): [file: URL, content: string][] {
  const results = readAllResults();
  const page = new URL("benchmarks.md", docs);
  const charts = Object.entries(drawCharts(results));
  return [
    [page, fillPage(readFileSync(page, "utf8"), results)],
    ...charts.map(([name, svg]): [URL, string] => [new URL(`charts/${name}.svg`, docs), svg]),
  ];
}

export function writePages(): void {
  for (const [file, content] of drawnFiles()) writeFileSync(file, content);
}
