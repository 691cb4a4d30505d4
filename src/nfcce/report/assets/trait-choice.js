// The one trait that is chosen for the whole page, and the cut to its hits. The address holds both.

import { addressSetting, rememberSettings } from "./address.js";
import { dataset, isSignificant } from "./dataset.js";
import { html } from "./dom.js";

/** The event that a menu of traits sends up the page when it has changed the choice. */
export const TRAIT_CHOSEN = "traitchosen";

/** List the traits that some module was tested against, each once. */
function testedTraitNames() {
  const tested = new Set(dataset.traits.flatMap(({ traits = [] }) => traits.map((x) => x.trait)));
  const names = dataset.expression.flatMap((table) => table.traits.map(({ name }) => name));
  return [...new Set(names)].filter((name) => tested.has(name));
}

/** Name the chosen trait, or give "" for none. One that this data set lacks counts as none. */
export function chosenTrait() {
  const name = addressSetting("trait");
  return dataset.traits.some(({ traits }) => traits?.some((x) => x.trait === name)) ? name : "";
}

export const isCutToHits = () =>
  addressSetting("hits") === "1" && dataset.traits.some(({ traits }) => traits);

/**
 * Put a choice in the address, and in the links that were written before it was made.
 * @param {Record<string, string>} changes
 */
function rememberTraitChoice(changes) {
  rememberSettings(changes);
  for (const link of document.querySelectorAll("a[href^='#']")) {
    const [path, old] = (link.getAttribute("href") ?? "").split("?");
    const merged = Object.entries({ ...Object.fromEntries(new URLSearchParams(old)), ...changes });
    const settings = new URLSearchParams(merged.filter(([, value]) => value));
    link.setAttribute("href", settings.size ? `${path}?${settings}` : path);
  }
}

/**
 * @param {string} trait
 * @param {Element} source The control that the user chose it with.
 */
export function chooseTrait(trait, source) {
  rememberTraitChoice({ trait });
  source.dispatchEvent(new Event(TRAIT_CHOSEN, { bubbles: true }));
}

/**
 * Sort items by their tie to the chosen trait, and keep only the hits if that is asked for.
 * @param {Item[]} items
 */
export function arrangeByTrait(items) {
  const [trait, cut] = [chosenTrait(), isCutToHits()];
  const scored = items.map((item) => {
    const all = item.section === "lists" ? [] : (item.traits ?? []);
    const tests = all.filter((test) => !trait || test.trait === trait);
    const strengths = tests.map((test) => Number(isSignificant(test)) + Math.abs(test.effect));
    return { item, isHit: tests.some(isSignificant), strength: Math.max(-1, ...strengths) };
  });
  if (trait) scored.sort((a, b) => b.strength - a.strength);
  return scored.filter(({ isHit }) => isHit || !cut).map(({ item }) => item);
}

/** Say what the cut keeps. */
export const describeHits = () => `q ≤ ${dataset.significant} for ${chosenTrait() || "any trait"}`;

/**
 * Build the menu of traits and the switch for the cut. `refresh` sets them from the address.
 * @param {() => void} onChange
 */
export function traitControls(onChange) {
  const names = testedTraitNames();
  const change = () => {
    rememberTraitChoice({ trait: menu.value, hits: box.checked ? "1" : "" });
    onChange();
  };
  const menu = html(
    "select",
    { "aria-label": "Sort by trait", change },
    html("option", { value: "" }, "Any trait"),
    names.map((name) => html("option", { value: name }, name)),
  );
  const box = html("input", { type: "checkbox", change });
  return {
    controls: names.length > 0 && [menu, html("label", {}, box, "Only its hits")],
    refresh() {
      menu.value = chosenTrait();
      box.checked = isCutToHits();
    },
  };
}
