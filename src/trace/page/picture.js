// Draws the frames and objects, with an arrow for each reference.

const layout = new Layout();
const picture = byId("picture");

function placed(node, { x, y, w, h }) {
  Object.assign(node.style, { left: `${x}px`, top: `${y}px`, width: `${w}px`, height: `${h}px` });
  return node;
}

/** A button whose `key` lets it keep the focus when the picture is drawn again. */
function control(className, key, act, ...children) {
  const node = Object.assign(element("button", className, ...children), { onclick: act });
  node.dataset.key = key;
  return node;
}

/** Folds, unfolds, shuts or opens a box, which moves the others. */
function toggle(set, box) {
  if (!set.delete(box)) set.add(box);
  rearrange();
}

/** The colour of a value, as it would be in the source. */
function kindOfText(text) {
  if (/^b?"/.test(text)) return "string";
  if (/^-?\d/.test(text)) return "numeral";
  if (/^(None|True|False)$/.test(text)) return "keyword";
  return /^(def |lambda|<)/.test(text) ? "definition" : "";
}

function drawRow({ box, size }, row, index) {
  const key = `${box.id} ${row.label || index}`;
  if (row.style === "gap") {
    const text = size.cell
      ? [element("span", "label", row.label), element("span", "", "…")]
      : [`… ${row.label} more`];
    if (!row.folded)
      return withAttributes(element("div", "row gap", ...text), {
        title: `${row.label} more are not recorded`,
      });
    const node = control("row gap", key, () => toggle(layout.unfolded, box), ...text);
    return withAttributes(node, { title: `Show ${row.label} more` });
  }
  const label = row.style || !row.label ? null : row.label;
  const target = row.target && boxes[row.target].at(now.position).title;
  // An object may be far from its frame, so the frame says what it is.
  const value =
    target && box.isFrame
      ? element(
          "span",
          "value reference",
          target
            .replace(/^(def|lambda)\b.*/, "function")
            .split(" ")[0]
            .split(".")
            .at(-1),
        )
      : element("span", `value ${kindOfText(row.text)}`, row.text);
  const node = control(
    `row ${row.style}`,
    key,
    () => watch(box, label),
    element("span", "label", row.label),
    value,
  );
  node.classList.toggle("unset", !row.text && !row.target);
  node.dataset.target = row.target;
  return withAttributes(node, {
    title: `${row.label} ${target ? `→ ${target}` : row.text || "has no value"}`.trim(),
    "aria-label": `${row.label} ${target ? `points to ${target} ${row.target}` : row.text || "has no value"}`,
    "aria-pressed": label !== null && isWatched(box, label),
  });
}

function drawHeading({ box, version }) {
  const note = version.note ? [element("small", "", version.note)] : [];
  const title = control("title", `${box.id}`, () => watch(box, null), version.title, ...note);
  withAttributes(title, {
    title: `${version.title} ${version.note}`.trim(),
    "aria-pressed": isWatched(box, null),
  });
  const [isShut, isUnfolded] = [layout.shut.has(box), layout.unfolded.has(box)];
  const shut = () => toggle(isUnfolded ? layout.unfolded : layout.shut, box);
  const shutter = control("shutter", `${box.id}/`, shut, isShut ? "+" : "−");
  withAttributes(shutter, { "aria-label": isShut ? "Unfold" : "Fold", "aria-expanded": !isShut });
  return element("div", "heading", title, shutter);
}

/** Whether a row is other than it was at the step that changes are shown since. */
function hasChanged(box, row) {
  const before = box.at(now.since);
  const isNew = (row) => row.style !== "gap" && !before.rows.includes(row);
  return before !== undefined && (row.folded ? row.folded.some(isNew) : isNew(row));
}

function drawBox(item) {
  const { box, size } = item;
  const rows = item.rows.map((row, index) => {
    const node = drawRow(item, row, index);
    node.classList.toggle("changed", hasChanged(box, row));
    return node;
  });
  const node = element(
    "div",
    `box ${box.shape}`,
    drawHeading(item),
    element("div", "rows", ...rows),
  );
  node.classList.toggle("across", "cell" in size);
  node.classList.toggle("new", box.first > now.since && box.shape !== "globals");
  for (const part of ["label", "cell", "height"])
    node.style.setProperty(`--${part}`, `${size[part] ?? 0}px`);
  node.dataset.box = box.id;
  return placed(
    withAttributes(node, { role: "group", "aria-label": `${item.version.title} ${box.id}` }),
    item,
  );
}

/** What stands among the frames: the name of a thread, or a count of frames that are left out. */
function drawBetween(item) {
  const { label, style } = item.row;
  const text = style === "gap" ? `… ${counted(Number(label), "more frame")}` : label;
  return placed(
    element("div", `between ${style}`, style === "thread running" ? `▶ ${text}` : text),
    item,
  );
}

function showPicture() {
  const { frames, objects } = layout.arrange(now.position);
  const items = [...frames, ...objects.values()];
  const arrows = drawing("svg", { "aria-hidden": true });
  for (const item of items) {
    item.rows.forEach((row, index) => {
      const className = row.style || (hasChanged(item.box, row) ? "changed" : "");
      if (row.target)
        arrows.append(drawArrow(item, index, objects.get(boxes[row.target]), items, className));
    });
  }
  const nodes = items.map((item) => (item.box ? drawBox(item) : drawBetween(item)));
  const innermost = nodes[frames.findIndex((frame) => frame.row.style === "innermost")];
  innermost?.classList.add("innermost");

  const focused = picture.contains(document.activeElement) && document.activeElement.dataset.key;
  picture.replaceChildren(...nodes, arrows);
  if (focused)
    [...picture.querySelectorAll("button")]
      .find((node) => node.dataset.key === focused)
      ?.focus({ preventScroll: true });
  sizePicture(items);
  return (
    picture.querySelector(".row.changed:not(.aside)") ??
    picture.querySelector(".new") ??
    innermost?.firstChild
  );
}

function sizePicture(items) {
  const end = (start, length) =>
    Math.max(...items.map((item) => item[start] + item[length])) + MARGIN;
  const [width, height] = [end("x", "w"), end("y", "h")];
  const { offsetWidth, offsetHeight } = byId("view");
  const fits = byId("fit").ariaPressed === "true";
  const zoom = fits
    ? Math.min(1, (offsetWidth - 2) / width, (offsetHeight - 2) / height)
    : naturalZoom();
  Object.assign(picture.style, { width: `${width}px`, height: `${height}px`, zoom });
}

const isPhone = () => innerWidth <= 760;
const naturalZoom = () => (isPhone() ? 0.85 : 1);

function resetLayout() {
  const [width, height] = [byId("view").offsetWidth, byId("view").offsetHeight].map(
    (length) => length / naturalZoom(),
  );
  layout.reset(Math.max(width - 2 * MARGIN, isPhone() ? 440 : 700), height - MARGIN, isPhone());
}

/** Gives everything a new place, as when the window has changed. */
function rearrange() {
  resetLayout();
  if (stepCount) showPicture();
}

/** Lights a box and every arrow to it, when it or a reference to it is pointed at. */
function lightReferences({ target }) {
  const id =
    Number(target.closest?.(".row")?.dataset.target) ||
    Number(target.closest?.(".box")?.dataset.box);
  for (const node of picture.querySelectorAll(".arrow, .box:not(.frame, .globals)")) {
    node.classList.toggle("lit", Number(node.dataset.to ?? node.dataset.box) === id);
  }
}
picture.addEventListener("mouseover", lightReferences);
picture.addEventListener("mouseleave", lightReferences);
picture.addEventListener(
  "focusin",
  (event) => event.target.matches(":focus-visible") && lightReferences(event),
);
