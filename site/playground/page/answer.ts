// An answer as elements.
import { type Block, plainText } from "../../../packages/cli/src/report/table.ts";
import type { Answer } from "../protocol.ts";
import { copyButton, element } from "./dom.ts";

/** Laying out more digits than these freezes the page for seconds. */
const MAX_SHOWN_CHARACTERS = 200_000;

function verdictOf({ proved, status }: Answer): readonly [kind: string, label: string, meaning: string] {
  if (status === "failed") return ["short", "Failed", "There is no usable value."];
  if (proved && status === "converged")
    return ["proved", "Proved", "[m +/- r] holds the true value. A number without brackets is exact."];
  if (proved)
    return [
      "short",
      "Proved, but wide",
      "The true value is in this range, which has fewer digits than you asked for.",
    ];
  if (status === "converged")
    return ["estimated", "Estimated", "It converged, but its error is an estimate and not a proof."];
  return ["short", "Estimated, not converged", `The status is "${status}"; do not rely on this result.`];
}

/** A box that may scroll, which a keyboard can then reach. */
function scrolling(
  tag: "div" | "pre",
  className: string,
  label: string,
  ...children: (Node | string)[]
): HTMLElement {
  return element(
    tag,
    { class: `scrolls ${className}`, tabindex: "0", role: "group", "aria-label": label },
    ...children,
  );
}

function numberBox(text: string): HTMLElement {
  const half = MAX_SHOWN_CHARACTERS / 2;
  const shown =
    text.length > MAX_SHOWN_CHARACTERS
      ? `${text.slice(0, half)} … (${text.length - 2 * half} more; copy the result for all) … ${text.slice(-half)}`
      : text;
  return scrolling("pre", "number", "Result", shown);
}

function blockOf(block: Block): HTMLElement {
  if (typeof block === "string") return element("p", {}, block);
  const head = element(
    "tr",
    {},
    ...block.head.map((cell) => element("th", { scope: "col" }, plainText(cell))),
  );
  const rows = block.rows.map((row) =>
    element("tr", {}, ...row.map((cell) => element("td", {}, plainText(cell)))),
  );
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
  return scrolling("div", "table", "Table of results", table);
}

/** As an image, an SVG document can neither run nor load anything. */
function figureOf({ svg, description }: NonNullable<Answer["plot"]>): HTMLElement[] {
  const url = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  return [
    scrolling("div", "plot", "Plot", element("img", { src: url, alt: description })),
    element("p", { class: "actions" }, element("a", { href: url, download: "plot.svg" }, "Save the plot")),
  ];
}

export function answerElements(answer: Answer, link: string | undefined): HTMLElement[] {
  const { numbers, blocks = [], plot, notes = [], warnings, program } = answer;
  const [kind, label, meaning] = verdictOf(answer);
  const parts: HTMLElement[] = [
    element("p", { class: "verdict" }, element("strong", { class: kind }, label), " ", meaning),
    ...warnings.map((text) => element("p", { class: "warning" }, `Warning: ${text}`)),
  ];
  if (numbers) {
    const text = numbers.join("\n");
    const share = link ? [copyButton("Copy a link", link)] : [];
    parts.push(
      numberBox(text),
      element("p", { class: "actions" }, copyButton("Copy the result", text), ...share),
    );
  }
  parts.push(
    ...blocks.map(blockOf),
    ...notes.map((text) => element("p", { class: "note" }, `Note: ${text}`)),
  );
  if (plot) parts.push(...figureOf(plot));
  if (program)
    parts.push(
      element("h2", {}, "The same in TypeScript"),
      scrolling("pre", "program", "TypeScript", element("code", {}, program)),
      element("p", { class: "actions" }, copyButton("Copy the code", program)),
    );
  return parts;
}
