// Draw some genes as a network, with a choice of the layer whose edges are shown.

import { BLUE, FAINT, HALO, INK, MUTED, RED } from "./colours.js";
import { dataset, geneSymbol, itemLabel } from "./dataset.js";
import { html, setContent, svg } from "./dom.js";
import { formatCount, formatInteger } from "./format.js";
import { layOutGenes, PICTURE_HEIGHT, PICTURE_WIDTH } from "./layout.js";
import { saveFigureButton } from "./saving.js";
import { isSearchedGene } from "./search.js";
import { smallNote, svgFigure } from "./widgets.js";

/**
 * Decode edges, keeping each one once.
 * @param {EncodedEdges} encoded
 * @returns {Edge[]}
 */
function decodeEdges(encoded) {
  const pairs = [...new Set(encoded.match(/../gs))];
  return pairs.map((pair) => [0, 1].map((end) => pair.charCodeAt(end) - "?".charCodeAt(0)));
}

/**
 * Build the picture of an item's genes, and a button for each layer that shows its edges.
 * @param {Item} item
 * @param {string[]} genes
 * @param {DrawnLayer[]} layers
 * @param {string} caption For the button that shows all layers.
 * @param {number} firstCandidate The genes from this position on are drawn as rings.
 */
export function networkByLayer(item, genes, layers, caption, firstCandidate = genes.length) {
  const allEdges = decodeEdges(layers.map((layer) => layer.edges).join(""));
  const choices = [
    { name: "All layers", caption, highlighted: true, edges: allEdges },
    ...layers.map((layer) => ({ ...layer, edges: decodeEdges(layer.edges) })),
  ].slice(dataset.layerCount === 1 && layers.length ? 1 : 0);
  const points = layOutGenes(genes.map(geneSymbol), allEdges);

  const frame = html("div", { class: "picture" });
  const buttons = choices.map((choice, i) =>
    html(
      "button",
      { type: "button", click: () => showLayer(i) },
      layerThumbnail(points, choice.edges, choice.highlighted ? BLUE : MUTED),
      html("strong", {}, choice.name),
      html("span", { class: "muted" }, choice.caption),
    ),
  );
  let shown = 0;
  /** @param {(gene: string) => boolean} isMarked */
  function draw(isMarked) {
    const background = shown ? allEdges : [];
    const colours = genes.map((gene) => (isMarked(gene) ? RED : INK));
    return networkPicture(points, genes, colours, choices[shown].edges, background, firstCandidate);
  }
  /** @param {number} chosen */
  function showLayer(chosen) {
    shown = chosen;
    setContent(frame, draw(isSearchedGene));
    for (const [i, button] of buttons.entries())
      button.setAttribute("aria-pressed", String(i === chosen));
  }
  showLayer(0);
  const [extent, isCut] = networkExtent(item, genes.length, firstCandidate);
  const save = saveFigureButton(() => {
    const { name, edges } = choices[shown];
    /** @type {import("./saving.js").SavedPicture["key"]} */
    const key = [[item.section === "lists" ? "Member of the list" : "Gene", INK]];
    if (firstCandidate < genes.length) key.push(["Candidate", INK, "ring"]);
    key.push([
      shown || choices.length === 1 ? "Edge in this layer" : "Edge in any layer",
      BLUE,
      "line",
    ]);
    if (shown) key.push(["Edge in another layer", FAINT, "line"]);
    return {
      picture: draw(() => false),
      title: `${itemLabel(item)}: network (${name})`,
      key,
      notes: [
        item.section !== "lists" && item.name,
        extent,
        `${formatCount(edges.length, "edge")} drawn.`,
      ],
    };
  });
  return [
    frame,
    isCut && smallNote(extent),
    html("div", { class: "layers" }, buttons),
    html("p", { class: "actions" }, save),
  ];
}

/**
 * Say how much of an item its picture shows and where the rest is, and whether a module was cut.
 * @param {Item} item
 * @param {number} drawn
 * @param {number} members Those of the drawn genes that are not candidates.
 * @returns {[string, boolean]}
 */
function networkExtent(item, drawn, members) {
  if (item.section === "lists") {
    const text =
      `${members} of the list's ${formatCount(item.matched, "gene")} in the network, and its ` +
      `${formatCount(drawn - members, "best candidate")}. More are in candidates.tsv. ` +
      "A dense layer shows only some edges.";
    return [text, false];
  }
  if (drawn >= item.genes) return [`All ${formatCount(drawn, "gene")}.`, false];
  const file = item.section === "programmes" ? "programmes/modules.tsv" : `${item.section}.gmt`;
  const which = item.ranked ? "the most central" : "the first";
  return [`${drawn} of ${formatInteger(item.genes)} genes, ${which}. All are in ${file}.`, true];
}

/**
 * Draw edges as one path, which is thinner and paler if they are many.
 * @param {Point[]} points
 * @param {Edge[]} edges
 * @param {string} stroke
 */
function edgePath(points, edges, stroke, scale = 1) {
  const d = edges.map(([a, b]) => `M${points[a]}L${points[b]}`).join("");
  const [width, opacity] = edges.length > 100 ? [0.6, 0.35] : [1.2, 0.55];
  return svg("path", { d, stroke, "stroke-width": width * scale, "stroke-opacity": opacity });
}

/**
 * @param {Point[]} points
 * @param {Edge[]} edges
 * @param {string} colour
 */
function layerThumbnail(points, edges, colour) {
  return svg(
    "svg",
    { viewBox: `0 0 ${PICTURE_WIDTH} ${PICTURE_HEIGHT}`, "aria-hidden": true, fill: INK },
    edgePath(points, edges, colour, 5),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 6 })),
  );
}

/**
 * Draw genes with their labels and edges.
 * @param {Point[]} points
 * @param {string[]} genes
 * @param {string[]} colours One for each gene.
 * @param {Edge[]} edges
 * @param {Edge[]} background Edges to draw faintly behind the others.
 * @param {number} firstCandidate
 */
function networkPicture(points, genes, colours, edges, background, firstCandidate) {
  const dots = points.map(([cx, cy], i) => {
    const fill = i < firstCandidate ? colours[i] : "white";
    const style = { fill, stroke: colours[i], "stroke-width": 1.5 };
    return svg("circle", { cx, cy, r: 3.5, ...style }, svg("title", {}, genes[i]));
  });
  const labels = points.map(([x, y], i) =>
    svg("text", { x, y: y - 8, fill: colours[i] }, geneSymbol(genes[i])),
  );
  return svgFigure(
    PICTURE_WIDTH,
    PICTURE_HEIGHT,
    `${formatCount(edges.length, "edge")} among ${formatCount(genes.length, "gene")}`,
    edgePath(points, background, FAINT),
    edgePath(points, edges, BLUE),
    dots,
    svg("g", { "text-anchor": "middle", ...HALO }, labels),
  );
}
