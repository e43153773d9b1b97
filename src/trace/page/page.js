"use strict";

const byId = (id) => document.getElementById(id);

/** An element. A child that is a string stays text. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const [run, rows] = JSON.parse(byId("data").textContent);
const { strings, regions } = run;
const steps = rows.map(
  ([number, rule, line, region, redex, result, folded, context, changes, output]) =>
    ({ number, rule, line, region, redex, result, folded, context, changes, output }),
);

/** The index of the last of the ascending numbers that is at most `limit`. */
function lastAtMost(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = numbers[middle] <= limit ? [middle, high] : [low, middle];
  }
  return low;
}

/** A text that is cut wherever a region starts or ends, so that any region can be lit. */
class Listing {
  /** `side` is where a region keeps its start in this text. Its end comes next. */
  constructor(node, text, side) {
    const cuts = new Set([0, text.length]);
    for (const region of regions) cuts.add(region[side]).add(region[side + 1]);
    this.side = side;
    this.cuts = [...cuts].sort((a, b) => a - b);
    this.lit = {};
    this.pieces = this.cuts.map((start, index) => {
      const piece = element("span", "", text.slice(start, this.cuts[index + 1]));
      piece.dataset.start = start;
      node.append(piece);
      return piece;
    });
    node.addEventListener("mouseover", (event) => point(this.regionAt(event.target.dataset.start)));
    node.addEventListener("mouseleave", () => point(undefined));
  }

  /** The smallest region that holds a position. */
  regionAt(position) {
    const size = (region) => region[this.side + 1] - region[this.side];
    const holds = (region) => region[this.side] <= position && position < region[this.side + 1];
    return regions.filter(holds).reduce((best, next) => (best && size(best) < size(next) ? best : next), null);
  }

  /** Gives the class to the region alone. */
  light(className, region) {
    for (const piece of this.lit[className] ?? []) piece.classList.remove(className);
    const index = (end) => lastAtMost(this.cuts, region[this.side + end]);
    this.lit[className] = region ? this.pieces.slice(index(0), index(1)) : [];
    for (const piece of this.lit[className]) piece.classList.add(className);
  }

