// The four main tables: their titles, their columns, and the panel that describes a row.

import { coreGenes, dataset, urlHash } from "./dataset.js";
import { moduleDetail } from "./detail.js";
import { html } from "./dom.js";
import { rowsOfTable } from "./expression.js";
import { formatDecimal, formatInteger, formatPercent, formatPValue } from "./format.js";
import { coherenceLabel, listDetail } from "./lists.js";
import { expressionColumns } from "./trait-columns.js";

const ABOUT_TRAITS = "The most strongly tied come first.";

/** @type {Column<Module>} */
const FUNCTION_COLUMN = {
  label: "Function and core genes",
  help: "The most enriched term, if there is one, and the five most central genes.",
  text: true,
  wide: true,
  value: (module) => module.name ?? coreGenes(module),
  content: (module) => [
    html("div", { title: module.name ?? coreGenes(module) }, module.name ?? coreGenes(module)),
    module.name && html("div", { class: "muted small" }, coreGenes(module)),
  ],
};

/** @type {Column<Module>} */
const SIZE_COLUMN = {
  label: "Genes",
  help: "How many genes it has.",
  value: (module) => module.genes,
  format: formatInteger,
};

/** @type {Column<Module>[]} */
const EVIDENCE_COLUMNS = [
  {
    label: "q",
    help: "The best term's p-value, adjusted for the number of terms. The smaller, the surer the name.",
    value: (module) => module.best_q,
    format: formatPValue,
    ascending: true,
  },
  {
    label: "Match",
    help: "The overlap with the closest known set (Jaccard index): 1 if they have the same genes.",
    value: (module) => module.reference_jaccard,
    format: formatDecimal,
  },
  {
    label: "Layers",
    help: "How many layers support it, by linking its genes more tightly than a search finds in rewired edges or unrelated genes.",
    value: (module) => module.supporting_layers,
    format: formatInteger,
  },
  {
    label: "Stability",
    help: "How much of it comes back when some edges or samples are taken away and the search is repeated: 1 for all.",
    value: (module) => module.stability,
    format: formatDecimal,
  },
];

/** @type {Column<GeneList>[]} */
const LIST_COLUMNS = [
  {
    label: "List",
    help: "The list's name in your file.",
    text: true,
    wide: true,
    value: (list) => list.id,
  },
  {
    label: "Genes",
    help: "How many of its genes are in the network.",
    value: (list) => list.matched,
    format: formatInteger,
  },
  {
    label: "Verdict",
    help: "Coherent if the network ties it together better than random lists. Trust its candidates only then.",
    text: true,
    value: coherenceLabel,
  },
  {
    label: "Recovery",
    help: "The share of its genes that are found again from the others, when held out.",
    value: (list) => list.recovery,
    format: formatPercent,
  },
  {
    label: "By chance",
    help: "The recovery of random lists of the same size and degrees.",
    value: (list) => list.by_chance,
    format: formatPercent,
  },
  {
    label: "p",
    help: "The chance that a random list is recovered as well, not adjusted for the number of lists.",
    value: (list) => list.p,
    format: formatPValue,
    ascending: true,
  },
];

/** @type {{[Section in TableSection]: ItemTable<Dataset[Section][number]>}} */
export const TABLES = {
  lists: {
    title: "Gene lists",
    noun: "list",
    about: "Choose one for the genes that belong with it. Coherent lists come first.",
    columns: () => LIST_COLUMNS,
    detail: listDetail,
  },
  modules: {
    title: "Modules",
    noun: "module",
    about: "Those that are named, stable and supported come first.",
    columns: () => [
      idColumn("Module"),
      FUNCTION_COLUMN,
      SIZE_COLUMN,
      ...dataset.expression.map(preservationColumn),
      ...EVIDENCE_COLUMNS,
    ],
    detail: moduleDetail,
  },
  complexes: {
    title: "Complexes",
    noun: "complex",
    about: "Tightly linked sets, the best first. They may overlap, and need not bind.",
    columns: () => [
      idColumn("Complex"),
      FUNCTION_COLUMN,
      SIZE_COLUMN,
      complexScoreColumn(),
      ...EVIDENCE_COLUMNS,
    ],
    detail: moduleDetail,
  },
  programmes: {
    title: "Programmes by trait",
    byTrait: true,
    noun: "programme",
    about: `A programme is a group of modules. ${ABOUT_TRAITS}`,
    otherLevel: () => html("a", { href: urlHash("traits") }, "Show the modules"),
    columns: () => [
      idColumn("Programme"),
      FUNCTION_COLUMN,
      SIZE_COLUMN,
      ...dataset.expression.flatMap(expressionColumns),
    ],
    detail: moduleDetail,
  },
  traits: {
    title: "Modules by trait",
    byTrait: true,
    noun: "module",
    about: ABOUT_TRAITS,
    otherLevel: () =>
      dataset.programmes.length > 0 &&
      html("a", { href: urlHash("programmes") }, "Show the programmes"),
    columns: () => [
      idColumn("Module"),
      FUNCTION_COLUMN,
      ...dataset.expression.flatMap(expressionColumns),
    ],
    detail: moduleDetail,
  },
};

/**
 * @param {string} label
 * @returns {Column<Module>}
 */
function idColumn(label) {
  const help = "Its number or name in the result files.";
  return { label, help, text: true, value: (module) => module.id };
}

/**
 * @param {ExpressionTable} table
 * @returns {Column<Module>}
 */
function preservationColumn(table) {
  return {
    label: `In ${table.name}`,
    help: "Whether its genes correlate better in this table than random genes do: preserved, weak or not preserved.",
    text: true,
    value: (module) => rowsOfTable(table, module.preservation).at(0)?.verdict,
  };
}

/** @returns {Column<Module>} */
function complexScoreColumn() {
  const caveat = dataset.doubted
    ? " Given the warning above, that does not say how many are real."
    : "";
  return {
    label: "Score",
    help: `At 0.95, rewired layers yield 5 sets as tight for every 100 found.${caveat}`,
    value: (complex) => complex.score,
    format: formatDecimal,
  };
}
