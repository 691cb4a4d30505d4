// The head of a table of items. A heat map's also has its traits' names and numbers of samples.

import { html } from "./dom.js";
import { alignmentClass } from "./widgets.js";

/** @param {Column<Item>} column */
export const cellClass = (column) =>
  !column.text && column.scale ? "heat" : alignmentClass(column);

/**
 * Split the columns into runs that stand under one name. Any other column is a run of its own.
 * @param {Column<Item>[]} columns
 */
export function headingRuns(columns) {
  /** @type {{name?: string, start: number, count: number}[]} */
  const runs = [];
  for (const [start, column] of columns.entries()) {
    const [name, last] = [column.text ? undefined : column.under, runs.at(-1)];
    if (name && last?.name === name) last.count++;
    else runs.push({ name, start, count: 1 });
  }
  return runs;
}

/**
 * Build a table's head, and return it with the cell of each column's heading.
 * @param {Column<Item>[]} columns
 * @param {(column: Column<Item>) => void} onClick
 */
export function tableHead(columns, onClick) {
  const headings = columns.map((column) => {
    const attributes = { type: "button", title: column.help, click: () => onClick(column) };
    const button = html("button", attributes, column.label);
    return html("th", { scope: "col", class: cellClass(column) }, button);
  });
  const runs = headingRuns(columns);
  const names = runs.map(({ name, count }) =>
    html("td", name ? { colspan: count, role: "columnheader" } : {}, name),
  );
  const samples = columns.map((column) => (column.text ? undefined : column.samples));
  const counts = samples.map((count, i) =>
    html("td", {}, i === 0 ? "Samples" : count !== undefined && `${count}`),
  );
  const head = html(
    "thead",
    {},
    runs.some(({ name }) => name) && html("tr", { class: "trait-names" }, names),
    html("tr", {}, headings),
    samples.some(Boolean) && html("tr", { class: "sample-counts" }, counts),
  );
  return { head, headings };
}
