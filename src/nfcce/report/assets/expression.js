// Show a module in the samples: its activity against a trait, a heat map, and its conditions.

import { BLUE, FAINT, heatColour, INK, MUTED, RED } from "./colours.js";
import { dataset, geneSymbol, isSignificant, itemLabel } from "./dataset.js";
import { html, setContent, svg } from "./dom.js";
import { formatCount, formatDecimal, formatInteger, formatPValue, truncate } from "./format.js";
import { PICTURE_WIDTH } from "./layout.js";
import { geneElement, isSearchedGene } from "./search.js";
import { plainTable, saveButton, smallNote, svgFigure } from "./widgets.js";

const LEFT_MARGIN = 90;
const PLOT_WIDTH = PICTURE_WIDTH - LEFT_MARGIN;
const PLOT_HEIGHT = 190;
const ROW_HEIGHT = 14;
const MAX_GROUPS_LABELLED = 16;

const CONDITION_COLUMNS = [
  {
    label: "Condition",
    text: true,
    help: "A group of samples that was made into a layer of its own.",
  },
  { label: "Samples", help: "How many samples the condition has." },
  {
    label: "Correlation",
    help: "The mean correlation between the module's genes, within the condition.",
  },
];
const VERDICT_SENTENCES = new Map([
  ["shared", "Its genes go together in every condition."],
  ["unclear", "The samples cannot tell whether it holds in one condition or in all."],
]);

/** @param {EncodedScores} encoded */
function decodeScores(encoded) {
  return [...encoded].map((letter) => (letter.charCodeAt(0) - "^".charCodeAt(0)) / 10);
}

/**
 * Decode a module's activity, with the true values of the samples that were cut.
 * @param {ModuleExpression} values
 */
function decodeActivity({ activity, extremes }) {
  const scores = decodeScores(activity);
  for (const [sample, score] of extremes) scores[sample] = score;
  return scores;
}

/**
 * Keep the rows that belong to one expression table.
 * @template {{table: string}} Row
 * @param {ExpressionTable} table
 * @param {Row[]} [rows]
 */
export const rowsOfTable = (table, rows = []) => rows.filter((row) => row.table === table.name);

/**
 * Show a module in each expression table that has its genes.
 * @param {Module} module
 */
export function expressionPanels(module) {
  return dataset.expression.map((table) =>
    rowsOfTable(table, module.values).map((values) => expressionPanel(module, table, values)),
  );
}

/**
 * Show a module in one expression table, with a choice of the trait. The best comes first.
 * @param {Module} module
 * @param {ExpressionTable} table
 * @param {ModuleExpression} values
 */
function expressionPanel(module, table, values) {
  const tests = rowsOfTable(table, module.traits).sort((a, b) => a.p - b.p);
  const frame = html("div", {}, traitFigures(module, table, values, tests[0]));
  const change = () =>
    setContent(frame, traitFigures(module, table, values, tests[menu.selectedIndex]));
  const options = tests.map(({ trait, q }) =>
    html("option", {}, `${trait} (q ${formatPValue(q)})`),
  );
  const menu = html("select", { "aria-label": "Trait", change }, options);
  return [
    html("h4", {}, "Activity in the samples", dataset.expression.length > 1 && ` of ${table.name}`),
    tests.length > 1 && menu,
    frame,
    conditionsTable(rowsOfTable(table, module.conditions)),
  ];
}

/**
 * Draw a module's activity against one trait, and its heat map. With no trait, only the heat map.
 * @param {Module} module
 * @param {ExpressionTable} table
 * @param {ModuleExpression} values
 * @param {TraitTest | undefined} test
 * @returns {Content}
 */
function traitFigures(module, table, values, test) {
  const activity = decodeActivity(values);
  const traitIndex = table.traits.findIndex(({ name }) => name === test?.trait);
  const trait = test && table.traits[traitIndex];
  const columns = [...table.shown.keys()].filter(
    (column) => trait?.values[table.shown[column]] !== null,
  );
  const plot =
    trait &&
    html("div", { class: "plot" }, activityPlot(activity, trait, values.means[traitIndex], table));
  const heatMap = html(
    "div",
    { class: "heatmap" },
    geneHeatMap(values.genes, activity, trait, table, columns),
  );
  const some = columns.length < table.samples.length ? `${columns.length} of the ` : "";
  return [
    test && [html("p", {}, describeTraitTest(test)), plot],
    heatMap,
    smallNote(
      `The ${values.genes.length} genes that follow the module best, `,
      `in ${some}${table.samples.length} samples `,
      `ordered by ${trait ? `${trait.name} and then ` : ""}activity. `,
      "Red is above the gene's mean, and blue below.",
      trait &&
        columns.length < table.shown.length &&
        ` Samples with no value for ${trait.name} are left out.`,
    ),
    html(
      "p",
      { class: "actions" },
      plot && saveButton(`${itemLabel(module)} activity`, plot, "Save the plot"),
      saveButton(`${itemLabel(module)} genes`, heatMap, "Save the heat map"),
    ),
    hubTable(module, values.hubs, trait, traitIndex),
  ];
}

