// Show a module in the samples: its activity against a trait, a heat map, and its conditions.

import { activityPlot } from "./activity-plot.js";
import { BLUE, INK } from "./colours.js";
import { dataset, isSignificant, itemLabel } from "./dataset.js";
import { html } from "./dom.js";
import { formatCount, formatDecimal, formatInteger, formatPValue } from "./format.js";
import { FULL_COLOUR_SCORE, geneHeatMap } from "./gene-heat-map.js";
import { saveFigureButton } from "./saving.js";
import { geneElement, isSearchedGene } from "./search.js";
import { chooseTrait, chosenTrait } from "./trait-choice.js";
import { plainTable, smallNote } from "./widgets.js";

const EXPRESSION_SCALE = {
  label: "Expression (s.d. from the gene's mean)",
  low: `≤ −${FULL_COLOUR_SCORE}`,
  high: `≥ ${FULL_COLOUR_SCORE}`,
};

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
 * Show a module in one expression table, against the chosen trait or else its best one.
 * @param {Module} module
 * @param {ExpressionTable} table
 * @param {ModuleExpression} values
 */
function expressionPanel(module, table, values) {
  const tests = rowsOfTable(table, module.traits).sort((a, b) => a.p - b.p);
  const first = tests.find(({ trait }) => trait === chosenTrait()) ?? tests[0];
  const change = () => chooseTrait(tests[menu.selectedIndex].trait, menu);
  const options = tests.map(({ trait, q }) =>
    html("option", {}, `${trait} (q ${formatPValue(q)})`),
  );
  const menu = html("select", { "aria-label": "Trait", change }, options);
  menu.selectedIndex = tests.indexOf(first);
  return [
    html("h4", {}, "Activity in the samples", dataset.expression.length > 1 && ` of ${table.name}`),
    tests.length > 1 && menu,
    traitFigures(module, table, values, first),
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
  const where = dataset.expression.length > 1 ? ` in ${table.name}` : "";
  const sentence = test && describeTraitTest(test);
  const missing = trait?.values.filter((value) => value === null).length;
  const drawPlot = trait && (() => activityPlot(activity, trait, values.means[traitIndex], table));
  const savePlot =
    drawPlot &&
    saveFigureButton(
      () => ({
        picture: drawPlot(),
        title: `${itemLabel(module)}: activity against ${trait.name}${where}`,
        key: trait.groups.length
          ? [
              ["Sample", BLUE],
              ["Mean of the group", INK, "line"],
            ]
          : [["Sample", BLUE]],
        notes: [
          module.name,
          `Activity is the first principal component of its genes. ${sentence}`,
          missing
            ? `${missing} of ${table.samples.length} samples have no value for ${trait.name}, and are left out.`
            : undefined,
        ],
      }),
      "Save the plot",
    );

  const columns = [...table.shown.keys()].filter(
    (column) => trait?.values[table.shown[column]] !== null,
  );
  /** @type {[string, number[]][]} */
  const genes = values.genes.map(([gene, encoded]) => [gene, decodeScores(encoded)]);
  /** @param {(gene: string) => boolean} isMarked */
  const drawGenes = (isMarked) => geneHeatMap(genes, activity, trait, table, columns, isMarked);
  const { picture, unnamedGroups } = drawGenes(isSearchedGene);
  const note = heatMapNote(module, genes.length, table, columns.length, trait, unnamedGroups);
  const saveGenes = saveFigureButton(
    () => ({
      picture: drawGenes(() => false).picture,
      title: `${itemLabel(module)}: heat map of genes${trait ? ` by ${trait.name}` : ""}${where}`,
      scale: EXPRESSION_SCALE,
      notes: [module.name, note],
    }),
    "Save the heat map",
  );
  return [
    drawPlot && html("div", { class: "plot" }, html("p", {}, sentence), drawPlot()),
    html(
      "div",
      { class: "heatmap" },
      picture,
      smallNote(note, " Red is above the gene's mean, and blue below."),
      html("p", { class: "actions" }, savePlot, saveGenes),
    ),
    hubTable(module, values.hubs, trait, traitIndex),
  ];
}

/**
 * Say what a heat map shows of a module's genes and samples, and where the rest is.
 * @param {Module} module
 * @param {number} genes
 * @param {ExpressionTable} table
 * @param {number} samples
 * @param {Trait | undefined} trait
 * @param {number} unnamedGroups
 */
function heatMapNote(module, genes, table, samples, trait, unnamedGroups) {
  const folder = module.section === "programmes" ? "programmes/" : "";
  const total = formatCount(table.samples.length, "sample");
  const isCut = genes < module.genes;
  return [
    isCut
      ? `${genes} of ${formatCount(module.genes, "gene")}, those that follow its activity best,`
      : `All ${formatCount(genes, "gene")},`,
    `in ${samples < table.samples.length ? `${samples} of ` : ""}${total}`,
    `ordered by ${trait ? `${trait.name} and then ` : ""}activity.`,
    trait &&
      samples < table.shown.length &&
      `Samples with no value for ${trait.name} are left out.`,
    unnamedGroups > 0 && `The activity plot names ${formatCount(unnamedGroups, "more group")}.`,
    isCut &&
      `All genes are in ${module.section === "programmes" ? "programmes/modules.tsv" : "modules.gmt"}.`,
    table.shown.length < table.samples.length && `All samples are in ${folder}activity.tsv.`,
  ]
    .filter(Boolean)
    .join(" ");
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
  const { trait, effect, q, highest, samples } = test;
  const numbers = `(effect ${formatDecimal(effect)}, q ${formatPValue(q)}, ${formatCount(samples, "sample")})`;
  if (!isSignificant(test)) return `No tie to ${trait} beyond chance ${numbers}.`;
  if (highest !== undefined) return `Differs by ${trait}, and is highest in ${highest} ${numbers}.`;
  return `${effect > 0 ? "Rises" : "Falls"} with ${trait} ${numbers}.`;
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
