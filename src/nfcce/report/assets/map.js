// The map of the modules. A node of its tree is a module, or a group with `children`.

const [MAP_WIDTH, MAP_HEIGHT] = [860, 560];
const MERIT_COLOURS = ["#cfd2d7", "#a9c6e4", "#6b9fd1", BLUE];
const MODULES_MAPPED = 3000;
const [NODES_LISTED, LABELS] = [40, 30];

function moduleTree() {
  const parents = new Map(Object.entries(dataset.map.parents));
  function branch(leaves, level) {
    if (leaves.length === 1) return Object.assign(leaves[0], { leaves });
    const parts = grouped(leaves.map((leaf) => [parents.get(leaf.module.id)?.[level] || leaf, leaf]));
    if (parts.size === 1) return branch(leaves, level - 1);
    const children = [...parts.values()].map((part) => branch(part, level - 1)).sort(largestFirst);
    return { children, leaves, genes: sum(leaves.map((leaf) => leaf.genes)) };
  }
  const leaf = (module) => ({ module, genes: module.genes, r: Math.sqrt(module.genes) });
  return branch(dataset.modules.slice(0, MODULES_MAPPED).map(leaf).sort(largestFirst), 1);
}

const largestFirst = (a, b) => b.genes - a.genes;

// The links of the modules, summed for each pair of these nodes, the strongest first.
function between(nodes) {
  const places = new Map(nodes.flatMap((node, place) => node.leaves.map((leaf) => [leaf.module.id, place])));
  const pairs = dataset.map.links
    .filter(([a, b]) => places.has(a) && places.has(b) && places.get(a) !== places.get(b))
    .map(([a, b, strength]) => [[places.get(a), places.get(b)].sort().join(), strength]);
  const link = ([pair, strengths]) => [...pair.split(",").map((place) => nodes[place]), sum(strengths)];
  return [...grouped(pairs)].map(link).sort((a, b) => b[2] - a[2]);
}

// Each node's strongest link. All of them at once would be a hairball.
function backbone(links) {
  const met = new Set();
  return links.filter(([a, b]) => met.size < met.add(a).add(b).size);
}

// A group takes the name of its largest module.
const nodeName = ({ leaves: [{ module }] }) => module.name ?? module.members.slice(0, 2).map(symbol).join(", ");

const nodeSize = (node) =>
  `${node.children ? counted(node.leaves.length, "module") : called(node.module)}, ${counted(node.genes, "gene")}`;

function moduleMap() {
  const [frame, side] = [html("div", { class: "atlas" }), html("div", { class: "branches" })];
  const root = moduleTree();

  // `path` leads from the root to the group that is open.
  function show(path) {
    const go = (next) => () => {
      show(next);
      side.querySelector("button, a").focus({ preventScroll: true });
    };
    const open = (node) => go([...path, node]);
    const nodes = path.at(-1).children;
    const entry = (node) => {
      const text = [nodeName(node), node.children && " …", html("span", { class: "muted small" }, nodeSize(node))];
      return node.children ? html("button", { type: "button", click: open(node) }, text) : linkTo(node.module, text);
    };
    refill(frame, mapPicture(path.at(-1), open));
    refill(
      side,
      path.length > 1 && action("← Close this group", go(path.slice(0, -1))),
      nodes.slice(0, NODES_LISTED).map(entry),
      nodes.length > NODES_LISTED && note(`And ${whole(nodes.length - NODES_LISTED)} smaller.`),
    );
    side.scrollTop = 0;
  }
  show([root]);

  const swatch = (colour, merits) => [html("span", { class: "swatch", style: `background: ${colour}` }), `${merits}`];
  const caption = note(
    "A dot is a module, sized by its genes. ",
    root.children.some((node) => node.children) &&
      "A ring is a group of related modules, labelled by the largest: click it to open it. ",
    dataset.map.links.length > 0 && "Lines join each to its closest neighbour by edges; point at one for more. ",
    dataset.modules.length > MODULES_MAPPED && `The first ${whole(MODULES_MAPPED)} modules are drawn. `,
    "Colour counts how many of named, stable and supported a module is:",
    html("span", { class: "whole" }, MERIT_COLOURS.map(swatch)),
  );
  const save = html("p", { class: "actions" }, saveButton("Map of the modules", frame));
  return html("div", { class: "card map" }, frame, side, caption, save);
}

