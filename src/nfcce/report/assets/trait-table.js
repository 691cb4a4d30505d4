// What a table gains as a heat map of traits: a key, steps from row to row, and sideways scrolling.

import { dataset } from "./dataset.js";
import { html } from "./dom.js";
import { formatCount } from "./format.js";
import { traitsLeftOut, UNSIGNED_SCALE } from "./trait-columns.js";
import { actionButton, smallNote } from "./widgets.js";

/**
 * Say how to read a heat map of traits, and what it leaves out.
 * @param {TableSection} section
 * @param {Column<Item>[]} columns
 */
export function heatMapKey(section, columns) {
  const hasUnsigned = columns.some((column) => !column.text && column.scale === UNSIGNED_SCALE);
  const untested = section === "traits" ? dataset.modules.length - dataset.traits.length : 0;
  return smallNote(
    `Red is up, blue is down, and * marks q ≤ ${dataset.significant}. `,
    hasUnsigned && "Purple is how much 3 or more groups differ, which has no sign. ",
    untested > 0 &&
      `Not tested, for too few measured genes: ${formatCount(untested, "more module")}, listed under Modules. `,
    traitsLeftOut().join(" "),
  );
}

/**
 * Build the buttons that go to the row above and below. `refresh` disables one at the table's end.
 * @param {(step: number) => Item | undefined} neighbour
 * @param {(item: Item) => void} choose
 */
export function stepButtons(neighbour, choose) {
  const buttons = [-1, 1].map((step) => {
    const button = actionButton(step < 0 ? "← Previous row" : "Next row →", () => {
      const item = neighbour(step);
      if (item) choose(item);
    });
    return { step, button };
  });
  return {
    element: html(
      "p",
      { class: "actions steps" },
      buttons.map(({ button }) => button),
    ),
    refresh() {
      for (const { step, button } of buttons) button.disabled = !neighbour(step);
    },
  };
}

/**
 * Scroll a heat map sideways, if the chosen trait's column lies beyond its right edge.
 * @param {HTMLElement} list
 */
export function revealChosenColumn(list) {
  const heading = list.querySelector("th.chosen");
  if (!(heading instanceof HTMLElement)) return;
  list.scrollLeft = Math.max(heading.offsetLeft + heading.offsetWidth - list.clientWidth, 0);
}
