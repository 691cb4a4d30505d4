// Which section is open. An address is #section/data set/item, and may stop after any part.

const SECTIONS = [...document.querySelectorAll("main > section")];
const [searchBox, datasetChoice] = [byId("search"), byId("dataset")];
let view;

function parts(hash) {
  try {
    return hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return []; // A link that was cut short in a message.
  }
}

function follow() {
  const [section, name = dataset?.name, id] = parts(location.hash);
  const index = Math.max([...datasetChoice.options].findIndex((option) => option.value === name), 0);
  if (dataset?.name !== datasetChoice.options[index].value) switchTo(index);
  const exists = SECTIONS.some((each) => each.id === section) && isOffered(section);
  view = exists ? section : "overview";
  const item = view in VIEWS ? dataset[view].find((each) => each.id === id) : undefined;
  if (item && !matching([item]).length) ask((searchBox.value = ""));
  render(item);
  scrollTo(0, 0);
  if (!item) return;
  const [list, detail] = byId(view).querySelector(".explorer").children;
  list.scrollTop = list.querySelector("[aria-current]").offsetTop - list.clientHeight / 3;
  detail.focus({ preventScroll: true });
  if (detail.offsetTop > list.offsetTop) detail.scrollIntoView();
}

const isOffered = (section) => section === "modules" || !(section in VIEWS) || dataset[section].length > 0;

function switchTo(index) {
  openDataset(index);
  ask(searchBox.value);
  datasetChoice.selectedIndex = index;
  refill(byId("highlights"));
  for (const block of document.querySelectorAll("[data-set]")) block.hidden = block.dataset.set !== dataset.name;
}

function render(item) {
  for (const section of SECTIONS) section.hidden = section.id !== view;
  for (const link of document.querySelectorAll("nav a")) {
    const [section] = parts(link.hash);
    Object.assign(link, { hash: address(section), hidden: !isOffered(section), ariaCurrent: section === view ? "page" : null });
  }
  for (const section in VIEWS) refill(byId(section), section === view && explorer(view, item));
  refill(byId("answer"), view in VIEWS && answer());
  if (view === "overview" && !byId("highlights").firstChild) refill(byId("highlights"), highlights());
}

searchBox.addEventListener("input", () => {
  ask(searchBox.value);
  if (view in VIEWS) history.replaceState(null, "", address(view));
  else history.pushState(null, "", address((view = "modules")));
  render();
  scrollTo(0, 0);
});
datasetChoice.addEventListener("change", () => (location.hash = `${view}/${encodeURIComponent(datasetChoice.value)}`));
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox) return;
  event.preventDefault();
  searchBox.select();
});
addEventListener("hashchange", follow);
follow();
