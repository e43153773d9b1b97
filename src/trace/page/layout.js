// Where each box goes. Frames are stacked on the left, and an object is to the right of all that
// holds it. The whole run is known, so an object is given room for the most that it will hold, in
// the place that it will have in the end. It then need not move.

const ROW = 22;
const MARGIN = 16;
/** The room for an arrow between two boxes. */
const SPAN = 44;
/** The room beside the frames, where most arrows start. */
const AISLE = 64;
/** How many of its last rows a folded box shows. */
const TAIL = 3;

const characterWidth = (() => {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `13px ${getComputedStyle(byId("picture")).fontFamily}`;
  return pen.measureText("0").width;
})();
const widthOf = (characters) => (characters ? Math.ceil(characters * characterWidth) + 15 : 0);

class Layout {
  /** The boxes that the reader has unfolded, and those that they have shut. */
  unfolded = new Set();
  shut = new Set();

  /** Forgets every place. `width` and `height` are those of what can be seen at once. */
  reset(width, height, isNarrow) {
    Object.assign(this, { width, height, spots: new Map(), sizes: new Map(), shown: new Set() });
    this.longest = isNarrow
      ? { label: 10, text: 12, heading: 24 }
      : { label: 18, text: 28, heading: 40 };
    // The body of a class is soon over, so its long rows do not widen the others.
    const frames = boxes.filter(
      (box) => box.isFrame && !strings[box.changes[1]].startsWith("class "),
    );
    const most = (part) => frames.reduce((most, box) => Math.max(most, box.most[part]), 3);
    this.frameSize = this.#column({
      label: most("label"),
      text: Math.max(most("text"), 9),
      heading: most("heading"),
    });
  }

  #column(most) {
    const [label, text, heading] = ["label", "text", "heading"].map((part) =>
      Math.min(most[part], this.longest[part]),
    );
    const width = Math.max(
      widthOf(label) + widthOf(Math.max(text, 2)),
      widthOf(heading * 0.93) + 12,
    );
    return { label: widthOf(label), width, perLine: 1, height: ROW };
  }

  /** How a box is divided. A short sequence of plain values goes across, and all else down. */
  size(box) {
    if (this.sizes.has(box)) return this.sizes.get(box);
    const { most } = box;
    const isAcross =
      ["sequence", "set"].includes(box.shape) &&
      !most.hasArrows &&
      most.text <= 12 &&
      most.label <= 6;
    const size = {
      ...(box.isFrame ? this.frameSize : this.#column(most)),
      limit: box.isFrame ? 30 : 12,
    };
    if (isAcross) {
      size.cell = Math.max(widthOf(Math.max(most.text, 2)) - 2, most.label * 7 + 6);
      size.perLine = size.cell <= 42 ? 10 : 5;
      size.height = box.shape === "set" ? ROW : ROW + 12;
      size.least = widthOf(most.heading * 0.93) + 12;
      size.limit = 20;
    }
    if (this.unfolded.has(box)) size.limit = Infinity;
    if (this.shut.has(box)) size.limit = 0;
    size.room = this.#extent(size, Math.min(most.rows, size.limit));
    return this.sizes.set(box, size).get(box);
  }

  #extent(size, rows) {
    const w = size.cell
      ? Math.max(size.least, size.cell * Math.min(rows, size.perLine))
      : size.width;
    return { w, h: ROW + Math.ceil(rows / size.perLine) * size.height };
  }

  /** A box as it is after a step, with its middle rows folded away if it has too many. */
  #item(box, step) {
    const [version, size] = [box.at(step), this.size(box)];
    let { rows } = version;
    if (rows.length > size.limit) {
      const folded = rows.slice(size.limit - TAIL - 1, -TAIL);
      const count = folded.reduce(
        (sum, row) => sum + (row.style === "gap" ? Number(row.label) : 1),
        0,
      );
      const fold = { label: String(count), style: "gap", folded };
      rows = size.limit
        ? [...rows.slice(0, size.limit - TAIL - 1), fold, ...rows.slice(-TAIL)]
        : [];
    }
    return { box, version, size, rows, holders: [], ...this.#extent(size, rows.length) };
  }

  /** The frames, in their places, and the objects that they reach, each after those that hold it. */
  #scene(step) {
    let y = MARGIN;
    const frames = boxes[0].at(step).rows.map((row) => {
      const frame = row.target
        ? this.#item(boxes[row.target], step)
        : { rows: [], w: this.frameSize.width, h: ROW };
      Object.assign(frame, { row, x: MARGIN, y });
      y += frame.h + (row.style.startsWith("thread") ? 4 : MARGIN);
      return frame;
    });
    const [found, path] = [new Map(), new Set()];
    const search = (holder) => {
      path.add(holder);
      holder.held = [];
      holder.rows.forEach(({ target }, index) => {
        if (!target) return;
        const box = boxes[target];
        if (!found.has(box)) search(found.set(box, this.#item(box, step)).get(box));
        // An arrow that closes a cycle has no say in where things go.
        if (path.has(found.get(box))) return;
        found.get(box).holders.push({ holder, index });
        holder.held.push(found.get(box));
      });
      path.delete(holder);
    };
    frames.forEach(search);
    const objects = new Map();
    const follow = ({ held }) =>
      held.forEach((item) => {
        item.reached = (item.reached ?? 0) + 1;
        if (item.reached === item.holders.length) follow(objects.set(item.box, item).get(item.box));
      });
    frames.forEach(follow);
    return { frames, objects };
  }

  /** The spot that an object would like: beside what holds it, so that the arrow is straight. */
  #wish({ holders, size, version }) {
    const start = MARGIN + this.frameSize.width + AISLE;
    const ends = holders.map(({ holder, index }) => {
      const spot = this.spots.get(holder.box) ?? holder;
      return {
        holder,
        spot,
        x: Math.max(start, spot.x + spot.w + SPAN),
        y: spot.y + ROW * (index + 1),
      };
    });
    const furthest = ends.reduce((one, other) => (other.x > one.x ? other : one));
    const isChain = furthest.holder.held.length === 1;
    const turn =
      isChain && furthest.holder.version.title === version.title ? this.width : 2 * this.width;
    if (furthest.x > start && furthest.x + size.room.w > turn) {
      return { x: start, y: furthest.spot.y + furthest.spot.h + 2 * MARGIN };
    }
    // A chain stays level, or it would go down like a stair.
    const isLevel = isChain && !furthest.holder.box.isFrame;
    return { x: furthest.x, y: isLevel ? furthest.spot.y : Math.min(...ends.map((end) => end.y)) };
  }

  /** How wide an object is with all that it holds. */
  #breadth(item) {
    return (item.breadth ??=
      item.size.room.w + Math.max(0, ...item.held.map((inner) => SPAN + this.#breadth(inner))));
  }

  /**
   * Gives an object the first free spot at or under the one that it would like. If that is out of
   * view, one that only frames hold may go further right instead.
   */
  #place(item, isInTheWay, isPlanned) {
    const others = [...this.spots]
      .filter(([box, other]) => box !== item.box && isInTheWay(box, other))
      .map(([, other]) => other);
    others.sort((one, other) => one.y - other.y);
    const lowered = (spot) =>
      others.reduce(
        (spot, other) =>
          overlaps(spot, other) ? { ...spot, y: other.y + other.h + MARGIN } : spot,
        spot,
      );
    const isInView = ({ x, y, w, h }) => x + w <= this.width && y + h <= this.height;
    const wish = { ...this.#wish(item), ...item.size.room };
    let spot = lowered(wish);
    if (spot.y + spot.h > this.height && item.holders.every(({ holder }) => holder.box.isFrame)) {
      const columns = others
        .map((other) => other.x + other.w + SPAN)
        .sort((one, other) => one - other);
      spot =
        columns.map((x) => lowered({ ...wish, x, w: this.#breadth(item) })).find(isInView) ?? spot;
    }
    this.spots.set(item.box, { ...spot, w: wish.w, isPlanned });
  }

  /** The scene after a step, with a place for everything. */
  arrange(step) {
    const scene = this.#scene(step);
    const isNew = ({ box }) => !this.spots.has(box);
    const planned = new Set();
    const items = [...scene.objects.values()];
    for (const item of items
      .filter(isNew)
      .sort((one, other) => other.box.settled - one.box.settled)) {
      if (!isNew(item) || planned.has(item.box.settled)) continue;
      planned.add(item.box.settled);
      for (const later of [...this.#scene(item.box.settled).objects.values()].filter(isNew)) {
        this.#place(
          later,
          (box, spot) => (spot.isPlanned || scene.objects.has(box)) && box.livesWith(later.box),
          true,
        );
      }
    }
    // What will be folded away in the end has no plan, and takes a place that is free for now.
    const kept = items
      .filter(({ box }) => this.shown.has(box))
      .map(({ box }) => this.spots.get(box));
    for (const item of items.filter(({ box }) => !this.shown.has(box))) {
      if (isNew(item) || kept.some((spot) => overlaps(spot, this.spots.get(item.box)))) {
        this.#place(item, (box) => scene.objects.has(box), false);
      }
      kept.push(this.spots.get(item.box));
    }
    this.shown = new Set(scene.objects.keys());
    for (const item of items) ({ x: item.x, y: item.y } = this.spots.get(item.box));
    return scene;
  }
}

function overlaps(one, other) {
  const meet = (start, length) =>
    one[start] < other[start] + other[length] + MARGIN &&
    other[start] < one[start] + one[length] + MARGIN;
  return meet("x", "w") && meet("y", "h");
}
