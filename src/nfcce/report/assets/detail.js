// All that the page knows about one module.

function describe(module, dataset, isFound) {
  const heading = /^\d+$/.test(module.module) ? `Module ${module.module}` : module.module;
  return [
    html("h3", {}, heading, module.name && `: ${module.name}`),
    numbers(module),
    module.reference_set && closestSet(module),
    dataset.layerCount > 0 && edgesByLayer(module, dataset, isFound),
    module.terms.length > 0 && terms(module),
    html("h4", {}, module.core_genes ? "Genes, the most central first" : "Genes"),
    html(
      "p",
      { id: "genes", class: "small" },
      module.members.map((gene, i) => [i > 0 && ", ", isFound(gene) ? html("mark", {}, gene) : gene]),
    ),
  ];
}

function numbers(module) {
  const shown = [
    ["genes", module.genes, whole],
    ["stability", module.stability, decimal],
    ["redundancy", module.redundancy, decimal],
    ["if shuffled", module.redundancy_shuffled, decimal],
  ].filter(([, value]) => value !== undefined);
  return html(
    "dl",
    { class: "headline" },
    shown.map(([name, value, format]) =>
      html("div", {}, html("dt", {}, name), html("dd", {}, format(value))),
    ),
  );
}

function closestSet(module) {
  const overlap = `${module.reference_shared} genes shared, Jaccard ${decimal(module.reference_jaccard)}`;
  return html(
    "p",
    { class: "small" },
    `Closest set in ${module.reference}: `,
    html("strong", {}, module.reference_set),
    ` (${overlap})`,
  );
}

function edgesByLayer(module, { genesDrawn, layerCount }, isFound) {
  const genes = module.members.slice(0, genesDrawn);
  const decode = (codes) => codes.map((code) => [Math.floor(code / genesDrawn), code % genesDrawn]);
  const layers = module.layers.map(([name, count, fold, supports, codes]) => ({
    name,
    count,
    supports,
    codes,
    note: `${counted(count, "edge")}\n${fold < 10 ? fold.toFixed(1) : whole(fold)}× random`,
  }));
  layers.sort((a, b) => b.supports - a.supports || b.count - a.count);
  const codes = [...new Set(layers.flatMap((layer) => layer.codes))];
  const note = `${module.supporting_layers} of ${layerCount} support it`;
  const choices = [{ name: "All layers", supports: true, codes, note }, ...layers];
  const points = layOut(genes, decode(codes));

  const frame = html("div");
  const buttons = choices.map((choice, i) =>
    html(
      "button",
      { type: "button", click: () => show(i) },
      thumbnail(points, decode(choice.codes), choice.supports),
      html("strong", {}, choice.name),
      html("span", { class: "muted" }, choice.note),
    ),
  );
  function show(chosen) {
    const background = chosen ? decode(codes) : [];
    frame.replaceChildren(picture(points, genes, decode(choices[chosen].codes), background, isFound));
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
  }
  show(0);

  const cut = genes.length < module.genes ? `, among the ${genes.length} most central genes` : "";
  return [html("h4", {}, `Edges by layer${cut}`), frame, html("div", { class: "layers" }, buttons)];
}

function terms(module) {
  const cells = (tag, [first, ...rest]) => [
    html(tag, { class: "text" }, first),
    rest.map((text) => html(tag, { class: "whole" }, text)),
  ];
  const rows = module.terms.map(([id, name, shared, size, q]) => {
    const term = [name, name !== id && html("span", { class: "muted small" }, ` ${id}`)];
    return html("tr", {}, cells("td", [term, `${shared} of ${size}`, probability(q)]));
  });
  const cut = rows.length < module.enriched_terms;
  const head = html("thead", {}, html("tr", {}, cells("th", ["Term", "Its genes here", "q"])));
  return [
    html("h4", {}, "Enriched terms", cut && `, the best ${rows.length} of ${module.enriched_terms}`),
    html("table", {}, head, html("tbody", {}, rows)),
  ];
}
