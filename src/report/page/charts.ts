import {
  axisX,
  axisY,
  barX,
  barY,
  gridY,
  type PlotOptions,
  parseHTML,
  plot,
  ruleY,
  text,
} from "../../libraries/plot.ts";
import { html, oneLine } from "../../render/escape.ts";
import { clipped } from "../../render/words.ts";
import { whole } from "../outline.ts";
import type { Colour } from "./styles.ts";

export interface Series {
  readonly name: string;
  readonly colour: Colour | ((place: number) => Colour);
  /** One for each label. */
  readonly values: readonly number[];
}

export interface Chart {
  /** For those who cannot see it. */
  readonly about: string;
  readonly labels: readonly string[];
  readonly series: readonly Series[];
}

/** Without a script a drawing cannot reflow, and its text would shrink with it. The style sheet shows the one that fits. */
const WIDTHS = { wide: 510, narrow: 320 };
const FONT_SIZE = 12;
const LETTER_WIDTH = 7;

const paint = ({ colour }: Series, place: number): string =>
  `var(--${typeof colour === "string" ? colour : colour(place)})`;

function legend(series: readonly Series[]): string {
  const swatch = (one: Series): string =>
    `<svg width="10" height="10" aria-hidden="true"><rect width="10" height="10" rx="2" fill="${paint(one, 0)}"/></svg>`;
  const items = series.map((one) => `<li>${swatch(one)}${html(one.name)}</li>`);
  return series.length > 1 ? `<ul class="legend">${items.join("")}</ul>` : "";
}

/** Users' words reach the drawing only as the text of tick labels, which the DOM escapes. */
function draw({ about, series }: Chart, optionsAt: (width: number) => PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const drawings = Object.entries(WIDTHS).map(([name, width]) => {
    const svg = plot({ ...optionsAt(width), document, width, className: name, color: { type: "identity" } });
    // The page's policy forbids any style but its own.
    svg.querySelector("style")?.remove();
    svg.setAttribute("font-size", String(FONT_SIZE));
    svg.removeAttribute("font-family");
    svg.setAttribute("aria-hidden", "true");
    return svg.outerHTML;
  });
  return `${legend(series)}<div class="chart" role="img" aria-label="${html(about)}">${drawings.join("")}</div>`;
}

/** Two at most, parted at a space. */
function linesOf(label: string, most: number): string[] {
  const name = oneLine(label);
  const space = name.length > most ? name.lastIndexOf(" ", most) : -1;
  return space > 0 ? [name.slice(0, space), clipped(name.slice(space + 1), most)] : [clipped(name, most)];
}

/** A row for each label, with a bar for each series and its value beside it. */
export function barChart(chart: Chart, format: (value: number) => string = whole): string {
  const { labels, series } = chart;
  const thickness = series.length > 1 ? 15 : labels.length > 5 ? 20 : 30;
  const rowHeight = series.length * thickness + 9;
  // Rows go by place and not by name, as two people can share one.
  const bars = series.flatMap((one, index) =>
    one.values.map((value, place) => ({ value, place, index, fill: paint(one, place) })),
  );
  return draw(chart, (width) => {
    const names = labels.map((label) => linesOf(label, Math.floor((0.42 * width) / LETTER_WIDTH)));
    const marginLeft = Math.max(...names.flat().map((line) => line.length)) * LETTER_WIDTH + 12;
    const at = { x: "value", y: "index", fy: "place" };
    return {
      ...{ height: labels.length * rowHeight, margin: 0, marginLeft, marginRight: 44 },
      x: { axis: null, domain: [0, Math.max(...bars.map(({ value }) => value)) || 1] },
      y: { axis: null, type: "band", padding: 0.08 },
      fy: {
        label: null,
        paddingInner: 9 / rowHeight,
        paddingOuter: 0.1,
        tickFormat: (place: number) => names[place]?.join("\n"),
      },
      marks: [
        barX(bars, { ...at, fill: "fill", rx: 2 }),
        text(bars, { ...at, text: ({ value }) => format(value), textAnchor: "start", dx: 5, fill: "var(--soft)" }),
      ],
    };
  });
}

/** A column for each label, with the series stacked. */
export function columnChart(chart: Chart): string {
  const { labels, series } = chart;
  const blocks = series.flatMap((one) => one.values.map((value, place) => ({ value, place, fill: paint(one, place) })));
  const totals = labels.map((_, place) => series.reduce((sum, { values }) => sum + (values[place] ?? 0), 0));
  const top = Math.max(...totals, 1);
  const ticks = Math.min(top, 5);
  const axis = { tickSize: 0, tickPadding: 7, label: null, fill: "var(--soft)" };
  return draw(chart, (width) => {
    const room = (Math.max(...labels.map((label) => label.length)) + 3) * LETTER_WIDTH;
    const every = Math.ceil((labels.length * room) / (width - 60));
    const named = [...labels.keys()].filter((place) => place % every === 0);
    return {
      ...{ height: width / 2, marginTop: 10, marginRight: 12, marginBottom: 24 },
      marginLeft: (whole(top).length + 2) * LETTER_WIDTH,
      x: { type: "band", padding: 0.2 },
      y: { domain: [0, top], nice: ticks },
      marks: [
        gridY({ ticks, stroke: "var(--line)", strokeOpacity: 1 }),
        axisY({ ...axis, ticks, tickFormat: whole }),
        axisX(named, { ...axis, tickFormat: (place: number) => labels[place] }),
        barY(blocks, { x: "place", y: "value", fill: "fill" }),
        ruleY([0], { stroke: "var(--quiet)" }),
      ],
    };
  });
}
