// The panel that describes one module or complex.

import { currentAddress } from "./address.js";
import { dataset, geneSymbol, itemLink, itemTitle, termName, urlHash } from "./dataset.js";
import { html, joinContent, setContent } from "./dom.js";
import { expressionPanels } from "./expression.js";
import { foldedPart } from "./folding.js";
import { formatCount, formatDecimal, formatInteger, formatPValue } from "./format.js";
import { networkByLayer } from "./network.js";
import { programmeLinks } from "./programmes.js";
import { geneElement, holdsSearchedTerm, isSearchedTerm, query } from "./search.js";
import { copyButton, plainTable, smallNote } from "./widgets.js";

const TERMS_UNFOLDED = 8;

const TERM_COLUMNS = [
  {
    label: "Term",
    text: true,
    help: "A function or place that these genes have more often than by chance.",
  },
  { label: "Its genes here", help: "How many of the genes that have the term are in this set." },
  { label: "q", help: "The p-value of that overlap, adjusted for the number of terms tested." },
];

/**
 * Show all that is known about a module or a complex.
 * @param {Module} module
 * @returns {Content}
 */
export function moduleDetail(module) {
  return [
    html("h3", {}, itemTitle(module)),
    html("p", { class: "muted" }, sizeAndScores(module), " ", meritBadges(module)),
    html(
      "p",
      { class: "actions" },
      copyGenesButtons("genes", module.members),
      copyLinkButton(module),
    ),
    searchedTerms(module),
    closestReferenceSet(module),
    programmeLinks(module),
    module.preservation?.map(preservationVerdict),
    expressionPanels(module),
    dataset.layerCount > 0 && moduleNetwork(module),
    module.terms.length > 0 && enrichedTerms(module),
    html("h4", {}, module.ranked ? "Genes, the most central first" : "Genes"),
    html("p", { class: "genes small" }, joinContent(module.members.map(geneElement))),
    module.section !== "programmes" && overlappingSets(module),
  ];
}

/** @param {Module} module */
function sizeAndScores({ genes, score, stability }) {
  return [
    formatCount(genes, "gene"),
    score !== undefined && `, score ${formatDecimal(score)}`,
    stability !== undefined && `, stability ${formatDecimal(stability)}`,
  ];
}

/**
 * Show which of named, stable and supported a module is.
 * @param {Module} module
 */
export function meritBadges(module) {
  return module.merits.map((merit) => html("span", { class: "badge" }, merit));
}

/**
 * Build a button that copies the genes' symbols, and one for their ids if those differ.
 * @param {string} noun
 * @param {string[]} genes
 */
export function copyGenesButtons(noun, genes) {
  const hasSymbols = genes.some((gene) => dataset.symbols.has(gene));
  return [
    copyButton(`Copy ${noun}`, genes.map(geneSymbol).join("\n")),
    hasSymbols && copyButton("Copy their ids", genes.join("\n")),
  ];
}

/** Bring the button that copies the link up to date. The page has one at a time. */
let refreshLinkButton = () => {};
addEventListener("settingschange", () => refreshLinkButton());

/** @param {Item} item */
export function copyLinkButton(item) {
  const holder = html("span");
  refreshLinkButton = () => {
    // A module is shown among the traits too, and the link must return to where it was copied.
    const section = currentAddress().parts[0] === "traits" ? "traits" : item.section;
    setContent(
      holder,
      copyButton("Copy link", new URL(urlHash(section, item), location.href).href),
    );
  };
  refreshLinkButton();
  return holder;
}

/** @param {Module} module */
function closestReferenceSet(module) {
  if (!module.reference_set) return undefined;
  const jaccard = formatDecimal(module.reference_jaccard ?? 0);
  return html(
    "p",
    { class: "small" },
    `Closest known set in ${module.reference}: `,
    html("strong", {}, module.reference_set),
    ` (${module.reference_shared} genes shared, Jaccard ${jaccard})`,
  );
}

/** @param {PreservationTest} test */
function preservationVerdict({ table, verdict, genes, correlation, expected, z, q }) {
  return html(
    "p",
    { class: "small" },
    `In ${table}: `,
    html("strong", {}, verdict),
    `. The mean absolute correlation of its ${formatCount(genes, "gene")} there is `,
    `${formatDecimal(correlation)}, against ${formatDecimal(expected)} for random genes `,
    `(z ${z.toFixed(1)}, q ${formatPValue(q)}).`,
  );
}

/**
 * Draw a module's most central genes. The layers that support it come first.
 * @param {Module} module
 */
