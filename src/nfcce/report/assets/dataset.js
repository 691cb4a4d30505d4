// The data set that is open. An item is one of its modules, complexes or gene lists.

import { addressOf } from "./address.js";
import { html } from "./dom.js";

const ITEM_NOUNS = { modules: "Module", complexes: "Complex", programmes: "Programme" };

/**
 * Only `openDataset` changes this, and main.js calls it before anything is drawn.
 * @type {Dataset}
 */
export let dataset;

/**
 * Read a data set from the page's JSON, and make it the open one.
 * @param {number} index Its position among the report's data sets.
 * @param {string} name
 */
export function openDataset(index, name) {
  const json = document.querySelectorAll("script[type='application/json']")[index].textContent;
  /** @type {PageData} */
  const data = JSON.parse(json);
  /** @type {Module[]} */
  const modules = data.modules.map((module) => ({ ...module, section: "modules" }));
  dataset = {
    ...data,
    name,
    modules,
    complexes: data.complexes.map((complex) => ({ ...complex, section: "complexes" })),
    programmes: data.programmes.map((programme) => ({ ...programme, section: "programmes" })),
    lists: data.lists.map((list) => ({ ...list, section: "lists" })),
    traits: modules.filter((module) => module.traits || module.conditions),
    symbols: new Map(Object.entries(data.symbols)),
    termNames: new Map(Object.entries(data.termNames)),
    moduleById: new Map(modules.map((module) => [module.id, module])),
  };
  for (const items of [dataset.traits, dataset.programmes])
    items.sort((a, b) => traitStrength(b) - traitStrength(a));
}

/** Name the section that the traits open on: the programmes, if there are any. */
export const firstTraitSection = () => (dataset.programmes.length ? "programmes" : "traits");

/**
 * Look up the id of a module's programme.
 * @param {Module} module
 */
export const programmeId = (module) => `${dataset.map.parents[module.id]?.[1]}`;

/**
 * Score a module by its best trait: first whether it is significant, and then the effect's size.
 * The p-value would not do, as it is the same for all modules that separate the groups cleanly.
 * @param {Module} module
 */
function traitStrength(module) {
  const test = bestTraitTest(module);
  return Number(isSignificant(test)) + Math.abs(test?.effect ?? 0);
}

/** @param {Module} module */
export const bestTraitTest = (module) => module.traits?.reduce((a, b) => (b.p < a.p ? b : a));

/** @param {TraitTest | undefined} test */
export const isSignificant = (test) => test !== undefined && test.q <= dataset.significant;

/**
 * Look up a gene's symbol. A gene with none goes by its id.
 * @param {string} gene
 */
export const geneSymbol = (gene) => dataset.symbols.get(gene) ?? gene;

/**
 * Name a module's five most central genes.
 * @param {Module} module
 */
export const coreGenes = (module) => module.members.slice(0, 5).map(geneSymbol).join(", ");

/** @param {string} id */
export const termName = (id) => dataset.termNames.get(id) ?? id;

/**
 * List all of an item's members, whether or not they are drawn.
 * @param {Item} item
 */
export function membersOf(item) {
  return item.section === "lists" ? [...item.members, ...item.otherMembers] : item.members;
}

/**
 * List all the candidates that the page has for a list, the best first.
 * @param {GeneList} list
 */
export function rankedGenes(list) {
  return [...list.candidates.map(({ gene }) => gene), ...list.otherCandidates];
}

/**
 * Label an item, as in "Module 3". Lists and another tool's modules keep their own names.
 * @param {Item} item
 */
export function itemLabel(item) {
  if (item.section === "lists" || !/^\d+$/.test(item.id)) return item.id;
  return `${ITEM_NOUNS[item.section]} ${item.id}`;
}

/**
 * Label an item with its function, as in "Module 3: ribosome".
 * @param {Item} item
 */
export function itemTitle(item) {
  return itemLabel(item) + (item.section !== "lists" && item.name ? `: ${item.name}` : "");
}

/**
 * Write the part of a URL that leads to a section, or to an item in it.
 * @param {string} section
 * @param {Item} [item]
 * @param {Record<string, string>} changes To the settings. The map's place is always left behind.
 */
export function urlHash(section, item, changes = {}) {
  return addressOf([section, dataset.name, ...(item ? [item.id] : [])], { map: "", ...changes });
}

/**
 * @param {Item} item
 * @param {Content} content
 */
export function itemLink(item, content = itemTitle(item)) {
  return html("a", { href: urlHash(item.section, item) }, content);
}
