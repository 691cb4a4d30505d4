// Draw one level of the map: a dot for each module, and a ring around each group.

import { mean } from "./arrays.js";
import { BLUE, MUTED, RED } from "./colours.js";
import { setContent, svg } from "./dom.js";
import { formatCount, truncate } from "./format.js";
import { isGroup, linksBetween, nodeName, nodeSize, strongestLinks } from "./map-tree.js";
import { boundingBox, packCircles } from "./packing.js";
import { svgFigure } from "./widgets.js";

const MAP_WIDTH = 860;
const MAP_HEIGHT = 560;
export const MERIT_COLOURS = ["#cfd2d7", "#a9c6e4", "#6b9fd1", BLUE];
const MAX_MAP_LABELS = 30;
export const RING_COLOUR = "#b4c2d3";

/**
 * Place the nodes, and the modules inside each group. Return the scale from there to the picture.
 * @param {MapNode[]} nodes
 * @param {MapLink[]} links
 */
function layOutMap(nodes, links) {
  for (const group of nodes.filter(isGroup))
    group.r = packCircles(group.leaves, strongestLinks(linksBetween(group.leaves)), 0.6);
  packCircles(nodes, strongestLinks(links), 0.5 * mean(nodes.map((node) => node.r)), 1.15);
  // Moving them apart to fill the frame makes room for labels.
  const packed = boundingBox(nodes);
  const stretch = Math.max(MAP_WIDTH / MAP_HEIGHT / (packed.width / packed.height), 1);
  for (const node of nodes) node.x *= stretch;
  const { x, width, height } = boundingBox(nodes);
  const scale = Math.min((MAP_WIDTH - 30) / width, (MAP_HEIGHT - 30) / height, 14);
  /**
   * Find a node's centre in the picture. A module inside a group is placed relative to the group.
   * @param {MapNode} node
   * @param {MapNode} [group]
   * @returns {Point}
   */
  const centreOf = (node, group) => [
    MAP_WIDTH / 2 + scale * (node.x + (group?.x ?? 0) - x),
    MAP_HEIGHT / 2 + scale * (node.y + (group?.y ?? 0)),
  ];
  return { scale, centreOf };
}

/**
 * Draw a group's children: a dot for each module, and a ring around those of a smaller group.
 * @param {MapNode} group
 * @param {(node: MapNode) => void} openNode
 */
export function mapPicture({ children: nodes, leaves }, openNode) {
  const links = linksBetween(nodes);
  const { scale, centreOf } = layOutMap(nodes, links);
  const hoveredLinks = svg("g", { stroke: RED, "stroke-opacity": 0.7 });

  /** @param {MapLink} link */
  function line({ a, b, strength }) {
    const width = Math.min(0.5 + 2 * Math.sqrt(strength), 3);
    return svg("path", { d: `M${centreOf(a)}L${centreOf(b)}`, "stroke-width": width });
  }
  /** @type {(node: MapNode, attributes: Attributes, group?: MapNode) => SVGElement} */
  const circle = (node, attributes, group) => {
    const [cx, cy] = centreOf(node, group);
    const title = svg("title", {}, `${nodeName(node)}\n${nodeSize(node)}`);
    return svg("circle", { cx, cy, r: node.r * scale, ...attributes }, title);
  };
  /** @type {(leaf: MapNode, group?: MapNode) => SVGElement} */
  const dot = (leaf, group) => {
    const fill = MERIT_COLOURS[leaf.module.merits.length];
    return circle(leaf, { class: "dot", fill, click: () => openNode(leaf) }, group);
  };
  const shapes = nodes.map((node) => {
    const ownLinks = () => links.filter(({ a, b }) => a === node || b === node);
    const hover = {
      mouseenter: () => setContent(hoveredLinks, ownLinks().map(line)),
      mouseleave: () => setContent(hoveredLinks),
    };
    if (!isGroup(node)) return svg("g", hover, dot(node));
    const ring = circle(node, {
      fill: "#f4f7fb",
      stroke: RING_COLOUR,
      click: () => openNode(node),
    });
    return svg(
      "g",
      hover,
      ring,
      node.leaves.map((leaf) => dot(leaf, node)),
    );
  });
  const opacity = Math.min(0.5, 3 / Math.sqrt(nodes.length));
  const labels = mapLabels(nodes, centreOf, scale, openNode);
  const lines = strongestLinks(links).map(line);
  const picture = svgFigure(
    MAP_WIDTH,
    MAP_HEIGHT,
    `Map of ${formatCount(leaves.length, "module")}`,
    svg("g", { stroke: MUTED, "stroke-opacity": opacity }, lines),
    hoveredLinks,
    shapes,
    svg("g", { "text-anchor": "middle" }, labels),
  );
  return { picture, labelCount: labels.length, lineCount: lines.length, linkCount: links.length };
}

/**
 * Label the nodes on one line or two. Large, named modules come first, and no label covers another.
 * @param {MapNode[]} nodes
 * @param {(node: MapNode) => Point} centreOf
 * @param {number} scale
 * @param {(node: MapNode) => void} openNode
 */
function mapLabels(nodes, centreOf, scale, openNode) {
  /** @type {{node: MapNode, lines: string[], halfWidth: number, x: number, y: number}[]} */
  const placed = [];
  /** @param {MapNode} node */
  const priority = (node) => node.leaves[0].r * scale * (node.module.name ? 1 : 0.6);
  const labelled = nodes
    .filter((node) => priority(node) > 5)
    .sort((a, b) => priority(b) - priority(a));
  for (const node of labelled.slice(0, MAX_MAP_LABELS)) {
    const [first = "", ...rest] = nodeName(node).match(/\S.{0,18}(?=\s|$)|\S+/g) ?? [];
    const lines = [first, rest.join(" ")].filter(Boolean).map((text) => truncate(text, 20));
    const halfWidth = Math.max(...lines.map((text) => text.length)) * 3.3 + 3;
    const [cx, cy] = centreOf(node);
    const x = Math.min(Math.max(cx, halfWidth), MAP_WIDTH - halfWidth);
    const y = cy + 10 - 6 * lines.length;
    const isClear = placed.every(
      (other) => Math.abs(other.x - x) > other.halfWidth + halfWidth || Math.abs(other.y - y) > 28,
    );
    if (isClear) placed.push({ node, lines, halfWidth, x, y });
  }
  return placed.map(({ node, lines, x, y }) => {
    const texts = () => lines.map((text, i) => svg("text", { x, y: y + 12 * i }, text));
    // The outline is a copy behind the text, since not every program knows `paint-order`.
    const outline = { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round" };
    return svg(
      "g",
      { class: "label", click: () => openNode(node) },
      svg("title", {}, `${nodeName(node)}\n${nodeSize(node)}`),
      svg("g", outline, texts()),
      texts(),
    );
  });
}