function moduleNetwork(module) {
  const genes = module.members.slice(0, dataset.genesDrawn);
  const isCut = genes.length < module.genes;
  const layers = module.layers.map(([name, count, fold, supports, edges]) => {
    const all = formatCount(count, "edge");
    const caption = [
      isCut ? `${formatInteger(edges.length / 2)} of ${all} drawn` : all,
      `${fold < 10 ? fold.toFixed(1) : formatInteger(fold)}× random`,
      supports ? "supports it" : "could be chance",
    ].join("\n");
    return { name, count, highlighted: supports, edges, caption };
  });
  layers.sort((a, b) => Number(b.highlighted) - Number(a.highlighted) || b.count - a.count);
  const support = `${module.supporting_layers} of ${dataset.layerCount} support it`;
  return [
    html("h4", {}, "Edges by layer"),
    isCut &&
      smallNote(
        `The picture has the ${genes.length} most central of its ${formatCount(module.genes, "gene")}, `,
        "which are all listed below. Each layer's total and verdict are for all of them.",
        module.section === "modules" && " Every edge is in modules.graphml.",
      ),
    networkByLayer(module, genes, layers, support),
  ];
}

/**
 * List a module's terms, and its redundancy. The best and those searched for are in view.
 * @param {Module} module
 */
function enrichedTerms({
  terms,
  enriched_terms: total,
  redundancy,
  redundancy_shuffled: shuffled,
}) {
  const shown = terms.filter((term, i) => i < TERMS_UNFOLDED || holdsSearchedTerm(term));
  const rest = terms.filter((term) => !shown.includes(term));
  const restCount = rest.flatMap(([id, , , , nearIdentical]) => [id, ...nearIdentical]).length;
  return [
    html("h4", {}, formatCount(total, "enriched term")),
    plainTable(TERM_COLUMNS, shown.map(termRow)),
    rest.length > 0 &&
      foldedPart(formatCount(restCount, "more term"), () =>
        plainTable(TERM_COLUMNS, rest.map(termRow)),
      ),
    redundancy !== undefined &&
      shuffled !== undefined &&
      smallNote(
        `Redundancy, the sharing of terms among its genes, is ${formatDecimal(redundancy)}, `,
        `against ${formatDecimal(shuffled)} for random genes.`,
      ),
  ];
}

/** @param {EnrichedTerm} term */
function termRow([id, shared, size, q, nearIdentical]) {
  return [
    [termLabel(id), nearIdentical.length > 0 && foldedTerms(nearIdentical)],
    `${shared} of ${size}`,
    formatPValue(q),
  ];
}

/** @param {string} id */
function termLabel(id) {
  const name = termName(id);
  return [
    isSearchedTerm(id) ? html("mark", {}, name) : name,
    name !== id && html("span", { class: "muted small" }, ` ${id}`),
  ];
}

/** @param {string[]} terms */
function foldedTerms(terms) {
  const summary = html("summary", {}, formatCount(terms.length, "near-identical term"));
  const lines = terms.map((term) => html("div", {}, termLabel(term)));
  const open = terms.some(isSearchedTerm) ? "" : undefined;
  return html("details", { class: "small", open }, summary, lines);
}

/**
 * Say which of a module's terms the search found, since their table lies far down the panel.
 * @param {Module} module
 */
function searchedTerms({ terms }) {
  const found = terms.flatMap(([id, , , , folded]) => [id, ...folded]).filter(isSearchedTerm);
  if (!found.length) return undefined;
  const first = found.find((id) => termName(id).toLowerCase() === query.text) ?? found[0];
  const more =
    found.length > 1 && `, and ${formatCount(found.length - 1, "more term")} marked below`;
  return html("p", { class: "small" }, "Enriched for ", termLabel(first), more, ".");
}

/**
 * List a module's complexes, or a complex's modules.
 * @param {Module} module
 */
function overlappingSets(module) {
  const members = new Set(module.members);
  const isModule = module.section === "modules";
  const lines = (isModule ? dataset.complexes : dataset.modules)
    .map((other) => ({ other, shared: other.members.filter((gene) => members.has(gene)).length }))
    .filter(({ other, shared }) => shared >= (isModule ? other.genes / 2 : 1))
    .map(({ other, shared }) =>
      html("li", {}, itemLink(other), ` (${shared} of its ${other.genes} genes)`),
    );
  const title = isModule
    ? "Complexes with half or more of their genes here"
    : "Modules of its genes";
  return lines.length > 0 && [html("h4", {}, title), html("ul", { class: "small" }, lines)];
}
