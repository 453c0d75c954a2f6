import { cpus, totalmem } from "node:os";
import { duration, geometricMean, type Judged, type Results, type Row, ratiosOf, short } from "./results.ts";

/** A limit on our time divided by a peer's: 3 is "within 3×", and 0.5 is "twice as fast". */
export interface Target {
  readonly name: string;
  readonly peer: string;
  readonly atMost: number;
  readonly group?: string;
  /** Every row must meet it, not just their geometric mean. */
  readonly each?: boolean;
}

export interface Suite {
  /** Names its file in bench/results. */
  readonly name: string;
  /** It is skipped without `--data`. */
  readonly needsData?: boolean;
  run(report: Report): void | Promise<void>;
}

function peerCell(row: Row, peer: string): string {
  const seconds = row.peers?.[peer];
  return seconds === undefined ? "" : `${duration(seconds)} (${short(row.ours / seconds)}×)`;
}

/** Prints a suite's measurements as they arrive, and keeps them as data. */
export class Report {
  readonly #rows: Row[] = [];
  readonly #targets: Judged[] = [];
  readonly #notes: string[] = [];
  readonly #versions = new Set([`Node ${process.versions.node}`]);
  readonly #rowFilter: string;

  /** The directory of published data sets that `--data` names. */
  readonly data: string | undefined;

  constructor(rowFilter = "", data?: string) {
    this.#rowFilter = rowFilter;
    this.data = data;
  }

  /** Whether `--rows` selects this row; ask before measuring it. */
  wants(name: string): boolean {
    return name.includes(this.#rowFilter);
  }

  version(text: string): void {
    this.#versions.add(text);
  }

  note(text: string): void {
    this.#notes.push(text);
    console.log(text);
  }

  row(row: Row): void {
    this.#rows.push(row);
    const peers = Object.keys(row.peers ?? {}).map((peer) => `${peer} ${peerCell(row, peer) || "-"}`);
    console.log([row.name.padEnd(44), duration(row.ours).padStart(9), ...peers, row.note ?? ""].join("  "));
  }

  /** Judges the rows reported so far. */
  target({ name, peer, atMost, group, each }: Target): void {
    const ratios = ratiosOf(this.#rows, peer, group === undefined ? undefined : [group]).map(
      ({ ratio }) => ratio,
    );
    const measured = ratios.length === 0 ? Number.NaN : each ? Math.max(...ratios) : geometricMean(ratios);
    this.limit(
      `${name} (${each ? "worst" : "geometric mean"} of ${ratios.length})`,
      measured,
      atMost,
      `× ${peer}`,
    );
  }

  /** Judges any other figure, such as peak memory. */
  limit(name: string, measured: number, atMost: number, unit = ""): void {
    if (Number.isNaN(measured)) {
      console.log(`not measured: ${name}`);
      return;
    }
    this.#targets.push({ name, measured, atMost, unit: unit.trim() });
    console.log(
      `${measured <= atMost ? "met" : "MISSED"}: ${name}: ${short(measured)}${unit}, limit ${short(atMost)}${unit}`,
    );
  }

  results(command: string): Results {
    return {
      command,
      machine: `${cpus()[0]?.model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`,
      versions: [...this.#versions],
      notes: this.#notes,
      targets: this.#targets,
      rows: this.#rows,
    };
  }
}
