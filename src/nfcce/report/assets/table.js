// The table of modules: searching, sorting and choosing.

const PAGE = 100; // Rows are added a page at a time, which keeps thousands of modules quick.
const DATASETS = JSON.parse(byId("data").textContent);

const COLUMNS = [
  { key: "module", label: "Module", text: true },
  { key: "name", label: "Best term and core genes", text: true },
  { key: "genes", label: "Genes", format: whole },
  { key: "best_q", label: "q", format: probability, rising: true,
    help: "the best term's p-value, adjusted for the number of terms" },
  { key: "reference_jaccard", label: "Match", format: decimal,
    help: "the Jaccard index with the closest reference set" },
  { key: "supporting_layers", label: "Layers", format: whole,
    help: "how many link the module more tightly than a search finds by chance" },
  { key: "stability", label: "Stability", format: decimal,
    help: "1 if the module comes back whole from resampled edges" },
];

const collator = new Intl.Collator("en", { numeric: true });
const lower = (text) => text.toLowerCase();
const body = byId("table").tBodies[0];

let dataset, columns, order, matches, chosen;
let found = new Set(); // The genes that were searched for, in lower case.

function openDataset(index) {
  byId("dataset").value = index;
  dataset = DATASETS[index];
  dataset.known ??= new Set([...dataset.unassigned, ...dataset.modules.flatMap((m) => m.members)].map(lower));
  for (const module of dataset.modules) {
    const termWords = module.terms.flatMap(([id, name]) => [id, name]);
    module.words ??= lower([module.reference_set, ...termWords, ...module.members].join("\n"));
  }
  columns = COLUMNS.filter(({ key, text }) => text || dataset.modules.some((m) => key in m));
  byId("table").tHead.rows[0].replaceChildren(...columns.map(heading));
  byId("key").textContent = columns.flatMap((c) => (c.help ? `${c.label}: ${c.help}.` : [])).join(" ");
  order = undefined;
  search();
}

function search() {
  const typed = byId("search").value.trim();
  const query = lower(typed);
  const words = dataset.known.has(query) ? [typed] : typed.split(/[\s,;]+/).filter(Boolean);
  const genes = words.filter((word) => dataset.known.has(lower(word)));
  const byText = dataset.modules.filter((m) => m.words.includes(query) || lower(m.module).includes(query));
  // A phrase such as "ATM signalling" may hold a gene's name, and is still no list of genes.
  found = new Set(words.length > 1 && byText.length ? [] : genes.map(lower));

  const hits = (module) => module.members.filter(isFound).length + (lower(module.module) === query);
  const exact = query ? dataset.modules.filter(hits).sort((a, b) => hits(b) - hits(a)) : [];
  matches = [...new Set([...exact, ...byText])];

  byId("status").textContent = status(words);
  chosen = matches[0];
  list();
  choose(chosen);
}

function status(words) {
  const home = found.size === 1 && matches.find((module) => module.members.some(isFound));
  const alone = dataset.unassigned.filter(isFound);
  const unknown = found.size ? words.filter((word) => !isFound(word)) : [];
  const sentences = [
    `${whole(matches.length)} of ${counted(dataset.modules.length, "module")}.`,
    home && `${home.members.find(isFound)} is in module ${home.module}.`,
    alone.length && `In no module: ${alone.join(", ")}.`,
    unknown.length && `Not in this data set: ${unknown.join(", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

const isFound = (gene) => found.has(lower(gene));

function sortBy(column) {
  const first = column.text || column.rising ? 1 : -1;
  order = { column, sign: order?.column === column ? -order.sign : first };
  list();
}

// Modules with no value come last, whichever way the column runs.
function compare(a, b) {
  const [x, y] = [a[order.column.key], b[order.column.key]];
  if (x === undefined || y === undefined) return (x === undefined) - (y === undefined);
  return order.sign * (order.column.text ? collator.compare(x, y) : x - y);
}

function list() {
  if (order) matches.sort(compare);
  [...byId("table").tHead.rows[0].cells].forEach((cell, i) => {
    const direction = order?.sign > 0 ? "ascending" : "descending";
    cell.ariaSort = columns[i] === order?.column ? direction : null;
  });
  body.replaceChildren();
  body.closest(".list").scrollTop = 0;
  addPage();
}

function addPage() {
  body.append(...matches.slice(body.rows.length, body.rows.length + PAGE).map(row));
  byId("more").hidden = body.rows.length === matches.length;
  markChosen();
}

function heading(column) {
  const button = html("button", { type: "button", title: column.help, click: () => sortBy(column) }, column.label);
  return html("th", { scope: "col", class: column.text ? "text" : undefined }, button);
}

function row(module) {
  const name = module.name ?? html("span", { class: "muted" }, "No enriched term");
  const core = html("div", { class: "muted small" }, module.core_genes);
  const click = (event) => {
    choose(module);
    // On a phone the module lies below the table. A key press leaves the view alone.
    if (event.detail) byId("detail").scrollIntoView({ block: "nearest" });
  };
  return html(
    "tr",
    { click },
    html("td", { class: "text" }, html("button", { type: "button", tabindex: -1 }, module.module)),
    html("td", { class: "text name" }, name, core),
    columns.slice(2).map(({ key, format }) => html("td", {}, key in module ? format(module[key]) : "–")),
  );
}

function choose(module) {
  chosen = module;
  byId("detail").replaceChildren();
  fill(byId("detail"), {}, module ? describe(module, dataset, isFound) : ["No module to show."]);
  byId("detail").scrollTop = 0;
  markChosen();
}

// The Tab key stops at one row, and the arrow keys move from there.
function markChosen() {
  const current = matches.slice(0, body.rows.length).indexOf(chosen);
  [...body.rows].forEach((tr, i) => {
    tr.ariaCurrent = i === current ? "true" : null;
    tr.querySelector("button").tabIndex = i === Math.max(current, 0) ? 0 : -1;
  });
}

body.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const next = event.target.closest("tr").sectionRowIndex + step;
  if (!matches[next]) return;
  event.preventDefault();
  if (next === body.rows.length) addPage();
  choose(matches[next]);
  body.rows[next].querySelector("button").focus();
});
byId("search").addEventListener("input", search);
byId("more").addEventListener("click", addPage);
byId("dataset").addEventListener("change", (event) => openDataset(event.target.value));
for (const link of document.querySelectorAll("[data-dataset]"))
  link.addEventListener("click", () => openDataset(link.dataset.dataset));

byId("dataset").append(...DATASETS.map(({ title }, value) => html("option", { value }, title)));
openDataset(0);
