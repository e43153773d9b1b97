// The playground, used as a person would. The argument is its address.
"use strict";

const assert = require("node:assert/strict");
const { drive } = require("./driver.js");

const address = process.argv[2];

const shows = (tab, selector, text) =>
  tab.until((all, part) => [...document.querySelectorAll(all)].some((node) => node.textContent.includes(part)), selector, text);
const valueOf = (tab, id) => tab.evaluate((id) => document.getElementById(id).value, id);
const isShown = (tab, selector) => tab.evaluate((one) => document.querySelector(one).checkVisibility(), selector);

async function reload(tab) {
  await tab.evaluate(() => (window.isOld = true));
  await tab.send("Page.reload");
  const isReady = () => !window.isOld && document.getElementById("term-state")?.textContent;
  // While one page gives way to the other, there is none to ask.
  await tab.until(isReady).catch(() => tab.until(isReady));
}

async function write(tab, text, id = "source") {
  await tab.click(`#${id}`);
  await tab.evaluate((id) => document.getElementById(id).select(), id);
  await tab.type(text);
}

async function perform(tab, action) {
  await tab.click(`#${action}`);
  await tab.until(() => document.getElementById("stop").hidden);
}

async function openProgram(tab, title) {
  await tab.click("#open-gallery");
  await tab.click(".card", title);
}

/** Moves in the menu of versions, as the arrow keys do. */
async function changeVersion(tab, ...keys) {
  await tab.evaluate(() => document.getElementById("version").focus());
  await tab.press(...keys);
}

async function stepper(tab) {
  await perform(tab, "step");
  // The frame takes the keys once it has been sent its page.
  await tab.until(() => document.activeElement.matches("iframe"));
  const frame = await tab.frame();
  await frame.until(() => document.querySelector("#source .line"));
  return frame;
}

