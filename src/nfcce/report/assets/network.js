// The picture of some genes, with a choice of the layer whose edges it shows.

const ends = (packed) => [...packed].map((letter) => letter.charCodeAt(0) - "?".charCodeAt(0));
const pairsIn = (packed) => packed.match(/../gs) ?? [];

// A layer has a `name`, a `note`, its `packed` edges, and is `strong` or not.
// The genes from `firstCandidate` on are drawn as rings.
function byLayer(item, genes, layers, summary, firstCandidate = genes.length) {
  const all = [...new Set(layers.flatMap((layer) => pairsIn(layer.packed)))].map(ends);
  const choices = [
    { name: "All layers", strong: true, edges: all, note: summary },
    ...layers.map((layer) => ({ ...layer, edges: pairsIn(layer.packed).map(ends) })),
  ].slice(dataset.layerCount === 1 && layers.length ? 1 : 0);
  const points = layOut(genes.map(symbol), all);

  const frame = html("div", { class: "picture" });
  const buttons = choices.map((choice, i) =>
    html(
      "button",
      { type: "button", click: () => show(i) },
      thumbnail(points, choice),
      html("strong", {}, choice.name),
      html("span", { class: "muted" }, choice.note),
    ),
  );
  function show(chosen) {
    refill(frame, picture(points, genes, choices[chosen].edges, chosen ? all : [], firstCandidate));
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
  }
  show(0);
  const save = html("p", { class: "actions" }, saveButton(called(item), frame));
  return [frame, html("div", { class: "layers" }, buttons), save];
}

function edgePath(points, edges, stroke, scale = 1) {
  const d = edges.map(([a, b]) => `M${points[a]}L${points[b]}`).join("");
  const [width, opacity] = edges.length > 100 ? [0.6, 0.35] : [1.2, 0.55];
  return svg("path", { d, stroke, "stroke-width": width * scale, "stroke-opacity": opacity });
}

function thumbnail(points, { edges, strong }) {
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true, fill: INK },
    edgePath(points, edges, strong ? BLUE : MUTED, 5),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 6 })),
  );
}

function picture(points, genes, edges, background, firstCandidate) {
  const dot = ([cx, cy], i) => {
    const colour = isFound(genes[i]) ? RED : INK;
    const look = { fill: i < firstCandidate ? colour : "white", stroke: colour, "stroke-width": 1.5 };
    return svg("circle", { cx, cy, r: 3.5, ...look }, svg("title", {}, genes[i]));
  };
  const label = ([x, y], i) => svg("text", { x, y: y - 8, fill: isFound(genes[i]) ? RED : INK }, symbol(genes[i]));
  return drawing(
    WIDTH,
    HEIGHT,
    `${counted(edges.length, "edge")} among ${counted(genes.length, "gene")}`,
    edgePath(points, background, FAINT),
    edgePath(points, edges, BLUE),
    points.map(dot),
    svg("g", { "text-anchor": "middle", ...HALO }, points.map(label)),
  );
}
