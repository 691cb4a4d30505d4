// The answer to a search, which stands above every section.

import { addressOf, currentAddress } from "./address.js";
import { groupByKey } from "./arrays.js";
import {
  dataset,
  geneSymbol,
  isSignificant,
  itemLink,
  membersOf,
  rankedGenes,
  urlHash,
} from "./dataset.js";
import { html, joinContent } from "./dom.js";
import { foldedPart } from "./folding.js";
import { formatCount, formatInteger } from "./format.js";
import { isSearchedGene, matchingItems, matchingTraits, query, termsThat } from "./search.js";
import { plainTable } from "./widgets.js";

const MAX_GENES_UNFOLDED = 3;

/** @type {[section: TableSection, noun: string, after: string][]} */
export const SEARCHED_SECTIONS = [
  ["modules", "module", ""],
  ["complexes", "complex", ""],
  ["lists", "gene list", ""],
  ["programmes", "programme", " by trait"],
  ["traits", "module", " by trait"],
];

const HOLDER_COLUMNS = [
  { label: "Module", text: true, help: "A module that holds some of the genes searched for." },
  { label: "Yours", help: "How many of the genes searched for it holds." },
  { label: "Its genes", help: "How many genes it has in all." },
  { label: "Which", text: true, help: "The genes searched for that it holds." },
];

/**
 * Say how the search was understood, and what it finds in each section.
 * @returns {Content}
 */
export function searchSummary() {
  if (!query.text) return undefined;
  const genes = [...query.genes];
  const isList = query.names.length > 1;
  return [
    sectionCounts(),
    matchingTraits().map(describeTrait),
    isList && namesNotFound(),
    synonymsUsed(),
    genes.length <= MAX_GENES_UNFOLDED && genes.map(describeGene),
    isList && genes.length > 0 && modulesOfGenes(genes),
    genes.length > MAX_GENES_UNFOLDED &&
      foldedPart(`Where each of the ${formatCount(genes.length, "gene")} is`, () =>
        genes.map(describeGene),
      ),
    !isList && genes.length > 0 && offerOfTerms(),
  ];
}

/** Count the matches in each section, and link to them. */
function sectionCounts() {
  if (query.names.length && !query.genes.size && !query.terms.size)
    return html("p", {}, `No gene, enriched term, list or trait here matches “${query.typed}”.`);
  const counts = SEARCHED_SECTIONS.filter(([section]) => dataset[section].length).map(
    ([section, noun, after]) => {
      const count = matchingItems(dataset[section]).length;
      const withCandidates = section === "lists" && count > 0 && query.genes.size > 0;
      const text = formatCount(count, noun) + (withCandidates ? ", as member or candidate" : after);
      return count ? html("a", { href: urlHash(section) }, text) : text;
    },
  );
  return html("p", { class: "found" }, "Found: ", joinContent(counts, " · "));
}

/** @param {string} name */
function describeTrait(name) {
  const tied = dataset.traits.filter((module) =>
    module.traits?.some((test) => test.trait === name && isSignificant(test)),
  );
  const count = formatCount(tied.length, "module");
  return html("p", {}, "The trait ", html("strong", {}, name), ` is tied to ${count}.`);
}

function namesNotFound() {
  const unknown = query.names.filter(({ genes }) => !genes.length).map(({ name }) => name);
  const [found, all] = [query.names.length - unknown.length, query.names.length].map(formatInteger);
  const missing = unknown.length ? unknown.join(", ") : "none";
  return html("p", {}, `${found} of ${all} names found. Not in this data set: ${missing}.`);
}

/** Say which gene each synonym was taken for. One of several genes stands for them all. */
function synonymsUsed() {
  const notes = query.names
    .filter(({ isSynonym, genes }) => isSynonym || genes.length > 1)
    .map(({ name, genes }) => {
      const verb = genes.length > 1 ? "may mean" : "is another name of";
      return `${name} ${verb} ${genes.map(geneSymbol).join(" or ")}`;
    });
  return notes.length > 0 && html("p", {}, `${notes.join("; ")}.`);
}

/** A gene's name hides the terms that have it as a word, such as SET or TOR, so link to them. */
function offerOfTerms() {
  const count = termsThat((name) => name.split(/[^\p{L}\p{N}]+/u).includes(query.text)).length;
  const href = addressOf(currentAddress().parts.slice(0, 2), { as: "words" });
  const link = html("a", { href }, "Search for the word instead");
  return count > 0 && html("p", {}, `It is also a word in ${formatCount(count, "term")}. `, link);
}

/**
 * Tabulate the modules that hold these genes, those with most of them first.
 * @param {string[]} genes
 */
function modulesOfGenes(genes) {
  /** @type {[Module, string][]} */
  const memberships = dataset.modules.flatMap((module) =>
    module.members.filter(isSearchedGene).map((gene) => [module, gene]),
  );
  const holders = groupByKey(memberships);
  const rows = [...holders]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([module, held]) => [
      itemLink(module),
      formatInteger(held.length),
      formatInteger(module.genes),
      held.map(geneSymbol).join(", "),
    ]);
  const placed = new Set([...holders.values()].flat());
  const alone = genes.filter((gene) => !placed.has(gene)).map(geneSymbol);
  return [
    alone.length > 0 && html("p", {}, `In no module: ${alone.join(", ")}.`),
    rows.length > 0 && plainTable(HOLDER_COLUMNS, rows),
  ];
}

/**
 * Say which modules, complexes and lists hold a gene, and which lists it is a candidate for.
 * @param {string} gene
 */
function describeGene(gene) {
  const [modules, complexes, lists] = [dataset.modules, dataset.complexes, dataset.lists].map(
    (/** @type {Item[]} */ items) => items.filter((item) => membersOf(item).includes(gene)),
  );
  const suggested = dataset.lists.filter((list) => rankedGenes(list).includes(gene));
  /** @param {Item[]} linked */
  const links = (linked) =>
    joinContent(
      linked.map((item) => itemLink(item)),
      "; ",
    );
  /** @type {(items: Item[], noun: string) => Content} */
  const isIn = (items, noun) =>
    items.length > 0
      ? [` It is in ${formatCount(items.length, noun)}: `, links(items), "."]
      : ` It is in no ${noun}.`;
  return html(
    "p",
    {},
    html("strong", {}, geneSymbol(gene)),
    dataset.symbols.has(gene) && ` (${gene})`,
    [" is in ", modules.length > 0 ? links(modules) : "no module", "."],
    dataset.complexes.length > 0 && isIn(complexes, "complex"),
    dataset.lists.length > 0 && isIn(lists, "gene list"),
    suggested.length > 0 && [" It is a candidate for ", links(suggested), "."],
  );
}
