// A table of items beside the panel of the chosen one, with sorting, paging and the keyboard.

import { TABLES } from "./columns.js";
import { dataset, urlHash } from "./dataset.js";
import { findElement, html, setContent } from "./dom.js";
import { formatCount, formatInteger } from "./format.js";
import { saveFigureButton } from "./saving.js";
import { matchingItems, query } from "./search.js";
import { cellClass, tableHead } from "./table-head.js";
import {
  arrangeByTrait,
  chooseTrait,
  chosenTrait,
  describeHits,
  isCutToHits,
  TRAIT_CHOSEN,
  traitControls,
} from "./trait-choice.js";
import { savedTraitHeatMap } from "./trait-picture.js";
import { heatMapKey, revealChosenColumn, stepButtons } from "./trait-table.js";
import { columnKey } from "./widgets.js";

const ROWS_PER_PAGE = 100; // Adding rows a page at a time keeps thousands of modules quick.
const MAX_HEAT_BESIDE = 3; // With more columns, a heat map takes the page's width.
const MAX_HEAT_LEVEL = 12; // With more, their headings stand upright.
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });
const ARROW_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
]);

/**
 * Build a section's table of the items that match the search, and the panel beside it.
 * @param {TableSection} section
 * @param {Item} [initial] The item to show first, if not the best match.
 */
export function itemExplorer(section, initial) {
  /** @type {ItemTable<Item>} */
  const spec = TABLES[section];
  const items = dataset[section];
  const found = matchingItems(items);
  /** The rows, as they are sorted and cut now. */
  let matches = found;
  const columns = spec
    .columns()
    .filter((column) => items.some((item) => column.value(item) !== undefined));
  /** @type {{column: Column<Item>, sign: number} | undefined} */
  let order;
  /** @type {Item} */
  let chosen;

  const heatColumns = columns.filter((column) => cellClass(column) === "heat").length;
  const isWide = heatColumns > MAX_HEAT_BESIDE;
  const { head, headings } = tableHead(columns, (column) => {
    const trait = column.text ? undefined : column.trait;
    if (trait && trait !== chosenTrait()) chooseTrait(trait, head);
    else sortBy(column);
  });
  const body = html("tbody");
  const showMore = () => addRowsUpTo(body.rows.length);
  const more = html("button", { type: "button", class: "more", click: showMore });
  const count = html("p", { class: "muted count" });
  const table = html("table", {}, head, body);
  const list = html("div", { class: "card list" }, table, more);
  const detail = html("article", {
    class: "card detail",
    tabindex: -1,
    "aria-label": `The chosen ${spec.noun}`,
  });

  const choice = spec.byTrait ? traitControls(showStrongest) : undefined;
  const save = saveFigureButton(
    () => savedTraitHeatMap(section, matches, columns, order?.column.label),
    "Save the table as SVG",
  );

  /** List the rows anew, sorted and cut as the address says. */
  function arrange() {
    matches = choice ? arrangeByTrait(found) : found;
    order = undefined;
    choice?.refresh();
    const trait = chosenTrait();
    for (const [i, column] of columns.entries()) {
      headings[i].ariaSort = null;
      headings[i].classList.toggle("chosen", !column.text && column.trait === trait);
    }
    setContent(count, countSentence(spec, matches.length, items.length));
    save.hidden = !matches.length || !heatColumns;
    setContent(body);
    list.scrollTop = 0;
    addRowsUpTo(0);
  }

  function showFirst() {
    if (matches.length) showDetail(matches[0]);
    else setContent(detail, `No ${spec.noun} to show.`);
  }

  /** Follow a choice of trait that was made above the table, and not for one module. */
  function showStrongest() {
    arrange();
    showFirst();
    history.replaceState(null, "", urlHash(section));
    revealChosenColumn(list);
  }
  head.addEventListener(TRAIT_CHOSEN, showStrongest);
  detail.addEventListener(TRAIT_CHOSEN, (event) => {
    // The whole panel is drawn anew, for its other tables and its link. The reader keeps their place.
    const menus = () => [...detail.querySelectorAll("select")];
    const used = menus().indexOf(/** @type {HTMLSelectElement} */ (event.target));
    const scrolled = detail.scrollTop;
    if (choice) arrange();
    addRowsUpTo(matches.indexOf(chosen));
    choose(chosen);
    detail.scrollTop = scrolled;
    menus()[used]?.focus({ preventScroll: true });
    revealChosenColumn(list);
  });

  // Below a wide table, the panel needs its own way from row to row.
  const steps = stepButtons(
    (step) => matches[matches.indexOf(chosen) + step],
    (item) => {
      addRowsUpTo(matches.indexOf(item));
      choose(item);
    },
  );

  /** @param {Item} item */
  function buildRow(item) {
    const row = html(
      "tr",
      {},
      columns.map((column, i) => bodyCell(column, item, i === 0)),
    );
    row.addEventListener("click", (event) => {
      choose(item);
      // In a narrow window the panel lies below the table. A key press moves the focus into it.
      const byMouse = event.detail > 0;
      if (byMouse) detail.scrollIntoView({ block: isWide ? "start" : "nearest" });
      else detail.focus();
    });
    row.addEventListener("keydown", (event) => moveWithArrows(event, row.sectionRowIndex));
    return row;
  }

  /**
   * Sort by a column, or reverse the order if it is sorted by that already.
   * @param {Column<Item>} column
   */
  function sortBy(column) {
    const firstSign = column.text || column.ascending ? 1 : -1;
    const sign = order?.column === column ? -order.sign : firstSign;
    order = { column, sign };
    matches.sort((a, b) => compareValues(column.value(a), column.value(b), sign));
    const direction = sign > 0 ? "ascending" : "descending";
    for (const [i, cell] of headings.entries())
      cell.ariaSort = columns[i] === column ? direction : null;
    setContent(body);
    list.scrollTop = 0;
    addRowsUpTo(0);
  }

  /**
   * Add pages until the row at this position is there.
   * @param {number} position
   */
  function addRowsUpTo(position) {
    const end = (Math.floor(position / ROWS_PER_PAGE) + 1) * ROWS_PER_PAGE;
    body.append(...matches.slice(body.rows.length, end).map(buildRow));
    const listed = `${formatInteger(body.rows.length)} of ${formatInteger(matches.length)}`;
    more.textContent = `Show more (${listed} shown)`;
    more.hidden = body.rows.length === matches.length;
    markChosenRow();
  }

  /** @param {Item} item */
  function showDetail(item) {
    chosen = item;
    setContent(detail, spec.detail(item));
    detail.scrollTop = 0;
    markChosenRow();
  }

  /**
   * Show an item, and put it in the URL.
   * @param {Item} item
   */
  function choose(item) {
    showDetail(item);
    history.replaceState(null, "", urlHash(section, item));
  }

  /** Mark the chosen row, and make it the only one that the Tab key stops at. */
  function markChosenRow() {
    const current = matches.slice(0, body.rows.length).indexOf(chosen);
    for (const [i, row] of [...body.rows].entries()) {
      row.ariaCurrent = i === current ? "true" : null;
      rowButton(row).tabIndex = i === Math.max(current, 0) ? 0 : -1;
    }
    steps.refresh();
  }

  /**
   * Choose the row above or below, if the key is an arrow.
   * @param {KeyboardEvent} event
   * @param {number} position
   */
  function moveWithArrows(event, position) {
    const next = position + (ARROW_STEPS.get(event.key) ?? 0);
    if (next === position || !matches[next]) return;
    event.preventDefault();
    addRowsUpTo(next);
    choose(matches[next]);
    rowButton(body.rows[next]).focus();
  }

  arrange();
  if (initial) {
    addRowsUpTo(matches.indexOf(initial));
    showDetail(initial);
  } else showFirst();
  requestAnimationFrame(() => revealChosenColumn(list)); // By then the table is on the page.
  const looks = [
    "explorer",
    choice && "by-trait",
    isWide && "full-width",
    heatColumns > MAX_HEAT_LEVEL && "upright",
  ];
  return [
    html("div", { class: "lead" }, html("h2", {}, spec.title), count, spec.otherLevel?.()),
    choice &&
      heatColumns > 0 && [
        html("div", { class: "trait-controls" }, choice.controls, save),
        heatMapKey(section, columns),
      ],
    columnKey(columns),
    html("div", { class: looks.filter(Boolean).join(" ") }, list, isWide && steps.element, detail),
  ];
}

