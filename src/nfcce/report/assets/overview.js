// The overview below its findings: the first few items of each table, and the map.

import {
  bestTraitTest,
  coreGenes,
  dataset,
  geneSymbol,
  isSignificant,
  itemLabel,
  urlHash,
} from "./dataset.js";
import { meritBadges } from "./detail.js";
import { html, joinContent } from "./dom.js";
import { describeTraitTest } from "./expression.js";
import { formatCount, formatInteger } from "./format.js";
import { coherenceLabel } from "./lists.js";
import { moduleMap } from "./map.js";
import { levelTable } from "./programmes.js";
import { samplePictures } from "./samples.js";
import { smallNote } from "./widgets.js";

const CARDS_PER_ROW = 4;

/**
 * Build the rows of cards and the map for the open data set.
 * @returns {Content}
 */
export function overviewHighlights() {
  const { lists, modules, complexes, programmes, traits } = dataset;
  const withMerit = modules.filter((module) => module.merits.length);
  /** @param {Module[]} items */
  const withTrait = (items) => items.filter((module) => isSignificant(bestTraitTest(module)));
  return [
    cardRow("Your gene lists", "lists", lists, listCard),
    cardRow("Modules to look at first", "modules", withMerit, meritCard),
    cardRow("Programmes tied to a trait", "programmes", withTrait(programmes), traitCard),
    cardRow("Modules tied to a trait", "traits", withTrait(traits), traitCard),
    samplePictures(),
    levelTable(),
    modules.length > 1 && [
      html("div", { class: "lead" }, html("h3", {}, "Map of the modules")),
      moduleMap(),
    ],
    cardRow("The best complexes", "complexes", complexes, moduleCard),
  ];
}

/**
 * Show the first items as cards that link to them. With no items, show nothing.
 * @template {Item} Row
 * @param {string} title
 * @param {TableSection} section
 * @param {Row[]} items
 * @param {(item: Row) => Content} cardContent
 */
function cardRow(title, section, items, cardContent) {
  if (!items.length) return undefined;
  const seeAll = html("a", { href: urlHash(section, undefined, { q: "", as: "" }) }, "See all");
  const cut = items.length > CARDS_PER_ROW && `${CARDS_PER_ROW} of ${formatInteger(items.length)}`;
  const cards = items
    .slice(0, CARDS_PER_ROW)
    .map((item) => html("a", { class: "card", href: urlHash(section, item) }, cardContent(item)));
  return [
    html("div", { class: "lead" }, html("h3", {}, title), cut && smallNote(cut), seeAll),
    html("div", { class: "shelf" }, cards),
  ];
}

/** @param {Module} module */
function moduleCard(module) {
  return [
    html("strong", {}, module.name ?? coreGenes(module)),
    module.name && html("span", { class: "small" }, coreGenes(module)),
    html(
      "span",
      { class: "muted small" },
      `${itemLabel(module)}, ${formatCount(module.genes, "gene")}`,
    ),
  ];
}

/** @param {Module} module */
function meritCard(module) {
  return [moduleCard(module), html("span", {}, meritBadges(module))];
}

/** @param {Module} module */
function traitCard(module) {
  const test = bestTraitTest(module);
  return [moduleCard(module), test && html("span", { class: "small" }, describeTraitTest(test))];
}

/** @param {GeneList} list */
function listCard(list) {
  const candidates = list.candidates.slice(0, 5).map(({ gene }) => geneSymbol(gene));
  return [
    html("strong", {}, list.id),
    list.coherent && html("span", { class: "small" }, "Best candidates: ", joinContent(candidates)),
    html(
      "span",
      { class: "muted small" },
      `${formatCount(list.matched, "gene")}, ${coherenceLabel(list)}`,
    ),
  ];
}
