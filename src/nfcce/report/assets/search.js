// The search. What is typed may be a gene's name, several genes, or words of a function or a trait.

import {
  dataset,
  geneSymbol,
  isSignificant,
  itemLabel,
  membersOf,
  rankedGenes,
  termName,
} from "./dataset.js";
import { html } from "./dom.js";
import { lookUpName, splitNames } from "./names.js";

/**
 * Only `setQuery` changes this.
 * @type {Query}
 */
export let query = wordQuery("");

/** @type {WeakMap<Item, string>} */
const textByItem = new WeakMap();

/**
 * Build the search for a text as it stands, whether or not it names a gene.
 * @param {string} typed
 * @returns {Query}
 */
function wordQuery(typed) {
  const text = typed.toLowerCase();
  const terms = new Set(text ? termsThat((name) => name.includes(text)) : []);
  return { typed, text, terms, names: [], genes: new Set() };
}

/**
 * List the enriched terms whose id or name, in lower case, passes a test.
 * @param {(name: string) => boolean} passes
 */
export function termsThat(passes) {
  return [...dataset.termNames]
    .filter(([id, name]) => passes(id.toLowerCase()) || passes(name.toLowerCase()))
    .map(([id]) => id);
}

/**
 * Search the open data set for what was typed.
 * @param {string} typed
 * @param {boolean} asWords Whether to take even a gene's name, such as SET, for a word.
 */
export function setQuery(typed, asWords = false) {
  query = wordQuery(typed.trim());
  if (!query.text || asWords) return;
  const names = splitNames(query.typed).map(lookUpName);
  const genes = new Set(names.flatMap((match) => match.genes));
  // A phrase such as "ATM signalling" may hold a gene's name, and is still no list of genes.
  const isOneGene = names.length === 1 && genes.size > 0;
  const { modules, complexes, programmes, lists } = dataset;
  if (!isOneGene && [...modules, ...complexes, ...programmes, ...lists].some(relevance)) return;
  if (!isOneGene && matchingTraits().length) return;
  const terms = new Set(termsThat((name) => name === query.text));
  query = { ...query, names, genes, terms };
}

/** @param {string} gene */
export const isSearchedGene = (gene) => query.genes.has(gene);

/** @param {string} id */
export const isSearchedTerm = (id) => query.terms.has(id);

/**
 * Tell whether the search names a term, or one that is folded under it.
 * @param {EnrichedTerm} term
 */
export const holdsSearchedTerm = ([id, , , , folded]) =>
  isSearchedTerm(id) || folded.some(isSearchedTerm);

/** List the traits whose names hold the words of the search. */
export function matchingTraits() {
  if (!query.text || query.names.length) return [];
  const names = dataset.expression.flatMap((table) => table.traits.map((trait) => trait.name));
  return [...new Set(names)].filter((name) => name.toLowerCase().includes(query.text));
}

/**
 * Join an item's label, genes, closest known set and traits into one text in lower case.
 * @param {Item} item
 */
function searchableText(item) {
  let text = textByItem.get(item);
  if (text === undefined) {
    const parts = [itemLabel(item), ...membersOf(item).flatMap((gene) => [gene, geneSymbol(gene)])];
    if (item.section !== "lists") {
      const traits = item.traits?.filter(isSignificant).map((test) => test.trait) ?? [];
      parts.push(item.reference_set ?? "", ...traits);
    }
    text = parts.join("\n").toLowerCase();
    textByItem.set(item, text);
  }
  return text;
}

/**
 * Score how well an item answers the search, with 0 for not at all.
 * @param {Item} item
 */
function relevance(item) {
  const isLabel = itemLabel(item).toLowerCase() === query.text;
  if (query.names.length) {
    const isCandidate = item.section === "lists" && rankedGenes(item).some(isSearchedGene);
    const held = membersOf(item).filter(isSearchedGene).length;
    return held + Number(isCandidate) / 2 + Number(isLabel || termRelevance(item) > 0) / 4;
  }
  if (isLabel || item.id.toLowerCase() === query.text) return 4;
  return termRelevance(item) || Number(searchableText(item).includes(query.text)) / 2;
}

/**
 * Score an item's terms: from 2 if one is named in full, and from 1 if in part. A small q adds.
 * @param {Item} item
 */
function termRelevance(item) {
  if (item.section === "lists" || !query.terms.size) return 0;
  const scores = item.terms.filter(holdsSearchedTerm).map(([id, , , q, folded]) => {
    const isWhole = [id, ...folded].some((term) => termName(term).toLowerCase() === query.text);
    return 1 + Number(isWhole) - Math.log10(Math.max(q, 1e-300)) / 1000;
  });
  return Math.max(0, ...scores);
}

/**
 * List the items that match the search. Those with most of its genes, or its surest term, come first.
 * @param {Item[]} items
 */
export function matchingItems(items) {
  if (!query.text) return [...items];
  return items
    .map((item) => ({ item, score: relevance(item) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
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
