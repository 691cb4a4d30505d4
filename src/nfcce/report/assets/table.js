// A table of items beside the chosen one: sorting, paging and choosing.

const PAGE = 100; // Rows are added a page at a time, which keeps thousands of modules quick.

// `wanted` is the item to show first, if not the best match.
function explorer(view, wanted) {
  const { title, noun, about, describe } = VIEWS[view];
  const matches = matching(dataset[view]);
  const columns = VIEWS[view].columns().filter(({ value }) => dataset[view].some((x) => value(x) !== undefined));
  let order, chosen;

  const headings = columns.map(heading);
  const body = html("tbody", { keydown: step });
  const more = html("button", { type: "button", class: "more", click: () => extend(body.rows.length) }, "Show more");
  const table = html("table", {}, html("thead", {}, html("tr", {}, headings)), body);
  const list = html("div", { class: "card list" }, table, more);
  const detail = html("article", { class: "card detail", tabindex: -1, "aria-label": `The chosen ${noun}` });

  function heading(column) {
    const button = html("button", { type: "button", title: column.help, click: () => sortBy(column) }, column.label);
    return html("th", { scope: "col", class: column.heat ? "heat" : alignment(column) }, button);
  }

  function row(item) {
    const click = (event) => {
      pick(item);
      // In a narrow window the item lies below the table. A key press goes on into it.
      if (event.detail) detail.scrollIntoView({ block: "nearest" });
      else detail.focus();
    };
    const cells = columns.map((column, i) => {
      const value = column.value(item);
      const shown = value === undefined ? "–" : column.format(value, item);
      const kind = column.heat ? "heat" : `${alignment(column)}${column.wide ? " wide" : ""}`;
      const style = column.heat && value !== undefined ? `background: ${heat(column.heat(value))}` : undefined;
      return html("td", { class: kind, style }, i ? shown : html("button", { type: "button" }, shown));
    });
    return html("tr", { click }, cells);
  }

  function sortBy(column) {
    const first = column.text || column.rising ? 1 : -1;
    order = { column, sign: order?.column === column ? -order.sign : first };
    // Items with no value come last, whichever way the column runs.
    matches.sort((a, b) => {
      const [x, y] = [column.value(a), column.value(b)];
      if (x === undefined || y === undefined) return (x === undefined) - (y === undefined);
      return order.sign * (column.text ? collator.compare(x, y) : x - y);
    });
    const direction = order.sign > 0 ? "ascending" : "descending";
    headings.forEach((cell, i) => (cell.ariaSort = columns[i] === column ? direction : null));
    refill(body);
    list.scrollTop = 0;
    extend(0);
  }

  // Add pages until the row at this place is there.
  function extend(place) {
    body.append(...matches.slice(body.rows.length, (Math.floor(place / PAGE) + 1) * PAGE).map(row));
    more.hidden = body.rows.length === matches.length;
    markChosen();
  }

  function choose(item) {
    chosen = item;
    refill(detail, item ? describe(item) : `No ${noun} to show.`);
    detail.scrollTop = 0;
    markChosen();
  }

  function pick(item) {
    choose(item);
    history.replaceState(null, "", address(view, item));
  }

  // The Tab key stops at one row, and the arrow keys move from there.
  function markChosen() {
    const current = matches.slice(0, body.rows.length).indexOf(chosen);
    [...body.rows].forEach((tr, i) => {
      tr.ariaCurrent = i === current ? "true" : null;
      tr.querySelector("button").tabIndex = i === Math.max(current, 0) ? 0 : -1;
    });
  }

  function step(event) {
    const next = event.target.closest("tr").sectionRowIndex + { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!matches[next]) return;
    event.preventDefault();
    extend(next);
    pick(matches[next]);
    body.rows[next].querySelector("button").focus();
  }

  extend(Math.max(matches.indexOf(wanted), 0));
  choose(wanted ?? matches[0]);
  const total = counted(dataset[view].length, noun);
  const count = query.text ? `${whole(matches.length)} of ${total} for this search.` : `${total}. ${about}`;
  return [
    html("div", { class: "lead" }, html("h2", {}, title), html("p", { class: "muted count" }, count)),
    columnKey(columns),
    html("div", { class: "explorer" }, list, detail),
  ];
}
