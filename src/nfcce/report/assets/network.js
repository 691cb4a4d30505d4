// Draw some genes as a network, with a choice of the layer whose edges are shown.

import { BLUE, FAINT, HALO, INK, MUTED, RED } from "./colours.js";
import { dataset, geneSymbol, itemLabel } from "./dataset.js";
import { html, setContent, svg } from "./dom.js";
import { formatCount } from "./format.js";
import { layOutGenes, PICTURE_HEIGHT, PICTURE_WIDTH } from "./layout.js";
import { isSearchedGene } from "./search.js";
import { saveButton, svgFigure } from "./widgets.js";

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
  /** @param {number} chosen */
  function showLayer(chosen) {
    const background = chosen ? allEdges : [];
    setContent(
      frame,
      networkPicture(points, genes, choices[chosen].edges, background, firstCandidate),
    );
    for (const [i, button] of buttons.entries())
      button.setAttribute("aria-pressed", String(i === chosen));
  }
  showLayer(0);
  const save = html("p", { class: "actions" }, saveButton(itemLabel(item), frame));
  return [frame, html("div", { class: "layers" }, buttons), save];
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
 * Draw genes with their labels and edges. Those that were searched for are red.
 * @param {Point[]} points
 * @param {string[]} genes
 * @param {Edge[]} edges
 * @param {Edge[]} background Edges to draw faintly behind the others.
 * @param {number} firstCandidate
 */
function networkPicture(points, genes, edges, background, firstCandidate) {
  const colours = genes.map((gene) => (isSearchedGene(gene) ? RED : INK));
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
