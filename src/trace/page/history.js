// "When did this last change?", for a variable, a field, an item or a whole object.

/** A box, and the label of one of its rows or null for all of them. */
let watched = null;

const isWatched = (box, label) => watched?.box === box && watched.label === label;

function watch(box, label) {
  watched = isWatched(box, label) ? null : { box, label };
  showPicture();
  showHistory();
}

const watchedRows = (version, label) =>
  (version?.rows ?? []).filter((row) =>
    label === null ? row.style !== "aside" : row.label === label && !row.style,
  );

/** The steps that change a row of a box, or any of its rows. */
function changesOf(box, label) {
  box.known ??= new Map();
  if (box.known.has(label)) return box.known.get(label);
  const found = [];
  let before = label === null ? null : [];
  for (const version of box.versions) {
    const rows = watchedRows(version, label).filter((row) => row.text || row.target || row.style);
    if (before?.length !== rows.length || rows.some((row, index) => row !== before[index]))
      found.push(version.step);
    before = rows;
  }
  return box.known.set(label, found).get(label);
}

/** The nearest step beyond `from` that changes what is watched, or anything that it now holds. */
function nearestChange(from, direction) {
  const { box, label } = watched;
  const targets = (holder, label) =>
    watchedRows(holder.at(now.position), label).filter((row) => row.target);
  const held = new Set(targets(box, label).map((row) => boxes[row.target]));
  for (const inner of held) for (const row of targets(inner, null)) held.add(boxes[row.target]);
  const own = nearest(changesOf(box, label), from, direction);
  const inner = [...held].map((inner) => nearest(changesOf(inner, null).slice(1), from, direction));
  const all = [own, ...inner].filter((step) => step !== undefined);
  if (!all.length) return undefined;
  const step = direction > 0 ? Math.min(...all) : Math.max(...all);
  const verb =
    step !== own
      ? "changed inside"
      : label !== null
        ? "was set"
        : step === box.first
          ? "appeared"
          : "changed";
  return { step, verb };
}

function goToChange(direction) {
  const change = watched && nearestChange(now.position, direction);
  if (change) go(change.step);
}

function showHistory() {
  const bar = byId("history");
  if (!watched) return bar.replaceChildren("Click a variable to see when it last changed.");
  const { box, label } = watched;
  const { title } = box.at(now.position) ?? box.versions[0];
  const isItem = ["sequence", "dict"].includes(box.shape);
  const name = label === null ? title : isItem ? `${title}[${label}]` : label;
  const [last, next] = [nearestChange(now.position + 1, -1), nearestChange(now.position, 1)];
  const at = ({ step }) =>
    link([`step ${step + 1}`, lineName(placeInProgram(step))].filter(Boolean).join(", "), () =>
      go(step),
    );
  bar.replaceChildren(
    element("code", "", name),
    ...(last ? [` ${last.verb} at `, at(last), "."] : [" has no value yet."]),
    ...(next ? [" It next changes at ", at(next), "."] : [" It does not change again."]),
  );
}
