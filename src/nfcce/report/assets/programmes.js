// The levels of the hierarchy, and the links between a programme and its modules.

import {
  bestTraitTest,
  coreGenes,
  dataset,
  isSignificant,
  itemLabel,
  itemLink,
  programmeId,
  urlHash,
} from "./dataset.js";
import { html } from "./dom.js";
import { formatCount, formatDecimal, formatInteger } from "./format.js";
import { chosenTrait } from "./trait-choice.js";
import { plainTable } from "./widgets.js";

const MAX_MODULES_UNFOLDED = 8;

const LEVEL_COLUMNS = [
  { label: "Level", text: true, help: "A column of hierarchy.tsv. Choose one with --level." },
  { label: "Modules", help: "How many modules the level has." },
  { label: "Genes", help: "How many genes are in them." },
  { label: "Largest", help: "The number of genes in the largest." },
  { label: "Stability", help: "The stability of a gene's module, on average: 1 at best." },
];

/** Show the size and stability of each level of the hierarchy, if there is one. */
export function levelTable() {
  if (!dataset.levels.length) return undefined;
  const rows = dataset.levels.map(({ level, chosen, modules, genes, largest, stability }) => [
    chosen ? html("strong", {}, `${level} (shown here)`) : level,
    ...[modules, genes, largest].map(formatInteger),
    stability === undefined ? "–" : formatDecimal(stability),
  ]);
  return [
    html("div", { class: "lead" }, html("h3", {}, "Levels of the hierarchy")),
    html("div", { class: "card levels scroll", tabindex: 0 }, plainTable(LEVEL_COLUMNS, rows)),
  ];
}

/**
 * Link a programme to its modules, or a module to its programme.
 * @param {Module} module
 */
export function programmeLinks(module) {
  if (module.section === "programmes") return modulesOfProgramme(module);
  const programme = dataset.programmes.find(({ id }) => id === programmeId(module));
  if (module.section !== "modules" || !programme) return undefined;
  return html("p", { class: "small" }, "Part of ", itemLink(programme));
}

/**
 * List a programme's modules, with their effects for the chosen trait, or else its best.
 * @param {Module} programme
 */
function modulesOfProgramme(programme) {
  const best = programme.traits?.find((x) => x.trait === chosenTrait()) ?? bestTraitTest(programme);
  const modules = dataset.modules.filter((module) => programmeId(module) === programme.id);
  const rows = modules
    .sort((a, b) => b.genes - a.genes)
    .map((module) => {
      const test = module.traits?.find((x) => x.trait === best?.trait && x.table === best.table);
      return [
        html("a", { href: urlHash(test ? "traits" : "modules", module) }, itemLabel(module)),
        module.name ?? coreGenes(module),
        formatInteger(module.genes),
        test ? formatDecimal(test.effect) + (isSignificant(test) ? "*" : "") : "–",
      ];
    });
  const columns = [
    { label: "Module", text: true, help: "Its number in the result files." },
    { label: "Function", text: true, help: "Its most enriched term, or else its core genes." },
    { label: "Genes", help: "How many genes it has." },
    { label: best?.trait ?? "Trait", help: "Its effect for this trait." },
  ];
  const summary = html("summary", {}, `Its ${formatCount(rows.length, "module")}`);
  const open = rows.length <= MAX_MODULES_UNFOLDED ? "" : undefined;
  return html("details", { class: "members", open }, summary, plainTable(columns, rows));
}
