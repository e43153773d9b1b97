// The tree that `lpy explain --format json` gives.

/** An explanation of `source`. Pointing at a line of it lights its operation in the editor. */
function explanationOf({ file: script, lines: tree }, source) {
  const [node, lines] = [element("div", "explanation"), new Lines(source)];

  const add = ({ kind, text, lines: inner = [], file = script, span, prelude, thread }, depth, around) => {
    const isHere = span && file === script;
    const stretch = isHere ? lines.ofSpan(span.line, span.column, span.end_line, span.end_column) : around;
    const elsewhere = span && !isHere && `${file.split("/").at(-1)}, line ${span.line}`;
    const notes = [elsewhere, thread].filter(Boolean).map((note) => element("small", "", `  ${note}`));
    const isWritten = kind === "output" || kind === "errors";
    const row = element(
      "div",
      `told ${kind} ${depth ? "" : "outermost"}`,
      element("span", "where", isHere ? String(span.line) : ""),
      element("span", "levels"),
      element("span", "words", ...(isWritten ? [element("small", "", "wrote "), text.replace(/\n$/, "")] : [text]), ...notes),
      ...(prelude?.definition ? [preludeLink(prelude)] : []),
    );
    row.style.setProperty("--depth", depth);
    row.addEventListener("mouseenter", () => pointInEditor(source === editor.value ? stretch : null));
    node.append(row);
    for (const line of inner) add(line, depth + 1, stretch);
  };

  for (const line of tree) add(line, 0, null);
  node.addEventListener("mouseleave", () => pointInEditor(null));
  return node;
}

function preludeLink({ definition, file, line }) {
  const about = `${definition}, in ${file}, line ${line}`;
  return withAttributes(link("λπ", () => showDefinition(definition)), { title: about, "aria-label": about });
}
