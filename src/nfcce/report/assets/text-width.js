// Make labels fit a picture, since SVG neither wraps nor clips its text.

const RULER = document.createElement("canvas").getContext("2d");
const WIDER_FONT = 1.15; // A saved picture may be opened where Helvetica and Arial are missing.

/**
 * Measure the room that a label needs at the pictures' font size.
 * @param {string} text
 */
export function labelWidth(text) {
  if (!RULER) return 7 * text.length;
  RULER.font = "11px Helvetica, Arial, sans-serif";
  return WIDER_FONT * RULER.measureText(text).width;
}

/** @param {string[]} labels */
export const widestLabel = (labels) => Math.ceil(Math.max(0, ...labels.map(labelWidth)));

/**
 * Cut the middle out of a long name. Names of one series often differ only at their ends.
 * @param {string} text
 * @param {number} length
 */
export function shortenMiddle(text, length) {
  const [letters, half] = [[...text], Math.floor((length - 1) / 2)];
  if (letters.length <= length) return text;
  return [...letters.slice(0, half), "…", ...letters.slice(-half)].join("");
}

/**
 * Break a text into lines. A word that is longer than a line is broken too.
 * @param {string} text
 * @param {number} width
 */
export function wrapToWidth(text, width) {
  const lines = [""];
  for (const word of text.match(/\S{1,30}\s*/gu) ?? []) {
    if (labelWidth((lines.at(-1) + word).trimEnd()) > width) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trimEnd()).filter(Boolean);
}
