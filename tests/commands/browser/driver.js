// Drives Chromium as a person would, with real keys and clicks, through its DevTools pipe.
"use strict";

const { spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const PATIENCE_MS = 120_000;
const MODIFIERS = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };
const KEY_CODES = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
};

/** Chromium, with a profile of its own. */
class Browser {
  /** What pages have thrown or logged as errors. */
  errors = [];
  #waiting = new Map();
  #count = 0;

  constructor() {
    this.profile = fs.mkdtempSync(path.join(os.tmpdir(), "lpy-browser-"));
    const options = [
      "--headless",
      "--remote-debugging-pipe",
      `--user-data-dir=${this.profile}`,
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-gpu",
      // A frame in another process could not be reached through its tab.
      "--disable-features=IsolateSandboxedIframes",
      // Chromium refuses to start its sandbox as root.
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
    ];
    this.process = spawn("chromium", options, {
      stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    });
    this.ended = new Promise((resolve) => this.process.on("exit", resolve));
    this.ended.then(() =>
      this.#waiting.forEach(({ reject }) => reject(new Error("Chromium ended"))),
    );
    let unread = "";
    this.process.stdio[4].setEncoding("utf8").on("data", (text) => {
      const messages = (unread + text).split("\0");
      unread = messages.pop();
      for (const message of messages) this.#receive(JSON.parse(message));
    });
  }

  send(method, params = {}, sessionId = undefined) {
    const id = ++this.#count;
    this.process.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  #receive({ id, result, error, method, params }) {
    if (method === "Runtime.exceptionThrown") this.errors.push(describe(params.exceptionDetails));
    if (method === "Log.entryAdded" && params.entry.source === "security")
      this.errors.push(params.entry.text);
    if (error) this.#waiting.get(id)?.reject(new Error(error.message));
    else this.#waiting.get(id)?.resolve(result);
    this.#waiting.delete(id);
  }

  async newTab() {
    const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await this.send("Target.attachToTarget", { targetId, flatten: true });
    const tab = new Tab((method, params) => this.send(method, params, sessionId));
    await Promise.all([tab.send("Runtime.enable"), tab.send("Log.enable"), tab.resize(1400, 800)]);
    return tab;
  }

  async close() {
    this.send("Browser.close").catch(() => {});
    await this.ended;
    fs.rmSync(this.profile, { recursive: true, force: true, maxRetries: 10 });
  }
}

const describe = (details) => details.exception?.description ?? details.text;

/** A tab, or a frame within one. */
class Tab {
  constructor(send, contextId = undefined, corner = { x: 0, y: 0 }) {
    Object.assign(this, { send, contextId, corner });
  }

  /** Loads an address or a file. */
  async open(address) {
    await this.send("Page.navigate", { url: "about:blank" });
    await this.send("Page.navigate", {
      url: address.includes("://") ? address : `file://${path.resolve(address)}`,
    });
    await this.until(() => location.href !== "about:blank" && document.readyState === "complete");
  }

  /** The value of a function that is run in the page. Its arguments and value must suit JSON. */
  async evaluate(code, ...values) {
    const expression = `(${code})(...${JSON.stringify(values)})`;
    const request = {
      expression,
      contextId: this.contextId,
      returnByValue: true,
      awaitPromise: true,
    };
    const { result, exceptionDetails } = await this.send("Runtime.evaluate", request);
    if (exceptionDetails) throw new Error(describe(exceptionDetails));
    return result.value;
  }

  /** The same, once that value is truthy. */
  async until(code, ...values) {
    for (const start = Date.now(); Date.now() - start < PATIENCE_MS;) {
      const value = await this.evaluate(code, ...values);
      if (value) return value;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
    throw new Error(`it never came true that ${code}`);
  }

  /** The text of each element that matches. */
  texts(selector) {
    return this.evaluate(
      (all) => [...document.querySelectorAll(all)].map((node) => node.textContent),
      selector,
    );
  }

  async text(selector) {
    return (await this.texts(selector)).join("");
  }

  /** Moves the mouse to the first element that matches and has `text` in it. */
  async point(selector, text = "") {
    const { x, y } = await this.evaluate(
      (all, part) => {
        const node = [...document.querySelectorAll(all)].find((node) =>
          node.textContent.includes(part),
        );
        if (!node) throw new Error(`there is no ${all} with "${part}"`);
        node.scrollIntoView({ block: "nearest", inline: "nearest" });
        const { left, top, width, height } = node.getClientRects()[0];
        return { x: left + Math.min(width / 2, 40), y: top + height / 2 };
      },
      selector,
      text,
    );
    const place = { x: x + this.corner.x, y: y + this.corner.y };
    await this.send("Input.dispatchMouseEvent", { type: "mouseMoved", ...place });
    return place;
  }

  async click(selector, text = "") {
    const click = { ...(await this.point(selector, text)), button: "left", clickCount: 1 };
    for (const type of ["mousePressed", "mouseReleased"])
      await this.send("Input.dispatchMouseEvent", { type, ...click });
  }

  /** Presses each of the keys, such as "g", "ArrowDown" or "Control+Enter". */
  async press(...chords) {
    for (const chord of chords) {
      const [key, ...held] = chord.split("+").reverse();
      const modifiers = held.reduce((sum, name) => sum + MODIFIERS[name], 0);
      const text =
        modifiers & ~MODIFIERS.Shift ? "" : key === "Enter" ? "\r" : key.length === 1 ? key : "";
      const event = { key, modifiers, windowsVirtualKeyCode: KEY_CODES[key] ?? 0 };
      await this.send("Input.dispatchKeyEvent", { type: "keyDown", text, ...event });
      await this.send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
    }
  }

  type(text) {
    return this.send("Input.insertText", { text });
  }

  resize(width, height, deviceScaleFactor = 1) {
    return this.send("Emulation.setDeviceMetricsOverride", {
      width,
      height,
      deviceScaleFactor,
      mobile: width < 600,
    });
  }

  /** Has the system prefer "light" or "dark". */
  prefer(value) {
    return this.send("Emulation.setEmulatedMedia", {
      features: [{ name: "prefers-color-scheme", value }],
    });
  }

  async screenshot(file) {
    fs.writeFileSync(file, (await this.send("Page.captureScreenshot")).data, "base64");
  }

  /** The document that the tab's one iframe holds now. */
  async frame() {
    const { frameTree } = await this.send("Page.getFrameTree");
    const world = await this.send("Page.createIsolatedWorld", {
      frameId: frameTree.childFrames[0].frame.id,
    });
    const corner = await this.evaluate(() =>
      document.querySelector("iframe").getBoundingClientRect().toJSON(),
    );
    return new Tab(this.send, world.executionContextId, corner);
  }
}

/** Runs each function of `tests` with one tab. A test also fails if its page throws. */
async function drive(tests) {
  const browser = new Browser();
  try {
    const tab = await browser.newTab();
    for (const [name, test] of Object.entries(tests)) {
      await test(tab).catch((error) => browser.errors.push(error.stack));
      for (const error of browser.errors.splice(0)) {
        console.error(`${name}: ${error}\n`);
        process.exitCode = 1;
      }
    }
  } finally {
    await browser.close();
  }
}

module.exports = { drive };
