/** Text from a user's file, on one line and unable to act as terminal commands. */
export function plainText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\uFFFE\uFFFF]/gu, "\uFFFD");
}

export interface TextTable {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A paragraph or a table of a report. */
export type Block = string | TextTable;

/** Right-aligned columns under a heading, without a final line end. */
function formatTable({ head, rows }: TextTable): string {
  const lines = [head, ...rows].map((cells) => cells.map(plainText));
  const widths = head.map((_, j) => lines.reduce((most, cells) => Math.max(most, cells[j]?.length ?? 0), 0));
  return lines
    .map((cells) =>
      cells
        .map((cell, j) => cell.padStart(widths[j]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export function formatBlocks(blocks: readonly Block[]): string {
  return blocks.map((block) => (typeof block === "string" ? block : formatTable(block))).join("\n\n");
}

/** A file as a title names it. */
export function sourceName(path: string): string {
  return path === "-" ? "standard input" : path.replace(/^.*[/\\]/, "");
}