  reveal(className) {
    this.lit[className][0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

const listings = [new Listing(byId("term"), run.term, 0), new Listing(byId("source"), run.source, 2)];

function point(region) {
  for (const listing of listings) listing.light("pointed", region);
}

/** The variables, frames and objects after some step, moved by applying and undoing changes. */
class State {
  values = new Map();
  position = -1;

  moveTo(position) {
    while (this.position < position) {
      const step = steps[++this.position];
      step.undo = this.apply(step.changes);
    }
    while (this.position > position) this.apply(steps[this.position--].undo);
  }

  /** Sets each key to its value, where 0 is none. Gives the changes that take that back. */
  apply(changes) {
    const undo = [];
    for (let index = 0; index < changes.length; index += 2) {
      const [key, value] = [changes[index], changes[index + 1]];
      undo.push(key, this.values.get(key) ?? 0);
      if (value) this.values.set(key, value);
      else this.values.delete(key);
    }
    return undo;
  }

  /** Everything there is, in the order in which it first appeared. */
  entries() {
    const changed = new Set(steps[this.position].changes.filter((_, index) => index % 2 === 0));
    return [...this.values].sort(([a], [b]) => a - b).map(([key, value]) => {
      const [, place, depth, name] = strings[key].match(/^(\w+) (\d+) (.*)$/s);
      return { place, depth: Number(depth), name, value: strings[value], isChanged: changed.has(key) };
    });
  }
}

const state = new State();
const output = steps.map((step) => strings[step.output]).join("");
steps.reduce((end, step) => (step.outputEnd = end + strings[step.output].length), 0);

function table(entries) {
  const row = ({ name, value, isChanged }) =>
    element("tr", isChanged ? "changed" : "", element("td", "", name), element("td", "", value));
  return element("table", "", ...entries.map(row));
}

function showState() {
  const entries = state.entries();
  const of = (place) => entries.filter((entry) => entry.place === place);
  const frames = of("frame").sort((a, b) => b.depth - a.depth);
  const stack = frames.flatMap((frame) => [
    element("h3", "", frame.name, element("small", "", frame.value)),
    table(of("local").filter((entry) => entry.depth === frame.depth)),
  ]);
  const outer = frames.at(-1)?.depth;
  if (outer) stack.push(element("h3", "", element("small", "", `… ${outer} outer frames`)));
  byId("variables").replaceChildren(...stack, element("h3", "", "Globals, ε"), table(of("global")));
  byId("objects").replaceChildren(table(of("object")));
}

function showOutput(step) {
  const start = step.outputEnd - strings[step.output].length;
  const earlier = output.slice(Math.max(0, start - 20000), start);
  const node = byId("output");
  node.replaceChildren(start > earlier.length ? "…" : "", earlier, element("span", "changed", strings[step.output]));
  node.parentNode.scrollTop = node.parentNode.scrollHeight;
}

/** The redex and its result, inside the layers of their context. A NUL is the hole of a layer. */
function showContext(step) {
  const line = (depth, ...children) => {
    const node = element("div", "", ...children);
    node.style.setProperty("--depth", depth);
    return node;
  };
  const layers = step.context.map((layer) => strings[layer].split("\0"));
  const closing = layers.map(([, after], depth) => line(depth, (after ?? "").trimStart()));
  byId("context").replaceChildren(
    ...layers.map(([before], depth) => line(depth, before)),
    line(layers.length, element("mark", "", strings[step.redex])),
    line(layers.length, step.folded ? "→* " : "→ ", element("span", "changed", strings[step.result])),
    ...closing.reverse(),
  );
}

function showRule(step) {
  const [name, [redex, contractum, condition]] = run.rules[step.rule];
  byId("rule-name").textContent = name;
  byId("rule-statement").textContent = `${redex}\n→ ${contractum}`;
  byId("rule-condition").textContent = condition;
  byId("folded").textContent = step.folded ? `The prelude then takes ${step.folded} steps, shown as →*.` : "";
  byId("where").textContent = step.line ? `on line ${step.line}` : "";
}

function go(position) {
  if (steps.length === 0 || Number.isNaN(position)) return;
  state.moveTo(Math.max(0, Math.min(steps.length - 1, position)));
  const step = steps[state.position];
  byId("slider").value = state.position;
  byId("number").value = step.number;
  for (const listing of listings) {
    listing.light("current", regions[step.region]);
    listing.reveal("current");
  }
  showContext(step);
  showRule(step);
  showState();
  showOutput(step);
}

/** The nearest step in a direction that is on another Python line, or the end. */
function otherLine(direction) {
  const { line } = steps[state.position] ?? {};
  let position = state.position + direction;
  while (steps[position] && [0, line].includes(steps[position].line)) position += direction;
  return position;
}

const numbers = steps.map((step) => step.number);
const goToNumber = (number) => go(lastAtMost(numbers, number));

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

const commands = [
  ["first", "Home", () => go(0)],
  ["previous-line", "ArrowUp", () => go(otherLine(-1))],
  ["back", "ArrowLeft", () => go(state.position - 1)],
  ["forward", "ArrowRight", () => go(state.position + 1)],
  ["next-line", "ArrowDown", () => go(otherLine(1))],
  ["last", "End", () => go(steps.length - 1)],
  ["theme", "t", switchTheme],
  ["number", "g", () => { byId("number").focus(); byId("number").select(); }],
];

for (const [id, , act] of commands) byId(id).addEventListener("click", act);
document.addEventListener("keydown", (event) => {
  const command = commands.find(([, key]) => key.toLowerCase() === event.key.toLowerCase());
  const isForOthers = event.target === byId("number") || event.ctrlKey || event.metaKey || event.altKey;
  if (event.target === byId("number") && ["Enter", "Escape"].includes(event.key)) event.target.blur();
  if (command && !isForOthers) {
    event.preventDefault();
    command[2]();
  }
});
byId("slider").addEventListener("input", (event) => go(event.target.valueAsNumber));
byId("number").addEventListener("change", (event) => goToNumber(event.target.valueAsNumber));
const followAddress = () => goToNumber(Number(location.hash.slice(1)));
addEventListener("hashchange", followAddress);

const fileName = run.file.split("/").at(-1);
const notice = run.cutShort ?? (steps.length ? "" : "The program took no steps.");
document.title = `${fileName} · lpy trace`;
byId("file").textContent = fileName;
byId("lines").textContent = run.source.trimEnd().split("\n").map((_, index) => index + 1).join("\n");
byId("count").textContent = numbers.at(-1) ?? 0;
Object.assign(byId("slider"), { min: 0, max: steps.length - 1 });
Object.assign(byId("notice"), { textContent: notice, hidden: !notice });
followAddress();
