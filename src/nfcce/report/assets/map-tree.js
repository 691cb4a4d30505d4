// The hierarchy behind the map: its groups, their links, and their names in the address.

import { groupByKey, sum } from "./arrays.js";
import { dataset, geneSymbol, itemLabel } from "./dataset.js";
import { formatCount } from "./format.js";

export const MAX_MODULES_MAPPED = 3000;
const WHOLE_MAP = "all";

/** @param {MapNode} node */
export const isGroup = (node) => node.children.length > 0;

/** @type {(a: MapNode, b: MapNode) => number} */
const largestFirst = (a, b) => b.genes - a.genes;

/** Build the hierarchy of the modules, and return its root. */
export function moduleTree() {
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
export function linksBetween(nodes) {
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
export function strongestLinks(links) {
  const linked = new Set();
  return links.filter(({ a, b }) => {
    const isNew = !linked.has(a) || !linked.has(b);
    linked.add(a).add(b);
    return isNew;
  });
}

/** @param {MapNode} node */
export function nodeName({ module }) {
  return module.name ?? module.members.slice(0, 2).map(geneSymbol).join(", ");
}

/** @param {MapNode} node */
export function nodeSize(node) {
  const modules = isGroup(node)
    ? formatCount(node.leaves.length, "module")
    : itemLabel(node.module);
  return `${modules}, ${formatCount(node.genes, "gene")}`;
}

/**
 * Name a place on the map for the address, by the largest module of each group on the way there.
 * @param {MapNode[]} path From the root.
 */
export function placeName(path) {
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
export function pathTo(place, path) {
  if (placeName(path) === place) return path;
  const groups = path[path.length - 1].children.filter(isGroup);
  return groups.map((group) => pathTo(place, [...path, group])).find(Boolean);
}

/** @param {string} place */
export function isOnMap(place) {
  return dataset.modules.length > 1 && pathTo(place, [moduleTree()]) !== undefined;
}
