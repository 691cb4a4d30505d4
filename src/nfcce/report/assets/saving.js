// Save a picture as an SVG file that stands alone: with a size, a title, a key and its notes.

import { heatColour, INK, MUTED } from "./colours.js";
import { dataset } from "./dataset.js";
import { html, svg } from "./dom.js";
import { actionButton } from "./widgets.js";

/**
 * @typedef {object} SavedPicture
 * @property {SVGElement} picture Drawn anew, with no highlight from the search.
 * @property {string} title It also names the file.
 * @property {[label: string, colour: string, shape?: "dot" | "ring" | "line"][]} [key]
 * @property {{label: string, low: string, high: string, colour?: (share: number) => string}} [scale]
 *   A colour scale. `colour` takes 0 to 1, and by default runs from blue to red.
 * @property {(string | false | undefined)[]} [notes] What it shows, and what it left out.
 */

const SAVED_MARGIN = 14;
const SAVED_LINE = 16;
const SAVED_MIN_WIDTH = 420;
const LETTER_WIDTH = 6.3; // A generous mean at 11 px, since another renderer has other fonts.

/**
 * Build a button that saves a picture.
 * @param {() => SavedPicture} describe
 */
export function saveFigureButton(describe, label = "Save as SVG") {
  return actionButton(label, () => {
    const saved = describe();
    const text = new XMLSerializer().serializeToString(standAlone(saved));
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    const name = `${dataset.name} ${saved.title}`.replace(/[^\p{L}\p{N}]+/gu, "-").slice(-120);
    html("a", { href, download: `${name.replace(/^-|-$/g, "")}.svg` }).click();
  });
}

/** @param {SavedPicture} saved */
function standAlone({ picture, title, key = [], scale, notes = [] }) {
  const [, , ownWidth = 0, ownHeight = 0] = (picture.getAttribute("viewBox") ?? "")
    .split(" ")
    .map(Number);
  const room = Math.max(ownWidth, SAVED_MIN_WIDTH);
  let y = 0;
  /** @type {(text: string, size: number, style: Attributes) => SVGElement[]} */
  const paragraph = (text, size, style) =>
    wrapWords(text, (room * 11) / size / LETTER_WIDTH).map((line) => {
      y += size + 5;
      return svg("text", { y, "font-size": size, ...style }, line);
    });

  const heading = paragraph(title, 14, { "font-weight": "bold" });
  const body = svg("g", { transform: `translate(0,${y + 10})` }, [...picture.childNodes]);
  y += 10 + ownHeight;
  let x = room;
  const entries = key.map(([label, colour, shape]) => {
    const width = 30 + label.length * LETTER_WIDTH;
    if (x + width > room) [x, y] = [0, y + SAVED_LINE];
    x += width;
    return svg(
      "g",
      { transform: `translate(${x - width},${y})` },
      keyMark(colour, shape),
      svg("text", { x: 16 }, label),
    );
  });
  if (scale) y += 2 * SAVED_LINE;
  const bar = scale && colourScale(scale, y - 6);
  const lines = notes.map((note) => note && paragraph(note, 11, { fill: MUTED }));

  const [width, height] = [room + 2 * SAVED_MARGIN, y + 2 * SAVED_MARGIN];
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: INK };
  return svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, ...font },
    svg("title", {}, title),
    svg("rect", { width, height, fill: "white" }),
    svg(
      "g",
      { transform: `translate(${SAVED_MARGIN},${SAVED_MARGIN})` },
      heading,
      body,
      entries,
      bar,
      lines,
    ),
  );
}

/**
 * @param {string} colour
 * @param {"dot" | "ring" | "line"} [shape]
 */
function keyMark(colour, shape) {
  if (shape === "line") return svg("path", { d: "M0,-4h12", stroke: colour, "stroke-width": 2 });
  const fill = shape === "ring" ? "white" : colour;
  return svg("circle", { cx: 6, cy: -4, r: 4, fill, stroke: colour === "none" ? MUTED : colour });
}

/**
 * @param {NonNullable<SavedPicture["scale"]>} scale
 * @param {number} y
 */
function colourScale({ label, low, high, colour = (share) => heatColour(2 * share - 1) }, y) {
  const left = 6 + low.length * LETTER_WIDTH;
  const steps = Array.from({ length: 21 }, (_, i) =>
    svg("rect", { x: left + 6 * i, y: y - 10, width: 6.5, height: 12, fill: colour(i / 20) }),
  );
  return [svg("text", { y }, low), steps, svg("text", { x: left + 132, y }, `${high} · ${label}`)];
}

/**
 * Break a text into lines, since SVG does not.
 * @param {string} text
 * @param {number} letters In a line.
 */
function wrapWords(text, letters) {
  const most = Math.floor(letters);
  return text.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{1,${most}}`, "g")) ?? [];
}
