// From the stored results to the charts, and to the marked parts of the benchmarks page.
import { duration, geometricMean, type Ratio, type Results, ratiosOf, short } from "../results.ts";
import { AREAS, LISTINGS, type Line, type Listing } from "./areas.ts";
import { drawChart, type Strip } from "./chart.ts";

type AllResults = Readonly<Record<string, Results>>;

/** Where a suite's name for its peer means nothing to a reader. */
const PEER_NAMES: Readonly<Record<string, string>> = {
  "best peer": "SciPy or Spectra",
  "SciPy svds": "SciPy",
};

function table(head: readonly string[], body: readonly (readonly string[])[]): string {
  const lines = [head, head.map(() => "---"), ...body];
  return lines
    .map((cells) => `| ${cells.map((cell) => cell.replace(/[|*_]/g, "\\$&")).join(" | ")} |`)
    .join("\n");
}

function ratiosFor({ work, suite, peer, groups }: Line, results: AllResults): Ratio[] {
  const ratios = ratiosOf(results[suite]?.rows ?? [], peer, groups);
  if (ratios.length === 0)
    throw new Error(`bench/results/${suite}.json has no rows for "${work}" beside ${peer}`);
  return ratios;
}

function stripOf(line: Line, results: AllResults): Strip {
  const ratios = ratiosFor(line, results).map(({ ratio }) => ratio);
  return { work: line.work, peer: PEER_NAMES[line.peer] ?? line.peer, ratios };
}

function summary(area: string, results: AllResults): string {
  const rows = AREAS[area].map((line) => {
    const { work, peer, ratios } = stripOf(line, results);
    const [worst] = ratiosFor(line, results).sort((a, b) => b.ratio - a.ratio);
    const lost = `${ratios.filter((ratio) => ratio > 1).length} of ${ratios.length}`;
    return [work, peer, short(geometricMean(ratios), 2), lost, `${short(worst.ratio, 2)}, for ${worst.name}`];
  });
  const chart = `![Our time divided by the peer's for each problem; the table below sums it up](charts/${area}.svg)`;
  return `${chart}\n\n${table(["Work", "Peer", "Mean", "Slower on", "Our worst"], rows)}`;
}

function listing({ head, suite, groups }: Listing, results: AllResults): string {
  const rows = results[suite].rows.filter(({ group = "" }) => groups?.includes(group) ?? true);
  return table(
    head,
    rows.map(({ name, ours, note = "" }) => [name, duration(ours, 2), note].slice(0, head.length)),
  );
}

function setting(results: AllResults): string {
  const each = (pick: (suite: Results) => readonly string[]): string[] =>
    [...new Set(Object.values(results).flatMap(pick))].sort();
  return `Machine: ${each(({ machine }) => [machine]).join("; ")}. Versions: ${each(({ versions }) => versions).join(", ")}.`;
}

function startUp(results: AllResults): string {
  const row = results.footprint.rows.find(({ group }) => group === "command");
  const [ours = Number.NaN, bare = Number.NaN] = [row?.ours, row?.peers?.["bare Node"]];
  return `\`${row?.name}\` takes ${duration(ours, 2)}, of which ${duration(bare, 2)} is Node's own start.`;
}

function figure(name: string, results: AllResults): string {
  if (name in AREAS) return summary(name, results);
  if (name in LISTINGS) return listing(LISTINGS[name], results);
  if (name === "setting") return setting(results);
  if (name === "start-up") return startUp(results);
  if (name === "improper-notes") return results["improper-integrals"].notes.join(" ");
  throw new Error(`no figure is called ${name}`);
}

/** Fills each part of a page that lies between `<!-- figure: name -->` and `<!-- end -->`. */
export function fillPage(page: string, results: AllResults): string {
  return page.replace(
    /(<!-- figure: ([\w-]+) -->).*?(<!-- end -->)/gs,
    (_, start, name, end) => `${start}\n\n${figure(name, results)}\n\n${end}`,
  );
}

/** SVG documents by name. */
export function drawCharts(results: AllResults): Record<string, string> {
  const headlines = Object.values(AREAS).flatMap((lines) =>
    lines.flatMap((line) => (line.headline ? [{ ...line, work: line.headline }] : [])),
  );
  return Object.fromEntries(
    Object.entries({ ...AREAS, headline: headlines }).map(([name, lines]) => [
      name,
      drawChart(
        "The speed of midrad beside its peers",
        lines.map((line) => stripOf(line, results)),
      ),
    ]),
  );
}
