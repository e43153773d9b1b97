// The version, the theme, and the start.

function showBanner(text) {
  Object.assign(byId("banner"), { textContent: text ?? "", hidden: !text });
}

function showVersion(number) {
  const { noLibrary } = setup.versions.find((version) => version.number === number);
  byId("version").value = number;
  showBanner(noLibrary && `Python ${number} has no standard library here, so most imports will fail: ${noLibrary}.`);
}

function chooseVersion(number) {
  showVersion(number);
  remember("version", number, OF_THIS_TAB);
  updateTerm();
  showResultState();
  repeatAction();
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  remember("theme", (style.colorScheme = isDark ? "light" : "dark"));
}

function noteChange() {
  keepDraft();
  showResultState();
}

async function start() {
  document.documentElement.style.colorScheme = recall("theme") ?? "";
  foldTerm(recall("termless") === true);
  history.replaceState(null, "");
  setup = await request("setup");
  byId("version").append(...setup.versions.map(({ number }) => new Option(`Python ${number}`, number)));
  showVersion(setup.versions.find(({ number }) => number === recall("version"))?.number ?? setup.version);
  openProgram(recall("program"));

  editor.addEventListener("input", noteChange);
  editor.addEventListener("input", updateTermSoon);
  byId("input").addEventListener("input", noteChange);
  byId("version").addEventListener("change", () => chooseVersion(byId("version").value));
}

byId("theme").addEventListener("click", switchTheme);
for (const dialog of document.querySelectorAll("dialog")) {
  // Only a click on the backdrop has the dialog itself as its target.
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
}
start().catch((error) => showBanner(error.message));
