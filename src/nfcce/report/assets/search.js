// What was typed: a gene by either name, a list of genes, or words of a function.

const GENES_ANSWERED = 3; // A longer list has its answers folded.

let query = { text: "", genes: new Set(), unknown: [] };
const isFound = (gene) => query.genes.has(gene);
const genesOf = (item) => item.members.concat(item.candidates?.map(({ gene }) => gene) ?? []);

// Built at the first search, so that the page opens without it.
function buildIndex() {
  const items = [...dataset.modules, ...dataset.complexes, ...dataset.lists];
  for (const item of items) {
    const terms = item.terms?.map(([id, name, , , , alike]) => [id, name, alike]) ?? [];
    const genes = item.members.map((gene) => [gene, symbol(gene)]);
    item.words = lower([called(item), item.reference_set, terms, genes].flat(Infinity).join("\n"));
  }
  const homes = grouped(items.flatMap((item) => genesOf(item).map((gene) => [gene, item])));
  const genes = [...new Set([...dataset.unassigned, ...homes.keys()])];
  return { homes, names: grouped(genes.flatMap((gene) => [gene, symbol(gene)].map((x) => [lower(x), gene]))) };
}

function ask(typed) {
  const text = lower(typed.trim());
  query = { text, genes: new Set(), unknown: [] };
  if (!text) return;
  const { names } = (dataset.index ??= buildIndex());
  const words = names.has(text) ? [text] : typed.split(/[\s,;"]+/).filter(Boolean);
  // A phrase such as "ATM signalling" may hold a gene's name, and is still no list of genes.
  if (words.length > 1 && [...dataset.modules, ...dataset.complexes].some(mentions)) return;
  query.genes = new Set(words.flatMap((word) => names.get(lower(word)) ?? []));
  if (query.genes.size) query.unknown = words.filter((word) => !names.has(lower(word)));
}

const mentions = (item) => item.words.includes(query.text);

// Those that hold most of the genes come first.
function matching(items) {
  if (!query.text) return [...items];
  const isCalled = (item) => [item.id, called(item)].map(lower).includes(query.text);
  const hits = new Map(items.map((item) => [item, genesOf(item).filter(isFound).length + isCalled(item)]));
  return items.filter((item) => hits.get(item) || mentions(item)).sort((a, b) => hits.get(b) - hits.get(a));
}

function answer() {
  const lines = [...query.genes].map(whereabouts);
  const summary = html("summary", {}, `Where each of the ${whole(lines.length)} genes is`);
  return [
    lines.length > GENES_ANSWERED ? html("details", {}, summary, lines) : lines,
    query.unknown.length && html("p", {}, `Not in this data set: ${query.unknown.join(", ")}.`),
  ];
}

function whereabouts(gene) {
  const homes = grouped((dataset.index.homes.get(gene) ?? []).map((item) => [item.view, item]));
  const links = (items) => joined(items.map((item) => linkTo(item)), "; ");
  const [modules, complexes, lists = []] = ["modules", "complexes", "lists"].map((view) => homes.get(view));
  const proposing = lists.filter((list) => !list.members.includes(gene));
  return html(
    "p",
    {},
    html("strong", {}, symbol(gene)),
    dataset.symbols.has(gene) && ` (${gene})`,
    [" is in ", modules ? links(modules) : "no module", "."],
    complexes && [` It is in ${counted(complexes.length, "complex")}: `, links(complexes), "."],
    !complexes && dataset.complexes.length && " It is in no complex.",
    proposing.length && [" It is a candidate for ", links(proposing), "."],
  );
}
