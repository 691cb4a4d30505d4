// The map of the modules, which shows one level of their hierarchy at a time.

import { addressSetting, rememberSettings } from "./address.js";
import { MUTED } from "./colours.js";
import { dataset, itemLabel, urlHash } from "./dataset.js";
import { findElement, html, setContent } from "./dom.js";
import { formatCount, formatInteger } from "./format.js";
import { MERIT_COLOURS, mapPicture, RING_COLOUR } from "./map-picture.js";
import {
  isGroup,
  MAX_MODULES_MAPPED,
  moduleTree,
  nodeName,
  nodeSize,
  pathTo,
  placeName,
} from "./map-tree.js";
import { saveFigureButton } from "./saving.js";
import { actionButton, smallNote } from "./widgets.js";

const MAX_NODES_LISTED = 40;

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
