// The small parts that several sections use: notes, buttons, figures and plain tables.

import { INK } from "./colours.js";
import { html, svg } from "./dom.js";

/** @param {Content[]} content */
export const smallNote = (...content) => html("p", { class: "muted small" }, content);

/**
 * Build the outer element of a picture.
 * @param {number} width
 * @param {number} height
 * @param {string} label What a screen reader says.
 * @param {Content[]} content
 */
export function svgFigure(width, height, label, ...content) {
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: INK };
  const frame = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label };
  return svg("svg", { ...frame, ...font }, content);
}

/**
 * @param {string} label
 * @param {() => void} click
 */
export function actionButton(label, click) {
  return html("button", { type: "button", class: "action", click }, label);
}

/**
 * Build a button that copies a text to the clipboard.
 * @param {string} label
 * @param {string} text
 */
export function copyButton(label, text) {
  const button = actionButton(label, async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => {
        button.textContent = label;
      }, 1500);
    } catch {
      // Some browsers keep the clipboard from a page, as they do over plain HTTP.
      const field = html("textarea", { readonly: "", "aria-label": "Text to copy" }, text);
      button.replaceWith(field);
      field.select();
    }
  });
  return button;
}

/** @param {Heading} column */
export const alignmentClass = (column) => (column.text ? "text" : "whole");

/**
 * Build the folded list that explains a table's columns.
 * @param {Heading[]} columns
 */
export function columnKey(columns) {
  const entries = new Map(columns.map(({ topic, label, help }) => [topic ?? label, help]));
  const terms = [...entries].map(([label, help]) => [html("dt", {}, label), html("dd", {}, help)]);
  const summary = html("summary", {}, "What the columns mean");
  return html("details", { class: "key" }, summary, html("dl", {}, terms));
}

/**
 * Build a table that cannot be sorted, and the key to its columns.
 * @param {Heading[]} columns
 * @param {Content[][]} rows
 */
export function plainTable(columns, rows) {
  const headings = columns.map((column) =>
    html("th", { scope: "col", class: alignmentClass(column), title: column.help }, column.label),
  );
  const body = rows.map((row) => {
    const cells = row.map((cell, i) => html("td", { class: alignmentClass(columns[i]) }, cell));
    return html("tr", {}, cells);
  });
  const head = html("thead", {}, html("tr", {}, headings));
  return [html("table", {}, head, html("tbody", {}, body)), columnKey(columns)];
}
