// The data set that is open. An item is one of its modules, complexes or gene lists.

let dataset;

function openDataset(index) {
  dataset = JSON.parse(document.querySelectorAll("script[type='application/json']")[index].textContent);
  dataset.name = byId("dataset").options[index].value;
  dataset.symbols = new Map(Object.entries(dataset.symbols));
  for (const view of ["modules", "complexes", "lists"]) for (const item of dataset[view]) item.view = view;
  dataset.moduleById = new Map(dataset.modules.map((module) => [module.id, module]));
  dataset.traits = dataset.modules.filter((module) => module.traits || module.conditions);
  // Not by p, which is the same for all modules that part the groups cleanly.
  const strength = (trait) => isTied(trait) + Math.abs(trait?.effect ?? 0);
  dataset.traits.sort((a, b) => strength(bestTrait(b)) - strength(bestTrait(a)));
}

const bestTrait = (module) => module.traits?.reduce((a, b) => (b.p < a.p ? b : a));
const isTied = (trait) => trait?.q <= dataset.significant;

const symbol = (gene) => dataset.symbols.get(gene) ?? gene;
const coreGenes = (item) => item.members.slice(0, 5).map(symbol).join(", ");

// Another tool's modules may have names of their own, such as "turquoise".
function called(item) {
  const noun = { modules: "Module", complexes: "Complex" }[item.view];
  return noun && /^\d+$/.test(item.id) ? `${noun} ${item.id}` : item.id;
}

const titled = (item) => called(item) + (item.name ? `: ${item.name}` : "");

const address = (view, item) =>
  `#${[view, dataset.name, ...(item ? [item.id] : [])].map(encodeURIComponent).join("/")}`;

const linkTo = (item, text = titled(item)) => html("a", { href: address(item.view, item) }, text);

function geneName(gene) {
  const title = dataset.symbols.has(gene) ? gene : undefined;
  return html(isFound(gene) ? "mark" : "span", { title }, symbol(gene));
}
