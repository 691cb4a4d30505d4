// Draw the samples on their first two principal components, coloured by a trait.

import { BLUE, FAINT, HALO, heatColour, INK, MUTED } from "./colours.js";
import { dataset } from "./dataset.js";
import { html, setContent, svg } from "./dom.js";
import { formatCount, formatPercent, truncate } from "./format.js";
import { saveFigureButton } from "./saving.js";
import { labelWidth, shortenMiddle } from "./text-width.js";
import { chosenTrait } from "./trait-choice.js";
import { smallNote, svgFigure } from "./widgets.js";

const SAMPLE_FIGURE = { width: 680, height: 340, left: 34, side: 440, top: 18, bottom: 306 };
// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const GROUP_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000"];
const OTHER_GROUPS = "#aab2bd";

/** Show the samples of each expression table that has their coordinates. */
export function samplePictures() {
  return dataset.expression.map((table) => table.map && samplePicture(table, table.map));
}

/**
 * @param {ExpressionTable} table
 * @param {SampleMap} map
 */
function samplePicture(table, map) {
  let trait = table.traits.find(({ name }) => name === chosenTrait()) ?? table.traits.at(0);
  const frame = html("div", { class: "samples" }, sampleFigure(table, map, trait));
  function change() {
    trait = table.traits[menu.selectedIndex];
    setContent(frame, sampleFigure(table, map, trait));
  }
  const options = table.traits.map(({ name }) => html("option", {}, name));
  const menu = html("select", { "aria-label": "Colour the samples by", change }, options);
  if (trait) menu.selectedIndex = table.traits.indexOf(trait);
  const note = [
    "Samples that lie close have similar values. ",
    map.outliers.length > 0 &&
      `Rings mark ${formatCount(map.outliers.length, "sample")} unlike all others. sample_qc.tsv names them all.`,
  ];
  const save = saveFigureButton(() => ({
    picture: sampleFigure(table, map, trait),
    title: `Principal components of the samples of ${table.name}${trait ? `, by ${trait.name}` : ""}`,
    notes: [`All ${formatCount(map.points.length, "sample")}.`, ...note],
  }));
  return [
    html("div", { class: "lead" }, html("h3", {}, `The samples of ${table.name}`)),
    html(
      "div",
      { class: "card" },
      table.traits.length > 1 && menu,
      frame,
      smallNote(note),
      html("p", { class: "actions" }, save),
    ),
  ];
}

/**
 * Give each sample a colour, and list the entries of the key.
 * @param {Trait | undefined} trait
 * @returns {{colourOf: (sample: number) => string, key: [label: string, colour: string][]}}
 */
function sampleColours(trait) {
  if (!trait) return { colourOf: () => BLUE, key: [] };
  const { groups, values } = trait;
  /** @type {[string, string][]} */
  const key = groups.map((group, at) => [group, GROUP_COLOURS[at] ?? OTHER_GROUPS]);
  key.splice(GROUP_COLOURS.length);
  if (groups.length > key.length)
    key.push([formatCount(groups.length - key.length, "other group"), OTHER_GROUPS]);
  const numbers = values.filter((value) => typeof value === "number");
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  for (const share of numbers.length ? [1, 0.75, 0.5, 0.25, 0] : [])
    key.push([`${+(low + share * (high - low)).toPrecision(4)}`, heatColour(2 * share - 1)]);
  if (values.includes(null)) key.push(["no value", "none"]);
  /** @param {number} sample */
  function colourOf(sample) {
    const value = values[sample] ?? null;
    if (value === null) return "none";
    if (typeof value === "number") return heatColour((2 * (value - low)) / (high - low || 1) - 1);
    return GROUP_COLOURS[groups.indexOf(value)] ?? OTHER_GROUPS;
  }
  return { colourOf, key };
}

/**
 * Ring and name the odd samples. A name goes above its ring or else below, if there is room.
 * @param {[name: string, place: Point][]} samples
 */
function outlierMarks(samples) {
  /** @type {{start: number, end: number, y: number}[]} */
  const taken = [];
  const labels = samples.map(([name, [x, ringY]]) => {
    const text = shortenMiddle(name, 24);
    const isRight = x > SAMPLE_FIGURE.left + SAMPLE_FIGURE.side / 2;
    const [start, end] = isRight ? [x - labelWidth(text), x] : [x, x + labelWidth(text)];
    const y = [ringY - 10, ringY + 18].find((line) =>
      taken.every(
        (other) => Math.abs(other.y - line) > 11 || other.end < start || end < other.start,
      ),
    );
    if (y === undefined) return undefined;
    taken.push({ start, end, y });
    return svg("text", { x, y, "text-anchor": isRight ? "end" : "start" }, text);
  });
  return [
    samples.map(([, [cx, cy]]) => svg("circle", { cx, cy, r: 7, fill: "none", stroke: INK })),
    svg("g", HALO, labels),
  ];
}

/**
 * @param {ExpressionTable} table
 * @param {SampleMap} map
 * @param {Trait | undefined} trait
 */
function sampleFigure(table, { points, shares, outliers }, trait) {
  const { width, height, left, side, top, bottom } = SAMPLE_FIGURE;
  const { colourOf, key } = sampleColours(trait);
  /** @type {(cx: number, cy: number, fill: string, ...content: Content[]) => SVGElement} */
  const dot = (cx, cy, fill, ...content) => {
    // Without the dashes, a sample with no value would look like one in the middle of the scale.
    const outline = fill === "none" ? { "stroke-dasharray": "2 2" } : { "stroke-width": 0.5 };
    return svg("circle", { cx, cy, r: 4, fill, stroke: MUTED, ...outline }, content);
  };
  const places = points.map(([across, up]) => [
    left + 20 + across * (side - 40),
    bottom - 12 - up * (bottom - top - 30),
  ]);
  const marks = [
    places.map(([x, y], at) => dot(x, y, colourOf(at), svg("title", {}, table.samples[at]))),
    outlierMarks(outliers.map((at) => [table.samples[at], places[at]])),
  ];
  const keyLeft = left + side + 16;
  const entries = key.map(([label, colour], at) => [
    dot(keyLeft + 4, top + 28 + 16 * at, colour),
    svg("text", { x: keyLeft + 14, y: top + 32 + 16 * at }, shortenMiddle(label, 22)),
  ]);
  const [first, second] = shares.map((share, at) => `PC${at + 1} (${formatPercent(share)})`);
  return svgFigure(
    width,
    height,
    `${formatCount(points.length, "sample")} on their first two principal components`,
    svg("rect", {
      x: left,
      y: top,
      width: side,
      height: bottom - top,
      fill: "none",
      stroke: FAINT,
    }),
    marks,
    svg(
      "g",
      { "text-anchor": "middle", fill: MUTED },
      svg("text", { x: left + side / 2, y: bottom + 20 }, first),
      svg(
        "text",
        { transform: `translate(${left - 12},${(top + bottom) / 2})rotate(-90)` },
        second,
      ),
    ),
    svg(
      "text",
      { x: keyLeft, y: top + 12, "font-weight": "bold" },
      truncate(trait?.name ?? "", 22),
    ),
    entries,
  );
}
