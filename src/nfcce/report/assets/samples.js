// A module in the samples: its activity against a trait, its genes' values, and its conditions.

const [LEFT, PLOT_HEIGHT, ROW_HEIGHT] = [90, 190, 14];
const GROUPS_NAMED = 16;

const standardScores = (letters) => [...letters].map((x) => (x.charCodeAt(0) - "^".charCodeAt(0)) / 10);
const tableOf = (name) => dataset.expression.find((table) => table.name === name);

function activityOf({ activity, extremes }) {
  const scores = standardScores(activity);
  for (const [sample, score] of extremes) scores[sample] = score;
  return scores;
}

const inSamples = (module) => module.values?.map((values) => inTable(module, values));

function inTable(module, values) {
  const table = tableOf(values.table);
  const here = (rows = []) => rows.filter((row) => row.table === table.name);
  const tests = here(module.traits).sort((a, b) => a.p - b.p);
  const activity = activityOf(values);
  const frame = html("div");
  function show(test) {
    const place = table.traits.findIndex(({ name }) => name === test?.trait);
    const trait = table.traits[place];
    const columns = [...table.shown.keys()].filter((column) => trait?.values[table.shown[column]] !== null);
    const plot = test && html("div", { class: "plot" }, activityPlot(activity, trait, values.means[place], table));
    const map = html("div", { class: "heatmap" }, geneHeatMap(values.genes, activity, trait, table, columns));
    const some = columns.length < table.samples.length ? `${columns.length} of the ` : "";
    refill(
      frame,
      test && [html("p", {}, tie(test)), plot],
      map,
      note(
        `The ${values.genes.length} genes that follow the module best, in ${some}${table.samples.length} samples `,
        `ordered by ${test ? `${test.trait} and then ` : ""}activity. Red is above the gene's mean, and blue below.`,
        columns.length < table.shown.length && ` Samples with no value for ${test.trait} are left out.`,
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

function activityPlot(activity, { name, values: trait, groups }, means, table) {
  const bottom = PLOT_HEIGHT - 36;
  const reach = Math.max(3, ...activity.map(Math.abs));
  const y = (score) => 6 + ((reach - score) / (2 * reach)) * (bottom - 12);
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
    const room = (WIDTH - LEFT) / groups.length;
    const spread = Math.min(room * 0.6, 60);
    return groups.map((group, i) => {
      const samples = [...trait.keys()].filter((sample) => trait[sample] === group);
      const [x, level] = [LEFT + room * (i + 0.5), y(means[i])];
      return [
        samples.map((sample, j) => dot(sample, x + spread * (((0.5 + j * 0.618) % 1) - 0.5))),
        svg("path", { d: `M${x - spread * 0.65},${level}h${spread * 1.3}`, stroke: INK, "stroke-width": 2 }),
        groups.length <= GROUPS_NAMED && tick(x, shortened(group, Math.floor(room / 6.5))),
      ];
    });
  }
  const step = Math.floor(reach * 0.8);
  const grid = [-step, 0, step].map((score) => [
    svg("path", { d: `M${LEFT},${y(score)}H${WIDTH}`, stroke: FAINT }),
    svg("text", { x: LEFT - 12, y: y(score) + 4, fill: MUTED }, `${score}`.replace("-", "−")),
  ]);
  const axes = [
    svg("text", { transform: `translate(${LEFT - 34},${y(0)})rotate(-90)` }, "Activity (s.d.)"),
    svg("text", { x: (LEFT + WIDTH) / 2, y: PLOT_HEIGHT - 5 }, name),
  ];
  const marks = groups.length ? byGroup() : againstNumbers();
  return drawing(WIDTH, PLOT_HEIGHT, `Activity against ${name}`,
    svg("g", { "text-anchor": "middle" }, grid, marks, svg("g", { fill: MUTED }, axes)));
}

function geneHeatMap(genes, activity, { values: trait, groups = [] } = {}, { shown }, columns) {
  const place = (sample) => (groups.length ? groups.indexOf(trait[sample]) : (trait?.[sample] ?? 0));
  const order = [...columns].sort(
    (a, b) => place(shown[a]) - place(shown[b]) || activity[shown[a]] - activity[shown[b]],
  );
  const [width, top] = [(WIDTH - LEFT) / order.length, groups.length ? 18 : 2];
  const rows = genes.map(([gene, letters], i) => {
    const [scores, y] = [standardScores(letters), top + i * ROW_HEIGHT];
    const cell = (column, j) =>
      svg("rect", { x: LEFT + j * width, y, width, height: ROW_HEIGHT, fill: heat(scores[column] / 2) });
    const name = { x: LEFT - 6, y: y + 11, "text-anchor": "end", fill: isFound(gene) ? RED : INK };
    return [svg("text", name, shortened(symbol(gene), 12), svg("title", {}, gene)), order.map(cell)];
  });
  const height = top + genes.length * ROW_HEIGHT;
  const labels = order.map((column) => trait?.[shown[column]]);
  const bands = groups.map((name) => {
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
