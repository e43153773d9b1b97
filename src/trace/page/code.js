// The panes of Python and of λπ: the present place, pointing, going to a line, and breakpoints.

/** The module of the program that the panes show. */
let shownModule = null;
/** The starts of the visits to lines that have breakpoints. */
let breaks = [];

const modules = documents.filter((document) => document.owner === "program");
for (const module of modules) module.breakpoints = new Set();

function breakpointButton(line) {
  const attributes = {
    "aria-label": `Breakpoint on line ${line}`,
    "aria-pressed": false,
    tabindex: line === 1 ? 0 : -1,
  };
  return withAttributes(element("button", "number", String(line)), attributes);
}

/** The listing of a document's "source" or its "term". */
function listingOf(document, side) {
  document.listings ??= {};
  if (document.listings[side]) return document.listings[side];
  const ends = [
    ...document.regions.flatMap((region) =>
      side === "term" ? region.slice(0, 2) : region.slice(2),
    ),
    ...places.filter((place) => place.document === document).flatMap((place) => place[side]),
  ];
  const language = side === "term" || document.owner === "prelude" ? "core" : "python";
  const plainNumber = (line) => element("span", "number", String(line));
  const number =
    side === "term" ? null : document.owner === "program" ? breakpointButton : plainNumber;
  return (document.listings[side] = new Listing(document[side], language, ends, number));
}

function mount(pane, listing) {
  if (byId(pane).firstChild !== listing.node) byId(pane).replaceChildren(listing.node);
  return listing;
}

function showModule(module) {
  shownModule = module;
  mount("source", listingOf(module, "source"));
  mount("term", listingOf(module, "term"));
  byId("term-title").replaceChildren("λπ", element("small", "", "what the Python becomes"));
  modules.forEach((other, index) =>
    byId("files").children[index]?.setAttribute("aria-pressed", other === module),
  );
}

/** Shows a place of the prelude or of the library, instead of the program's term. */
function showElsewhere({ document, line, source }) {
  const listing = mount("term", listingOf(document, "source"));
  const name = document.owner === "prelude" ? document.name : baseName(document.name);
  byId("term-title").replaceChildren(
    `The ${document.owner}`,
    element("small", "", `${name}, line ${line}`),
  );
  const row = listing.markLine(line);
  byId("term").scrollLeft = 0;
  reveal(listing.light("current", source, 4) ?? row?.firstChild, 120);
}

function showCode() {
  const [place, home] = [places[steps.place[now.position]], placeInProgram(now.position)];
  for (const listing of Object.values(shownModule.listings)) listing.light("current");
  shownModule.listings.source.markLine(0);
  showModule(home.document);
  const { source, term } = shownModule.listings;
  const row = source.markLine(home.line);
  reveal(row?.firstChild);
  if (place === home) {
    reveal(source.light("current", place.source, 1));
    byId("term").scrollLeft = 0;
    reveal(term.light("current", place.term, 3));
  } else if (place.line) {
    showElsewhere(place);
  }
  say("");
}

/** Shows a remark on what the reader has just tried, or else the usual hint. */
function say(remark) {
  byId("hint").textContent = remark || "click a line to go there, or its number to break";
  byId("hint").classList.toggle("said", remark !== "");
}

/** Lights the smallest region around a piece of one side, on both sides. */
function point(side, piece) {
  const [at, position] = [side === "term" ? 0 : 2, Number(piece?.dataset.start)];
  const size = (region) => region[at + 1] - region[at];
  const isOfModule = shownModule.listings[side].node.contains(piece);
  const around = isOfModule
    ? shownModule.regions.filter((region) => region[at] <= position && position < region[at + 1])
    : [];
  const region = around.reduce(
    (best, next) => (best && size(best) < size(next) ? best : next),
    null,
  );
  shownModule.listings.term.light("pointed", region?.slice(0, 2));
  shownModule.listings.source.light("pointed", region?.slice(2));
}

/** Goes to where the run next comes to a line, or first does if it will not again. */
function goToLine(line, direction = 1) {
  const starts = visits
    .filter((visit) => visit.document === shownModule && visit.line === line)
    .map((visit) => visit.start);
  if (starts.length)
    go(nearest(starts, now.position, direction) ?? starts.at(direction > 0 ? 0 : -1));
  else say(`Line ${line} takes no step.`);
}

function toggleBreakpoint(line) {
  const { breakpoints, listings } = shownModule;
  if (!listings.source.lines[line - 1]) return;
  if (!breakpoints.delete(line)) breakpoints.add(line);
  listings.source.lines[line - 1].firstChild.setAttribute("aria-pressed", breakpoints.has(line));
  breaks = visits
    .filter((visit) => visit.document.breakpoints.has(visit.line))
    .map((visit) => visit.start);
  byId("breaks").hidden = modules.every((module) => module.breakpoints.size === 0);
}

/** With no breakpoint in the way, the run goes to its end. */
function goToBreak(direction) {
  go(nearest(breaks, now.position, direction) ?? direction * Infinity);
}

const lineAround = (node) => Number(node.closest(".line")?.dataset.line);

byId("source").addEventListener("click", ({ target, shiftKey, detail }) => {
  const line = lineAround(target);
  if (target.matches(".number")) {
    toggleBreakpoint(line);
    // After a click, the arrow keys are still for stepping.
    if (detail) target.blur();
  } else if (line && (shiftKey || getSelection().isCollapsed)) {
    goToLine(line, shiftKey ? -1 : 1);
  }
});
// These clicks would otherwise select text.
byId("source").addEventListener(
  "mousedown",
  (event) => (event.shiftKey || event.detail > 1) && event.preventDefault(),
);

// The line numbers are one stop for Tab, and the arrow keys move among them.
byId("source").addEventListener("keydown", (event) => {
  const line = lineAround(event.target);
  const move = (by) => {
    const next = shownModule.listings.source.lines[line - 1 + by]?.firstChild;
    if (!next) return;
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  };
  const act = {
    ArrowUp: () => move(-1),
    ArrowDown: () => move(1),
    Enter: () => goToLine(line, event.shiftKey ? -1 : 1),
    b: () => toggleBreakpoint(line),
    Escape: () => event.target.blur(),
  }[event.key];
  if (!line || !act) return;
  event.preventDefault();
  act();
});

for (const side of ["source", "term"]) {
  byId(side).addEventListener("mouseover", (event) => point(side, event.target));
  byId(side).addEventListener("mouseleave", () => point(side, null));
}

const moduleTab = (module) =>
  Object.assign(element("button", "", baseName(module.name)), {
    onclick: () => showModule(module),
  });
byId("files").append(...(modules.length > 1 ? modules.map(moduleTab) : ["Python"]));
showModule(documents[0]);
