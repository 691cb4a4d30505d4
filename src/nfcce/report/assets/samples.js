// A module in the samples: its activity against a trait, its genes' values, and its conditions.

const [LEFT, PLOT_HEIGHT, ROW_HEIGHT] = [90, 190, 14];
const GROUPS_NAMED = 16;

const standardScores = (letters) => [...letters].map((x) => (x.charCodeAt(0) - "^".charCodeAt(0)) / 10);
const isNumeric = (trait) => trait.some((value) => typeof value === "number");
const mean = (values) => sum(values) / values.length;
const tableOf = (name) => dataset.expression.find((table) => table.name === name);

// Each group's name with the positions of its samples.
function groupsOf(trait) {
  const groups = grouped(trait.flatMap((name, sample) => (name === null ? [] : [[name, sample]])));
  return [...groups].sort(([a], [b]) => collator.compare(a, b));
}

const inSamples = (module) => module.values?.map((values) => inTable(module, values));

function inTable(module, values) {
  const table = tableOf(values.table);
  const here = (rows = []) => rows.filter((row) => row.table === table.name);
  const tests = here(module.traits).sort((a, b) => a.p - b.p);
  const activity = standardScores(values.activity);
  const frame = html("div");
  function show(test) {
    const trait = test && new Map(table.traits).get(test.trait);
    const plot = test && html("div", { class: "plot" }, activityPlot(activity, trait, test.trait, table));
    const map = html("div", { class: "heatmap" }, geneHeatMap(values.genes, activity, trait, table));
    const some = table.shown.length < table.samples.length ? `${table.shown.length} of the ` : "";
    refill(
      frame,
      test && [html("p", {}, tie(test)), plot],
      map,
      note(
        `The ${values.genes.length} genes that follow the module best, in ${some}${table.samples.length} samples `,
        `ordered by ${test ? `${test.trait} and then ` : ""}activity. Red is above the gene's mean, and blue below.`,
      ),
      html("p", { class: "actions" }, plot && saveButton(`${called(module)} activity`, plot, "Save the plot"),
        saveButton(`${called(module)} genes`, map, "Save the heat map")),
    );
  }
  show(tests[0]);
  const change = ({ target }) => show(tests[target.selectedIndex]);
  const options = tests.map(({ trait, q }) => html("option", {}, `${trait} (q ${probability(q)})`));
  return [
    html("h4", {}, "Activity in the samples", dataset.expression.length > 1 && ` of ${table.name}`),
    tests.length > 1 && html("select", { "aria-label": "Trait", change }, options),
    frame,
    conditions(here(module.conditions)),
  ];
}

function tie(test) {
  const { trait, effect, q, highest } = test;
  const numbers = `(effect ${decimal(effect)}, q ${probability(q)})`;
  if (!isTied(test)) return `No tie to ${trait} beyond chance ${numbers}.`;
  if (highest !== undefined) return `Differs by ${trait}, and is highest in ${highest} ${numbers}.`;
  return `${effect > 0 ? "Rises" : "Falls"} with ${trait} ${numbers}.`;
}

