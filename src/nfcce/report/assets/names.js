// Find the genes that a name stands for, and split a pasted list into names.

import { groupByKey } from "./arrays.js";
import { dataset, geneSymbol } from "./dataset.js";

const MAX_PARTS_OF_NAME = 4; // Between its commas, as in ARG5,6.

/** @type {ReturnType<typeof buildNameIndex> | undefined} */
let cachedNames;

/** Get the open data set's names. They are indexed at the first search, so the page opens sooner. */
function nameIndex() {
  if (cachedNames?.dataset !== dataset) cachedNames = buildNameIndex();
  return cachedNames;
}

function buildNameIndex() {
  const placed = [...dataset.modules, ...dataset.complexes].flatMap((item) => item.members);
  /** @type {[name: string, gene: string][]} */
  const own = [...new Set([...dataset.unassigned, ...placed])].flatMap((gene) => [
    [gene, gene],
    [geneSymbol(gene), gene],
  ]);
  /** @type {[name: string, gene: string][]} */
  const synonyms = [];
  for (const [gene, names] of Object.entries(dataset.synonyms))
    for (const name of names) synonyms.push([name.toLowerCase(), gene]);
  return {
    dataset,
    exact: groupByKey(own),
    anyCase: groupByKey(own.map(([name, gene]) => [name.toLowerCase(), gene])),
    synonyms: groupByKey(synonyms),
  };
}

/**
 * Find a name's genes. An id or symbol outranks one in another letter case, and that a synonym.
 * @param {string} name
 * @returns {NameMatch}
 */
export function lookUpName(name) {
  const { exact, anyCase, synonyms } = nameIndex();
  const own = exact.get(name) ?? anyCase.get(name.toLowerCase());
  const genes = [...new Set(own ?? synonyms.get(name.toLowerCase()))];
  return { name, genes, isSynonym: !own && genes.length > 0 };
}

/** @param {string} name */
const isGeneName = (name) => lookUpName(name).genes.length > 0;

/**
 * Split what was typed into names, each once.
 * @param {string} typed
 */
export function splitNames(typed) {
  if (isGeneName(typed)) return [typed];
  return [...new Set(typed.split(/[\s;"]+/).flatMap(splitAtCommas))];
}

/**
 * Split at the commas that are not part of a name.
 * @param {string} word
 */
function splitAtCommas(word) {
  const parts = word.split(",").filter(Boolean);
  /** @type {string[]} */
  const names = [];
  for (let start = 0, length = 1; start < parts.length; start += length) {
    const joined = () => parts.slice(start, start + length).join(",");
    length = Math.min(MAX_PARTS_OF_NAME, parts.length - start);
    while (length > 1 && !isGeneName(joined()) && !isUnknownFusion(joined())) length--;
    names.push(joined());
  }
  return names;
}

/**
 * Tell a name such as DUR1,2 by its form, so that it is reported whole where the data lack it.
 * @param {string} name
 */
const isUnknownFusion = (name) => /^[a-z]+\d+,\d$/i.test(name) && !isGeneName(name.slice(-1));
