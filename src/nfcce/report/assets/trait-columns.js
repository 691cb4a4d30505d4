// The columns of the heat map of modules by traits.

import { heatColour, unsignedColour } from "./colours.js";
import { dataset, isSignificant } from "./dataset.js";
import { rowsOfTable } from "./expression.js";
import { formatCount, formatDecimal } from "./format.js";

const MAX_GROUP_COLUMNS = 12;

/**
 * Make a scale from blue to red. It stops short of the full colours, so that text on it can be read.
 * @param {string} label
 * @param {number} limit
 * @returns {HeatScale}
 */
function signedScale(label, limit) {
  /** @param {number} value */
  const fill = (value) => heatColour(0.85 * Math.max(-1, Math.min(value / limit, 1)));
  const colour = (/** @type {number} */ share) => fill((2 * share - 1) * limit);
  return { label, low: `−${limit}`, high: `${limit}`, fill, colour };
}

const EFFECT_SCALE = signedScale("Correlation with the trait", 1);
const GROUP_MEAN_SCALE = signedScale("Mean activity in the group (s.d.)", 2);
/** @type {HeatScale} */
export const UNSIGNED_SCALE = {
  label: "Effect of 3 or more groups, which has no sign",
  low: "0",
  high: "1",
  fill: unsignedColour,
  colour: unsignedColour,
};

/**
 * List the columns for one expression table: its traits, and the conditions that a module holds in.
 * @param {ExpressionTable} table
 * @returns {Column<Module>[]}
 */
export function expressionColumns(table) {
  const prefix = dataset.expression.length > 1 ? `${table.name}: ` : "";
  return [
    ...table.traits.flatMap((trait) => {
      const effect = effectColumn(table, trait, prefix);
      const means = effect.samples ? groupMeanColumns(table, trait) : [];
      const under = means.length ? prefix + trait.name : undefined;
      return [effect, ...means].map((column) => ({ ...column, under }));
    }),
    {
      label: `${prefix}Holds`,
      help: "Whether the module's genes go together in every condition (shared), in one only, or it is unclear.",
      text: true,
      value: (module) => rowsOfTable(table, module.conditions).at(0)?.verdict,
    },
  ];
}

/** Say which traits, or groups of a trait, have no column. */
export function traitsLeftOut() {
  return dataset.expression.flatMap((table) => {
    const where = dataset.expression.length > 1 ? ` in ${table.name}` : "";
    const untested = table.traits.filter((trait) => !samplesTested(table, trait));
    const crowded = table.traits
      .filter((trait) => trait.groups.length > MAX_GROUP_COLUMNS && !untested.includes(trait))
      .map(({ name, groups }) => `${name} (${formatCount(groups.length, "group")})`);
    return [
      untested.length > 0 &&
        `Could not be tested${where}: ${untested.map((x) => x.name).join(", ")}.`,
      crowded.length > 0 &&
        `Too many groups for a column each${where}: ${crowded.join(", ")}. The report's activity plots show them all.`,
    ].filter((note) => note !== false);
  });
}

/**
 * Count the samples of a trait's test, which are the same for every module.
 * @param {ExpressionTable} table
 * @param {Trait} trait
 */
function samplesTested(table, trait) {
  const tested = dataset.traits.find((module) => rowsOfTable(table, module.traits).length);
  return tested && testOfTrait(tested, table, trait)?.samples;
}

/**
 * @param {Module} module
 * @param {ExpressionTable} table
 * @param {Trait} trait
 */
const testOfTrait = (module, table, trait) =>
  module.traits?.find((test) => test.table === table.name && test.trait === trait.name);

/**
 * Make the column of a trait's effect on each module's activity.
 * @param {ExpressionTable} table
 * @param {Trait} trait
 * @param {string} prefix
 * @returns {NumberColumn<Module>}
 */
function effectColumn(table, trait, prefix) {
  /** @param {Module} module */
  const test = (module) => testOfTrait(module, table, trait);
  return {
    label: prefix + trait.name + (trait.contrast ? `: ${trait.contrast}` : ""),
    help: effectHelp(trait),
    value: (module) => test(module)?.effect,
    format: (value, module) => formatDecimal(value) + (isSignificant(test(module)) ? "*" : ""),
    scale: trait.groups.length > 2 ? UNSIGNED_SCALE : EFFECT_SCALE,
    trait: trait.name,
    samples: samplesTested(table, trait),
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
 * @returns {NumberColumn<Module>[]}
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
    scale: GROUP_MEAN_SCALE,
    samples: trait.values.filter((value) => value === label).length,
  }));
}