/**
 * List the genes that follow a module best, and how each of them goes with the trait.
 * @param {Module} module
 * @param {Hub[]} hubs
 * @param {Trait | undefined} trait
 * @param {number} traitIndex
 */
function hubTable(module, hubs, trait, traitIndex) {
  if (!hubs.length) return undefined;
  const columns = [
    { label: "Gene", text: true, help: "A gene of the module." },
    { label: "kME", help: "The gene's correlation with the module's activity." },
  ];
  const help = "The gene's own effect for this trait, which WGCNA calls its gene significance.";
  if (trait) columns.push({ label: trait.contrast ?? trait.name, help });
  const rows = hubs.map(([gene, kme, ...effects]) => {
    const effect = effects[traitIndex];
    const cells = [geneElement(gene), formatDecimal(kme)];
    return trait ? [...cells, effect === null ? "–" : formatDecimal(effect)] : cells;
  });
  const rest =
    module.section === "programmes" ? "--level coarsest lists all" : "all are in hubs.tsv";
  const cut = hubs.length < module.genes && `, ${hubs.length} of ${module.genes} (${rest})`;
  return [html("h4", {}, "Hub genes", cut), plainTable(columns, rows)];
}

/**
 * Say in a sentence how a module's activity goes with a trait.
 * @param {TraitTest} test
 */
export function describeTraitTest(test) {
  const { trait, effect, q, highest } = test;
  const numbers = `(effect ${formatDecimal(effect)}, q ${formatPValue(q)})`;
  if (!isSignificant(test)) return `No tie to ${trait} beyond chance ${numbers}.`;
  if (highest !== undefined) return `Differs by ${trait}, and is highest in ${highest} ${numbers}.`;
  return `${effect > 0 ? "Rises" : "Falls"} with ${trait} ${numbers}.`;
}

/**
 * Plot each sample's activity: a scatter plot for a numeric trait, and a strip plot for groups.
 * @param {number[]} activity
 * @param {Trait} trait
 * @param {number[]} means The mean activity of each group.
 * @param {ExpressionTable} table
 */
function activityPlot(activity, { name, values, groups }, means, table) {
  const bottom = PLOT_HEIGHT - 36;
  const limit = Math.max(3, ...activity.map(Math.abs));
  /** @type {(score: number) => number} */
  const y = (score) => 6 + ((limit - score) / (2 * limit)) * (bottom - 12);
  /** @type {(x: number, text: string) => SVGElement} */
  const tick = (x, text) => svg("text", { x, y: bottom + 14 }, text);
  /** @type {(sample: number, cx: number) => SVGElement} */
  const dot = (sample, cx) =>
    svg(
      "circle",
      { cx, cy: y(activity[sample]), r: 3, fill: BLUE, "fill-opacity": 0.55 },
      svg("title", {}, `${table.samples[sample]}: ${values[sample]}`),
    );

  function scatterPlot() {
    const known = values.filter((value) => typeof value === "number");
    const [low, high] = [Math.min(...known), Math.max(...known)];
    /** @param {number} value */
    const x = (value) => LEFT_MARGIN + 20 + ((value - low) / (high - low)) * (PLOT_WIDTH - 50);
    return [
      [low, (low + high) / 2, high].map((value) => tick(x(value), `${+value.toPrecision(4)}`)),
      values.map((value, sample) => typeof value === "number" && dot(sample, x(value))),
    ];
  }
  function stripPlot() {
    const groupWidth = PLOT_WIDTH / groups.length;
    const jitter = Math.min(groupWidth * 0.6, 60);
    return groups.map((group, i) => {
      const samples = [...values.keys()].filter((sample) => values[sample] === group);
      const x = LEFT_MARGIN + groupWidth * (i + 0.5);
      const meanLine = `M${x - jitter * 0.65},${y(means[i])}h${jitter * 1.3}`;
      return [
        samples.map((sample, j) => dot(sample, x + jitter * (((0.5 + j * 0.618) % 1) - 0.5))),
        svg("path", { d: meanLine, stroke: INK, "stroke-width": 2 }),
        groups.length <= MAX_GROUPS_LABELLED &&
          tick(x, truncate(group, Math.floor(groupWidth / 6.5))),
      ];
    });
  }
  const step = Math.floor(limit * 0.8);
  const grid = [-step, 0, step].map((score) => [
    svg("path", { d: `M${LEFT_MARGIN},${y(score)}H${PICTURE_WIDTH}`, stroke: FAINT }),
    svg(
      "text",
      { x: LEFT_MARGIN - 12, y: y(score) + 4, fill: MUTED },
      `${score}`.replace("-", "−"),
    ),
  ]);
  const axisTitles = svg(
    "g",
    { fill: MUTED },
    svg(
      "text",
      { transform: `translate(${LEFT_MARGIN - 34},${y(0)})rotate(-90)` },
      "Activity (s.d.)",
    ),
    svg("text", { x: LEFT_MARGIN + PLOT_WIDTH / 2, y: PLOT_HEIGHT - 5 }, name),
  );
  const marks = groups.length ? stripPlot() : scatterPlot();
  const plot = svg("g", { "text-anchor": "middle" }, grid, marks, axisTitles);
  return svgFigure(PICTURE_WIDTH, PLOT_HEIGHT, `Activity against ${name}`, plot);
}

