// Uses the pages that tests/commands/page.rs has written.
"use strict";

const { deepEqual, equal, match, ok } = require("node:assert/strict");
const { drive } = require("./driver.js");

const stepNumber = (tab) => tab.evaluate(() => Number(document.getElementById("number").value));
const line = (tab) => tab.text("#source .here .number");

/** Each box that is drawn: its heading, its place, and the text or the arrow's end in each row. */
const boxesOf = (tab) =>
  tab.evaluate(() =>
    [...document.querySelectorAll(".box")].map((box) => ({
      id: Number(box.dataset.box),
      heading: [...box.querySelector(".title").childNodes]
        .map((part) => part.textContent)
        .join(" "),
      place: [box.offsetLeft, box.offsetTop, box.offsetWidth, box.offsetHeight],
      rows: Object.fromEntries(
        [...box.querySelectorAll(".row")].map((row) => [
          row.firstChild.textContent,
          Number(row.dataset.target) || row.lastChild.textContent,
        ]),
      ),
    })),
  );

/** The box that some labels lead to, from the globals. */
function follow(boxes, ...labels) {
  return labels.reduce((box, label) => boxes.find(({ id }) => id === box.rows[label]), boxes[0]);
}

drive({
  async "steps by keys, and shows the place in both languages"(tab) {
    await tab.open("small.html");
    await tab.press("ArrowRight");
    equal(await stepNumber(tab), 2);
    equal(await tab.text("#rule-name"), "E-AssignGlobal");
    deepEqual(await tab.texts(".row.changed"), ["fdef f(n)"]);

    await tab.press("ArrowDown", "ArrowDown");
    equal(await tab.text("#source .current"), "n + 1");
    equal(await tab.text("#term .current"), "(%add n 1)");
    deepEqual(
      (await boxesOf(tab)).map(({ heading, rows }) => [heading, rows]),
      [
        ["Globals line 4", { f: "def f(n)" }],
        ["f line 2", { n: "1", returns: "2" }],
      ],
    );

    await tab.press("End");
    equal(await tab.text("#output"), "é</script><b> 2\n");
    await tab.press("g", "1", "Enter");
    equal(await tab.text("#output, .row"), "");

    await tab.point("#source span", "+");
    equal(await tab.text("#term .pointed"), "(%add n 1)");
  },

  async "the stack is on the line of the step"(tab) {
    await tab.open("small.html");
    for (let step = 1; step < Number(await tab.text("#count")); step++) {
      const where = await tab.text("#where");
      if (/^E-(Seq|GetVar|GetGlobal|Assign)/.test(await tab.text("#rule-name"))) {
        equal(`on ${await tab.text(".innermost small")}`, where);
      }
      await tab.press("ArrowRight");
    }
  },

  async "draws what is shared, captured, suspended and long"(tab) {
    await tab.open("objects.html");
    await tab.press("End");
    const boxes = await boxesOf(tab);
    equal(follow(boxes, "aliased", 0), follow(boxes, "aliased", 1));
    deepEqual(follow(boxes, "aliased", 1).rows, { 0: "1", 1: "0" });
    ok(follow(boxes, "separate", 0) !== follow(boxes, "separate", 1));
    deepEqual(follow(boxes, "add", "bag=").rows, { 0: '"a"', 1: '"b"', 2: '"c"' });
    deepEqual(follow(boxes, "tick", "count").rows, { "": "1" });
    deepEqual(
      [follow(boxes, "paused").heading, follow(boxes, "paused").rows],
      ["generator countdown paused at line 16", { n: "7" }],
    );
    equal(follow(boxes, "point", "x", '"<b>"'), follow(boxes, "point"));
    equal((await tab.texts(`.arrow[data-to="${follow(boxes, "aliased", 0).id}"]`)).length, 2);

    const long = follow(boxes, "long");
    deepEqual([Object.keys(long.rows).length, long.rows[999]], [20, "999"]);
    await tab.click("button.gap");
    equal(follow(await boxesOf(tab), "long").rows[89], "89");
  },

  async "objects stay in place, and never overlap"(tab) {
    await tab.open("objects.html");
    const seen = new Map();
    for (let last = 0; last !== (last = await stepNumber(tab)); await tab.press("ArrowDown")) {
      const boxes = await boxesOf(tab);
      for (const {
        id,
        place: [x, y, w, h],
      } of boxes) {
        if (x > boxes[0].place[0]) deepEqual([x, y], seen.get(id) ?? seen.set(id, [x, y]).get(id));
        const meets = ({ place: [left, top, width, height] }) =>
          x < left + width && left < x + w && y < top + height && top < y + h;
        equal(boxes.filter(meets).length, 1);
      }
    }
    ok(seen.size > 10);
  },

  async "goes to a line, and to breakpoints"(tab) {
    await tab.open("objects.html");
    await tab.click("#source .line span", "aliased");
    equal(await line(tab), "23");
    await tab.click('#source [data-line="2"] .number');
    const items = [];
    for (const key of ["c", "c", "c", "Shift+C"]) {
      await tab.press(key);
      items.push((await boxesOf(tab))[1].rows.item);
    }
    deepEqual(items, ['"a"', '"b"', '"c"', '"b"']);
    await tab.press("b", "c");
    equal(await stepNumber(tab), Number(await tab.text("#count")));
  },

  async "the line numbers work from the keyboard"(tab) {
    await tab.open("small.html");
    await tab.evaluate(() => document.querySelector('#source [tabindex="0"]').focus());
    await tab.press("ArrowDown", "Enter", "b");
    deepEqual([await line(tab), await tab.text('.number[aria-pressed="true"]')], ["2", "2"]);
    await tab.press("ArrowDown", "Enter");
    equal(await tab.text("#hint"), "Line 3 takes no step.");
  },

  async searches(tab) {
    await tab.open("objects.html");
    await tab.press("/");
    await tab.type("%setitem");
    await tab.press("Enter");
    deepEqual([await line(tab), await tab.text("#matches")], ["25", "1 of 1"]);
  },

  async "says when a thing last changed"(tab) {
    await tab.open("objects.html");
    await tab.press("End");
    await tab.click(".row", "aliased");
    match(
      await tab.text("#history"),
      /^aliased changed inside at step \d+, line 25\. It does not change again\.$/,
    );
    await tab.press("[");
    equal(await line(tab), "25");
    await tab.press("[");
    match(
      await tab.text("#history"),
      /^aliased was set at step \d+, line 23\. It next changes at step \d+, line 25\.$/,
    );
  },

  async "opens a folded step into the prelude's steps and source"(tab) {
    await tab.open("small.html");
    await tab.press("ArrowRight", "ArrowDown", "ArrowDown", "o");
    match(await tab.text("#term-title"), /^The preludecore\/operators\.lpi, line \d+$/);
    ok((await tab.text("#term")).includes("(define (%add a b)"));
    await tab.click("#opened [role=treeitem]", "(#num+ 1 1) → 2");
    equal(await tab.text("#term .current"), "(#num+ a b)");
    await tab.press("Escape");
    equal(await tab.text("#term .current"), "(%add n 1)");
  },

  async "explains a folded step, and shows where the prelude says so"(tab) {
    await tab.open("reflected.html");
    await tab.press("/");
    await tab.type("NotImplemented");
    await tab.press("Enter");
    equal(await tab.text("#source .current"), "1 + A()");
    match(
      await tab.text(".operation.now"),
      /int\.__add__\(.*NotImplemented.*A\.__radd__\(.*gave 5/,
    );
    await tab.click(".operation.now button");
    match(await tab.text("#term-title"), /^The preludecore\/operators\.lpi, line \d+$/);
  },

  async "shows which thread steps, and the frames of each"(tab) {
    await tab.open("threads.html");
    await tab.click("#source span", "append");
    equal(await tab.text("#thread"), "thread 1");
    deepEqual(await tab.texts(".between"), ["MainThread", "▶ thread 1"]);
    const [, main, work] = await boxesOf(tab);
    deepEqual(
      [main.heading, work.heading, main.rows.shared],
      ["main line 15", "work line 8", work.rows.items],
    );
  },

  async "says that finding a builtin is normal"(tab) {
    await tab.open("small.html");
    await tab.click("#source span", "print");
    equal(await tab.text("#rule-name"), "E-UnboundGlobal");
    match(await tab.text("#gloss"), /among the builtins\. This is normal\./);
  },

  async "shows an imported module, and the input"(tab) {
    await tab.open("importer.html");
    await tab.click("#files button", "helper.py");
    await tab.click("#source span", "Hello");
    equal(await tab.text("#where"), "on line 2 of helper.py");
    deepEqual(
      (await boxesOf(tab)).map((box) => box.heading),
      ["Globals line 3", "Globals of helper", "greet line 2"],
    );
    await tab.press("End");
    equal(await tab.text('#files [aria-pressed="true"]'), "importer.py");
    equal(await tab.text("#output"), "Name? Ada\nHello, Ada\n");
  },

  async "steps through a term with no Python"(tab) {
    await tab.open("bare.html");
    deepEqual([await tab.text("#rule-name"), await tab.text("#term")], ["E-IfTrue", "(if 1 2 3)"]);
  },

  async "follows the system's theme, until it is told another"(tab) {
    const background = () => tab.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await tab.prefer("dark");
    await tab.open("small.html");
    equal(await background(), "rgb(20, 22, 27)");
    await tab.press("t");
    equal(await background(), "rgb(243, 242, 238)");
  },

  async "on a phone the controls stay on the screen"(tab) {
    await tab.resize(360, 640);
    await tab.open("objects.html");
    await tab.click("#last");
    for (const name of ["This step", "λπ", "Output", "Objects"]) {
      await tab.click("#tabs button", name);
      deepEqual(
        await tab.evaluate(() => {
          const { scrollWidth, scrollHeight } = document.documentElement;
          return [
            scrollWidth,
            scrollHeight,
            document.querySelector("nav").getBoundingClientRect().bottom <= innerHeight,
          ];
        }),
        [360, 640, true],
      );
    }
  },
});
