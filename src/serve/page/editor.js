// The editor: a text area, over a coloured copy of its text in which places are marked.

const editor = byId("source");
const INDENT = "    ";

/** A longer text is shown plain, since colouring it at each key would be slow. */
const MAX_COLOURED = 30_000;

/** The errors and warnings in the present text, and the stretch of it that is being pointed at. */
const marks = { problems: [], pointed: null };

const lineNumber = (line) => element("span", "number", String(line));

function paintEditor() {
  const text = `${editor.value}\n`;
  if (text.length > MAX_COLOURED) return byId("painted").replaceChildren(element("div", "listing", element("div", "line", text)));
  const stretches = [marks.pointed ?? [], ...marks.problems.map((problem) => problem.stretch)];
  const listing = new Listing(text, "python", stretches.flat(), lineNumber);
  listing.light("pointed", marks.pointed ?? undefined);
  for (const { line, stretch: [start, end], kind, message } of marks.problems) {
    const row = listing.lines[line - 1];
    if (!row.querySelector(".aside")) row.append(element("span", "aside", message));
    row.classList.add(kind);
    const isWrong = (piece) => start <= piece.dataset.start && piece.dataset.start < end;
    for (const piece of [...row.children].filter(isWrong)) piece.classList.add("wrong");
  }
  byId("editor").style.setProperty("--digits", Math.max(String(listing.lines.length).length, 2));
  byId("painted").replaceChildren(listing.node);
}

function pointInEditor(stretch) {
  if (String(stretch) === String(marks.pointed)) return;
  marks.pointed = stretch;
  paintEditor();
}

/** Marks each error or warning in its line, and lists them under the editor. */
function showProblems(problems) {
  const lines = new Lines(editor.value);
  const kindOf = (problem) => (problem.class.endsWith("Warning") ? "warning" : "error");
  marks.problems = problems.map((problem) => ({ ...problem, ...lines.ofProblem(problem), kind: kindOf(problem) }));
  const row = ({ line, stretch, kind, message, needs, class: name }) => {
    const advice = needs ? [". ", link(`Python ${needs} has this syntax.`, () => chooseVersion(needs))] : [];
    const place = link(`Line ${line}`, () => goToProblem({ line, stretch }));
    return element("p", kind, place, " ", element("b", "", `${name}:`), ` ${message}`, ...advice);
  };
  byId("problems").replaceChildren(...marks.problems.map(row));
  paintEditor();
}

function goToProblem({ line, stretch: [start] }) {
  editor.setSelectionRange(start, start);
  editor.focus({ preventScroll: true });
  byId("painted").querySelectorAll(".number")[line - 1]?.scrollIntoView({ block: "center" });
}

/** A paste can scroll the text area away from the copy. Once the copy has grown, the pane scrolls instead. */
function repaintAroundCaret() {
  const { scrollLeft, scrollTop } = editor;
  paintEditor();
  editor.scrollTo(0, 0);
  editor.closest(".scroll").scrollBy(scrollLeft, scrollTop);
}

/** Replaces a stretch as typing would, so that it can be undone. */
function replaceText(start, end, text) {
  editor.setSelectionRange(start, end);
  if (text || start < end) document.execCommand(text ? "insertText" : "delete", false, text);
}

const startOfLine = (position) => editor.value.slice(0, position).lastIndexOf("\n") + 1;
const lineBeforeCaret = () => editor.value.slice(startOfLine(editor.selectionStart), editor.selectionStart);

/** Changes the start of each selected line. */
function shiftLines(change) {
  const { selectionStart, selectionEnd, value } = editor;
  const start = startOfLine(selectionStart);
  const end = `${value}\n`.indexOf("\n", Math.max(selectionEnd - 1, selectionStart));
  const text = value.slice(start, end).split("\n").map(change).join("\n");
  const caret = Math.max(selectionStart + text.length - (end - start), start);
  replaceText(start, end, text);
  if (selectionStart === selectionEnd) editor.setSelectionRange(caret, caret);
  else editor.setSelectionRange(start, start + text.length);
}

/** What a key does in place of its usual work, if anything. */
function editingAction({ key, shiftKey }) {
  const { selectionStart: start, selectionEnd: end } = editor;
  const before = lineBeforeCaret();
  if (key === "Tab" && shiftKey) return () => shiftLines((line) => line.replace(/^( {1,4}|\t)/, ""));
  if (key === "Tab" && start < end) return () => shiftLines((line) => line && INDENT + line);
  if (key === "Tab") return () => replaceText(start, end, INDENT.slice(before.length % INDENT.length));
  if (key === "Enter") {
    const indentation = before.match(/^[ \t]*/)[0] + (/^[^#]*:\s*$/.test(before) ? INDENT : "");
    return () => replaceText(start, end, `\n${indentation}`);
  }
  if (key === "Backspace" && start === end && /^ +$/.test(before)) {
    return () => replaceText(start - (before.length % INDENT.length || INDENT.length), end, "");
  }
  return null;
}

/** After Escape, Tab leaves the editor. */
let hasEscaped = false;

editor.addEventListener("keydown", (event) => {
  const isLeaving = hasEscaped && event.key === "Tab";
  if (event.key !== "Shift") hasEscaped = event.key === "Escape";
  const isPlain = !(isLeaving || event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
  const act = isPlain && editingAction(event);
  if (!act) return;
  event.preventDefault();
  act();
});

editor.addEventListener("input", () => {
  Object.assign(marks, { problems: [], pointed: null });
  repaintAroundCaret();
});
