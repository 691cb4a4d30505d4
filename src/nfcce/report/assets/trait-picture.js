// Draw the heat map of modules by traits as a picture to save. On the page it is a table.

import { INK, MUTED } from "./colours.js";
import { dataset, geneSymbol, itemLabel } from "./dataset.js";
import { svg } from "./dom.js";
import { formatCount, formatInteger, truncate } from "./format.js";
import { query } from "./search.js";
import { headingRuns } from "./table-head.js";
import { labelWidth, shortenMiddle, widestLabel } from "./text-width.js";
import { chosenTrait, describeHits, isCutToHits } from "./trait-choice.js";
import { traitsLeftOut } from "./trait-columns.js";
import { svgFigure } from "./widgets.js";

const MAX_ROWS_SAVED = 50;
const TRAIT_CELL = { width: 44, height: 17 };

/**
 * Describe the picture of a heat map's first rows, as the table is sorted and cut now.
 * @param {TableSection} section
 * @param {Item[]} rows
 * @param {Column<Item>[]} allColumns
 * @param {string} [sortedBy] The heading that was clicked, if any.
 * @returns {import("./saving.js").SavedPicture}
 */
export function savedTraitHeatMap(section, rows, allColumns, sortedBy) {
  const isProgrammes = section === "programmes";
  const [noun, all] = isProgrammes
    ? ["programme", dataset.programmes]
    : ["module", dataset.modules];
  const drawn = rows.slice(0, MAX_ROWS_SAVED);
  const columns = allColumns.flatMap((column) => (!column.text && column.scale ? [column] : []));
  const trait = chosenTrait();
  const strongest = `the most strongly tied to ${trait || "a trait"} first`;
  const byRelevance = query.text && !trait ? "the best match first" : strongest;
  return {
    picture: traitHeatMap(drawn, columns),
    title: `${isProgrammes ? "Programmes" : "Modules"} by trait${trait && `: ${trait}`}`,
    scale: [...new Set(columns.flatMap((column) => column.scale ?? []))],
    notes: [
      `${drawn.length} of ${formatCount(all.length, noun)}, ${sortedBy ? `sorted by ${sortedBy}` : byRelevance}.`,
      query.text && `Only those that match “${truncate(query.text, 60)}”.`,
      isCutToHits() && `Only the ${formatInteger(rows.length)} with ${describeHits()}.`,
      drawn.length < all.length &&
        `All that were tested are in ${isProgrammes ? "programmes/" : ""}traits.tsv.`,
      `* marks q ≤ ${dataset.significant}. n is the number of samples.`,
      ...traitsLeftOut(),
    ],
  };
}

/** @param {Item} item */
function traitRowLabel(item) {
  if (item.section === "lists") return item.id;
  const core = item.ranked ? item.members.slice(0, 2).map(geneSymbol).join(", ") : "";
  const name = truncate(item.name ?? core, 44);
  return `${itemLabel(item)} (${formatCount(item.genes, "gene")})${name && `: ${name}`}`;
}

/**
 * @param {Item[]} rows
 * @param {NumberColumn<Item>[]} columns
 */
function traitHeatMap(rows, columns) {
  const { width, height } = TRAIT_CELL;
  const names = rows.map(traitRowLabel);
  const headings = columns.map(({ label }) => shortenMiddle(label, 60));
  const left = widestLabel(names) + 8;
  const bandHeight = columns.some(({ under }) => under) ? 22 : 0;
  const top = bandHeight + widestLabel(headings) + 22;
  /** @param {number} column */
  const middle = (column) => left + (column + 0.5) * width;

  const bands = headingRuns(columns).map(({ name, start, count }) => {
    if (!name) return undefined;
    const [x, room] = [left + start * width + 3, count * width - 6];
    const fitting = shortenMiddle(name, Math.floor((name.length * room) / labelWidth(name)));
    return [
      svg("text", { x: x + room / 2, y: 11, "text-anchor": "middle" }, fitting),
      svg("line", { x1: x, x2: x + room, y1: 16, y2: 16, stroke: INK }),
    ];
  });
  const head = columns.map(({ samples }, i) => [
    svg("text", { transform: `translate(${middle(i) + 4},${top - 19})rotate(-90)` }, headings[i]),
    svg(
      "text",
      { x: middle(i), y: top - 5, "text-anchor": "middle", "font-size": 9, fill: MUTED },
      `n=${samples}`,
    ),
  ]);
  const body = rows.map((item, row) => {
    const y = top + row * height;
    const cells = columns.map((column, i) => {
      const value = column.value(item);
      const fill = value === undefined ? "white" : column.scale?.fill(value);
      const text = value === undefined ? "–" : column.format(value, item);
      return [
        svg("rect", { x: left + i * width, y, width: width - 1, height: height - 1, fill }),
        svg("text", { x: middle(i), y: y + 12, "text-anchor": "middle", "font-size": 10 }, text),
      ];
    });
    return [svg("text", { y: y + 12 }, names[row]), cells];
  });
  const size = { across: left + columns.length * width, down: top + rows.length * height };
  return svgFigure(size.across, size.down, "Heat map of traits", bands, head, body);
}
