// The term of the program, which follows the editor.

/** How long the keys must rest before the term is asked for. */
const PAUSE_MS = 200;

/** The most characters of a term that are shown. */
const MAX_TERM = 100_000;

/** The term in the pane: its listing, the source that it is of, and which stretches belong together. */
let shownTerm = null;
let termTimer = null;
let termRequests = 0;

function updateTermSoon() {
  clearTimeout(termTimer);
  termRequests++;
  termTimer = setTimeout(updateTerm, PAUSE_MS);
}

async function updateTerm() {
  clearTimeout(termTimer);
  const [mine, source] = [++termRequests, editor.value];
  const outline = await ask("term", "term", { source, version: byId("version").value })
    .then((answer) => JSON.parse(outputOf(answer)))
    .catch((error) => ({ problems: [], failure: error.message }));
  if (mine !== termRequests) return;
  showProblems(outline.problems);
  if (outline.failure) byId("problems").append(element("p", "error", `There is no term. ${outline.failure}`));
  if (outline.term) showTerm(outline, source);
  byId("term").classList.toggle("stale", !outline.term);
  byId("term-state").textContent = captionOf(outline.term);
}

function captionOf(term) {
  if (!term) return shownTerm ? "the last term that could be made" : "the program has no term";
  return term.length > MAX_TERM ? "only the start of a long term" : "what the Python becomes; click a %name for its definition";
}

/** Starts afresh, for another program. */
function clearTerm() {
  shownTerm = null;
  byId("term").replaceChildren();
}

function showTerm({ term, regions: spans }, source) {
  const [text, lines] = [term.slice(0, MAX_TERM), new Lines(source)];
  const positions = positionsOfBytes(text);
  const regions = spans
    .map(([start, end, ...span]) => ({ term: [positions[start], positions[end]], source: lines.ofSpan(...span) }))
    .filter((region) => region.source && region.term[1] !== undefined);
  const listing = coreListing(text, regions.flatMap((region) => region.term));
  const changed = shownTerm ? newLines(shownTerm.listing, listing) : [];
  for (const line of changed) line.classList.add("changed");
  shownTerm = { listing, regions, source };
  byId("term").replaceChildren(listing.node);
  lightCaret();
  reveal(changed[0]?.firstChild);
}

/** The lines of one listing that an older one lacks. Indentation and closing brackets do not count. */
function newLines(older, newer) {
  const gist = (line) => line.textContent.trim().replace(/\)+$/, "");
  const known = new Set(older.lines.map(gist));
  return newer.lines.filter((line) => !known.has(gist(line)));
}

/** The smallest region around a position of one side, unless the term is out of date. */
function regionAt(side, position, slack = 0) {
  if (shownTerm?.source !== editor.value) return null;
  const size = (region) => region[side][1] - region[side][0];
  const around = shownTerm.regions.filter((region) => region[side][0] <= position && position < region[side][1] + slack);
  return around.reduce((best, next) => (best && size(best) < size(next) ? best : next), null);
}

/** Lights the part of the term that the caret is in. The caret may be just after that part's source. */
function lightCaret() {
  const region = document.activeElement === editor ? regionAt("source", editor.selectionStart, 1) : null;
  reveal(shownTerm?.listing.light("current", region?.term, 6));
}

function pointInTerm(piece) {
  const region = regionAt("term", Number(piece?.dataset.start));
  shownTerm?.listing.light("pointed", region?.term);
  pointInEditor(region?.source ?? null);
}

function foldTerm(isFolded) {
  document.body.classList.toggle("termless", isFolded);
  withAttributes(byId("fold-term"), { "aria-expanded": !isFolded }).textContent = isFolded ? "Show" : "Hide";
  remember("termless", isFolded);
}

document.addEventListener("selectionchange", lightCaret);
editor.addEventListener("blur", lightCaret);
byId("term").addEventListener("mouseover", ({ target }) => pointInTerm(target));
byId("term").addEventListener("mouseleave", () => pointInTerm(null));
byId("fold-term").addEventListener("click", () => foldTerm(!document.body.matches(".termless")));
