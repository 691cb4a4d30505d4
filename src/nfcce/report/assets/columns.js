// What each of the four tables shows. A column's `value` is sorted on, and `format` shows it.

const GROUPS_COLOURED = 8;

const field = (key, label, format, help, more) => ({ value: (item) => item[key], label, format, help, ...more });

const numberColumn = (label) =>
  field("id", label, String, "Its number or name in the result files.", { text: true });

const NAME = {
  label: "Function and core genes",
  help: "The most enriched term, if there is one, and the five most central genes.",
  text: true,
  wide: true,
  value: (item) => item.name ?? coreGenes(item),
  format: (name, item) => [name, item.name && html("div", { class: "muted small" }, coreGenes(item))],
};
const SIZE = field("genes", "Genes", whole, "How many genes it has.");
const EVIDENCE = [
  field("best_q", "q", probability,
    "The best term's p-value, adjusted for the number of terms. The smaller, the surer the name.", { rising: true }),
  field("reference_jaccard", "Match", decimal,
    "The overlap with the closest known set (Jaccard index): 1 if they have the same genes."),
  field("supporting_layers", "Layers", whole,
    "How many layers support it, by linking its genes more tightly than a search finds in rewired edges or unrelated genes."),
  field("stability", "Stability", decimal,
    "How much of it comes back when some edges are taken away and the search is repeated: 1 for all."),
];

const VIEWS = {
  lists: {
    title: "Gene lists",
    noun: "list",
    about: "Choose one for the genes that belong with it. Coherent lists come first.",
    describe: describeList,
    columns: () => [
      field("id", "List", String, "The list's name in your file.", { text: true, wide: true }),
      field("matched", "Genes", whole, "How many of its genes are in the network."),
      { label: "Verdict", value: coherence, format: String, text: true,
        help: "Coherent if the network ties it together better than random lists. Trust its candidates only then." },
      field("recovery", "Recovery", percent, "The share of its genes that are found again from the others, when held out."),
      field("by_chance", "By chance", percent, "The recovery of random lists of the same size and degrees."),
      field("p", "p", probability, "The chance that a random list is recovered as well, not adjusted for the number of lists.", { rising: true }),
    ],
  },
  modules: {
    title: "Modules",
    noun: "module",
    about: "Those that are named, stable and supported come first.",
    describe,
    columns: () => [numberColumn("Module"), NAME, SIZE, ...EVIDENCE],
  },
  complexes: {
    title: "Complexes",
    noun: "complex",
    about: "Tightly linked sets, the best first. They may overlap, and need not bind.",
    describe,
    columns: () => [
      numberColumn("Complex"), NAME, SIZE,
      field("score", "Score", decimal,
        "At 0.95, rewired layers yield 5 sets as tight for every 100 found." +
          (dataset.doubted ? " Given the warning above, that does not say how many are real." : "")),
      ...EVIDENCE,
    ],
  },
  traits: {
    title: "Modules by trait",
    noun: "module",
    about: "The most strongly tied come first. Red is up, blue is down, and * marks q ≤ 0.05.",
    describe,
    columns: () => [numberColumn("Module"), NAME, ...dataset.expression.flatMap(sampleColumns)],
  },
};

function sampleColumns(table) {
  const prefix = dataset.expression.length > 1 ? `${table.name}: ` : "";
  const rows = (module, topic) => module[topic]?.filter((row) => row.table === table.name) ?? [];
  const traits = table.traits.flatMap(({ name, groups, contrast }, place) => {
    const test = (module) => rows(module, "traits").find((row) => row.trait === name);
    const effect = {
      label: prefix + name + (contrast ? `: ${contrast}` : ""),
      help: traitHelp(name, groups),
      value: (module) => test(module)?.effect,
      format: (value, module) => decimal(value) + (isTied(test(module)) ? "*" : ""),
      heat: (value) => 0.85 * value,
    };
    // With more than two groups the effect has no sign, so each group shows its own level.
    const levels = groups.length > 2 && groups.length <= GROUPS_COLOURED ? groups : [];
    return [effect, ...levels.map((_, group) => groupColumn(table, place, group))];
  });
  const verdict = {
    label: `${prefix}Holds`,
    help: "Whether the module's genes go together in every condition (shared), in one only, or it is unclear.",
    text: true,
    value: (module) => rows(module, "conditions")[0]?.verdict,
    format: String,
  };
  return [...traits, verdict];
}

function traitHelp(name, groups) {
  if (!groups.length) return `The correlation of the module's activity with ${name}.`;
  if (groups.length > 2) return `How well ${name} accounts for the module's activity, from 0 to 1.`;
  return `The correlation of the module's activity with being ${groups[1]} and not ${groups[0]}.`;
}

function groupColumn(table, place, group) {
  const { name, groups } = table.traits[place];
  return {
    label: groups[group],
    topic: `Groups of ${name}`,
    help: "The module's mean activity in the group, in standard deviations from the mean of all samples.",
    value: (module) => module.values?.find((each) => each.table === table.name)?.means[place][group],
    format: (value) => value.toFixed(1).replace("-0.0", "0.0").replace("-", "−"),
    heat: (value) => 0.85 * Math.tanh(value),
  };
}
