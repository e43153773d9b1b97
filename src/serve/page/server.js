// Asking the server, and saying why an answer falls short.

/** What the server told of itself when the page started. */
let setup = null;

/** Tells this page's jobs from those of other tabs. */
const pageName = crypto.randomUUID();

/** The answer to a request. If there is none, the error has a message for the reader. */
async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("The playground does not answer. Start lpy serve again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Has the server do an action for a pane. That stops the pane's earlier job. */
function ask(action, pane, { source, input = "", version }) {
  const job = { owner: `${pageName} ${pane}`, source: source.toWellFormed(), input: input.toWellFormed(), version };
  return request(action, { method: "POST", body: JSON.stringify(job) });
}

function stopJob(pane) {
  const body = JSON.stringify({ owner: `${pageName} ${pane}` });
  // If the server has gone, the job's own request says so.
  request("stop", { method: "POST", body, keepalive: true }).catch(() => {});
}

/** The last line that lpy writes when it reaches a limit. */
const LIMIT_LINE = /lpy: .*the (time|memory) limit was reached\n$/;

/** What a job wrote to standard error, and why it was cut short, if it was. */
function readEnding({ ending, status, stderr }) {
  const limit = ending === "exit" && status === 124 && stderr.match(LIMIT_LINE);
  const late = `It was stopped after ${counted(setup.timeout, "second")}. lpy serve --timeout allows more.`;
  const notice = {
    time: late,
    overdue: late,
    memory: `It was stopped for using more than ${Math.round(setup.maxMemory / 2 ** 20)} MiB. lpy serve --max-memory allows more.`,
    flooded: "It was stopped, since it gave more than the playground can show.",
    stopped: "You stopped it.",
    signal: `lpy was ended by signal ${status}.`,
  }[limit ? limit[1] : ending];
  return { errors: limit ? stderr.slice(0, limit.index) : stderr, notice };
}

/** What a job wrote to standard output. It is an error if the job did not succeed. */
function outputOf(answer) {
  if (answer.ending === "exit" && answer.status === 0) return answer.stdout;
  const { errors, notice } = readEnding(answer);
  throw new Error(notice ?? errors);
}