function mapPicture({ children: nodes, leaves }, open) {
  for (const node of nodes) if (node.children) node.r = pack(node.leaves, backbone(between(node.leaves)), 0.6);
  const links = between(nodes);
  pack(nodes, backbone(links), 0.5 * mean(nodes.map((node) => node.r)), 1.15);
  // Moving them apart to fill the frame makes room for labels.
  const packed = bounds(nodes);
  const stretch = Math.max(MAP_WIDTH / MAP_HEIGHT / (packed.width / packed.height), 1);
  for (const node of nodes) node.x *= stretch;
  const { x, width, height } = bounds(nodes);
  const scale = Math.min((MAP_WIDTH - 30) / width, (MAP_HEIGHT - 30) / height, 14);
  const at = (...nested) => [
    MAP_WIDTH / 2 + scale * (sum(nested.map((node) => node.x)) - x),
    MAP_HEIGHT / 2 + scale * sum(nested.map((node) => node.y)),
  ];

  const line = ([a, b, strength]) =>
    svg("path", { d: `M${at(a)}L${at(b)}`, "stroke-width": Math.min(0.5 + 2 * Math.sqrt(strength), 3) });
  const pointed = svg("g", { stroke: RED, "stroke-opacity": 0.7 });
  function circle(nested, look) {
    const [node, [cx, cy]] = [nested.at(-1), at(...nested)];
    const title = svg("title", {}, `${nodeName(node)}\n${nodeSize(node)}`);
    return svg("circle", { cx, cy, r: node.r * scale, ...look }, title);
  }
  function dot(...nested) {
    const { module } = nested.at(-1);
    const click = () => (location.hash = address("modules", module));
    return circle(nested, { class: "dot", fill: MERIT_COLOURS[module.merits.length], click });
  }
  function shape(node) {
    const mouseenter = () => refill(pointed, links.filter((link) => link.includes(node)).map(line));
    const ring = node.children && circle([node], { fill: "#f4f7fb", stroke: "#ccd6e2", click: open(node) });
    const dots = ring ? node.leaves.map((leaf) => dot(node, leaf)) : dot(node);
    return svg("g", { mouseenter, mouseleave: () => refill(pointed) }, ring, dots);
  }
  return drawing(
    MAP_WIDTH,
    MAP_HEIGHT,
    `Map of ${counted(leaves.length, "module")}`,
    svg("g", { stroke: MUTED, "stroke-opacity": Math.min(0.5, 3 / Math.sqrt(nodes.length)) }, backbone(links).map(line)),
    pointed,
    nodes.map(shape),
    svg("g", { "text-anchor": "middle", "pointer-events": "none", ...HALO }, mapLabels(nodes, at, scale)),
  );
}

// The largest named modules get theirs first, on one line or two, and no label covers another.
function mapLabels(nodes, at, scale) {
  const placed = [];
  const claim = ({ leaves: [{ module, r }] }) => r * scale * (module.name ? 1 : 0.6);
  const labelled = nodes.filter((node) => claim(node) > 5).sort((a, b) => claim(b) - claim(a));
  for (const node of labelled.slice(0, LABELS)) {
    const [first = "", ...rest] = nodeName(node).match(/\S.{0,18}(?=\s|$)|\S+/g) ?? [];
    const lines = [first, rest.join(" ")].filter(Boolean).map((text) => shortened(text, 20));
    const reach = Math.max(...lines.map((text) => text.length)) * 3.3 + 3;
    const [centre, middle] = at(node);
    const x = Math.min(Math.max(centre, reach), MAP_WIDTH - reach);
    const y = middle + 10 - 6 * lines.length;
    const isClear = (other) => Math.abs(other.x - x) > other.reach + reach || Math.abs(other.y - y) > 28;
    if (placed.every(isClear)) placed.push({ lines, reach, x, y });
  }
  return placed.map(({ lines, x, y }) => lines.map((text, i) => svg("text", { x, y: y + 12 * i }, text)));
}
