// Building the page and formatting numbers. Text is only ever appended, and never parsed as HTML.

// Pictures carry their colours as attributes, so that they look the same once saved.
const [INK, MUTED, FAINT, BLUE, RED] = ["#1c2430", "#5c6675", "#e1e5eb", "#2766a6", "#c8453b"];

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

function refill(node, ...children) {
  node.replaceChildren();
  fill(node, {}, children);
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function drawing(width, height, label, ...children) {
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: INK };
  const frame = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label };
  return svg("svg", { ...frame, ...font }, children);
}

const HALO = { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };

const note = (...children) => html("p", { class: "muted small" }, children);
const action = (label, click) => html("button", { type: "button", class: "action", click }, label);
const joined = (parts, between = ", ") => parts.map((part, i) => [i > 0 && between, part]);

function copyButton(label, text) {
  return action(label, async ({ target }) => {
    try {
      await navigator.clipboard.writeText(text);
      target.textContent = "Copied";
      setTimeout(() => (target.textContent = label), 1500);
    } catch {
      // Some browsers keep the clipboard from a page, as they do over plain HTTP.
      const field = html("textarea", { readonly: "", "aria-label": "Text to copy" }, text);
      target.replaceWith(field);
      field.select();
    }
  });
}

function saveButton(name, frame, label = "Save as SVG") {
  return action(label, () => {
    const text = new XMLSerializer().serializeToString(frame.querySelector("svg"));
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    html("a", { href, download: `${name}.svg` }).click();
  });
}

// A column has a `label`, a sentence of `help`, and `text` if it holds words.
const alignment = (column) => (column.text ? "text" : "whole");

function columnKey(columns) {
  const entries = new Map(columns.map(({ topic, label, help }) => [topic ?? label, help]));
  const terms = [...entries].map(([label, help]) => [html("dt", {}, label), html("dd", {}, help)]);
  const summary = html("summary", {}, "What the columns mean");
  return html("details", { class: "key" }, summary, html("dl", {}, terms));
}

function plainTable(columns, rows) {
  const head = columns.map((c) => html("th", { scope: "col", class: alignment(c), title: c.help }, c.label));
  const cells = (row) => row.map((cell, i) => html("td", { class: alignment(columns[i]) }, cell));
  const body = html("tbody", {}, rows.map((row) => html("tr", {}, cells(row))));
  return [html("table", {}, html("thead", {}, html("tr", {}, head)), body), columnKey(columns)];
}

const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const whole = (value) => NUMBERS.format(value);
const decimal = (value) => value.toFixed(2).replace("-", "−");
const percent = (value) => `${Math.round(100 * value)}%`;
const counted = (n, noun) => `${whole(n)} ${noun}${n === 1 ? "" : noun.endsWith("x") ? "es" : "s"}`;
const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const lower = (text) => text.toLowerCase();
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const collator = new Intl.Collator("en", { numeric: true });

function probability(value) {
  if (value < 1e-300) return "<1e-300";
  return value < 0.001 ? value.toExponential(0) : value.toFixed(3);
}

function grouped(pairs) {
  const groups = new Map();
  for (const [key, value] of pairs) groups.get(key)?.push(value) ?? groups.set(key, [value]);
  return groups;
}

// From blue at -1 through white to red at 1.
function heat(value) {
  const [end, share] = [value < 0 ? [59, 125, 191] : [214, 84, 66], Math.min(Math.abs(value), 1)];
  return `rgb(${end.map((channel) => Math.round(248 + (channel - 248) * share))})`;
}
