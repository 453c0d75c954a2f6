import { expect, it } from "vitest";
import { renderPlot } from "./plot.ts";
import { formatBlocks } from "./table.ts";

const plot = (x, y, more = {}) =>
  renderPlot("title", [
    {
      xLabel: "x",
      yLabel: "y",
      series: [
        { label: "a", x, y, style: "points" },
        { label: "b", x, y, style: "line" },
      ],
      ...more,
    },
  ]);

it("keeps a user's text as text", () => {
  const svg = plot([0, 1], [0, 1], { xLabel: '</text><script>"&\u0001' });
  expect(svg).toContain("&#60;/text&#62;&#60;script&#62;&#34;&#38;\uFFFD");
  expect(formatBlocks([{ head: ["a\u001b[2J", "b"], rows: [["1", "22"]] }])).toBe(
    "a\uFFFD[2J   b\n    1  22",
  );
});

it.each([[[]], [[0]], [[1, 1 + 2e-16]], [[1e-170, 3e-170]], [[-1e170, 1e170]], [[Number.NaN, 2]]])(
  "draws %j with finite coordinates",
  (y) => {
    for (const logY of [false, true])
      expect(
        plot(
          y.map((_, i) => i),
          y,
          { logY },
        ),
      ).not.toMatch(/NaN|Infinity/);
  },
);

it("stays small however many points there are", () => {
  const x = Float64Array.from({ length: 200000 }, (_, i) => i);
  expect(plot(x, x.map(Math.sqrt)).length).toBeLessThan(100000);
});

it("draws error bars, and marks a logarithmic axis within its decades", () => {
  const series = [{ label: "a", x: [1, 10, 100], y: [2, 4, 8], errors: [1, 1, 9], style: "points" as const }];
  const svg = renderPlot("title", [{ xLabel: "x", yLabel: "y", logX: true, logY: true, series }]);
  const [first, second, third] = Array.from(
    svg.matchAll(/M([\d.]+) [\d.]+V[\d.]+M[\d.]+ [\d.]+h6/g),
    ([, left]) => Number(left),
  );
  expect(second - first).toBeCloseTo(third - second, 0);
  expect(svg).toContain(">50</text>");
});
