// Start the page, and keep it in step with the URL and the search box.
// The URL ends in #section/data set/item?q=search, and may stop after any part.

import { addressOf, addressSetting, currentAddress, rememberSettings } from "./address.js";
import { SEARCHED_SECTIONS, searchSummary } from "./answer.js";
import { TABLES } from "./columns.js";
import { dataset, firstTraitSection, openDataset, urlHash } from "./dataset.js";
import { byId, findElement, setContent } from "./dom.js";
import { isOnMap } from "./map-tree.js";
import { overviewHighlights } from "./overview.js";
import { matchingItems, matchingTraits, setQuery } from "./search.js";
import { itemExplorer, revealChosenItem } from "./table.js";
import { copyButton } from "./widgets.js";

const SECTIONS = [...document.querySelectorAll("main > section")];
const searchBox = findElement("#search", HTMLInputElement);
const datasetMenu = findElement("#dataset", HTMLSelectElement);
let currentSection = "overview";
/** The section that was last asked for. A search leaves it only while it has no match. */
let chosenSection = currentSection;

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

/** Show what the URL names, or else say what is wrong with it and show the nearest thing. */
function followUrl() {
  const { parts } = currentAddress();
  const [section, name, id] = [parts[0] || "overview", parts[1] || dataset?.name, parts[2]];
  const index = name ? [...datasetMenu.options].findIndex((option) => option.value === name) : 0;
  if (dataset?.name !== datasetMenu.options[Math.max(index, 0)].value)
    switchDataset(Math.max(index, 0));
  const exists = SECTIONS.some((element) => element.id === section) && isAvailable(section);
  currentSection = chosenSection = exists ? section : "overview";
  // Another data set's item of the same number would be a wrong answer.
  const items = index >= 0 && hasTable(currentSection) ? dataset[currentSection] : [];
  const item = items.find((each) => each.id === id);
  const place = addressSetting("map");
  const problem = [
    !parts.length && "It is damaged, or was cut short.",
    index < 0 && `There is no data set “${name}”.`,
    !exists && `There is no section “${section}”.`,
    id && !item && `There is no “${id}” in ${section}.`,
    place && !isOnMap(place) && `The map has no group “${place}”.`,
  ].find(Boolean);
  // Name the data set, or Back would return to this section of whichever is open by then.
  if (!problem && !parts[1]) history.replaceState(null, "", addressOf([section, dataset.name]));

  readSearch();
  if (item && !matchingItems([item]).length) {
    rememberSettings({ q: "", as: "" });
    readSearch();
  }
  render(item);
  setContent(byId("notice"), problem && `This link leads to nothing in this report. ${problem}`);
  scrollTo(0, 0);
  if (item) revealChosenItem(byId(currentSection));
  else if (place && !problem) byId(currentSection).querySelector(".map")?.scrollIntoView();
}

/** Take the search from the URL. */
function readSearch() {
  searchBox.value = addressSetting("q");
  setQuery(searchBox.value, addressSetting("as") === "words");
}

/** Search for what is in the box, in the first section that has a match, and put it in the URL. */
function followSearchBox() {
  const [before, typed] = [addressSetting("q"), searchBox.value.trim()];
  setQuery(typed);
  const sections = [
    chosenSection,
    ...(matchingTraits().length ? [firstTraitSection(), "traits"] : []),
    ...SEARCHED_SECTIONS.map(([section]) => section),
  ].filter(hasTable);
  const best = sections.find((section) => matchingItems(dataset[section]).length) ?? sections[0];
  currentSection = typed ? best : chosenSection;
  // Typing on is one step to go back from, and not one for each letter.
  const isEdit = before && typed && (typed.startsWith(before) || before.startsWith(typed));
  const address = urlHash(currentSection, undefined, { q: typed, as: "" });
  if (isEdit && !currentAddress().parts[2]) history.replaceState(null, "", address);
  else if (address !== location.hash) history.pushState(null, "", address);
  render();
  setContent(byId("notice"));
  scrollTo(0, 0);
}

/** @param {number} index */
function switchDataset(index) {
  openDataset(index, datasetMenu.options[index].value);
  datasetMenu.selectedIndex = index;
  for (const block of document.querySelectorAll("[data-set]"))
    block.toggleAttribute("hidden", block.getAttribute("data-set") !== dataset.name);
}

/**
 * Draw the current section, and hide the others.
 * @param {Item} [item] The item to show, if not the best match.
 */
function render(item) {
  for (const element of SECTIONS) element.toggleAttribute("hidden", element.id !== currentSection);
  updateNavigation();
  for (const section of Object.keys(TABLES).filter(hasTable))
    setContent(byId(section), section === currentSection && itemExplorer(section, item));
  setContent(byId("answer"), searchSummary());
  setContent(byId("highlights"), currentSection === "overview" && overviewHighlights());
}

/** Point the links to the sections at the open data set and the current settings. */
function updateNavigation() {
  for (const link of findElement("nav", HTMLElement).querySelectorAll("a")) {
    const isTraits = link.id === "traits-link"; // It stands for two sections.
    const section = isTraits ? firstTraitSection() : link.hash.slice(1).split("/")[0];
    link.hash = urlHash(section);
    link.hidden = !isAvailable(section);
    const isCurrent = section === currentSection || (isTraits && currentSection === "traits");
    link.ariaCurrent = isCurrent ? "page" : null;
  }
}

/** Build the button that copies the methods paragraph with its references. */
function copyMethodsButton() {
  const references = [...byId("methods-references").children].map((work) => work.textContent);
  const text = `${byId("methods-text").textContent}\n\n${references.join("\n")}`;
  return copyButton("Copy", text.trim());
}

setContent(byId("methods-actions"), copyMethodsButton());
searchBox.addEventListener("input", followSearchBox);
datasetMenu.addEventListener("change", () => {
  switchDataset(datasetMenu.selectedIndex);
  // Only the search carries over. The other settings name things of the data set that was open.
  const others = [...currentAddress().settings.keys()].filter((name) => name !== "q");
  const cleared = Object.fromEntries(others.map((name) => [name, ""]));
  const section = isAvailable(currentSection) ? currentSection : "overview";
  history.pushState(null, "", urlHash(section, undefined, cleared));
  followUrl();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.select();
});
addEventListener("settingschange", updateNavigation);
addEventListener("hashchange", followUrl);
followUrl();
