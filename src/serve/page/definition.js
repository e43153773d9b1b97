// λπ in which the name of a function or a primitive leads to its definition.

/** A name that is applied. What follows `(let (` or `(lambda (` is being bound instead. */
const APPLIED_NAME = /(?<=\()(?<!\((?:let|lambda)\s+\()[%#][^\s()[\]"]+/g;

/** A listing of λπ. `ends` are as for any listing. */
function coreListing(text, ends = []) {
  const names = new Map([...text.matchAll(APPLIED_NAME)].map((match) => [match.index, match.index + match[0].length]));
  const listing = new Listing(text, "core", [...ends, ...[...names].flat()]);
  for (const piece of listing.pieces) {
    if (!piece.className && names.has(Number(piece.dataset.start))) piece.className = "name";
  }
  listing.node.addEventListener("click", ({ target }) => {
    if (target.matches(".name") && getSelection().isCollapsed) showDefinition(target.textContent);
  });
  return listing;
}

/** The names that led to the definition that is shown, and then its own. */
let trail = [];

/** The definitions that have been fetched, by version and name. */
const definitions = new Map();

async function definitionOf(name, version) {
  const key = `${version} ${name}`;
  if (!definitions.has(key)) definitions.set(key, outputOf(await ask("define", "definition", { source: name, version })));
  return definitions.get(key);
}

async function showDefinition(name) {
  const [dialog, pane] = [byId("definition"), byId("definition-text")];
  const mine = (trail = dialog.open ? [...trail, name] : [name]);
  byId("definition-name").textContent = name;
  byId("definition-back").hidden = trail.length < 2;
  pane.replaceChildren(element("p", "nothing", "Looking it up…"));
  if (!dialog.open) dialog.showModal();
  const shown = await definitionOf(name, byId("version").value)
    .then((text) => coreListing(text).node)
    .catch((error) => element("p", "notice", error.message));
  if (mine === trail) pane.replaceChildren(shown);
}

byId("definition-back").addEventListener("click", () => showDefinition(trail.splice(-2)[0]));
