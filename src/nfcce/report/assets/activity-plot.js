// Plot a module's activity in each sample against a trait.

import { BLUE, FAINT, INK, MUTED } from "./colours.js";
import { svg } from "./dom.js";
import { PICTURE_WIDTH } from "./layout.js";
import { shortenMiddle, widestLabel } from "./text-width.js";
import { svgFigure } from "./widgets.js";

const ACTIVITY_PLOT = { left: 50, height: 190, bottom: 154, groupRow: 17 };
const ACTIVITY_TITLE = "Activity (s.d.)";

/**
 * Plot the samples: scattered against a number, or in a strip for each group.
 * @param {number[]} activity
 * @param {Trait} trait
 * @param {number[]} means The mean activity of each group.
 * @param {ExpressionTable} table
 */
export function activityPlot(activity, { name, values, groups }, means, table) {
  const limit = Math.max(3, ...activity.map(Math.abs));
  const ticks = [-1, 0, 1].map((side) => side * Math.floor(limit * 0.8));
  const members = groups.map((group) => [...values.keys()].filter((at) => values[at] === group));
  const labels = groups.map((group, i) => `${shortenMiddle(group, 36)} (${members[i].length})`);
  const axisTitle = shortenMiddle(name, 60) + (groups.length ? " (samples)" : "");
  /** @type {(sample: number, cx: number, cy: number) => SVGElement} */
  const dot = (sample, cx, cy) =>
    svg(
      "circle",
      { cx, cy, r: 3, fill: BLUE, "fill-opacity": 0.55 },
      svg("title", {}, `${table.samples[sample]}: ${values[sample]}`),
    );
  /** Spread a group's samples from -0.5 to 0.5, the same way every time. */
  const jitter = (/** @type {number} */ position) => ((0.5 + position * 0.618) % 1) - 0.5;
  const meanLine = (/** @type {string} */ d) => svg("path", { d, stroke: INK, "stroke-width": 2 });
  /** @type {(score: number, x: number, y: number) => SVGElement} */
  const tickLabel = (score, x, y) =>
    svg("text", { x, y, fill: MUTED }, `${score}`.replace("-", "−"));
  /** @type {(height: number, ...content: Content[]) => SVGElement} */
  const frame = (height, ...content) =>
    svgFigure(
      PICTURE_WIDTH,
      height,
      `Activity against ${name}`,
      svg("g", { "text-anchor": "middle" }, content),
    );

  /** Put the trait along the bottom, and the activity up the side. */
  function upright() {
    const { left, height, bottom } = ACTIVITY_PLOT;
    const width = PICTURE_WIDTH - left;
    /** @param {number} score */
    const y = (score) => 6 + ((limit - score) / (2 * limit)) * (bottom - 12);
    /** @type {(x: number, text: string) => SVGElement} */
    const below = (x, text) => svg("text", { x, y: bottom + 14 }, text);
    function scatter() {
      const known = values.filter((value) => typeof value === "number");
      const [low, high] = [Math.min(...known), Math.max(...known)];
      /** @param {number} value */
      const x = (value) => left + 20 + ((value - low) / (high - low)) * (width - 55);
      return [
        [low, (low + high) / 2, high].map((value) => below(x(value), `${+value.toPrecision(4)}`)),
        values.map((value, at) => typeof value === "number" && dot(at, x(value), y(activity[at]))),
      ];
    }
    const strips = members.map((samples, i) => {
      const x = left + (width / groups.length) * (i + 0.5);
      const spread = Math.min((width / groups.length) * 0.6, 60);
      return [
        samples.map((sample, j) => dot(sample, x + spread * jitter(j), y(activity[sample]))),
        meanLine(`M${x - spread * 0.65},${y(means[i])}h${spread * 1.3}`),
        below(x, labels[i]),
      ];
    });
    return frame(
      height,
      ticks.map((score) => [
        svg("path", { d: `M${left},${y(score)}H${PICTURE_WIDTH}`, stroke: FAINT }),
        tickLabel(score, left - 12, y(score) + 4),
      ]),
      groups.length ? strips : scatter(),
      svg("text", { transform: `translate(14,${y(0)})rotate(-90)`, fill: MUTED }, ACTIVITY_TITLE),
      svg("text", { x: left + width / 2, y: height - 5, fill: MUTED }, axisTitle),
    );
  }

  /** Give each group a row, where a name of any length can be read. */
  function sideways() {
    const { groupRow } = ACTIVITY_PLOT;
    const [left, top] = [widestLabel(labels) + 8, 18];
    const bottom = top + groups.length * groupRow;
    /** @param {number} score */
    const x = (score) => left + 6 + ((limit + score) / (2 * limit)) * (PICTURE_WIDTH - left - 12);
    const rows = members.map((samples, i) => {
      const y = top + (i + 0.5) * groupRow;
      const band = { y: y - groupRow / 2, width: PICTURE_WIDTH, height: groupRow };
      return [
        i % 2 === 0 && svg("rect", { ...band, fill: FAINT, "fill-opacity": 0.45 }),
        svg("text", { x: left - 4, y: y + 4, "text-anchor": "end" }, labels[i]),
        samples.map((sample, j) => dot(sample, x(activity[sample]), y + 8 * jitter(j))),
        meanLine(`M${x(means[i])},${y - 7}v14`),
      ];
    });
    return frame(
      bottom + 34,
      svg("text", { y: 11, "text-anchor": "start", fill: MUTED }, axisTitle),
      ticks.map((score) => [
        svg("path", { d: `M${x(score)},${top}V${bottom}`, stroke: FAINT }),
        tickLabel(score, x(score), bottom + 13),
      ]),
      rows,
      svg("text", { x: x(0), y: bottom + 29, fill: MUTED }, ACTIVITY_TITLE),
    );
  }

  const fit = (widestLabel(labels) + 6) * groups.length <= PICTURE_WIDTH - ACTIVITY_PLOT.left;
  return fit ? upright() : sideways();
}
