// The recorded run. A step is known by its position, which is its number less one.

const run = JSON.parse(byId("run-data").textContent);
const { strings, steps, documents } = run;
const stepCount = steps.rule.length;

/** Where steps come from. `term` and `source` are each a start and an end. The first is nowhere. */
const places = run.places.map(([number, line, ...ends]) => ({
  document: documents[number],
  line,
  term: ends.slice(0, 2),
  source: ends.slice(2),
}));

/** The position of the step that is shown, and of the one that changes are shown since. */
const now = { position: 0, since: -1 };

const ruleName = (rule) => run.rules[rule][0];
const baseName = (path) => path.split("/").at(-1);

const turnStarts = run.turns.map(([position]) => position);

/** The name of the thread that takes a step, once a thread has been started. */
const threadAt = (position) => run.turns[countAtMost(turnStarts, position) - 1]?.[1];

/**
 * Each stretch of steps on one line of the program. `stop` is the step that shows best what the
 * line did: the last, but for the tidying up. A stretch that only tidies up is no visit.
 */
const visits = (() => {
  const rules = (...names) => run.rules.map(([name]) => names.includes(name));
  const [isTidying, isReturn] = [rules("E-Seq", "E-LoopNext", "E-TryDone"), rules("E-Return")];
  const [all, starts] = [[], new Set(turnStarts)];
  let visit = null;
  for (let position = 0; position < stepCount; position++) {
    const { document, line } = places[steps.place[position]];
    if (starts.has(position)) visit = null;
    if (!line || document.owner !== "program") continue;
    if (visit?.line !== line || visit.document !== document)
      visit = { document, line, start: position };
    const rule = steps.rule[position];
    if (isTidying[rule] || (isReturn[rule] && "stop" in visit)) continue;
    if (!("stop" in visit)) all.push(visit);
    visit.stop = position;
  }
  return all;
})();
const visitStarts = visits.map((visit) => visit.start);
const visitStops = visits.map((visit) => visit.stop);

/** The place of a step, or else of the last one before it, that is in the program. */
function placeInProgram(position) {
  for (; position >= 0; position--) {
    const place = places[steps.place[position]];
    if (place.line && place.document.owner === "program") return place;
  }
  return places[0];
}

/** "line 3", with the file if it is not the script. */
function lineName({ document, line }) {
  if (!line) return "";
  return document === documents[0] ? `line ${line}` : `line ${line} of ${baseName(document.name)}`;
}
