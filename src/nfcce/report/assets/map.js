// The map of the modules. A node of its tree is a module, or a group with `children`.

const [MAP_WIDTH, MAP_HEIGHT] = [860, 560];
const MERIT_COLOURS = ["#c9ced6", "#b5cde5", "#76a5d2", BLUE];
const MODULES_MAPPED = 3000;
const NODES_LISTED = 40;

function moduleTree() {
  const modules = dataset.modules.slice(0, MODULES_MAPPED);
  const parents = new Map(Object.entries(dataset.map.parents));
  const leaves = new Map(modules.map((module) => [module.id, { module, r: Math.sqrt(module.genes) }]));
  const links = dataset.map.links
    .map(([a, b, strength]) => [leaves.get(a), leaves.get(b), strength])
    .filter(([a, b]) => a && b);

  // The modules stay in their order, so a group is named after the one most worth a look.
  function branch(members, level) {
    if (members.length === 1) return Object.assign(members[0], { leaves: members, genes: members[0].module.genes });
    const parts = grouped(members.map((leaf) => [parents.get(leaf.module.id)?.[level] || leaf, leaf]));
    if (parts.size === 1) return branch(members, level - 1);
    const children = [...parts.values()].map((part) => branch(part, level - 1));
    const node = { children, leaves: members, genes: sum(children.map((child) => child.genes)) };
    node.links = between(children, links);
    node.r = pack(children, node.links, members.length === modules.length ? 1.7 : 1);
    return node;
  }
  return branch([...leaves.values()], 1);
}

// The links of the modules, summed for each pair of these nodes.
function between(nodes, links) {
  const places = new Map(nodes.flatMap((node, place) => node.leaves.map((leaf) => [leaf, place])));
  const pairs = links
    .filter(([a, b]) => places.has(a) && places.has(b) && places.get(a) !== places.get(b))
    .map(([a, b, strength]) => [[places.get(a), places.get(b)].sort().join(), strength]);
  return [...grouped(pairs)].map(([pair, strengths]) => [...pair.split(",").map((i) => nodes[i]), sum(strengths)]);
}

const nodeName = ({ leaves: [{ module }] }) => module.name ?? module.members.slice(0, 3).map(symbol).join(", ");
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
    const nodes = [...path.at(-1).children].sort((a, b) => b.genes - a.genes);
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
    dataset.map.links.length > 0 && "Lines join those with most edges between them. ",
    root.children.some((node) => node.children) &&
      "A ring is a group of related modules, labelled by one of them: click it to open it. ",
    dataset.modules.length > MODULES_MAPPED && `The first ${whole(MODULES_MAPPED)} modules are drawn. `,
    "Colour counts how many of named, stable and supported a module is:",
    MERIT_COLOURS.map(swatch),
  );
  const save = html("p", { class: "actions" }, saveButton("Map of the modules", frame));
  return html("div", { class: "card map" }, frame, side, caption, save);
}

function mapPicture(group, open) {
  const { width, height } = bounds(group.children);
  const scale = Math.min((MAP_WIDTH - 20) / width, (MAP_HEIGHT - 20) / height, 14);
  const [rings, lines, dots] = [[], [], []];

  function draw(parent, x, y, top) {
    const at = (node) => [x + node.x * scale, y + node.y * scale];
    const strongest = [...parent.links].sort((a, b) => b[2] - a[2]).slice(0, 2 * parent.children.length);
    for (const [a, b, strength] of strongest) {
      const [p, q] = [rim(at(a), at(b), a.r * scale), rim(at(b), at(a), b.r * scale)];
      lines.push(svg("path", { d: `M${p}L${q}`, "stroke-width": Math.min(0.4 + 3 * Math.sqrt(strength), top ? 1.2 : 4) }));
    }
    for (const node of parent.children) {
      const [[cx, cy], r, outer] = [at(node), node.r * scale, top ?? node];
      const about = node.children ? outer : node;
      const title = svg("title", {}, `${nodeName(about)}\n${nodeSize(about)}`);
      if (node.children) {
        rings.push(svg("circle", { cx, cy, r, class: "ring", fill: top ? "white" : "#f1f5fa", click: open(outer) }, title));
        draw(node, cx, cy, outer);
      } else {
        const click = () => (location.hash = address("modules", node.module));
        dots.push(svg("circle", { cx, cy, r, class: "dot", fill: MERIT_COLOURS[node.module.merits.length], click }, title));
      }
    }
  }
  draw(group, MAP_WIDTH / 2, MAP_HEIGHT / 2);
  return drawing(
    MAP_WIDTH,
    MAP_HEIGHT,
    `Map of ${counted(group.leaves.length, "module")}`,
    svg("g", { stroke: "#ccd6e2" }, rings),
    svg("g", { stroke: MUTED, "stroke-opacity": 0.35, "pointer-events": "none" }, lines),
    dots,
    svg("g", { "text-anchor": "middle", "font-size": 12, "pointer-events": "none", ...HALO }, mapLabels(group.children, scale)),
  );
}

// The point at this distance from `from`, on the way to `to`.
function rim(from, to, distance) {
  const share = distance / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
  return from.map((value, axis) => value + (to[axis] - value) * share);
}

// The largest nodes get theirs first, and no label covers another.
function mapLabels(nodes, scale) {
  const placed = [];
  for (const node of [...nodes].sort((a, b) => b.r - a.r).slice(0, NODES_LISTED)) {
    const text = shortened(nodeName(node), 30);
    const reach = text.length * 3.1 + 4;
    const x = Math.min(Math.max(MAP_WIDTH / 2 + node.x * scale, reach), MAP_WIDTH - reach);
    const y = MAP_HEIGHT / 2 + node.y * scale + 4;
    const isClear = (other) => Math.abs(other.x - x) > other.reach + reach || Math.abs(other.y - y) > 22;
    if (node.r * scale > 12 && placed.every(isClear)) placed.push({ text, reach, x, y });
  }
  return placed.map(({ text, x, y }) => svg("text", { x, y }, text));
}
