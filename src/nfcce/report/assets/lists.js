// All that the page knows about one gene list.

const CANDIDATE_COLUMNS = [
  { label: "Rank", help: "1 for the gene outside the list that is tied to it most closely." },
  { label: "Gene", text: true, help: "A gene that is not in the list." },
  { label: "Score", help: "How closely it is tied to the list, in standard deviations above the mean gene." },
  { label: "Layers", text: true, help: "The layers that tie the gene to the list." },
  { label: "Tied to", text: true, help: "The members of the list that it is closest to." },
];
const LIST_MODULE_COLUMNS = [
  { label: "Module", text: true, help: "A module that holds members of the list." },
  { label: "Members", help: "How many of the list's genes are in the module." },
  { label: "q", help: "The chance of that overlap for genes of the same degrees and layers, adjusted for the number of modules." },
];

const coherence = (list) => ({ true: "coherent", false: "not coherent" })[list.coherent] ?? "not tested";

function describeList(list) {
  const candidates = list.candidates.map(({ gene }) => gene);
  return [
    html("h3", {}, list.id),
    html("p", { class: list.coherent ? undefined : "warnings" }, list.verdict),
    note(`${whole(list.matched)} of its ${counted(list.genes, "gene")} found in the network.`,
      list.unmatched.length > 0 && ` Those not found include ${list.unmatched.join(", ")}.`),
    html("p", { class: "actions" }, candidates.length > 0 && copyButtons("candidates", candidates), linkButton(list)),
    list.members.length > 0 ? listByLayer(list) : list.matched > 0 && note("Only the most coherent lists are drawn."),
    candidates.length > 0 && [html("h4", {}, "Best candidates"), plainTable(CANDIDATE_COLUMNS, list.candidates.map(candidateRow))],
    list.modules.length > 0 && [html("h4", {}, "Modules that it falls into"), plainTable(LIST_MODULE_COLUMNS, list.modules.map(moduleRow))],
  ];
}

function listByLayer(list) {
  const layers = list.layers
    .map(([name, share, packed]) => ({ name, share, packed, strong: share > 0, note: `counted ${percent(share ?? 0)}` }))
    .sort((a, b) => b.share - a.share);
  const some = list.members.length < list.matched ? `${list.members.length} of the members` : "members";
  return [
    html("h4", {}, "The list and its best candidates, by layer"),
    note(`Dots are ${some}, and rings are candidates. A dense layer shows only some edges.`),
    byLayer(list, genesOf(list), layers, "", list.members.length),
  ];
}

function candidateRow({ rank, gene, score, layers, members }) {
  return [whole(rank), geneName(gene), decimal(score), layers.join(", "), members.map(symbol).join(", ")];
}

function moduleRow({ module, shared, q }) {
  const found = dataset.moduleById.get(String(module));
  return [found ? linkTo(found) : String(module), whole(shared), probability(q)];
}