function activityPlot(activity, trait, name, table) {
  const bottom = PLOT_HEIGHT - 36;
  const y = (score) => 6 + ((3 - score) / 6) * (bottom - 12);
  const tick = (x, text) => svg("text", { x, y: bottom + 14 }, text);
  const dot = (sample, cx) =>
    svg("circle", { cx, cy: y(activity[sample]), r: 3, fill: BLUE, "fill-opacity": 0.55 },
      svg("title", {}, `${table.samples[sample]}: ${trait[sample]}`));

  function againstNumbers() {
    const known = trait.filter((value) => value !== null);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    const x = (value) => LEFT + 20 + ((value - low) / (high - low)) * (WIDTH - LEFT - 50);
    const ticks = [low, (low + high) / 2, high].map((value) => tick(x(value), `${+value.toPrecision(4)}`));
    return [ticks, trait.map((value, sample) => value !== null && dot(sample, x(value)))];
  }
  function byGroup() {
    const groups = groupsOf(trait);
    const room = (WIDTH - LEFT) / groups.length;
    const spread = Math.min(room * 0.6, 60);
    return groups.map(([group, samples], i) => {
      const [x, level] = [LEFT + room * (i + 0.5), y(mean(samples.map((sample) => activity[sample])))];
      return [
        samples.map((sample, j) => dot(sample, x + spread * (((0.5 + j * 0.618) % 1) - 0.5))),
        svg("path", { d: `M${x - spread * 0.65},${level}h${spread * 1.3}`, stroke: INK, "stroke-width": 2 }),
        groups.length <= GROUPS_NAMED && tick(x, shortened(group, Math.floor(room / 6.5))),
      ];
    });
  }
  const grid = [-2, 0, 2].map((score) => [
    svg("path", { d: `M${LEFT},${y(score)}H${WIDTH}`, stroke: FAINT }),
    svg("text", { x: LEFT - 12, y: y(score) + 4, fill: MUTED }, `${score}`.replace("-", "−")),
  ]);
  const axes = [
    svg("text", { transform: `translate(${LEFT - 34},${y(0)})rotate(-90)` }, "Activity (s.d.)"),
    svg("text", { x: (LEFT + WIDTH) / 2, y: PLOT_HEIGHT - 5 }, name),
  ];
  const marks = isNumeric(trait) ? againstNumbers() : byGroup();
  return drawing(WIDTH, PLOT_HEIGHT, `Activity against ${name}`,
    svg("g", { "text-anchor": "middle" }, grid, marks, svg("g", { fill: MUTED }, axes)));
}

function geneHeatMap(genes, activity, trait, { shown }) {
  const groups = trait && !isNumeric(trait) ? groupsOf(trait) : [];
  const places = new Map(groups.map(([name], place) => [name, place]));
  const place = (sample) => places.get(trait?.[sample]) ?? trait?.[sample] ?? Number.MAX_VALUE;
  const order = [...shown.keys()].sort(
    (a, b) => place(shown[a]) - place(shown[b]) || activity[shown[a]] - activity[shown[b]],
  );
  const [width, top] = [(WIDTH - LEFT) / shown.length, groups.length ? 18 : 2];
  const rows = genes.map(([gene, letters], i) => {
    const [scores, y] = [standardScores(letters), top + i * ROW_HEIGHT];
    const cell = (column, j) =>
      svg("rect", { x: LEFT + j * width, y, width, height: ROW_HEIGHT, fill: heat(scores[column] / 2) });
    const name = { x: LEFT - 6, y: y + 11, "text-anchor": "end", fill: isFound(gene) ? RED : INK };
    return [svg("text", name, shortened(symbol(gene), 12), svg("title", {}, gene)), order.map(cell)];
  });
  const height = top + genes.length * ROW_HEIGHT;
  const labels = order.map((column) => trait?.[shown[column]]);
  const bands = groups.map(([name]) => {
    const [first, last] = [labels.indexOf(name), labels.lastIndexOf(name) + 1];
    const letters = Math.floor(((last - first) * width) / 6.5);
    return first >= 0 && [
      svg("path", { d: `M${LEFT + last * width},${top}V${height}`, stroke: "white", "stroke-width": 2 }),
      letters > 1 && svg("text", { x: LEFT + ((first + last) / 2) * width, y: 12, "text-anchor": "middle" },
        shortened(name, letters)),
    ];
  });
  return drawing(WIDTH, height, `Heat map of ${counted(genes.length, "gene")}`,
    svg("g", { "shape-rendering": "crispEdges" }, rows), bands);
}

function conditions(rows) {
  if (!rows.length) return;
  const { verdict } = rows[0];
  const sentence = new Map([
    ["shared", "Its genes go together in every condition."],
    ["unclear", "The samples cannot tell whether it holds in one condition or in all."],
  ]).get(verdict) ?? `Its genes go together ${verdict}.`;
  const columns = [
    { label: "Condition", text: true, help: "A group of samples that was made into a layer of its own." },
    { label: "Samples", help: "How many samples the condition has." },
    { label: "Correlation", help: "The mean correlation between the module's genes, within the condition." },
  ];
  const cells = rows.map((row) => [row.condition, whole(row.samples), decimal(row.correlation ?? 0)]);
  return [html("h4", {}, "Conditions"), html("p", {}, sentence), plainTable(columns, cells)];
}