drive({
  async "the term follows the editor, and leads to the prelude"(tab) {
    await tab.open(address);
    await shows(tab, "#term", "greet");
    await write(tab, "x = 1\ny = '😀é' + x");
    await shows(tab, "#term", '(%add "😀é" x)');
    await tab.type(" * 2");
    await shows(tab, "#term", "(%mul x 2)");
    assert.deepEqual((await tab.texts("#term .changed")).map((line) => line.trim()), ['(assign y (%add "😀é" (%mul x 2)))']);
    await tab.press("ArrowLeft", "ArrowLeft");
    await shows(tab, "#term .current", "%mul");
    await tab.point("#term .name", "%mul");
    assert.equal(await tab.text("#painted .pointed"), "x * 2");
    await tab.click("#term .name", "%add");
    await shows(tab, "#definition-text", "(define (%add a b)");
    await tab.click("#definition .name", "%binary");
    await shows(tab, "#definition-text", "(define (%binary");
    await tab.click("#definition-back");
    await shows(tab, "#definition-name", "%add");
    await tab.press("Escape");
  },

  async "a mistake is marked where it is, with the version that allows it"(tab) {
    await write(tab, "pass\nprint('😀', 1 +* 2)");
    await shows(tab, "#problems", "Line 2 SyntaxError: invalid syntax");
    assert.equal(await tab.text("#painted .wrong"), "*");
    assert.equal(await tab.text("#painted .line:nth-child(2) .aside"), "invalid syntax");
    await changeVersion(tab, "Home");
    await write(tab, "type Pair = tuple");
    await shows(tab, "#problems", "Python 3.12 has this syntax");
    await tab.click("#problems button", "3.12");
    await shows(tab, "#term:not(.stale)", "Pair");
    assert.deepEqual([await valueOf(tab, "version"), await tab.text("#problems")], ["3.12", ""]);
    await changeVersion(tab, "End");
  },

  async "the keys indent, undo, and let go of the editor"(tab) {
    await write(tab, "if x:");
    await tab.press("Enter", "a", "Enter", "b", "Enter", "Backspace", "c", "Tab", "d");
    assert.equal(await valueOf(tab, "source"), "if x:\n    a\n    b\nc   d");
    await tab.evaluate(() => document.getElementById("source").setSelectionRange(6, 18));
    await tab.press("Tab", "Tab", "Shift+Tab");
    assert.equal(await valueOf(tab, "source"), "if x:\n        a\n        b\nc   d");
    await tab.evaluate(() => document.execCommand("undo"));
    assert.match(await valueOf(tab, "source"), /^ {12}a$/m);
    await tab.press("Escape", "Tab");
    assert.notEqual(await tab.evaluate(() => document.activeElement.id), "source");
  },

  async "after a long paste, the caret is in view and on its text"(tab) {
    await write(tab, `${"pass\n".repeat(50)}x = '${"wide ".repeat(60)}'`);
    const [own, pane] = await tab.evaluate(() =>
      ["#source", "#editor-pane .scroll"].map((one) => document.querySelector(one)).map((node) => [node.scrollLeft, node.scrollTop]),
    );
    assert.deepEqual(own, [0, 0]);
    assert.ok(pane[0] > 1500 && pane[1] > 400, String(pane));
  },

  async "a run asks for the input that it lacks, and a reload keeps both"(tab) {
    const source = "print('Hello,', input())";
    await write(tab, source);
    await tab.press("Control+Enter");
    await shows(tab, "#result .notice", "wants more input");
    assert.match(await tab.text("#result .errors"), /File "main.py", line 1/);
    await write(tab, "Ada", "input");
    assert.equal(await tab.text("#result-state"), "from before your last change");
    await reload(tab);
    assert.deepEqual([await valueOf(tab, "source"), await valueOf(tab, "input")], [source, "Ada"]);
    await perform(tab, "run");
    assert.equal(await tab.text("#result"), "Hello, Ada\n");
  },

  async "a program can be stopped, and one that floods is"(tab) {
    await write(tab, "import time\ntime.sleep(250)");
    await tab.click("#run");
    // A click can overtake the request that it is to stop.
    await tab.until(() => document.getElementById("stop").hidden || document.getElementById("stop").click());
    assert.equal(await tab.text("#result"), "You stopped it.");
    await write(tab, "while True: print('x' * 1000)");
    await perform(tab, "run");
    assert.match(await tab.text("#result .notice"), /more than the playground can show/);
  },

  async "markup stays text"(tab) {
    const markup = "</script><img src=x onerror=alert(1)>";
    const hasImage = (page) => page.evaluate(() => document.querySelector("img") !== null);
    await write(tab, `print("${markup}")\nraise ValueError("${markup}")`);
    await shows(tab, "#term", markup);
    for (const action of ["run", "explain"]) {
      await perform(tab, action);
      assert.ok((await tab.text("#result .output")).includes(markup) && (await tab.text("#result .errors")).includes(markup));
      assert.equal(await hasImage(tab), false);
    }
    await write(tab, `print("${markup}")`);
    const frame = await stepper(tab);
    assert.ok((await frame.text("#source")).includes(markup));
    assert.equal(await hasImage(frame), false);
    await assert.rejects(frame.evaluate(() => parent.document.title), /SecurityError/);
    await tab.click("#edit");
  },

  async "a surprise is run, explained and stepped, and one's own program is kept"(tab) {
    await write(tab, "mine = 1");
    await openProgram(tab, "Left or right?");
    assert.equal(await isShown(tab, "#why"), false);
    await perform(tab, "explain");
    await tab.point(".told", "Euros.__radd__");
    assert.equal(await tab.text("#painted .pointed"), "Money() + Euros()");
    await tab.click(".told .link");
    await shows(tab, "#definition-text", ".lpi:");
    await tab.press("Escape");
    await tab.click("#why summary");
    assert.ok((await isShown(tab, "#reason")) && (await tab.text("#reason")).includes("subclass"));

    const frame = await stepper(tab);
    await tab.press("End");
    await shows(frame, "#output", "the left one\nthe right one");
    await tab.evaluate(() => history.back());
    await tab.until(() => document.getElementById("source").checkVisibility());

    const original = await valueOf(tab, "source");
    await write(tab, "changed = 1");
    await openProgram(tab, "Your own program");
    assert.equal(await valueOf(tab, "source"), "mine = 1");
    await openProgram(tab, "Left or right?");
    assert.equal(await valueOf(tab, "source"), "changed = 1");
    await tab.click("#restore");
    assert.equal(await valueOf(tab, "source"), original);
  },

  async "a long loop is folded until every step is asked for"(tab) {
    await write(tab, "for n in range(9):\n    n * 100");
    await perform(tab, "explain");
    assert.doesNotMatch(await tab.text("#result"), /gave 500/);
    await perform(tab, "unfold");
    assert.match(await tab.text("#result"), /gave 500/);
  },

  async "another version runs the program again"(tab) {
    await openProgram(tab, "It depends on the version");
    await perform(tab, "run");
    assert.match(await tab.text("#result"), /^defined\nevaluated/);
    await changeVersion(tab, "ArrowUp");
    await shows(tab, "#result-state", "Python 3.13");
    assert.match(await tab.text("#result"), /^evaluated\ndefined/);
  },

  async "on a phone, the actions and then the result are on the screen"(tab) {
    await tab.resize(360, 640);
    await openProgram(tab, "super()");
    await perform(tab, "run");
    for (const id of ["run", "step", "version", "theme", "result"]) {
      const box = await tab.evaluate((id) => document.getElementById(id).getBoundingClientRect().toJSON(), id);
      assert.ok(box.left >= 0 && box.right <= 360 && box.top >= 0 && box.bottom <= 640, id);
    }
  },

  async "the theme follows the system until one is chosen"(tab) {
    const isDark = () => tab.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
    await tab.prefer("dark");
    assert.equal(await isDark(), true);
    await tab.click("#theme");
    await reload(tab);
    assert.equal(await isDark(), false);
  },
});