/**
 * Draw a heat map of genes by samples, with the samples ordered by trait and then by activity.
 * @param {ModuleExpression["genes"]} genes
 * @param {number[]} activity
 * @param {Trait | undefined} trait
 * @param {ExpressionTable} table
 * @param {number[]} columns The samples to draw, as positions in `table.shown`.
 */
function geneHeatMap(genes, activity, trait, { shown }, columns) {
  const groups = trait?.groups ?? [];
  const traitValues = shown.map((sample) => trait?.values[sample] ?? 0);
  const keys = traitValues.map((value) =>
    typeof value === "string" ? groups.indexOf(value) : value,
  );
  const order = [...columns].sort(
    (a, b) => keys[a] - keys[b] || activity[shown[a]] - activity[shown[b]],
  );
  const width = PLOT_WIDTH / order.length;
  const top = groups.length ? 18 : 2;
  const height = top + genes.length * ROW_HEIGHT;

  const rows = genes.map(([gene, encoded], i) => {
    const scores = decodeScores(encoded);
    const y = top + i * ROW_HEIGHT;
    const cells = order.map((column, j) => {
      const fill = heatColour(scores[column] / 2);
      return svg("rect", { x: LEFT_MARGIN + j * width, y, width, height: ROW_HEIGHT, fill });
    });
    const label = svg(
      "text",
      {
        x: LEFT_MARGIN - 6,
        y: y + 11,
        "text-anchor": "end",
        fill: isSearchedGene(gene) ? RED : INK,
      },
      truncate(geneSymbol(gene), 12),
      svg("title", {}, gene),
    );
    return [label, cells];
  });
  const orderedGroups = order.map((column) => traitValues[column]);
  const groupLabels = groups.map((name) => {
    const [start, end] = [orderedGroups.indexOf(name), orderedGroups.lastIndexOf(name) + 1];
    if (start < 0) return undefined;
    const letters = Math.floor(((end - start) * width) / 6.5);
    const x = LEFT_MARGIN + ((start + end) / 2) * width;
    const divider = `M${LEFT_MARGIN + end * width},${top}V${height}`;
    return [
      svg("path", { d: divider, stroke: "white", "stroke-width": 2 }),
      letters > 1 && svg("text", { x, y: 12, "text-anchor": "middle" }, truncate(name, letters)),
    ];
  });
  return svgFigure(
    PICTURE_WIDTH,
    height,
    `Heat map of ${formatCount(genes.length, "gene")}`,
    svg("g", { "shape-rendering": "crispEdges" }, rows),
    groupLabels,
  );
}

/**
 * Say in which conditions a module's genes are correlated.
 * @param {ConditionTest[]} tests
 */
function conditionsTable(tests) {
  if (!tests.length) return undefined;
  const { verdict } = tests[0];
  const sentence = VERDICT_SENTENCES.get(verdict) ?? `Its genes go together ${verdict}.`;
  const rows = tests.map((test) => [
    test.condition,
    formatInteger(test.samples),
    formatDecimal(test.correlation ?? 0),
  ]);
  return [
    html("h4", {}, "Conditions"),
    html("p", {}, sentence),
    plainTable(CONDITION_COLUMNS, rows),
  ];
}
