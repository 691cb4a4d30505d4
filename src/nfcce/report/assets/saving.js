// Save a picture as an SVG file that stands alone: with a size, a title, a key and its notes.

import { heatColour, INK, MUTED } from "./colours.js";
import { dataset } from "./dataset.js";
import { html, svg } from "./dom.js";
import { labelWidth, wrapToWidth } from "./text-width.js";
import { actionButton } from "./widgets.js";

/**
 * @typedef {object} SavedPicture
 * @property {SVGElement} picture Drawn anew, with no highlight from the search.
 * @property {string} title It also names the file.
 * @property {[label: string, colour: string, shape?: "dot" | "ring" | "line"][]} [key]
 * @property {ColourScale | ColourScale[]} [scale]
 * @property {(string | false | undefined)[]} [notes] What it shows, and what it left out.
 */

const SAVED_MARGIN = 14;
const SAVED_LINE = 16;
const SAVED_MIN_WIDTH = 480;
const BOLD_WIDTH = 1.1; // Of bold letters, against plain ones.

/**
 * Build a button that saves a picture.
 * @param {() => SavedPicture} describe
 */
export function saveFigureButton(describe, label = "Save as SVG") {
  return actionButton(label, () => {
    const saved = describe();
    // A control character in a user's name would make the file invalid XML.
    const text = new XMLSerializer().serializeToString(standAlone(saved)).replace(/\p{Cc}/gu, " ");
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    const words = `${dataset.name.slice(0, 40)} ${saved.title.slice(0, 90)}`.match(
      /[\p{L}\p{N}]+/gu,
    );
    html("a", { href, download: `${words?.join("-")}.svg` }).click();
  });
}

/** @param {SavedPicture} saved */
function standAlone({ picture, title, key = [], scale = [], notes = [] }) {
  const [, , ownWidth = 0, ownHeight = 0] = (picture.getAttribute("viewBox") ?? "")
    .split(" ")
    .map(Number);
  const room = Math.max(ownWidth, SAVED_MIN_WIDTH);
  let y = 0;
  /** @type {(text: string, size: number, style: Attributes) => SVGElement[]} */
  const paragraph = (text, size, style) =>
    wrapToWidth(text, (room * 11) / size / (size > 11 ? BOLD_WIDTH : 1)).map((line) => {
      y += size + 5;
      return svg("text", { y, "font-size": size, ...style }, line);
    });

  const heading = paragraph(title, 14, { "font-weight": "bold" });
  makePortable(picture);
  const body = svg("g", { transform: `translate(0,${y + 10})` }, [...picture.childNodes]);
  y += 10 + ownHeight;
  let x = room;
  const entries = key.map(([label, colour, shape]) => {
    const width = 30 + labelWidth(label);
    if (x + width > room) [x, y] = [0, y + SAVED_LINE];
    x += width;
    return svg(
      "g",
      { transform: `translate(${x - width},${y})` },
      keyMark(colour, shape),
      svg("text", { x: 16 }, label),
    );
  });
  y += 4;
  const scales = [scale].flat();
  const barLeft = 6 + Math.max(...scales.map(({ low }) => labelWidth(low)));
  const bars = scales.map((each) => {
    y += SAVED_LINE + 2;
    return colourScale(each, barLeft, y);
  });
  y += 4;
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
      bars,
      lines,
    ),
  );
}

/**
 * Rewrite what only browsers draw well.
 * @param {SVGElement} picture
 */
function makePortable(picture) {
  // Some renderers print a label's tooltip as part of it.
  for (const tooltip of picture.querySelectorAll("text > title")) tooltip.remove();
  // One that ignores paint-order draws the halo over the letters. So the halo becomes a copy behind.
  for (const labels of picture.querySelectorAll("[paint-order]")) {
    labels.removeAttribute("paint-order");
    labels.before(svg("g", { "aria-hidden": true }, labels.cloneNode(true)));
    labels.setAttribute("stroke", "none");
  }
}

/**
 * @param {string} colour
 * @param {"dot" | "ring" | "line"} [shape]
 */
function keyMark(colour, shape) {
  if (shape === "line")
    return svg("line", { x2: 12, y1: -4, y2: -4, stroke: colour, "stroke-width": 2 });
  const fill = shape === "ring" ? "white" : colour;
  return svg("circle", { cx: 6, cy: -4, r: 4, fill, stroke: colour === "none" ? MUTED : colour });
}

/**
 * @param {ColourScale} scale
 * @param {number} left Where the bar starts.
 * @param {number} y
 */
function colourScale({ label, low, high, colour = (share) => heatColour(2 * share - 1) }, left, y) {
  const steps = Array.from({ length: 21 }, (_, i) =>
    svg("rect", { x: left + 6 * i, y: y - 10, width: 6.5, height: 12, fill: colour(i / 20) }),
  );
  return [
    svg("text", { x: left - 5, y, "text-anchor": "end" }, low),
    steps,
    svg("text", { x: left + 132, y }, high),
    svg("text", { x: left + 144 + labelWidth(high), y }, label),
  ];
}
