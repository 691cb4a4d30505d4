// Draw a module's genes by samples, with the samples ordered by trait and then by activity.

import { heatColour, INK, MUTED, RED } from "./colours.js";
import { geneSymbol } from "./dataset.js";
import { svg } from "./dom.js";
import { formatCount } from "./format.js";
import { PICTURE_WIDTH } from "./layout.js";
import { labelWidth, shortenMiddle, widestLabel } from "./text-width.js";
import { svgFigure } from "./widgets.js";

const GENE_ROW_HEIGHT = 14;
const UPRIGHT_LABEL_WIDTH = 11;
/** The standard score that takes the full colour. */
export const FULL_COLOUR_SCORE = 2;

/**
 * Draw the heat map. Return it with the number of groups that had no room for their names.
 * @param {[gene: string, scores: number[]][]} genes
 * @param {number[]} activity
 * @param {Trait | undefined} trait
 * @param {ExpressionTable} table
 * @param {number[]} columns The samples to draw, as positions in `table.shown`.
 * @param {(gene: string) => boolean} isMarked
 */
export function geneHeatMap(genes, activity, trait, { shown }, columns, isMarked) {
  const groups = trait?.groups ?? [];
  const traitValues = shown.map((sample) => trait?.values[sample] ?? 0);
  const keys = traitValues.map((value) =>
    typeof value === "string" ? groups.indexOf(value) : value,
  );
  const order = [...columns].sort(
    (a, b) => keys[a] - keys[b] || activity[shown[a]] - activity[shown[b]],
  );
  const names = genes.map(([gene]) => shortenMiddle(geneSymbol(gene), 24));
  const left = Math.max(widestLabel(names) + 8, 50);
  const width = (PICTURE_WIDTH - left) / order.length;
  const orderedKeys = order.map((column) => keys[column]);
  const spans = groups.flatMap((group, key) => {
    const start = left + orderedKeys.indexOf(key) * width;
    const end = left + (orderedKeys.lastIndexOf(key) + 1) * width;
    return orderedKeys.includes(key) ? [{ label: shortenMiddle(group, 36), start, end }] : [];
  });
  const { labels, room } = groupHeadings(spans);
  const top = trait ? room : 2;
  const height = top + genes.length * GENE_ROW_HEIGHT;

  const rows = genes.map(([gene, scores], i) => {
    const y = top + i * GENE_ROW_HEIGHT;
    const cells = order.map((column, j) => {
      const fill = heatColour(scores[column] / FULL_COLOUR_SCORE);
      return svg("rect", { x: left + j * width, y, width, height: GENE_ROW_HEIGHT, fill });
    });
    const style = { "text-anchor": "end", fill: isMarked(gene) ? RED : INK };
    const place = { x: left - 6, y: y + 11 };
    return [svg("text", { ...place, ...style }, names[i], svg("title", {}, gene)), cells];
  });
  const dividers = spans.map(({ end }) => `M${end},${top}V${height}`).join("");
  const picture = svgFigure(
    PICTURE_WIDTH,
    height,
    `Heat map of ${formatCount(genes.length, "gene")}`,
    svg("g", { "shape-rendering": "crispEdges" }, rows),
    svg("path", { d: dividers, stroke: "white", "stroke-width": 2 }),
    labels,
    trait &&
      !groups.length &&
      svg(
        "text",
        { x: left, y: 12, fill: MUTED },
        `${shortenMiddle(trait.name, 40)}, low to high →`,
      ),
  );
  return { picture, unnamedGroups: groups.length - labels.length };
}

/**
 * Name the groups above their samples: level if all names fit, and else upright.
 * @param {{label: string, start: number, end: number}[]} spans
 */
function groupHeadings(spans) {
  if (spans.every(({ label, start, end }) => labelWidth(label) < end - start)) {
    const labels = spans.map(({ label, start, end }) =>
      svg("text", { x: (start + end) / 2, y: 12, "text-anchor": "middle" }, label),
    );
    return { labels, room: 18 };
  }
  const room = widestLabel(spans.map(({ label }) => label)) + 6;
  let last = -Infinity;
  const labels = spans.flatMap(({ label, start, end }) => {
    const x = Math.min((start + end) / 2 + 4, PICTURE_WIDTH - 3);
    if (x - last < UPRIGHT_LABEL_WIDTH) return [];
    last = x;
    return [svg("text", { transform: `translate(${x},${room - 4})rotate(-90)` }, label)];
  });
  return { labels, room };
}
