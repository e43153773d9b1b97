// An arrow goes from a row to the heading of a box. It is one curve if nothing is in its way, and
// otherwise takes the shortest way round.

/** How many boxes one arrow goes round. It crosses any more. */
const DETOURS = 10;
const HEAD = 8;

function drawing(tag, attributes) {
  return withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
}

const HUES = [220, 25, 290, 175, 345, 95];
let huesGiven = 0;

/** The arrows to one object have one colour, so that each can be followed through the others. */
const hueOf = (box) => (box.hue ??= HUES[huesGiven++ % HUES.length]);

const distance = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);

/** Whether a straight line goes through a box, or within two pixels of it. */
function crosses(from, to, box) {
  let [enters, leaves] = [0, 1];
  for (const [axis, length] of [
    ["x", "w"],
    ["y", "h"],
  ]) {
    const [low, high] = [box[axis] - 2, box[axis] + box[length] + 2].map(
      (edge) => (edge - from[axis]) / (to[axis] - from[axis]),
    );
    [enters, leaves] = [
      Math.max(enters, Math.min(low, high)),
      Math.min(leaves, Math.max(low, high)),
    ];
    if (!(enters < leaves)) return false;
  }
  return true;
}

/** The corners of the shortest way to any of the ends that keeps `clearance` from the obstacles. */
function shortestWay(start, ends, obstacles, clearance) {
  const corners = obstacles.flatMap(({ x, y, w, h }) =>
    [x - clearance, x + w + clearance].flatMap((x) => [
      { x, y: y - clearance },
      { x, y: y + h + clearance },
    ]),
  );
  const open = new Map([...ends, ...corners].map((point) => [point, { length: Infinity }]));
  for (let [at, way] = [start, { length: 0, points: [start] }]; way?.points;) {
    if (ends.includes(at)) return way.points;
    open.delete(at);
    for (const [point, known] of open) {
      const length = way.length + distance(at, point);
      if (length < known.length && !obstacles.some((box) => crosses(at, point, box))) {
        open.set(point, { length, points: [...way.points, point] });
      }
    }
    [at, way] = [...open].reduce((best, next) => (next[1].length < best[1].length ? next : best));
  }
  return [start, ends[0]];
}

/** A path through the points, with its corners rounded. */
function rounded(points) {
  const toward = (from, to) => {
    const part = Math.min(0.5, 12 / distance(from, to));
    return `${from.x + (to.x - from.x) * part} ${from.y + (to.y - from.y) * part}`;
  };
  const turn = (point, index) =>
    `L${toward(point, points[index])}Q${point.x} ${point.y} ${toward(point, points[index + 2])}`;
  return `M${points[0].x} ${points[0].y}${points.slice(1, -1).map(turn).join("")}L${points.at(-1).x} ${points.at(-1).y}`;
}

/** The shaft from `tail`, and the side of the box that it comes to: 1 for the left, -1 for the right. */
function route(tail, from, to, items, clearance) {
  const y = to.y + ROW / 2;
  const start = { x: from.x + from.w + clearance + 2, y: tail.y };
  const ends = [
    { x: to.x - HEAD - 8, y, side: 1 },
    { x: to.x + to.w + HEAD + 8, y, side: -1 },
  ];
  const inTheWay = (points) =>
    items.find((item) =>
      points.some((point, index) => index && crosses(points[index - 1], point, item)),
    );
  if (ends[0].x > start.x && !inTheWay([start, ends[0]])) {
    const [neck, bend] = [to.x - HEAD, Math.min((to.x - HEAD - tail.x) / 2, 36)];
    return {
      side: 1,
      shaft: `M${tail.x} ${tail.y}C${tail.x + bend} ${tail.y} ${neck - bend} ${y} ${neck} ${y}`,
    };
  }
  const free = ends.filter((end) => !inTheWay([end, { x: end.x + end.side, y: y + 1 }]));
  const obstacles = [...new Set([from, to])];
  let way;
  for (let other = from; other && obstacles.length <= DETOURS; other = inTheWay(way)) {
    if (other !== from) obstacles.push(other);
    way = shortestWay(start, free.length ? free : ends, obstacles, clearance);
    if (obstacles.includes(inTheWay(way))) break;
  }
  const { side, x } = way.at(-1);
  return { side, shaft: rounded([tail, ...way, { x: x + 8 * side, y }]) };
}

/** The arrow from a row of one item to another item, among all the items of the picture. */
function drawArrow(from, index, to, items, className) {
  const tail = { x: from.x + from.w - 13, y: from.y + ROW * (index + 1.5) };
  // Arrows to different boxes keep to different lanes.
  const { side, shaft } = route(tail, from, to, items, 5 + (HUES.indexOf(hueOf(to.box)) % 3) * 3);
  const tip = side > 0 ? to.x - 1 : to.x + to.w + 1;
  const arrow = drawing("g", { class: `arrow ${className}`, "data-to": to.box.id });
  arrow.style.setProperty("--hue", hueOf(to.box));
  arrow.append(
    drawing("circle", { cx: tail.x, cy: tail.y, r: 3 }),
    drawing("path", { class: "shaft", d: shaft }),
    drawing("path", { d: `M${tip} ${to.y + ROW / 2}l${-HEAD * side} -4v8z` }),
  );
  return arrow;
}
