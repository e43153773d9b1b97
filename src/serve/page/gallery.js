// The programs: the reader's own, and the surprises. Each keeps the changes that were made to it.

const OWN_PROGRAM = {
  name: "own",
  title: "Your own program",
  question: "It is kept while you look at the surprises.",
  source: `# Change this program, or open Surprises.

def greet(name):
    return "Hello, " + name

for name in ["Ada", "Alan"]:
    print(greet(name))
`,
};

let program = OWN_PROGRAM;

const programs = () => [OWN_PROGRAM, ...setup.surprises];

/** Sentences in which backquotes mark code. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

function openProgram(name) {
  program = programs().find((known) => known.name === name) ?? OWN_PROGRAM;
  remember("program", program.name);
  const { source = program.source, input = "" } = recall(`draft ${program.name}`) ?? {};
  [editor.value, byId("input").value] = [source, input];
  editor.setSelectionRange(0, 0);
  editor.closest(".scroll").scrollTo(0, 0);
  document.querySelector("main").scrollTo(0, 0);
  byId("input-pane").open = input !== "";
  byId("why").open = false;
  showLesson();
  showProblems([]);
  clearResult();
  clearTerm();
  updateTerm();
}

function showLesson() {
  const isChanged = editor.value !== program.source;
  byId("lesson").hidden = program === OWN_PROGRAM;
  byId("lesson-title").textContent = program.title;
  byId("lesson-question").replaceChildren(...prose(program.question));
  byId("lesson-number").textContent = `${programs().indexOf(program)} of ${setup.surprises.length}`;
  // The reason may not hold for a program that has been changed.
  byId("reason").replaceChildren(...(program.why && !isChanged ? prose(program.why) : []));
  byId("restore").hidden = program === OWN_PROGRAM || !isChanged;
}

function keepDraft() {
  const source = editor.value === program.source ? undefined : editor.value;
  remember(`draft ${program.name}`, { source, input: byId("input").value });
  showLesson();
}

function openGallery() {
  const card = (shown, number) => {
    const title = element("b", "", number ? `${number}. ${shown.title}` : shown.title);
    const node = element("button", "card", title, element("span", "", ...prose(shown.question)));
    node.addEventListener("click", () => {
      byId("gallery").close();
      openProgram(shown.name);
    });
    return withAttributes(node, { "aria-current": shown === program });
  };
  byId("cards").replaceChildren(...programs().map(card));
  byId("gallery").showModal();
  byId("cards").querySelector("[aria-current=true]").focus();
}

function moveInGallery(by) {
  const { surprises } = setup;
  openProgram(surprises.at((surprises.indexOf(program) + by) % surprises.length).name);
}

byId("open-gallery").addEventListener("click", openGallery);
byId("previous-surprise").addEventListener("click", () => moveInGallery(-1));
byId("next-surprise").addEventListener("click", () => moveInGallery(1));
byId("restore").addEventListener("click", () => {
  editor.focus();
  replaceText(0, editor.value.length, program.source);
});
