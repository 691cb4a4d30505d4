// The map of the modules, which shows one level of their hierarchy at a time.

import { addressSetting, rememberSettings } from "./address.js";
import { groupByKey, mean, sum } from "./arrays.js";
import { BLUE, MUTED, RED } from "./colours.js";
import { dataset, geneSymbol, itemLabel, urlHash } from "./dataset.js";
import { findElement, html, setContent, svg } from "./dom.js";
import { formatCount, formatInteger, truncate } from "./format.js";
import { boundingBox, packCircles } from "./packing.js";
import { saveFigureButton } from "./saving.js";
import { actionButton, smallNote, svgFigure } from "./widgets.js";

/**
 * A node of the hierarchy: a single module, or a group of nodes.
 * @typedef {object} MapNode
 * @property {Module} module The module itself, or a group's largest.
 * @property {MapNode[]} children Empty for a single module.
 * @property {MapNode[]} leaves Its single modules, the largest first.
 * @property {number} genes
 * @property {number} x
 * @property {number} y
 * @property {number} r
 */

/** @typedef {{a: MapNode, b: MapNode, strength: number}} MapLink */

const MAP_WIDTH = 860;
const MAP_HEIGHT = 560;
const MERIT_COLOURS = ["#cfd2d7", "#a9c6e4", "#6b9fd1", BLUE];
const MAX_MODULES_MAPPED = 3000;
const MAX_NODES_LISTED = 40;
const MAX_MAP_LABELS = 30;
const RING_COLOUR = "#b4c2d3";
const WHOLE_MAP = "all";

/** @param {MapNode} node */
const isGroup = (node) => node.children.length > 0;

/** @type {(a: MapNode, b: MapNode) => number} */
const largestFirst = (a, b) => b.genes - a.genes;

/** Build the hierarchy of the modules, and return its root. */
function moduleTree() {
  const parents = new Map(Object.entries(dataset.map.parents));
  /**
   * Split modules by their groups at this level, skipping a level that has only one.
   * @param {MapNode[]} leaves
   * @param {number} level
   * @returns {MapNode}
   */
  function subtree(leaves, level) {
    if (leaves.length === 1) return leaves[0];
    const parts = groupByKey(
      leaves.map((leaf) => [parents.get(leaf.module.id)?.[level] || leaf, leaf]),
    );
    if (parts.size === 1) return subtree(leaves, level - 1);
    const children = [...parts.values()].map((part) => subtree(part, level - 1)).sort(largestFirst);
    const genes = sum(leaves.map((leaf) => leaf.genes));
    return { module: leaves[0].module, children, leaves, genes, x: 0, y: 0, r: 0 };
  }
  return subtree(dataset.modules.slice(0, MAX_MODULES_MAPPED).map(leafNode).sort(largestFirst), 1);
}

/** @param {Module} module */
function leafNode(module) {
  const { genes } = module;
  /** @type {MapNode} */
  const leaf = { module, children: [], leaves: [], genes, x: 0, y: 0, r: Math.sqrt(genes) };
  leaf.leaves.push(leaf);
  return leaf;
}

/**
 * Sum the modules' links for each pair of these nodes. The strongest come first.
 * @param {MapNode[]} nodes
 * @returns {MapLink[]}
 */
function linksBetween(nodes) {
  const positions = new Map(
    nodes.flatMap((node, i) => node.leaves.map((leaf) => [leaf.module.id, i])),
  );
  /** @type {Map<string, MapLink>} */
  const links = new Map();
  for (const [first, second, strength] of dataset.map.links) {
    const [i, j] = [positions.get(first), positions.get(second)].sort();
    if (i === undefined || j === undefined || i === j) continue;
    const link = links.get(`${i},${j}`) ?? { a: nodes[i], b: nodes[j], strength: 0 };
    link.strength += strength;
    links.set(`${i},${j}`, link);
  }
  return [...links.values()].sort((a, b) => b.strength - a.strength);
}

/**
 * Keep each node's strongest link. All of them at once would be a hairball.
 * @param {MapLink[]} links The strongest first.
 */
function strongestLinks(links) {
  const linked = new Set();
  return links.filter(({ a, b }) => {
    const isNew = !linked.has(a) || !linked.has(b);
    linked.add(a).add(b);
    return isNew;
  });
}

/** @param {MapNode} node */
function nodeName({ module }) {
  return module.name ?? module.members.slice(0, 2).map(geneSymbol).join(", ");
}

/** @param {MapNode} node */
function nodeSize(node) {
  const modules = isGroup(node)
    ? formatCount(node.leaves.length, "module")
    : itemLabel(node.module);
  return `${modules}, ${formatCount(node.genes, "gene")}`;
}

/**
 * Name a place on the map for the address, by the largest module of each group on the way there.
 * @param {MapNode[]} path From the root.
 */
function placeName(path) {
  return (
    path
      .slice(1)
      .map((group) => group.module.id)
      .join("-") || WHOLE_MAP
  );
}

/**
 * Find the way to the group that `placeName` named, if there is one.
 * @param {string} place
 * @param {MapNode[]} path Where to start from.
 * @returns {MapNode[] | undefined}
 */
function pathTo(place, path) {
  if (placeName(path) === place) return path;
  const groups = path[path.length - 1].children.filter(isGroup);
  return groups.map((group) => pathTo(place, [...path, group])).find(Boolean);
}

