// The panel that describes one gene list.

import { dataset, geneSymbol, genesOf, itemLink } from "./dataset.js";
import { copyGenesButtons, copyLinkButton } from "./detail.js";
import { html } from "./dom.js";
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

const CANDIDATE_COLUMNS = [
  { label: "Rank", help: "1 for the gene outside the list that is tied to it most closely." },
  { label: "Gene", text: true, help: "A gene that is not in the list." },
  {
    label: "Score",
    help: "How closely it is tied to the list, in standard deviations above the mean gene.",
  },
  { label: "Layers", text: true, help: "The layers that tie the gene to the list." },
  { label: "Tied to", text: true, help: "The members of the list that it is closest to." },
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
  const candidates = list.candidates.map(({ gene }) => gene);
  return [
    html("h3", {}, list.id),
    html("p", { class: list.coherent ? undefined : "warnings" }, list.verdict),
    smallNote(
      `${formatInteger(list.matched)} of its ${formatCount(list.genes, "gene")} found in the network.`,
      list.unmatched.length > 0 && ` Those not found include ${list.unmatched.join(", ")}.`,
    ),
    list.rule !== undefined && smallNote(`Up and down are ${list.rule}`),
    html(
      "p",
      { class: "actions" },
      candidates.length > 0 && copyGenesButtons("candidates", candidates),
      copyLinkButton(list),
    ),
    list.members.length > 0
      ? listNetwork(list)
      : list.matched > 0 && smallNote("Only the most coherent lists are drawn."),
    candidates.length > 0 && [
      html("h4", {}, "Best candidates"),
      plainTable(CANDIDATE_COLUMNS, list.candidates.map(candidateRow)),
    ],
    list.modules.length > 0 && [
      html("h4", {}, `Modules that ${list.change ?? "it falls into"}`),
      plainTable(OVERLAP_COLUMNS, list.modules.map(overlapRow)),
    ],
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
  const some =
    list.members.length < list.matched ? `${list.members.length} of the members` : "members";
  return [
    html("h4", {}, "The list and its best candidates, by layer"),
    smallNote(`Dots are ${some}, and rings are candidates. A dense layer shows only some edges.`),
    networkByLayer(list, genesOf(list), layers, "", list.members.length),
  ];
}

/** @param {Candidate} candidate */
function candidateRow({ rank, gene, score, layers, members }) {
  return [
    formatInteger(rank),
    geneElement(gene),
    formatDecimal(score),
    layers.join(", "),
    members.map(geneSymbol).join(", "),
  ];
}

/** @param {ListOverlap} overlap */
function overlapRow({ module: id, shared, q }) {
  const module = dataset.moduleById.get(id);
  return [module ? itemLink(module) : id, formatInteger(shared), formatPValue(q)];
}
