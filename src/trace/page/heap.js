// The frames and objects of the run. Each is a box with a history.

/** A row holds a text, or points to a box, or is unset. A gap's label says how many it stands for. */
const heapRows = run.heap.rows.map(([label, held, style]) => ({
  label: strings[label],
  text: held > 0 ? strings[held] : "",
  target: held < 0 ? -held : 0,
  style,
}));

class Box {
  #versions = null;
  #steps = null;

  constructor([shape, last, lastNamed, changes], id) {
    /** `settled` is the step at which it has found its place among the others. */
    Object.assign(this, {
      id,
      shape,
      changes,
      first: changes[0],
      last,
      settled: lastNamed ?? last,
    });
    this.isFrame = shape === "frame" || shape === "globals";
  }

  /** How it looked after each step that changed it. */
  get versions() {
    if (this.#versions) return this.#versions;
    this.#versions = [];
    for (let at = 0, rows = []; at < this.changes.length;) {
      const [step, title, note, start, end, count] = this.changes.slice(at, (at += 6));
      const added = this.changes.slice(at, (at += count)).map((row) => heapRows[row]);
      if (count || start + end < rows.length)
        rows = [...rows.slice(0, start), ...added, ...rows.slice(rows.length - end)];
      this.#versions.push({ step, title: strings[title], note: strings[note], rows });
    }
    return this.#versions;
  }

  /** How it looked after a step, if it was there. */
  at(step) {
    this.#steps ??= this.versions.map((version) => version.step);
    return step <= this.last ? this.versions[countAtMost(this.#steps, step) - 1] : undefined;
  }

  /** The most that it ever has: of rows, and of characters in each part. */
  get most() {
    if (this.measured) return this.measured;
    const { changes } = this;
    const most = { rows: 0, heading: 0, label: 0, text: 0, hasArrows: false };
    for (let at = 0; at < changes.length; at += 6 + changes[at + 5]) {
      const note = strings[changes[at + 2]].length;
      most.heading = Math.max(most.heading, strings[changes[at + 1]].length + (note && note + 1));
      most.rows = Math.max(most.rows, changes[at + 3] + changes[at + 4] + changes[at + 5]);
      for (let index = 0; index < changes[at + 5]; index++) {
        const { label, text, target } = heapRows[changes[at + 6 + index]];
        most.label = Math.max(most.label, label.length);
        most.text = Math.max(most.text, text.length);
        most.hasArrows ||= target > 0;
      }
    }
    return (this.measured = most);
  }

  livesWith(other) {
    return this.first <= other.last && other.first <= this.last;
  }
}

/** The first is the stack, whose rows point to the frames. */
const boxes = run.heap.boxes.map((box, id) => new Box(box, id));
