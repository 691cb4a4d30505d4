// Pictures carry their colours as attributes, so that they look the same once saved.

export const INK = "#1c2430";
export const MUTED = "#5c6675";
export const FAINT = "#e1e5eb";
export const BLUE = "#2766a6";
export const RED = "#c8453b";

/** The attributes that give a label a white outline. saving.js rewrites them for a file. */
export const HALO = {
  stroke: "white",
  "stroke-width": 3,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

/**
 * Choose a heat map's colour, from blue at -1 through white to red at 1.
 * @param {number} value
 */
export function heatColour(value) {
  const full = value < 0 ? [59, 125, 191] : [214, 84, 66];
  const share = Math.min(Math.abs(value), 1);
  return `rgb(${full.map((channel) => Math.round(248 + (channel - 248) * share))})`;
}

/**
 * Choose the colour of a value from 0 to 1 that has no sign. Red would be read as "up".
 * @param {number} value
 */
export function unsignedColour(value) {
  return `rgb(${[150, 128, 200].map((channel) => Math.round(248 + (channel - 248) * value))})`;
}
