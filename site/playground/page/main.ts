import type { ViewName } from "../protocol.ts";
import { find } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { View } from "./view.ts";

const views = (Object.keys(EXAMPLES) as ViewName[]).map((name) => new View(name));
const tabOf = ({ name }: View): HTMLElement => find(document, `#${name}-tab`);

function reveal(chosen: View): void {
  for (const view of views) {
    view.panel.hidden = view !== chosen;
    tabOf(view).setAttribute("aria-selected", `${view === chosen}`);
    tabOf(view).tabIndex = view === chosen ? 0 : -1;
  }
}

function choose(view: View): void {
  reveal(view);
  history.replaceState(null, "", view.query);
  if (view.isNew) view.open(EXAMPLES[view.name][0]);
}

/** `?q=…` is a value, or with limits an integral. `?view=…` is a view's example. */
function openAddress(): void {
  const fields = Object.fromEntries(new URLSearchParams(location.search));
  const name = fields.view ?? ("from" in fields || "to" in fields ? "integral" : "value");
  const view = views.find((candidate) => candidate.name === name) ?? views[0];
  reveal(view);
  view.open(fields.q && view.panel.querySelector("[name=q]") ? { fields } : EXAMPLES[view.name][0]);
}

for (const [index, view] of views.entries()) {
  tabOf(view).addEventListener("click", () => choose(view));
  tabOf(view).addEventListener("keydown", (event) => {
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % views.length, Home: 0, End: -1 }[
      event.key
    ];
    const next = target === undefined ? undefined : views.at(target);
    if (!next) return;
    event.preventDefault();
    choose(next);
    tabOf(next).focus();
  });
}
addEventListener("keydown", ({ key }) => {
  if (key === "Escape") views.find(({ panel }) => !panel.hidden)?.stop();
});
// Left alone, the browser would leave the page for a dropped file.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });

try {
  // The choice made on the manual's pages.
  document.documentElement.dataset.theme = localStorage.getItem("tsd-theme") ?? "os";
} catch {
  // Storage is forbidden, so the system's theme stands.
}
find(document, "#unloaded").remove();
openAddress();
