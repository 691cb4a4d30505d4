// Start the page, and keep it in step with the URL and the search box.
// The URL ends in #section/data set/item, and may stop after any part.

import { TABLES } from "./columns.js";
import { dataset, firstTraitSection, openDataset, urlHash } from "./dataset.js";
import { byId, findElement, setContent } from "./dom.js";
import { overviewHighlights } from "./overview.js";
import { matchingItems, searchSummary, setQuery } from "./search.js";
import { itemExplorer, revealChosenItem } from "./table.js";

const SECTIONS = [...document.querySelectorAll("main > section")];
const searchBox = findElement("#search", HTMLInputElement);
const datasetMenu = findElement("#dataset", HTMLSelectElement);
let currentSection = "overview";

/**
 * Split the end of a URL into its section, data set and item.
 * @param {string} hash
 * @returns {(string | undefined)[]}
 */
function parseHash(hash) {
  try {
    return hash.slice(1).split("?")[0].split("/").map(decodeURIComponent);
  } catch {
    return []; // A link that was cut short in a message.
  }
}

/**
 * @param {string} section
 * @returns {section is TableSection}
 */
function hasTable(section) {
  return section in TABLES;
}

/**
 * Tell whether the open data set has anything for a section. Modules are offered even if none.
 * @param {string} section
 */
function isAvailable(section) {
  return section === "modules" || !hasTable(section) || dataset[section].length > 0;
}

/** Show what the URL names. An unknown section gives the overview, and an unknown data set the first. */
function followUrl() {
  const [section = "", name = dataset?.name, id] = parseHash(location.hash);
  const index = Math.max(
    [...datasetMenu.options].findIndex((option) => option.value === name),
    0,
  );
  if (dataset?.name !== datasetMenu.options[index].value) switchDataset(index);
  const exists = SECTIONS.some((element) => element.id === section) && isAvailable(section);
  currentSection = exists ? section : "overview";
  const items = hasTable(currentSection) ? dataset[currentSection] : [];
  const item = items.find((each) => each.id === id);
  if (item && !matchingItems([item]).length) {
    searchBox.value = "";
    setQuery("");
  }
  render(item);
  scrollTo(0, 0);
  if (item) revealChosenItem(byId(currentSection));
}

/** @param {number} index */
function switchDataset(index) {
  openDataset(index, datasetMenu.options[index].value);
  setQuery(searchBox.value);
  datasetMenu.selectedIndex = index;
  setContent(byId("highlights"));
  for (const block of document.querySelectorAll("[data-set]"))
    block.toggleAttribute("hidden", block.getAttribute("data-set") !== dataset.name);
}

/**
 * Draw the current section, and hide the others.
 * @param {Item} [item] The item to show, if not the best match.
 */
function render(item) {
  for (const element of SECTIONS) element.toggleAttribute("hidden", element.id !== currentSection);
  for (const link of findElement("nav", HTMLElement).querySelectorAll("a")) {
    const isTraits = link.id === "traits-link"; // It stands for two sections.
    const [section = ""] = isTraits ? [firstTraitSection()] : parseHash(link.hash);
    link.hash = urlHash(section);
    link.hidden = !isAvailable(section);
    const isCurrent = section === currentSection || (isTraits && currentSection === "traits");
    link.ariaCurrent = isCurrent ? "page" : null;
  }
  for (const section of Object.keys(TABLES).filter(hasTable))
    setContent(byId(section), section === currentSection && itemExplorer(section, item));
  setContent(byId("answer"), hasTable(currentSection) && searchSummary());
  const highlights = byId("highlights");
  if (currentSection === "overview" && !highlights.firstChild)
    setContent(highlights, overviewHighlights());
}

searchBox.addEventListener("input", () => {
  setQuery(searchBox.value);
  if (hasTable(currentSection)) {
    history.replaceState(null, "", urlHash(currentSection));
  } else {
    currentSection = "modules";
    history.pushState(null, "", urlHash(currentSection));
  }
  render();
  scrollTo(0, 0);
});
datasetMenu.addEventListener("change", () => {
  location.hash = `${currentSection}/${encodeURIComponent(datasetMenu.value)}`;
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.select();
});
addEventListener("hashchange", followUrl);
followUrl();
