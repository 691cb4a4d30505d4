// All that the page knows about one module or complex.

const TERM_COLUMNS = [
  { label: "Term", text: true, help: "A function or place that these genes have more often than by chance." },
  { label: "Its genes here", help: "How many of the genes that have the term are in this set." },
  { label: "q", help: "The p-value of that overlap, adjusted for the number of terms tested." },
];

function describe(item) {
  return [
    html("h3", {}, titled(item)),
    html("p", { class: "muted" }, facts(item), " ", badges(item)),
    html("p", { class: "actions" }, copyButtons("genes", item.members), linkButton(item)),
    item.reference_set && closestSet(item),
    inSamples(item),
    dataset.layerCount > 0 && edgesByLayer(item),
    item.terms.length > 0 && terms(item),
    html("h4", {}, item.ranked ? "Genes, the most central first" : "Genes"),
    html("p", { class: "genes small" }, joined(item.members.map(geneName))),
    overlapping(item),
  ];
}

function facts({ genes, score, stability }) {
  const values = Object.entries({ score, stability }).filter(([, value]) => value !== undefined);
  return [counted(genes, "gene"), values.map(([name, value]) => `, ${name} ${decimal(value)}`)];
}

const badges = (item) => item.merits.map((merit) => html("span", { class: "badge" }, merit));

function copyButtons(what, genes) {
  const renamed = genes.some((gene) => dataset.symbols.has(gene));
  return [
    copyButton(`Copy ${what}`, genes.map(symbol).join("\n")),
    renamed && copyButton("Copy their ids", genes.join("\n")),
  ];
}

const linkButton = (item) => copyButton("Copy link", new URL(address(item.view, item), location).href);

function closestSet(item) {
  const overlap = `${item.reference_shared} genes shared, Jaccard ${decimal(item.reference_jaccard)}`;
  const name = html("strong", {}, item.reference_set);
  return html("p", { class: "small" }, `Closest known set in ${item.reference}: `, name, ` (${overlap})`);
}

function edgesByLayer(item) {
  const genes = item.members.slice(0, dataset.genesDrawn);
  const layers = item.layers.map(([name, count, fold, strong, packed]) => {
    const times = fold < 10 ? fold.toFixed(1) : whole(fold);
    const note = `${counted(count, "edge")}\n${times}× random\n${strong ? "supports it" : "could be chance"}`;
    return { name, count, strong, packed, note };
  });
  layers.sort((a, b) => b.strong - a.strong || b.count - a.count);
  const cut = genes.length < item.genes ? `, among the ${genes.length} most central genes` : "";
  const summary = `${item.supporting_layers} of ${dataset.layerCount} support it`;
  return [html("h4", {}, `Edges by layer${cut}`), byLayer(item, genes, layers, summary)];
}

function terms(item) {
  const named = ([id, name]) => [name, name !== id && html("span", { class: "muted small" }, ` ${id}`)];
  const folded = (alike) =>
    html("details", { class: "small" }, html("summary", {}, counted(alike.length, "near-identical term")),
      alike.map((term) => html("div", {}, named(term))));
  const rows = item.terms.map(([id, name, shared, size, q, alike]) => [
    [named([id, name]), alike.length > 0 && folded(alike)],
    `${shared} of ${size}`,
    probability(q),
  ]);
  const shown = sum(item.terms.map((term) => 1 + term.at(-1).length));
  const shuffled = item.redundancy_shuffled;
  return [
    html("h4", {}, "Enriched terms", shown < item.enriched_terms && `, ${shown} of ${item.enriched_terms}`),
    plainTable(TERM_COLUMNS, rows),
    shuffled !== undefined && note(
      `Redundancy, the sharing of terms among its genes, is ${decimal(item.redundancy)}, `,
      `against ${decimal(shuffled)} for random genes.`),
  ];
}

// A module's complexes, or a complex's modules.
function overlapping(item) {
  const [own, isModule] = [new Set(item.members), item.view === "modules"];
  const others = (isModule ? dataset.complexes : dataset.modules)
    .map((other) => ({ other, shared: other.members.filter((gene) => own.has(gene)).length }))
    .filter(({ other, shared }) => shared >= (isModule ? other.genes / 2 : 1));
  const line = ({ other, shared }) => html("li", {}, linkTo(other), ` (${shared} of its ${other.genes} genes)`);
  return others.length > 0 && [
    html("h4", {}, isModule ? "Complexes with half or more of their genes here" : "Modules of its genes"),
    html("ul", { class: "small" }, others.map(line)),
  ];
}
