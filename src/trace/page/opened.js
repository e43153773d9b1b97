// A folded step, opened into the prelude's steps. They are a tree: a call holds the steps inside it.

let hiddenSteps = null;
/** The steps at the top of the tree and the one that is chosen, while a step is open. */
let opened = null;

/** The hidden steps that follow a shown one, as far as they were recorded. */
function treeAt(position) {
  hiddenSteps ??= JSON.parse(byId("inner-data").textContent);
  const fields = hiddenSteps.steps[position] ?? [];
  const root = { depth: -1, children: [], isExpanded: true, count: fields.length / 5 };
  let last = root;
  for (let at = 0; at < fields.length; at += 5) {
    const [rule, place, depth, redex, result] = fields.slice(at, at + 5);
    let parent = last;
    while (parent !== root && !(parent.isCall && parent.depth < depth)) parent = parent.parent;
    const isCall = fields[at + 7] > depth;
    const texts = { redex: hiddenSteps.strings[redex], result: hiddenSteps.strings[result] };
    last = {
      id: at,
      rule: ruleName(rule),
      place: places[place],
      depth,
      parent,
      isCall,
      children: [],
      ...texts,
    };
    parent.children.push(last);
  }
  return root;
}

const visibleUnder = (node) =>
  node.isExpanded ? node.children.flatMap((child) => [child, ...visibleUnder(child)]) : [];
const levelOf = (node) => (node.parent ? levelOf(node.parent) + 1 : 0);

function drawInner(node) {
  const end = node.children.at(-1);
  const hasReturned = ["E-Return", "E-FramePop"].includes(end?.rule);
  const outcome = end ? ` →* ${hasReturned ? end.result : "…"}` : ` → ${node.result}`;
  const text = indented(
    levelOf(node) - 1,
    end ? (node.isExpanded ? "▾ " : "▸ ") : "  ",
    node.redex,
    element("span", "outcome", outcome),
  );
  const row = element(
    "div",
    /^E-(GetVar|Seq|FramePop)$/.test(node.rule) ? "routine" : "",
    text,
    element("small", "", node.rule),
  );
  row.onclick = () => {
    node.isExpanded = !node.isExpanded;
    choose(node);
  };
  const attributes = {
    id: `inner-${node.id}`,
    role: "treeitem",
    "aria-level": levelOf(node),
    "aria-selected": node === opened.chosen,
  };
  return withAttributes(
    row,
    end ? { ...attributes, "aria-expanded": Boolean(node.isExpanded) } : attributes,
  );
}

/** What to say of the steps that the page does not hold. */
function shortfall() {
  const [all, held] = [Math.abs(steps.hidden[now.position]), opened.root.count];
  const remedy = `Give lpy trace the option --open ${now.position + 1} to see`;
  if (held === all) return [];
  return [
    element(
      "p",
      "",
      held
        ? `These are the first ${counted(held, "step")}. ${remedy} more.`
        : `The page has no room for these steps. ${remedy} them.`,
    ),
  ];
}

function choose(node) {
  opened.chosen = node;
  byId("opened").replaceChildren(...shortfall(), ...visibleUnder(opened.root).map(drawInner));
  if (!node) return;
  byId("opened").setAttribute("aria-activedescendant", `inner-${node.id}`);
  reveal(byId(`inner-${node.id}`));
  const located = [node, ...node.children].find(
    ({ place }) => place.line && place.document.owner !== "program",
  );
  if (located) showElsewhere(located.place);
}

function showOpener() {
  const count = Math.abs(steps.hidden[now.position]);
  byId("open").textContent = opened ? "Close" : `Open the prelude's ${counted(count, "step")}`;
  byId("open").setAttribute("aria-expanded", opened !== null);
  [byId("open").hidden, byId("opened").hidden, byId("step").hidden] = [
    !count,
    !opened,
    opened !== null,
  ];
  document.body.classList.toggle("opened", opened !== null);
}

function toggleOpened() {
  if (opened || !steps.hidden[now.position]) {
    opened = null;
    showOpener();
    return showCode();
  }
  const root = treeAt(now.position);
  opened = { root };
  if (root.children.length === 1) root.children[0].isExpanded = true;
  showTab("step");
  showOpener();
  showCode();
  choose(root.children[0]);
  byId("opened").focus();
}

/** Shows the definition that a line of an explanation comes from. */
function showDefinition(place) {
  showCore(true);
  showTab("term");
  showElsewhere(place);
}

byId("opened").addEventListener("keydown", (event) => {
  const { chosen, root } = opened;
  const visible = visibleUnder(root);
  const neighbour = (by) => visible[visible.indexOf(chosen) + by] ?? chosen;
  const expand = (isExpanded) => Object.assign(chosen, { isExpanded });
  const next =
    chosen &&
    {
      ArrowDown: () => neighbour(1),
      ArrowUp: () => neighbour(-1),
      ArrowRight: () => (chosen.isCall && !chosen.isExpanded ? expand(true) : neighbour(1)),
      ArrowLeft: () =>
        chosen.isCall && chosen.isExpanded
          ? expand(false)
          : chosen.parent === root
            ? chosen
            : chosen.parent,
      Enter: () => expand(!chosen.isExpanded),
      Home: () => visible[0],
      End: () => visible.at(-1),
    }[event.key];
  if (!next) return;
  event.preventDefault();
  choose(next());
});
