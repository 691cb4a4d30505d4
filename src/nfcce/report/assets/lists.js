// The panel that describes one gene list.

import { dataset, geneSymbol, itemLink, membersOf, rankedGenes } from "./dataset.js";
import { copyGenesButtons, copyLinkButton } from "./detail.js";
import { html, joinContent } from "./dom.js";
import {
  formatCount,
  formatDecimal,
  formatInteger,
  formatPercent,
  formatPValue,
} from "./format.js";
import { networkByLayer } from "./network.js";
import { geneElement } from "./search.js";
import { plainTable, smallNote } from "./widgets.js";

const MAX_PARTNERS_NAMED = 5;

const CANDIDATE_COLUMNS = [
  { label: "Rank", help: "1 for the gene outside the list that fits it best." },
  { label: "Gene", text: true, help: "A gene that is not in the list." },
  {
    label: "Score",
    help: "How well it fits the list, in standard deviations above the mean gene.",
  },
  {
    label: "Layers",
    text: true,
    help: "The layers of its edges to the list, or else of those to shared partners.",
  },
  {
    label: "Edges to",
    text: true,
    help: "The members that it has an edge to, the strongest first.",
  },
];
const OVERLAP_COLUMNS = [
  { label: "Module", text: true, help: "A module that holds members of the list." },
  { label: "Members", help: "How many of the list's genes are in the module." },
  {
    label: "q",
    help: "The chance of that overlap for genes of the same degrees and layers, adjusted for the number of modules.",
  },
];

/** @param {GeneList} list */
export function coherenceLabel({ coherent }) {
  if (coherent === undefined) return "not tested";
  return coherent ? "coherent" : "not coherent";
}

/**
 * Show all that is known about a gene list.
 * @param {GeneList} list
 * @returns {Content}
 */
export function listDetail(list) {
  const candidates = rankedGenes(list);
  const copied = partOf(candidates.length, list.candidateCount, "candidate");
  return [
    html("h3", {}, list.id),
    html("p", { class: list.coherent ? undefined : "warnings" }, list.verdict),
    smallNote(
      `${formatInteger(list.matched)} of its ${formatCount(list.genes, "gene")} found in the network.`,
      list.unmatched.length > 0 && unmatchedNote(list),
    ),
    list.rule !== undefined && smallNote(`Up and down are ${list.rule}`),
    html(
      "p",
      { class: "actions" },
      candidates.length > 0 && copyGenesButtons(copied, candidates),
      copyLinkButton(list),
    ),
    list.members.length > 0
      ? listNetwork(list)
      : list.matched > 0 &&
        smallNote(
          `Only the ${dataset.listsDrawn} most coherent lists are drawn. Query this one alone to see it.`,
        ),
    candidates.length > 0 && candidateTable(list),
    list.moduleCount > 0 && overlapTable(list),
    list.matched > 0 && memberNames(list),
  ];
}

/**
 * Count what is shown, as in "20 of 100 candidates", or "20 candidates" if that is all.
 * @param {number} shown
 * @param {number} all
 * @param {string} noun
 */
const partOf = (shown, all, noun) =>
  (shown < all ? `${formatInteger(shown)} of ` : "") + formatCount(all, noun);

/** @param {GeneList} list */
function unmatchedNote({ unmatched, unmatchedCount }) {
  const rest = unmatchedCount - unmatched.length;
  const more = rest > 0 ? `, and ${formatInteger(rest)} more in lists.tsv` : "";
  return ` Not found: ${unmatched.join(", ")}${more}.`;
}

/** @param {string[]} genes */
const geneParagraph = (genes) =>
  html("p", { class: "genes small" }, joinContent(genes.map(geneElement)));

/** @param {GeneList} list */
function candidateTable({ candidates, otherCandidates, candidateCount }) {
  const named = candidates.length + otherCandidates.length;
  return [
    html("h4", {}, `Best candidates, ${candidates.length} of ${formatInteger(candidateCount)}`),
    plainTable(CANDIDATE_COLUMNS, candidates.map(candidateRow)),
    otherCandidates.length > 0 && [
      html("h4", {}, `Ranks ${candidates.length + 1} to ${formatInteger(named)}`),
      geneParagraph(otherCandidates),
    ],
    smallNote("All are in candidates.tsv, with their scores and up to 10 members each."),
  ];
}

/** @param {GeneList} list */
function overlapTable({ change, matched, modules, enrichedCount, moduleCount }) {
  const cut = modules.length < enrichedCount && `, of which the best ${modules.length} are shown`;
  return [
    html("h4", {}, `Modules that ${change ?? "it falls into"}`),
    matched > 1 &&
      smallNote(
        `Its genes are in ${formatCount(moduleCount, "module")}. The overlap is beyond chance `,
        [`(q ≤ ${dataset.significant}) in ${formatInteger(enrichedCount)}`, cut, "."],
        modules.length < moduleCount && " All are in list_modules.tsv.",
      ),
    modules.length > 0 && plainTable(OVERLAP_COLUMNS, modules.map(overlapRow)),
  ];
}

/** @param {GeneList} list */
function memberNames(list) {
  const members = membersOf(list);
  return [
    html("h4", {}, partOf(members.length, list.matched, "member")),
    geneParagraph(members),
    members.length < list.matched &&
      smallNote("An earlier release stored this result. Query the list again for the others."),
  ];
}

/**
 * Draw a list with its best candidates. The layers that counted most come first.
 * @param {GeneList} list
 */
function listNetwork(list) {
  const layers = list.layers.map(([name, given, edges]) => {
    const share = given ?? 0;
    return {
      name,
      share,
      edges,
      highlighted: share > 0,
      caption: `counted ${formatPercent(share)}`,
    };
  });
  layers.sort((a, b) => b.share - a.share);
  const genes = [...list.members, ...list.candidates.map(({ gene }) => gene)];
  const isDense = layers.some(({ edges }) => edges.length / 2 >= dataset.listEdgesDrawn);
  return [
    html("h4", {}, "The list and its best candidates, by layer"),
    smallNote(
      `Dots are ${partOf(list.members.length, list.matched, "member")}, and rings are `,
      `${partOf(list.candidates.length, list.candidateCount, "candidate")}. `,
      "Only edges that touch a member are drawn",
      isDense ? `, and of those the ${dataset.listEdgesDrawn} strongest in each layer.` : ".",
    ),
    networkByLayer(list, genes, layers, "", list.members.length),
  ];
}

/** @param {Candidate} candidate */
function candidateRow(candidate) {
  const { rank, gene, score, layers } = candidate;
  return [
    formatInteger(rank),
    geneElement(gene),
    formatDecimal(score),
    layers.join(", "),
    linkedMembers(candidate),
  ];
}

/**
 * Name the members that a candidate has an edge to. One with none is ranked by shared partners.
 * @param {Candidate} candidate
 */
function linkedMembers({ links, members }) {
  const named = members.slice(0, MAX_PARTNERS_NAMED).map(geneSymbol);
  // The oldest stored results do not tell whether there is an edge.
  if (links === undefined) return `Not known. It is closest to ${named.join(", ")}`;
  if (!links) {
    const most = members.length > named.length ? "most " : "";
    return html(
      "span",
      { class: "muted" },
      `None. It shares partners ${most}with ${named.join(", ")}`,
    );
  }
  const more = links > named.length ? ` and ${formatInteger(links - named.length)} more` : "";
  return named.join(", ") + more;
}

/** @param {ListOverlap} overlap */
function overlapRow({ module: id, shared, q }) {
  const module = dataset.moduleById.get(id);
  return [module ? itemLink(module) : id, formatInteger(shared), formatPValue(q)];
}