/** @param {string} place */
export function isOnMap(place) {
  return dataset.modules.length > 1 && pathTo(place, [moduleTree()]) !== undefined;
}

/** Build the map, with the list of its nodes beside it. It needs two modules or more. */
export function moduleMap() {
  const frame = html("div", { class: "atlas" });
  const sidebar = html("div", { class: "branches" });
  const root = moduleTree();
  let path = pathTo(addressSetting("map"), [root]) ?? [root];
  /** Put the map in the address before leaving it, so that Back returns here. */
  const markPlace = () => rememberSettings({ map: placeName(path) });

  /** @param {MapNode} node */
  function openNode(node) {
    if (isGroup(node)) return goTo([...path, node]);
    markPlace();
    location.hash = urlHash("modules", node.module);
  }
  function showGroup() {
    const group = path[path.length - 1];
    setContent(frame, mapPicture(group, openNode).picture);
    // Every group is listed, since the keyboard has no other way to one.
    const listed = group.children.filter((node, i) => i < MAX_NODES_LISTED || isGroup(node));
    const rest = group.children.filter((node) => !listed.includes(node));
    /** @param {MapNode} node */
    const entry = (node) => sidebarEntry(node, openNode, markPlace);
    const more = actionButton(`Show ${formatCount(rest.length, "smaller module")}`, () => {
      const entries = rest.map(entry);
      more.replaceWith(...entries);
      entries[0].focus();
    });
    setContent(
      sidebar,
      path.length > 1 && actionButton("← Close this group", () => goTo(path.slice(0, -1))),
      listed.map(entry),
      rest.length > 0 && more,
    );
    sidebar.scrollTop = 0;
  }
  /** @param {MapNode[]} next From the root to the group to show. */
  function goTo(next) {
    markPlace();
    path = next;
    history.pushState(null, "", urlHash("overview", undefined, { map: placeName(path) }));
    showGroup();
    findElement("button, a", HTMLElement, sidebar).focus({ preventScroll: true });
  }
  showGroup();

  const save = html(
    "p",
    { class: "actions" },
    saveFigureButton(() => savedMap(path)),
  );
  return html("div", { class: "card map" }, frame, sidebar, mapCaption(root), save);
}

/**
 * Describe the group that is shown, for a file that stands alone.
 * @param {MapNode[]} path
 * @returns {import("./saving.js").SavedPicture}
 */
function savedMap(path) {
  const group = path[path.length - 1];
  const { picture, labelCount, lineCount, linkCount } = mapPicture(group, () => {});
  const hasRings = group.children.some(isGroup);
  /** @type {NonNullable<import("./saving.js").SavedPicture["key"]>} */
  const key = MERIT_COLOURS.map((colour, marks) => [formatCount(marks, "mark"), colour]);
  if (hasRings) key.push(["group of related modules", RING_COLOUR, "ring"]);
  if (lineCount) key.push(["closest neighbour by edges", MUTED, "line"]);
  const around = `${path.length > 2 ? "subgroup" : "group"} around ${itemLabel(group.module)}`;
  const [drawn, all] = [group.leaves.length, dataset.modules.length].map(formatInteger);
  return {
    picture,
    title: path.length > 1 ? `Map of the ${around}: ${nodeName(group)}` : "Map of the modules",
    key,
    notes: [
      "A dot is a module, sized by its genes. Its marks are: named, stable and supported. " +
        "Distances carry no meaning.",
      hasRings && "A group is labelled by its largest module.",
      `${drawn} of the ${all} modules are drawn. All are in module_summary.tsv. ` +
        `${labelCount} of the ${formatInteger(group.children.length)} ` +
        `${hasRings ? "groups and single modules" : "drawn"} are labelled.`,
      lineCount < linkCount &&
        `Lines show ${formatInteger(lineCount)} of ${formatCount(linkCount, "link")}: the strongest of each.`,
    ],
  };
}

/**
 * Build a button that opens a group, or a link to a single module.
 * @param {MapNode} node
 * @param {(node: MapNode) => void} openNode
 * @param {() => void} beforeLeaving
 */
function sidebarEntry(node, openNode, beforeLeaving) {
  const size = html("span", { class: "muted small" }, nodeSize(node));
  if (isGroup(node))
    return html(
      "button",
      { type: "button", click: () => openNode(node) },
      nodeName(node),
      " …",
      size,
    );
  const href = urlHash("modules", node.module);
  return html("a", { href, click: beforeLeaving }, nodeName(node), size);
}

/** @param {MapNode} root */
function mapCaption(root) {
  const legend = MERIT_COLOURS.map((colour, merits) => [
    html("span", { class: "swatch", style: `background: ${colour}` }),
    `${merits}`,
  ]);
  return smallNote(
    "A dot is a module, sized by its genes. ",
    root.children.some(isGroup) &&
      "A ring is a group of related modules, labelled by the largest: click it or its name to open it. ",
    dataset.map.links.length > 0 &&
      "Lines join each to its closest neighbour by edges; point at one for more. ",
    dataset.modules.length > MAX_MODULES_MAPPED &&
      `The first ${formatInteger(MAX_MODULES_MAPPED)} of ${formatCount(dataset.modules.length, "module")} are drawn; the table of modules has all. `,
    "Colour counts how many of named, stable and supported a module is:",
    html("span", { class: "whole" }, legend),
  );
}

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
function mapPicture({ children: nodes, leaves }, openNode) {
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
