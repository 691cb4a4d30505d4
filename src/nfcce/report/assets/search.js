// The search. What is typed may be a gene's id or symbol, several genes, or words of a function.

import { groupByKey } from "./arrays.js";
import { dataset, geneSymbol, genesOf, itemLabel, itemLink } from "./dataset.js";
import { html, joinContent } from "./dom.js";
import { formatCount, formatInteger } from "./format.js";

const MAX_GENES_UNFOLDED = 3;

/**
 * The text in lower case, the genes that it names, and its other words if it names any.
 * Only `setQuery` changes this.
 * @type {{text: string, genes: Set<string>, unknown: string[]}}
 */
export let query = { text: "", genes: new Set(), unknown: [] };

/** @type {ReturnType<typeof buildSearchIndex> | undefined} */
let cachedIndex;

/** Get the open data set's index. It is built at the first search, so the page opens without it. */
function searchIndex() {
  if (cachedIndex?.dataset !== dataset) cachedIndex = buildSearchIndex();
  return cachedIndex;
}

function buildSearchIndex() {
  const items = [...dataset.modules, ...dataset.complexes, ...dataset.lists];
  const textByItem = new Map(
    [...items, ...dataset.programmes].map((item) => [item, searchableText(item)]),
  );
  /** @type {[string, Item][]} */
  const memberships = items.flatMap((item) => genesOf(item).map((gene) => [gene, item]));
  const itemsByGene = groupByKey(memberships);
  const genes = [...new Set([...dataset.unassigned, ...itemsByGene.keys()])];
  /** @type {[string, string][]} */
  const names = genes.flatMap((gene) => [
    [gene.toLowerCase(), gene],
    [geneSymbol(gene).toLowerCase(), gene],
  ]);
  const genesByName = groupByKey(names);
  return { dataset, textByItem, itemsByGene, genesByName };
}

/**
 * Join an item's label, closest known set, terms and genes into one text in lower case.
 * @param {Item} item
 */
function searchableText(item) {
  const genes = item.members.flatMap((gene) => [gene, geneSymbol(gene)]);
  const functions =
    item.section === "lists"
      ? []
      : [item.reference_set, item.terms.map(([id, name, , , , similar]) => [id, name, similar])];
  return [itemLabel(item), functions, genes].flat(5).join("\n").toLowerCase();
}

/**
 * Search the open data set for what was typed.
 * @param {string} typed
 */
export function setQuery(typed) {
  const text = typed.trim().toLowerCase();
  query = { text, genes: new Set(), unknown: [] };
  if (!text) return;
  const { genesByName } = searchIndex();
  const words = genesByName.has(text) ? [text] : typed.split(/[\s,;"]+/).filter(Boolean);
  // A phrase such as "ATM signalling" may hold a gene's name, and is still no list of genes.
  if (words.length > 1 && [...dataset.modules, ...dataset.complexes].some(containsQuery)) return;
  query.genes = new Set(words.flatMap((word) => genesByName.get(word.toLowerCase()) ?? []));
  if (query.genes.size)
    query.unknown = words.filter((word) => !genesByName.has(word.toLowerCase()));
}

/** @param {string} gene */
export const isSearchedGene = (gene) => query.genes.has(gene);

/** @param {Item} item */
const containsQuery = (item) => searchIndex().textByItem.get(item)?.includes(query.text);

/**
 * List the items that match the search. Those with most of its genes come first.
 * @param {Item[]} items
 */
export function matchingItems(items) {
  if (!query.text) return [...items];
  return items
    .map((item) => {
      const isNamed = [item.id, itemLabel(item)].some((name) => name.toLowerCase() === query.text);
      return { item, hits: genesOf(item).filter(isSearchedGene).length + Number(isNamed) };
    })
    .filter(({ item, hits }) => hits || containsQuery(item))
    .sort((a, b) => b.hits - a.hits)
    .map(({ item }) => item);
}

/**
 * Show a gene's symbol, marked if it was searched for, with its id as the tooltip.
 * @param {string} gene
 */
export function geneElement(gene) {
  const title = dataset.symbols.has(gene) ? gene : undefined;
  return html(isSearchedGene(gene) ? "mark" : "span", { title }, geneSymbol(gene));
}

/** Say where each gene of the search is, and which of its words are not genes. */
export function searchSummary() {
  const lines = [...query.genes].map(describeGene);
  const summary = html("summary", {}, `Where each of the ${formatInteger(lines.length)} genes is`);
  return [
    lines.length > MAX_GENES_UNFOLDED ? html("details", {}, summary, lines) : lines,
    query.unknown.length > 0 && html("p", {}, `Not in this data set: ${query.unknown.join(", ")}.`),
  ];
}

/**
 * Say which modules and complexes hold a gene, and which lists it is a candidate for.
 * @param {string} gene
 */
function describeGene(gene) {
  const items = searchIndex().itemsByGene.get(gene) ?? [];
  const modules = items.filter((item) => item.section === "modules");
  const complexes = items.filter((item) => item.section === "complexes");
  const lists = items.filter((item) => item.section === "lists" && !item.members.includes(gene));
  /** @param {Item[]} linked */
  const links = (linked) =>
    joinContent(
      linked.map((item) => itemLink(item)),
      "; ",
    );
  return html(
    "p",
    {},
    html("strong", {}, geneSymbol(gene)),
    dataset.symbols.has(gene) && ` (${gene})`,
    [" is in ", modules.length > 0 ? links(modules) : "no module", "."],
    complexes.length > 0
      ? [` It is in ${formatCount(complexes.length, "complex")}: `, links(complexes), "."]
      : dataset.complexes.length > 0 && " It is in no complex.",
    lists.length > 0 && [" It is a candidate for ", links(lists), "."],
  );
}
