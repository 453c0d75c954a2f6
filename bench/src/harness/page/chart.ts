// A line of dots for each kind of work, on a logarithmic axis of our time over the peer's.
import { scaleLog } from "d3-scale";
import { geometricMean, short } from "../results.ts";

export interface Strip {
  readonly work: string;
  readonly peer: string;
  readonly ratios: readonly number[];
}

const WIDTH = 760;
const PEER_LEFT = 280;
const AXIS: readonly [left: number, right: number] = [400, 700];
const TOP = 52;
const LINE_HEIGHT = 24;
const BOTTOM = 30;

const STYLE = `svg{--page:#fff;--text:#1b2026;--rule:#dde2e7;--faster:#0072b2;--slower:#d55e00}
@media (prefers-color-scheme:dark){svg{--page:#16191d;--text:#e6e9ed;--rule:#363d46;--faster:#56b4e9;--slower:#f08a3c}}
rect{fill:var(--page)}text{fill:var(--text)}path{stroke:var(--rule)}.mark{stroke:var(--text)}
.faster{fill:var(--faster)}.slower{fill:var(--slower)}circle{opacity:.55}`;

const escaped = (content: string): string => content.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${Math.round(x)}" y="${y}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;
}

export function drawChart(title: string, strips: readonly Strip[]): string {
  const all = strips.flatMap(({ ratios }) => ratios);
  const place = scaleLog([Math.min(0.1, ...all), Math.max(10, ...all)], AXIS).nice();
  const bottom = TOP + LINE_HEIGHT * strips.length;
  const height = bottom + BOTTOM;
  const powers = place.ticks().filter((tick) => /^(0\.0*)?10*$/.test(`${tick}`));
  const grid = powers.flatMap((tick) => [
    `<path d="M${Math.round(place(tick))} ${TOP}V${bottom}"${tick === 1 ? ' class="mark"' : ""}/>`,
    text(place(tick), bottom + 18, `${tick}`, 'text-anchor="middle" font-size="11"'),
  ]);
  const lines = strips.flatMap(({ work, peer, ratios }, k) => {
    const middle = TOP + LINE_HEIGHT * (k + 0.5);
    const mean = geometricMean(ratios);
    const dot = (ratio: number): string =>
      `<circle cx="${place(ratio).toFixed(1)}" cy="${middle}" r="3.5" class="${ratio <= 1 ? "faster" : "slower"}"/>`;
    return [
      text(12, middle + 4, work),
      text(PEER_LEFT, middle + 4, peer),
      ratios.map(dot).join(""),
      `<path d="M${place(mean).toFixed(1)} ${middle - 8}v16" class="mark" stroke-width="2.5"/>`,
      text(WIDTH - 12, middle + 4, short(mean, 2), 'text-anchor="end"'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13" role="img">`,
    `<title>${escaped(title)}</title><style>${STYLE}</style>`,
    `<rect width="${WIDTH}" height="${height}"/>`,
    text(12, 20, "Our time divided by the peer's. A dot is a problem, and a bar their geometric mean."),
    text(12, TOP - 8, "Work", 'font-weight="bold"'),
    text(PEER_LEFT, TOP - 8, "Peer", 'font-weight="bold"'),
    text(place(1) - 8, TOP - 8, "← we are faster", 'text-anchor="end" class="faster"'),
    text(place(1) + 8, TOP - 8, "slower →", 'class="slower"'),
    text(WIDTH - 12, TOP - 8, "Mean", 'text-anchor="end" font-weight="bold"'),
    ...grid,
    ...lines,
    "</svg>\n",
  ].join("\n");
}
