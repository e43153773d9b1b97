// Finds the steps whose rule, redex, result, explanation or output has some text in it.

/** The positions of the steps that match. */
let matches = [];

function findMatches() {
  const wanted = byId("search").value.trim().toLowerCase();
  const has = (text) => text.toLowerCase().includes(wanted);
  matches = [];
  if (!wanted) return showMatches();
  const inString = strings.map(has);
  const inRule = run.rules.map(([name]) => wanted.startsWith("e-") && has(name));
  const others = new Set([
    ...run.writings.filter(([, , text]) => has(text)).map(([position]) => position),
    ...explained.filter((position) => explanationOf(position).some(({ text }) => has(text))),
  ]);
  // These rules carry along what is to come, so their text has words that the step did nothing with.
  const isCarrier = run.rules.map(([name]) => /^E-(Seq|While|Loop|If|Let|Fun|Try)/.test(name));
  for (let position = 0; position < stepCount; position++) {
    const [rule, result] = [steps.rule[position], steps.result[position]];
    const inResult = inString[result] && !strings[result].startsWith("(frame ");
    const inText = !isCarrier[rule] && (inString[steps.redex[position]] || inResult);
    if (inText || inRule[rule] || others.has(position)) matches.push(position);
  }
  showMatches();
}

function showMatches() {
  const count = countAtMost(matches, now.position);
  const text =
    matches[count - 1] === now.position
      ? `${count} of ${matches.length}`
      : counted(matches.length, "step");
  byId("matches").textContent = byId("search").value.trim() ? text : "";
}

function goToMatch(direction) {
  if (matches.length)
    go(nearest(matches, now.position, direction) ?? matches.at(direction > 0 ? 0 : -1));
}

byId("search").addEventListener("input", findMatches);
byId("search").addEventListener(
  "keydown",
  (event) => event.key === "Enter" && goToMatch(event.shiftKey ? -1 : 1),
);
