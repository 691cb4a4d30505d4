// What follows the findings on the first screen: the best of each table, and the map.

const HIGHLIGHTS = 4;

function highlights() {
  const { lists, modules, complexes, traits } = dataset;
  const aboutSet = (item) => [
    html("strong", {}, item.name ?? coreGenes(item)),
    item.name && html("span", { class: "small" }, coreGenes(item)),
    html("span", { class: "muted small" }, `${called(item)}, ${counted(item.genes, "gene")}`),
  ];
  const candidates = (list) => list.candidates.slice(0, 5).map(({ gene }) => symbol(gene));
  const aboutList = (list) => [
    html("strong", {}, list.id),
    list.coherent && html("span", { class: "small" }, "Candidates: ", joined(candidates(list))),
    html("span", { class: "muted small" }, `${counted(list.matched, "gene")}, ${coherence(list)}`),
  ];
  const aboutModule = (module) => [aboutSet(module), html("span", {}, badges(module))];
  const aboutTie = (module) => [aboutSet(module), html("span", { class: "small" }, tie(bestTrait(module)))];
  return [
    shelf("Your gene lists", "lists", lists, aboutList),
    shelf("Modules to look at first", "modules", modules.filter((module) => module.merits.length), aboutModule),
    shelf("Modules tied to a trait", "traits", traits.filter((module) => isTied(bestTrait(module))), aboutTie),
    modules.length > 1 && [html("div", { class: "lead" }, html("h3", {}, "Map of the modules")), moduleMap()],
    shelf("The best complexes", "complexes", complexes, aboutSet),
  ];
}

function shelf(title, view, items, about) {
  const tile = (item) => html("a", { class: "card", href: address(view, item) }, about(item));
  return items.length > 0 && [
    html("div", { class: "lead" }, html("h3", {}, title), html("a", { href: address(view) }, "See all")),
    html("div", { class: "shelf" }, items.slice(0, HIGHLIGHTS).map(tile)),
  ];
}
