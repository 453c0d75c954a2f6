import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fillPage } from "./figures.ts";
import { drawnFiles } from "./write.ts";

test("a summary gives the geometric mean, the losses and the worst problem", () => {
  const rows = [
    { name: "won", ours: 1, peers: { "SciPy Lanczos": 4, "SciPy SVD": 10 } },
    { name: "|x|*y", ours: 16, peers: { "SciPy Lanczos": 1 } },
  ];
  const page = fillPage("before\n<!-- figure: fits -->\nstale\n<!-- end -->\nafter", { expsum: { rows } });
  expect(page).toContain("| SciPy Lanczos | 2 | 1 of 2 | 16, for \\|x\\|\\*y |");
  expect(page).toContain("| SciPy SVD | 0.1 | 0 of 1 | 0.1, for won |");
  expect(page).toMatch(/^before\n(?!.*stale).*\nafter$/s);
});

test("the manual shows the stored results (npm run bench -- --redraw)", () => {
  for (const [file, content] of drawnFiles()) expect(readFileSync(file, "utf8"), file.pathname).toBe(content);
});
