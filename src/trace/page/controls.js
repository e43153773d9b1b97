// Moving through the run: the buttons, the keys and the address.

/** Shows a step, with what has changed since an earlier one in green. */
function go(position, since = undefined) {
  if (stepCount === 0 || Number.isNaN(position)) return;
  now.position = Math.max(0, Math.min(stepCount - 1, position));
  now.since = Math.min(since ?? Infinity, now.position - 1);
  byId("slider").value = now.position;
  byId("number").value = now.position + 1;
  opened = null;
  showOpener();
  showCode();
  showStep();
  reveal(showPicture());
  showHistory();
  showOutput();
  showMatches();
}

/** Goes to where the next or the previous line has done its work, and shows all that it changed. */
function goByLine(direction) {
  const stop = nearest(visitStops, now.position, direction) ?? direction * Infinity;
  go(stop, nearest(visitStops, stop, -1) ?? -1);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/** Shows λπ, or leaves only what a Python programmer knows. */
function showCore(isShown) {
  byId("core").setAttribute("aria-pressed", isShown);
  if (document.body.matches(".plain") === !isShown) return;
  document.body.classList.toggle("plain", !isShown);
  rearrange();
}

/** Chooses the pane that a phone shows. */
function showTab(name) {
  document.body.dataset.tab = name;
  for (const tab of byId("tabs").children)
    tab.setAttribute("aria-pressed", tab.dataset.tab === name);
}

function toggleFit() {
  byId("fit").setAttribute("aria-pressed", byId("fit").ariaPressed !== "true");
  if (stepCount) showPicture();
}

function enter(id) {
  byId(id).focus();
  byId(id).select();
}

/** Each command: its key, the id of its button if it has one, what it does, and the doing. */
const commands = [
  ["ArrowRight", "forward", "The next step", () => go(now.position + 1)],
  ["ArrowLeft", "back", "The previous step", () => go(now.position - 1)],
  ["ArrowDown", "next-line", "Finish this line, or the next", () => goByLine(1)],
  ["ArrowUp", "previous-line", "Back to the previous line", () => goByLine(-1)],
  ["Home", "first", "The first step", () => go(0)],
  ["End", "last", "The last step", () => go(stepCount - 1)],
  ["g", null, "Go to a step by its number", () => enter("number")],
  ["o", "open", "Open or close the prelude's steps", toggleOpened],
  [
    "b",
    null,
    "Set or clear a breakpoint on this line",
    () => toggleBreakpoint(placeInProgram(now.position).line),
  ],
  ["c", "next-break", "Continue to the next breakpoint", () => goToBreak(1)],
  ["C", "previous-break", "Back to the previous breakpoint", () => goToBreak(-1)],
  ["/", null, "Search the steps", () => enter("search")],
  ["n", null, "The next match", () => goToMatch(1)],
  ["N", null, "The previous match", () => goToMatch(-1)],
  ["[", null, "The last change to the chosen variable or object", () => goToChange(-1)],
  ["]", null, "Its next change", () => goToChange(1)],
  ["f", "fit", "Fit the picture to its pane", toggleFit],
  ["l", "core", "Hide or show λπ", () => showCore(document.body.matches(".plain"))],
  ["t", "theme", "Light or dark", switchTheme],
  ["?", "help", "The keys", () => byId("keys").showModal()],
];

function keyName(key) {
  const arrow = { ArrowRight: "→", ArrowLeft: "←", ArrowDown: "↓", ArrowUp: "↑" }[key];
  return (
    arrow ?? (/^[A-Z]$/.test(key) ? `Shift+${key}` : key.length === 1 ? key.toUpperCase() : key)
  );
}

for (const [key, id, meaning, act] of commands) {
  byId("keys").firstElementChild.append(
    element("tr", "", element("td", "", keyName(key)), element("td", "", meaning)),
  );
  if (!id) continue;
  Object.assign(byId(id), { title: `${meaning} (${keyName(key)})`, onclick: act });
  if (id !== "open") byId(id).ariaLabel = meaning;
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || byId("keys").open)
    return;
  if (target.matches("#number, #search")) {
    if (key === "Escape" || (key === "Enter" && target.id === "number")) {
      event.preventDefault();
      target.blur();
    }
    return;
  }
  const command =
    commands.find(([own]) => own === key) ?? commands.find(([own]) => own === key.toLowerCase());
  const act = key === "Escape" && opened ? toggleOpened : command?.[3];
  if (!act || !stepCount) return;
  event.preventDefault();
  act();
});

for (const tab of byId("tabs").children) {
  tab.onclick = () => {
    showTab(tab.dataset.tab);
    go(now.position, now.since);
  };
}
byId("close-keys").onclick = () => byId("keys").close();
byId("slider").addEventListener("input", (event) => go(event.target.valueAsNumber));
byId("number").addEventListener("change", (event) =>
  go(Math.round(event.target.valueAsNumber) - 1),
);

const followAddress = () => go((Number.parseInt(location.hash.slice(1)) || 1) - 1);
addEventListener("hashchange", followAddress);

// A page that embeds this one may choose the theme.
addEventListener("message", ({ data, source }) => {
  if (source === parent && ["light", "dark"].includes(data?.theme))
    document.documentElement.style.colorScheme = data.theme;
});

// The height changes whenever a phone shows its keyboard, and that moves nothing.
let arrangedWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== arrangedWidth) rearrange();
  arrangedWidth = innerWidth;
});

const notice = run.cutShort ?? (stepCount ? "" : "The program took no steps.");
document.title = `${baseName(documents[0].name)} · lpy trace`;
document.body.classList.toggle("sourceless", documents[0].source === "");
byId("core").hidden = documents[0].source === "";
byId("file").textContent = baseName(documents[0].name);
byId("count").textContent = stepCount;
Object.assign(byId("slider"), { min: 0, max: stepCount - 1 });
Object.assign(byId("notice"), { textContent: notice, hidden: !notice });
showTab("picture");
showOpener();
showHistory();
resetLayout();
followAddress();