/**
 * Say how many of the items the table lists, and why.
 * @param {ItemTable<Item>} spec
 * @param {number} listed
 * @param {number} all
 */
function countSentence(spec, listed, all) {
  const total = formatCount(all, spec.noun);
  const trait = spec.byTrait && chosenTrait();
  const about = trait ? `The most strongly tied to ${trait} come first.` : spec.about;
  const reasons = [
    query.text && "for this search",
    spec.byTrait && isCutToHits() && `with ${describeHits()}`,
  ].filter(Boolean);
  if (!reasons.length) return `${total}. ${about}`;
  return `${formatInteger(listed)} of ${total} ${reasons.join(", ")}.`;
}

/**
 * Scroll a section's table to the chosen row, and move the focus to its panel.
 * @param {HTMLElement} section
 */
export function revealChosenItem(section) {
  const list = findElement(".list", HTMLElement, section);
  const detail = findElement(".detail", HTMLElement, section);
  const row = list.querySelector("[aria-current]"); // The cut to a trait's hits may have taken it.
  if (row instanceof HTMLElement) list.scrollTop = row.offsetTop - list.clientHeight / 2;
  detail.focus({ preventScroll: true });
  if (detail.offsetTop > list.offsetTop) detail.scrollIntoView();
}

/** @param {HTMLTableRowElement} row */
const rowButton = (row) => findElement("button", HTMLElement, row);

/**
 * @param {Column<Item>} column
 * @param {Item} item
 * @param {boolean} isFirst The first cell is a button, so that the keyboard can reach the row.
 */
function bodyCell(column, item, isFirst) {
  if (column.text) {
    const content = column.content?.(item) ?? column.value(item) ?? "–";
    const attributes = { class: cellClass(column) + (column.wide ? " wide" : "") };
    return html("td", attributes, isFirst ? html("button", { type: "button" }, content) : content);
  }
  const value = column.value(item);
  if (value === undefined) return html("td", { class: cellClass(column) }, "–");
  const style = column.scale && `background: ${column.scale.fill(value)}`;
  return html("td", { class: cellClass(column), style }, column.format(value, item));
}

/**
 * Compare two values of a column. A missing value comes last, whichever way the column runs.
 * @param {string | number | undefined} a
 * @param {string | number | undefined} b
 * @param {number} sign 1 for ascending, and -1 for descending.
 */
function compareValues(a, b, sign) {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  if (typeof a === "number" && typeof b === "number") return sign * (a - b);
  return sign * NATURAL_ORDER.compare(String(a), String(b));
}
