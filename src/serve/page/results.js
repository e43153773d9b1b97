// Running, explaining and stepping, and the pane that shows what came of them.

/** The job whose result is shown, and the one that is awaited. A job is an action and what it is done on. */
const jobs = { shown: null, awaited: null };

const presentProgram = () => ({ source: editor.value, input: byId("input").value, version: byId("version").value });

const noticeOf = (text) => (text ? [element("p", "notice", text)] : []);
const printed = (className, text) => (text ? [element("pre", className, text)] : []);

/** What follows any result: the errors, and why the program did not finish. */
function epilogue(errors, notice) {
  const lacksInput = errors.endsWith("EOFError: EOF when reading a line\n");
  if (lacksInput) byId("input-pane").open = true;
  return [...printed("errors", errors), ...noticeOf(lacksInput ? "The program wants more input. Type it under Input, and try again." : notice)];
}

function showRun(answer) {
  const { errors, notice } = readEnding(answer);
  const parts = [...printed("output", answer.stdout), ...epilogue(errors, notice)];
  return parts.length ? parts : [element("p", "nothing", "The program printed nothing.")];
}

function showExplanation(answer, source) {
  const { errors, notice } = readEnding(answer);
  if (answer.ending !== "exit" || !answer.stdout.endsWith("}\n")) return epilogue(errors, notice);
  const explanation = JSON.parse(answer.stdout);
  const tree = explanation.lines.length ? explanationOf(explanation, source) : element("p", "nothing", "Only the most ordinary steps ran.");
  // The tree has what the program wrote as it ran, but not the traceback that ended it.
  const traceback = explanation.notice || explanation.status === 0 ? "" : explanation.stderr;
  return [tree, ...epilogue(traceback, notice ?? (explanation.notice && "It was stopped, since the explanation is too long."))];
}

function showSteps(answer) {
  const { errors, notice } = readEnding(answer);
  if (answer.ending !== "exit" || !answer.stdout.trimEnd().endsWith("</html>")) return epilogue(errors, notice);
  openStepper(answer.stdout);
  return null;
}

/** For each action: the pane's title, what it says meanwhile, and what turns an answer into its contents, if any. */
const ACTIONS = {
  run: { title: "Output", busy: "running…", show: showRun },
  explain: { title: "Explanation", busy: "explaining…", show: showExplanation },
  unfold: { title: "Explanation", busy: "explaining…", show: showExplanation },
  step: { title: "Output", busy: "recording the steps…", show: showSteps },
};

async function perform(action) {
  const job = (jobs.awaited = { action, ...presentProgram() });
  showResultState();
  revealResult();
  const answer = await ask(action, "result", job).catch((error) => error);
  if (job !== jobs.awaited) return;
  jobs.awaited = null;
  const parts = answer instanceof Error ? noticeOf(answer.message) : ACTIONS[action].show(answer, job.source);
  if (!parts) return jobs.shown?.action === "step" ? clearResult() : showResultState();
  closeStepper();
  jobs.shown = { ...job, status: answer.ending === "exit" ? answer.status : 0 };
  byId("result").replaceChildren(...parts);
  byId("result").parentNode.scrollTo(0, 0);
  showResultState();
  revealResult();
}

/** On a phone, the pane may be below the screen. */
const revealResult = () => byId("result-pane").scrollIntoView({ block: "nearest" });

/** Makes all but the pane's contents agree with the jobs and with the editor. */
function showResultState() {
  const { shown, awaited } = jobs;
  const isStale = Boolean(shown) && Object.entries(presentProgram()).some(([key, value]) => shown[key] !== value);
  const caption = () => {
    if (awaited) return ACTIONS[awaited.action].busy;
    if (isStale) return "from before your last change";
    return shown ? `Python ${shown.version}${shown.status ? `, exit status ${shown.status}` : ""}` : "";
  };
  byId("result-title").textContent = ACTIONS[shown?.action ?? "run"].title;
  byId("result-state").textContent = caption();
  byId("result").classList.toggle("stale", isStale || awaited !== null);
  byId("stop").hidden = !awaited;
  byId("unfold").hidden = !["explain", "unfold"].includes(shown?.action);
  byId("unfold").setAttribute("aria-pressed", shown?.action === "unfold");
  byId("why").hidden = !shown || isStale || !byId("reason").hasChildNodes();
}

/** Empties the pane, and abandons what it was waiting for. */
function clearResult() {
  if (jobs.awaited) stopJob("result");
  Object.assign(jobs, { shown: null, awaited: null });
  byId("result").replaceChildren();
  showResultState();
}

/** Does again what the reader is looking at, or waiting for. */
function repeatAction() {
  const action = isStepping() ? "step" : (jobs.awaited ?? jobs.shown)?.action;
  if (action) perform(action);
}

for (const action of ["run", "explain", "step"]) byId(action).addEventListener("click", () => perform(action));
byId("unfold").addEventListener("click", () => perform(jobs.shown.action === "unfold" ? "explain" : "unfold"));
byId("stop").addEventListener("click", () => stopJob("result"));
addEventListener("pagehide", () => stopJob("result"));

addEventListener("keydown", (event) => {
  const isHeld = event.ctrlKey || event.metaKey;
  if (event.key !== "Enter" || !(isHeld || event.altKey) || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  perform(!isHeld ? "step" : event.shiftKey ? "explain" : "run");
});
