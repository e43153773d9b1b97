// The present step: why Python did what it did, the rule, and the redex in its context.

/** What the commonest rules do, in Python's terms. */
const GLOSSES = {
  "E-App": "Calls a function, which gets a new frame.",
  "E-AppVarArgs1": "Calls a function, which gets a new frame.",
  "E-AssignGlobal": "Sets a global variable.",
  "E-AssignLocal": "Sets a local variable.",
  "E-BuiltinPrim": "Works on plain data, and asks no method.",
  "E-DeleteGlobal": "Deletes a global variable.",
  "E-DeleteLocal": "Deletes a local variable.",
  "E-FinallyDone": "The block has ended, so its cleanup runs.",
  "E-FinallyRaise": "The cleanup runs before the exception goes on.",
  "E-FinallyReturn": "The cleanup runs before the function returns.",
  "E-FramePop": "The call has ended, and its frame goes.",
  "E-Fun": "Makes a function. Its body does not run yet.",
  "E-GetGlobal": "Reads a global variable.",
  "E-GetVar": "Reads a local variable.",
  "E-GetVarUndef": "Reads a local variable that has no value.",
  "E-IfFalse": "The test is false.",
  "E-IfTrue": "The test is true.",
  "E-LetLocal": "Makes a new local variable.",
  "E-List": "Makes a new list.",
  "E-LoopBreak": "Leaves the loop.",
  "E-LoopContinue": "Goes on to the loop's next turn.",
  "E-LoopNext": "A turn of the loop has ended.",
  "E-Preempt": "The thread has had its turn, and another may run.",
  "E-Return": "Returns a value, and the frame goes.",
  "E-Seq": "Goes on to what comes next.",
  "E-Set": "Makes a new set.",
  "E-Suspend": "Pauses here, and keeps the frame for later.",
  "E-TryCatch": "An exception has reached a handler.",
  "E-TryDone": "The block has ended with no exception.",
  "E-Tuple": "Makes a tuple.",
  "E-While": "Starts a turn of the loop, with its test.",
};

/** The same for a step that leads into the prelude. The names of traps sound like errors, but are not. */
function foldedGloss(name, redex, result) {
  const raises = result.startsWith("(raise ");
  if (name === "E-UnboundGlobal") {
    return raises
      ? `${redex} is neither a global nor a builtin.`
      : `${redex} is not a global, so Python finds it among the builtins. This is normal.`;
  }
  if (/^E-App(NonClosure|.*Arity)/.test(name) && !raises) {
    return "This is a normal call. The prelude makes each call of a builtin, a class or a method, and fills in defaults.";
  }
  return name.startsWith("E-App")
    ? "The prelude carries this out, as Python defines it."
    : GLOSSES[name];
}

/** The redex and its result, inside the layers of their context. A NUL is the hole of a layer. */
function showContext(position, redex, result) {
  const layers = run.contexts[steps.context[position]]
    .slice(-3)
    .map((layer) => strings[layer].split("\0"));
  const closing = layers
    .map(([, after]) => after ?? "")
    .reverse()
    .join("");
  byId("context").replaceChildren(
    indented(0, layers.map(([before]) => before).join("")),
    indented(1, element("mark", "", redex)),
    indented(1, steps.hidden[position] > 0 ? "→* " : "→ ", element("span", "changed", result)),
    indented(0, closing.trimStart()),
  );
}

/** How many operations of one line are explained at once. */
const OPERATIONS = 6;

/** The positions of the steps that have an explanation. */
const explained = Object.keys(run.explanations).map(Number);

function explanationOf(position) {
  const fields = run.explanations[position];
  return Array.from({ length: fields.length / 4 }, (_, index) => {
    const [depth, text, definition, place] = fields.slice(4 * index, 4 * index + 4);
    return { depth, text: strings[text], definition: strings[definition], place: places[place] };
  });
}

function drawOperation(position) {
  const line = ({ depth, text, definition, place }) =>
    indented(
      depth,
      text,
      ...(place.line ? [" ", link(definition, () => showDefinition(place))] : []),
    );
  return element(
    "div",
    position === now.position ? "operation now" : "operation",
    ...explanationOf(position).map(line),
  );
}

/** The explanation of the step, after those of the steps that led to it on its line. */
function showWhy() {
  const start = visitStarts[countAtMost(visitStarts, now.position) - 1] ?? 0;
  const positions = explained.slice(
    countAtMost(explained, start - 1),
    countAtMost(explained, now.position),
  );
  byId("why").replaceChildren(...positions.slice(-OPERATIONS).map(drawOperation));
}

function showStep() {
  const { position } = now;
  const [name, [pattern, contractum, condition]] = run.rules[steps.rule[position]];
  const [redex, result] = [strings[steps.redex[position]], strings[steps.result[position]]];
  const place = places[steps.place[position]];
  byId("where").textContent = place.line ? `on ${lineName(place)}` : "";
  byId("thread").textContent = threadAt(position) ?? "";
  byId("rule-name").textContent = name;
  const isEnd = position === stepCount - 1 && !run.cutShort && name === "E-FramePop";
  const gloss = steps.hidden[position] > 0 ? foldedGloss(name, redex, result) : GLOSSES[name];
  byId("gloss").textContent = isEnd ? "The program has ended." : (gloss ?? "");
  byId("rule-statement").textContent = `${pattern} → ${contractum}`;
  byId("rule-condition").textContent = condition;
  showContext(position, redex, result);
  showWhy();
  byId("step").scrollTop = 0;
  reveal(byId("why").lastChild, 0);
}
