// The measurements as data: one file of bench/results for each suite.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

export interface Row {
  /** The problem, in words that a user knows. */
  readonly name: string;
  /** Targets and the manual select rows by group. */
  readonly group?: string;
  /** Our time in seconds. */
  readonly ours: number;
  /** Each peer's time in seconds, or `undefined` where it has none. */
  readonly peers?: Readonly<Record<string, number | undefined>>;
  readonly note?: string;
}

export interface Judged {
  readonly name: string;
  readonly measured: number;
  readonly atMost: number;
  readonly unit: string;
}

export interface Results {
  readonly command: string;
  readonly machine: string;
  readonly versions: readonly string[];
  readonly notes: readonly string[];
  readonly targets: readonly Judged[];
  readonly rows: readonly Row[];
}

export interface Ratio {
  readonly name: string;
  /** Our time over the peer's. */
  readonly ratio: number;
}

const directory = new URL("../../results/", import.meta.url);

export function short(value: number, digits = 3): string {
  return `${Number(value.toPrecision(digits))}`;
}

export function duration(seconds: number, digits = 3): string {
  if (seconds >= 1) return `${short(seconds, digits)} s`;
  return seconds >= 1e-3 ? `${short(seconds * 1e3, digits)} ms` : `${short(seconds * 1e6, digits)} µs`;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The rows of these groups, or of all, that the peer has a time for. */
export function ratiosOf(rows: readonly Row[], peer: string, groups?: readonly string[]): Ratio[] {
  return rows.flatMap(({ name, group = "", ours, peers }) => {
    const theirs = peers?.[peer];
    return theirs === undefined || groups?.includes(group) === false ? [] : [{ name, ratio: ours / theirs }];
  });
}

export function readAllResults(): Record<string, Results> {
  const read = (file: string): Results => JSON.parse(readFileSync(new URL(file, directory), "utf8"));
  return Object.fromEntries(
    readdirSync(directory)
      .sort()
      .map((file) => [file.replace(/\.json$/, ""), read(file)]),
  );
}

/** A row to a line, so that a change in git shows which moved. */
export function writeResults(suite: string, results: Results): void {
  const json = (value: unknown): string =>
    JSON.stringify(value, (_, item) => (typeof item === "number" ? Number(short(item, 4)) : item));
  const fields = Object.entries(results).map(([name, value]) =>
    typeof value[0] === "object"
      ? `  "${name}": [\n    ${value.map(json).join(",\n    ")}\n  ]`
      : `  "${name}": ${json(value)}`,
  );
  writeFileSync(new URL(`${suite}.json`, directory), `{\n${fields.join(",\n")}\n}\n`);
}
