// The four main tables: their titles, their columns, and the panel that describes a row.

import { coreGenes, dataset, isSignificant, urlHash } from "./dataset.js";
import { moduleDetail } from "./detail.js";
import { html } from "./dom.js";
import { rowsOfTable } from "./expression.js";
import { formatDecimal, formatInteger, formatPercent, formatPValue } from "./format.js";
import { coherenceLabel, listDetail } from "./lists.js";

const MAX_GROUP_COLUMNS = 8;
const ABOUT_TRAITS =
  "The most strongly tied come first. Red is up, blue is down, and * marks q ≤ 0.05.";

/** @type {Column<Module>} */
const FUNCTION_COLUMN = {
  label: "Function and core genes",
  help: "The most enriched term, if there is one, and the five most central genes.",
  text: true,
  wide: true,
  value: (module) => module.name ?? coreGenes(module),
  content: (module) => [
    module.name ?? coreGenes(module),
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

/**
 * List the columns for one expression table: its traits, and the conditions that a module holds in.
 * @param {ExpressionTable} table
 * @returns {Column<Module>[]}
 */
function expressionColumns(table) {
  const prefix = dataset.expression.length > 1 ? `${table.name}: ` : "";
  return [
    ...table.traits.flatMap((trait) => [
      effectColumn(table, trait, prefix),
      ...groupMeanColumns(table, trait),
    ]),
    {
      label: `${prefix}Holds`,
      help: "Whether the module's genes go together in every condition (shared), in one only, or it is unclear.",
      text: true,
      value: (module) => rowsOfTable(table, module.conditions).at(0)?.verdict,
    },
  ];
}

/**
 * Make the column of a trait's effect on each module's activity.
 * @param {ExpressionTable} table
 * @param {Trait} trait
 * @param {string} prefix
 * @returns {Column<Module>}
 */
function effectColumn(table, trait, prefix) {
  /** @param {Module} module */
  const test = (module) =>
    rowsOfTable(table, module.traits).find((row) => row.trait === trait.name);
  return {
    label: prefix + trait.name + (trait.contrast ? `: ${trait.contrast}` : ""),
    help: effectHelp(trait),
    value: (module) => test(module)?.effect,
    format: (value, module) => formatDecimal(value) + (isSignificant(test(module)) ? "*" : ""),
    heat: (value) => 0.85 * value,
  };
}

/** @param {Trait} trait */
function effectHelp({ name, groups }) {
  if (!groups.length) return `The correlation of the module's activity with ${name}.`;
  if (groups.length > 2) return `How well ${name} accounts for the module's activity, from 0 to 1.`;
  return `The correlation of the module's activity with being ${groups[1]} and not ${groups[0]}.`;
}

/**
 * Make a column for each group's mean activity. With two groups, the effect's sign says as much.
 * @param {ExpressionTable} table
 * @param {Trait} trait
 * @returns {Column<Module>[]}
 */
function groupMeanColumns(table, trait) {
  if (trait.groups.length <= 2 || trait.groups.length > MAX_GROUP_COLUMNS) return [];
  const traitIndex = table.traits.indexOf(trait);
  return trait.groups.map((label, group) => ({
    label,
    topic: `Groups of ${trait.name}`,
    help: "The module's mean activity in the group, in standard deviations from the mean of all samples.",
    value: (module) => rowsOfTable(table, module.values).at(0)?.means[traitIndex][group],
    format: (value) => value.toFixed(1).replace("-0.0", "0.0").replace("-", "−"),
    heat: (value) => 0.85 * Math.tanh(value),
  }));
}
