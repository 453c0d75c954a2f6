// The options of each view. Messages name the command's flags, so each option shows its flag.

import { DELIMITER_NAMES } from "../../../packages/cli/src/tables/cells.ts";
import { DATE_ORDERS } from "../../../packages/cli/src/tables/times.ts";
import type { ViewName } from "../protocol.ts";
import { element } from "./dom.ts";

type Kind =
  "switch" | "text" | "list" | "count" | "whole" | "number" | "shift" | "yes-no" | readonly string[];
type Option = readonly [flag: string, label: string, kind: Kind];

const TOLERANCE: Option = ["--absolute-tolerance", "Absolute error that is enough", "text"];
const LAYOUT: readonly Option[] = [
  ["--delimiter", "Cells are parted by", DELIMITER_NAMES],
  ["--decimal", "Decimal mark", ["point", "comma"]],
  ["--skip", "Lines to skip", "whole"],
];

const OPTIONS: Readonly<Record<ViewName, readonly Option[]>> = {
  value: [TOLERANCE, ["--max-precision", "Most bits to try", "count"]],
  integral: [
    TOLERANCE,
    ["--break-points", "Points on the path", "text"],
    ["--max-evaluations", "Most evaluations", "count"],
    ["--estimate", "Skip the proof", "switch"],
  ],
  fit: [
    ["--terms", "Number of terms", "count"],
    ["--max-terms", "Most terms", "count"],
    ["--model", "Kind of terms", ["decays", "positive"]],
    ["--log", "Logarithmic axes", ["x", "y", "xy"]],
    ["--columns", "Columns of t and y", "list"],
    ["--errors", "Column of errors", "text"],
    ["--group", "Column of groups", "text"],
    ["--from", "First time", "number"],
    ["--to", "Last time", "number"],
    ["--dt", "Time step", "number"],
    ["--dates", "Order of dates", DATE_ORDERS],
    ...LAYOUT,
    ["--offset", "Add a constant", "switch"],
    ["--proportional", "Noise grows with the signal", "switch"],
    ["--poisson", "The values are counts", "switch"],
  ],
  spectrum: [
    ["-k", "Number of values", "count"],
    [
      "--which",
      "Which values",
      [
        "largest",
        "smallest",
        "largest-magnitude",
        "smallest-magnitude",
        "largest-imaginary",
        "smallest-imaginary",
        "both-ends",
      ],
    ],
    ["--sigma", "Nearest to", "shift"],
    ["--max-products", "Most products", "count"],
    ["--header", "First row holds names", "yes-no"],
    ["--labels", "First column holds names", "yes-no"],
    ...LAYOUT,
    ["singular", "Singular values", "switch"],
    ["--center", "Subtract column means", "switch"],
    ["--edges", "A list of edges", "switch"],
    ["--directed", "Edges have a direction", "switch"],
    ["--laplacian", "Use the Laplacian", "switch"],
    ["--normalize", "Normalize by degree", "switch"],
  ],
};

/** What the command refuses to combine. */
const CONFLICTS = [
  ["terms", "maxTerms"],
  ["errors", "poisson", "proportional"],
  ["which", "sigma"],
];

function nameOf(flag: string): string {
  return flag.replace(/^-+/, "").replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function controlOf(name: string, kind: Kind): HTMLElement {
  if (kind === "switch") return element("input", { name, type: "checkbox" });
  if (kind === "text" || kind === "list")
    return element("input", { name, spellcheck: "false", autocapitalize: "off" });
  if (kind === "count" || kind === "whole")
    return element("input", { name, type: "number", min: kind === "count" ? "1" : "0" });
  if (kind === "number" || kind === "shift") return element("input", { name, type: "number", step: "any" });
  const choices = (kind === "yes-no" ? ["yes", "no"] : kind).map((choice) => element("option", {}, choice));
  return element("select", { name }, element("option", { value: "" }, "default"), ...choices);
}

export function optionControls(view: ViewName): HTMLElement[] {
  return OPTIONS[view].map(([flag, label, kind]) => {
    const caption = element("span", {}, label, " ", element("code", {}, flag.startsWith("-") ? flag : ""));
    return element(
      "label",
      { class: kind === "switch" ? "switch" : "" },
      caption,
      controlOf(nameOf(flag), kind),
    );
  });
}

function parse(text: string, kind: Kind): unknown {
  if (kind === "switch") return true;
  if (kind === "yes-no") return text === "yes";
  if (kind === "list") return text.split(",").map((word) => word.trim());
  if (kind === "shift") return { re: Number(text), im: 0 };
  return kind === "count" || kind === "whole" || kind === "number" ? Number(text) : text;
}

/** The options that are set, under the names that the command gives them. */
export function readOptions(view: ViewName, fields: URLSearchParams): object {
  const set = OPTIONS[view].filter(([flag]) => fields.has(nameOf(flag)));
  for (const names of CONFLICTS) {
    const flags = set.map(([flag]) => flag).filter((flag) => names.includes(nameOf(flag)));
    if (flags.length > 1) throw new RangeError(`${flags.join(" and ")} cannot be used together`);
  }
  return Object.fromEntries(
    set.map(([flag, , kind]) => [nameOf(flag), parse(fields.get(nameOf(flag)) ?? "", kind)]),
  );
}

/** Whether the text offers one of the view's options as a remedy. */
export function namesOption(view: ViewName, text: string): boolean {
  return OPTIONS[view].some(
    ([flag]) => flag.startsWith("--") && text.replaceAll("--no-", "--").includes(flag),
  );
}
